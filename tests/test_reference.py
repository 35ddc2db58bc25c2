"""docs/reference/ says what the docstrings say, and they leave no supported name out."""

import re
import threading
from collections.abc import Callable, Mapping

from scripts import build_reference, supported_api
from tuflp_core.model import Network
from tuflp_core.model.arrays import Floats


def test_the_pages_are_current():
    written = {page.name: page.read_text("utf-8") for page in build_reference.FOLDER.glob("*.md")}
    assert written == build_reference.pages(), "Run python scripts/build_reference.py"


def test_every_supported_name_and_member_has_a_docstring():
    assert list(supported_api.undocumented()) == []


def test_each_link_leads_to_a_file_and_to_one_heading():
    pages = build_reference.pages()
    for name, text in pages.items():
        for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text):
            assert (build_reference.FOLDER / (path or name)).exists(), path
            if anchor:
                headings = re.findall(r"^## (.*)", pages[path or name], re.MULTILINE)
                anchors = [each.lower().replace(" ", "-") for each in headings]
                assert anchors.count(anchor) == 1, f"{path}#{anchor}"


def test_a_signature_reads_as_its_source_does():
    def run(
        network: "Network",
        *ids: str,
        costs: Mapping[str, Floats] | None = None,
        on_row: Callable[[int, threading.Event], None] = print,
        **more: tuple[int, ...],
    ) -> None: ...

    assert build_reference.function_text("run", run) == (
        "run(network: Network, *ids: str, costs: Mapping[str, Floats] | None = None, "
        "on_row: Callable[[int, Event], None] = ..., **more: tuple[int, ...]) -> None"
    )


def test_prose_is_unwrapped_and_arguments_become_a_list():
    docstring = "One\nline.\n\nArgs:\n    seed: any\n        number.\n\n    code()\n    more()"
    assert build_reference.paragraphs(docstring) == [
        "One line.",
        "Args:\n- `seed`: any number.",
        "    code()\n    more()",
    ]
