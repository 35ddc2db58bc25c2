"""INPUT, and the options that go with it."""

from typing import TYPE_CHECKING, Annotated

import typer

from tuflp_core.cli.terminal import tell

if TYPE_CHECKING:
    from tuflp_core.io import Reading

INPUTS = typer.Argument(
    metavar="INPUT",
    help="A folder, zip, workbook, benchmark file, several table files, or example:NAME.",
)
Inputs = Annotated[list[str], INPUTS]
Format = Annotated[
    str | None,
    typer.Option(
        "--format",
        metavar="NAME",
        help="Override what the content says: tables, orlib, orlib-uncap or ufllib.",
    ),
]
Assignments = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="Change a setting. May be repeated."),
]
Opened = Annotated[
    list[str] | None, typer.Option("--open", metavar="ID", help="Force a DC open. May be repeated.")
]
Closed = Annotated[
    list[str] | None,
    typer.Option("--close", metavar="ID", help="Keep a DC closed. May be repeated."),
]


def load_input(
    inputs: list[str],
    format: str | None,
    assignments: list[str] | None,
    opened: list[str] | None,
    closed: list[str] | None,
) -> "Reading":
    """The network with the options applied. Its warnings go to stderr."""
    from tuflp_core.io import Reading, load
    from tuflp_core.io.decode import composed
    from tuflp_core.model import InputError

    settings = {}
    for assignment in assignments or ():
        key, equals, value = assignment.partition("=")
        if not equals:
            raise InputError(f'--set {assignment}: write KEY=VALUE, such as "circuity=1.2".')
        settings[key.strip()] = value
    statuses: dict[str, str] = {}
    for status, ids in (("open", opened), ("closed", closed)):
        for dc in ids or ():
            if statuses.setdefault(composed(dc.strip()), status) != status:
                raise InputError(f'DC "{dc}" is in both --open and --close. Keep one of the two.')
    reading = load(*inputs, format=format, settings=settings)
    for warning in reading.warnings:
        tell(f"Warning: {warning}")
    network = reading.network.with_status(statuses) if statuses else reading.network
    return Reading(network, reading.notes, reading.warnings)
