"""What stands between the files and a plan, each with the control that settles it."""

from collections.abc import Sequence

import streamlit as st

from tuflp_core.io import Option, Survey
from tuflp_ui import wording
from tuflp_ui.importing import values
from tuflp_ui.safe_text import tag, verbatim
from tuflp_ui.state.work.import_setup import Answer, ImportSetup
from tuflp_ui.state.work.importer import Importer
from tuflp_ui.widgets import inputs, text

HEIGHT = 620
MOST_BUTTONS = 5  # more options than these make a list to pick from
MOST_CARDS = 20
MOST_LINES = 200


def show(importer: Importer) -> None:
    """Each part has a container of its own, so that a field stays put as the others come and go."""
    found = importer.setup.survey
    problems = [wording.with_controls(problem.as_message()) for problem in found.problems]
    warnings = [wording.with_controls(message) for message in importer.setup.warnings]
    with st.container(height=HEIGHT, border=False, key="open_questions"):
        with st.container():
            refusal(importer)
            _verdict(found)
            _lines("error", "To mend, in the file or with the selectors", problems)
            _questions(importer)
        values.missing(importer)
        _lines("warning", "Check these before you rely on the plan", warnings)
        _answers(importer)
        _lines("info", "How the files were read", found.notes)


def refusal(importer: Importer) -> None:
    if importer.refusal:
        text.notice("error", "That could not be used.", [importer.refusal])


def _verdict(found: Survey) -> None:
    if found.network is not None:
        if found.doubts:
            text.notice("warning", "It can be solved, but some coordinates look wrong.")
        else:
            text.notice("success", "Ready to solve.")
        return
    lacking = [each for each in found.missing if each.is_required and each.value is None]
    tasks = []
    if found.problems:
        tasks.append(f"mend {wording.count(len(found.problems), 'problem')}")
    if found.questions:
        tasks.append(f"answer {wording.count(len(found.questions), 'question')}")
    if lacking:
        tasks.append(f"fill in {wording.count(len(lacking), 'number')}")
    title = tag("strong", f"To go on, {wording.listed(tasks)}. ")
    comfort = tag("span", "Your current network is unchanged.", css="tuflp-note")
    st.html(tag("p", title, comfort, css="tuflp-verdict"))


def _questions(importer: Importer) -> None:
    found = importer.setup.survey
    for number, question in enumerate(found.questions[:MOST_CARDS]):
        with st.container(key=f"question_{number}"):
            # The place is the card's title, so the question starts a sentence.
            words = wording.with_controls(question.as_message().at(""))
            text.prompt(wording.place(question.where), words[:1].upper() + words[1:])
            _options(importer, question.where, question.options, f"answer_{number}")
    for number, doubt in enumerate(found.doubts[:MOST_CARDS]):
        with st.container(key=f"doubt_{number}"):
            about = f"Coordinates of the {wording.table_noun(doubt.table)}"
            text.prompt(about, doubt.text)
            _options(importer, about, doubt.options, f"fix_{number}", has_favourite=True)
    more = len(found.questions[MOST_CARDS:]) + len(found.doubts[MOST_CARDS:])
    if more:
        text.note(f"{more:,} more will follow these.")


def _options(
    importer: Importer, about: str, options: Sequence[Option], key: str, has_favourite: bool = False
) -> None:
    def choose(position: int) -> None:
        importer.apply(ImportSetup.answered, Answer(about, options[position]))

    if len(options) > MOST_BUTTONS:
        labels = dict(enumerate(option.label for option in options))
        inputs.select("Answer", key, labels, None, choose, label_visibility="collapsed")
        return
    with st.container(horizontal=True, gap="xsmall"):
        for position, option in enumerate(options):
            st.button(
                verbatim(option.label),
                # A second click must not answer the question that takes this one's place.
                key=f"{key}_{position}_{hash(option.flag)}",
                type="primary" if has_favourite and position == 0 else "secondary",
                on_click=choose,
                args=(position,),
                wrap=True,
            )


def _answers(importer: Importer) -> None:
    setup = importer.setup
    if not (setup.answers or setup.saved_as):
        return
    with st.container(border=True, gap="xxsmall"):
        st.markdown("**Your choices**")
        if setup.saved_as:
            text.note(f"Those saved in {setup.saved_as}.")
        for number, answer in enumerate(setup.answers):
            with st.container(horizontal=True, vertical_alignment="center", wrap=False):
                text.prompt(answer.about, answer.option.label)
                step = (ImportSetup.without_answer, answer)
                st.button(
                    "Take back",
                    key=f"back_{number}",
                    type="tertiary",
                    on_click=importer.apply,
                    args=step,
                )


def _lines(tone: text.Tone, title: str, lines: Sequence[str]) -> None:
    if not lines:
        return
    shown = list(lines[:MOST_LINES])
    if len(lines) > MOST_LINES:
        shown.append(f"And {len(lines) - MOST_LINES:,} more.")
    text.notice(tone, title, shown)
