"""Which table each grid is."""

from collections.abc import Collection, Sequence

from tuflp_core.io.grid import Grid, TextTable
from tuflp_core.io.headings import read_headings
from tuflp_core.io.report import Report
from tuflp_core.io.schema import TABLES, UNSUPPORTED, refusal, resembles, squash
from tuflp_core.model.wording import names

# Headings that give a table away whatever its name. The first that fits decides.
SIGNATURES = (
    ("routes", {"plant", "dc", "client"}),
    ("inbound", {"plant", "dc"}),
    ("outbound", {"dc", "client"}),
    ("direct", {"plant", "client"}),
    ("demand", {"client", "product"}),
    ("supply", {"plant", "product"}),
    ("settings", {"key", "value"}),
    ("clients", {"id", "demand"}),
    ("dcs", {"id", "fixedcost"}),
    ("plants", {"id", "capacity"}),
)
NEVER_EMPTY = ("plants", "dcs", "clients", "inbound", "outbound", "routes")  # a failed export
RESULT_TABLES = ("flows", "summary", "trace")


def table_named(name: str) -> str | None:
    return squash(name) if squash(name) in TABLES else None


def recognise(grids: Sequence[Grid], report: Report) -> dict[str, TextTable]:
    named: dict[str, Grid] = {}
    for grid in grids:
        name = table_named(grid.name)
        if name is None or not len(grid.cells):
            continue
        if name in UNSUPPORTED:
            if len(grid.cells) > 1:
                report.refuse(grid.source, refusal(name, "Remove the table"))
        elif name in named:
            text = f"{named[name].source} is the {name} table too. Keep one, or merge them."
            report.refuse(grid.source, text)
        else:
            named[name] = grid
    with_rows = [name for name, grid in named.items() if len(grid.cells) > 1]
    for grid in grids:
        if not len(grid.cells) and table_named(grid.name) in NEVER_EMPTY:
            report.refuse(grid.source, "it is empty. Fill it in, or remove it.")
        elif not len(grid.cells):
            report.skip(grid.source, "it is empty.")
        elif table_named(grid.name) is None:
            _pass_over(grid, with_rows, report)
    for name in ("dcs", "clients"):
        if name not in named:
            found = names([grid.name for grid in grids]) or "no table"
            text = f'There is no {name} table. Add {name}.csv, or a sheet named "{name}".'
            report.refuse("", f"{text} Found: {found}.")
    tables = {name: read_headings(name, grid, report) for name, grid in named.items()}
    report.raise_problems()
    return tables


def _pass_over(grid: Grid, present: Collection[str], report: Report) -> None:
    """Leave out a grid that has no table's name, unless it looks like one that is missing."""
    headings = set(map(squash, grid.header))
    by_name = [name for name in TABLES if resembles(grid.name, name)]
    by_headings = [name for name, signature in SIGNATURES if signature <= headings][:1]
    is_table = len(grid.cells) > 1 and squash(grid.name) not in RESULT_TABLES
    likely = (by_headings or by_name) if is_table else []
    if likely and likely[0] not in present:
        text = f'"{grid.name}" is not the name of a table. Did you mean "{likely[0]}"?'
        report.refuse(grid.source, f"{text} Rename it, or remove it.")
    else:
        report.skip(grid.source, f'"{grid.name}" is not the name of a table.')
