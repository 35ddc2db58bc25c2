"""Write the tables of columns and settings in docs/tables.md, from the schema.

python scripts/build_tables.py
"""

import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT))  # so that the tables are of this clone, whatever is installed

from tuflp_core.model.schema import SETTINGS, TABLES, Kind, Spec  # noqa: E402

PAGE = ROOT / "docs" / "tables.md"
WRITTEN = re.compile(r"(<!-- build_tables\.py: (\w+) -->\n).*?(<!-- end -->)", re.DOTALL)


def page(text: str) -> str:
    """The page with what stands between each pair of marks written anew."""
    tables = {"tables": _tables(), "columns": _columns(), "settings": _settings()}
    return WRITTEN.sub(lambda found: f"{found[1]}\n{tables[found[2]]}\n{found[3]}", text)


def _tables() -> str:
    rows = []
    for name, table in TABLES.items():
        headings = [f"**{heading}**" for heading in table.required]
        headings += [heading for heading in table.optional if heading not in ("x", "y")]
        rows.append([f"`{name}`", ", ".join(headings)])
    rows.append(["`settings`", "**key**, **value**"])
    return _markdown(["table", "columns"], rows)


def _columns() -> str:
    """Tables that share a class, as the legs do, share their rows."""
    rows = []
    for holder in dict.fromkeys(table.holder for table in TABLES.values()):
        sharing = [table for table in TABLES.values() if table.holder is holder]
        names = ", ".join(f"`{table.name}`" for table in sharing)
        rows += [[names, *_described(spec)] for spec in sharing[0].columns.values()]
    return _markdown(["table", "column", "holds", "blank", "meaning"], rows)


def _settings() -> str:
    rows = [_described(spec) for spec in SETTINGS.values()]
    return _markdown(["key", "holds", "default", "meaning"], rows)


def _described(spec: Spec) -> list[str]:
    return [f"`{spec.name}`", _holds(spec), _blank(spec), spec.help]


def _holds(spec: Spec) -> str:
    if spec.kind is Kind.CHOICE:
        return ", ".join(f"`{choice}`" for choice in spec.choices)
    if spec.kind is Kind.NUMBER:
        return f"{spec.dimension.words} above 0" if spec.is_positive else spec.dimension.words
    return spec.kind.value


def _blank(spec: Spec) -> str:
    if spec.is_required:
        return "an error"
    if spec.kind in (Kind.CHOICE, Kind.SWITCH) and spec.default is not None:
        return f"`{str(spec.default).lower()}`"
    return spec.blank if spec.may_be_unset or not spec.is_number else f"{spec.default:g}"


def _markdown(headings: list[str], rows: list[list[str]]) -> str:
    lines = [f"| {' | '.join(headings)} |", "|---" * len(headings) + "|"]
    lines += [f"| {' | '.join(row)} |" for row in rows]
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(PAGE.read_text("utf-8")), "utf-8", newline="\n")
