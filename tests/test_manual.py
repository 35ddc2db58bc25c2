"""The docs' examples run, and their links lead somewhere."""

import re
import shlex

import pytest

from tests.support.manual import PAGES
from tuflp_core.cli import main

PYTHON = {page: re.findall(r"```python\n(.*?)```", text, re.DOTALL) for page, text in PAGES.items()}
COMMANDS = {
    page: [
        command
        for command in re.findall(r"^(?: {4})?tuflp (.*?)(?: +#.*)?$", text, re.MULTILINE)
        if re.match(r"(?!app)\w+ (example:|geo |paper |\w+\.tuflp|--sizes)", command)
        and "--scheduler" not in command
    ]
    for page, text in PAGES.items()
}
RUNNABLE = [page for page in PAGES if PYTHON[page] or COMMANDS[page]]


@pytest.mark.slow
@pytest.mark.parametrize("page", RUNNABLE, ids=lambda page: page.name)
def test_examples_run(page, tmp_path, monkeypatch):
    """Commands on a reader's own files cannot be run, nor can those that start a server."""
    monkeypatch.chdir(tmp_path)
    exec("\n".join(PYTHON[page]), {})
    for command in COMMANDS[page]:
        with pytest.raises(SystemExit) as ending:
            main(shlex.split(command))
        assert not ending.value.code, command


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_a_file_and_its_heading(page):
    for path, anchor in re.findall(r"\[[^\]]+\]\((?!http)([^)#]*)#?([^)]*)\)", PAGES[page]):
        target = (page.parent / path).resolve() if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", PAGES[target], re.MULTILINE)
            slugs = [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings]
            assert anchor in slugs, f"{path}#{anchor}"
