"""Other choices of DCs that cost nearly the same as the plan."""

from collections.abc import Mapping
from typing import Any

import streamlit as st

from tuflp_core.analysis import flat_table, gap_text, has_unmet, unmet_change
from tuflp_core.model import Network
from tuflp_core.solvers import NEAR_BEST
from tuflp_ui import site_names, wording
from tuflp_ui.safe_text import Html, tag
from tuflp_ui.state.background.solved_network import SolvedNetwork
from tuflp_ui.widgets import tables, text

ROOM_FOR_NAMES = 60  # letters in a cell


def view(solved: SolvedNetwork) -> None:
    table = solved.alternatives
    if table.empty:
        _none(solved)
        return
    settings = solved.network.settings
    measure = "spend" if has_unmet(table) else "cost"
    titles = (f"Extra {measure} {settings.currency}".rstrip(), "", "DCs", "Opens", "Closes")
    rows = [_row(row, solved.network) for row in table.to_dict("records")]
    text.table(titles, rows, css="tuflp-alternatives")
    with st.container(horizontal=True, vertical_alignment="center"):
        tables.download_csv(
            "alternatives.csv", "alternatives", lambda: flat_table(table), type="tertiary"
        )
        text.note(f"Plans within {NEAR_BEST:.0%} of this one that the search met. More may exist.")


def _none(solved: SolvedNetwork) -> None:
    if solved.options.method in ("auto", "grasp"):
        title = f"The search met no other choice of DCs within {NEAR_BEST:.0%} of this plan."
        hint = "Some may exist: on the Solve page, GRASP with more iterations looks further."
    else:
        title = f"{wording.METHODS[solved.options.method]} keeps only its best plan."
        hint = "On the Solve page, Auto and GRASP also keep the runners-up."
    text.notice("info", title, [hint])


def _row(row: Mapping[Any, Any], network: Network) -> Html:
    extra = row["extra_spend"]
    share = abs(row["extra_spend_share"])
    sign = "+" if extra > 0 else "−"  # a worse plan can spend less, by delivering less
    notes = []
    if share > 0:
        notes.append(f"{sign}{gap_text(share)}")
    if unmet := unmet_change(row["extra_unmet"], network.settings.unit):
        notes.append(unmet)
    cells = [
        f"{sign}{wording.figure(abs(extra))}" if extra else "none",
        ", ".join(notes),
        f"{row['open_dc_count']:,}",
        text.chips(site_names.labels(network.dcs, row["opens"]), ROOM_FOR_NAMES, css="tuflp-opens"),
        text.chips(
            site_names.labels(network.dcs, row["closes"]), ROOM_FOR_NAMES, css="tuflp-closes"
        ),
    ]
    return tag("tr", *(tag("td", cell) for cell in cells))
