"""The README and the pages under docs/."""

from pathlib import Path

ROOT = Path(__file__).parents[2]
PAGES = {
    page: page.read_text("utf-8") for page in (ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")))
}
MANUAL = "\n".join(PAGES.values())
