"""`tuflp app`."""

import re
import tempfile
from pathlib import Path
from typing import Annotated

import typer

from tuflp_core.cli.source import INPUTS, Assignments, Closed, Format, Opened, load_input


def app(
    inputs: Annotated[list[str] | None, INPUTS] = None,
    port: Annotated[
        int | None,
        typer.Option(metavar="N", min=1, max=65535, help="Default: the first free from 8501."),
    ] = None,
    address: Annotated[
        str, typer.Option(metavar="HOST", help="0.0.0.0 lets in anyone on your network.")
    ] = "127.0.0.1",
    browser: Annotated[bool, typer.Option(help="Open a browser window.")] = True,
    format: Format = None,
    assignments: Assignments = None,
    opened: Opened = None,
    closed: Closed = None,
) -> None:
    """Start the dashboard, on an example or on INPUT."""
    from tuflp_core.cli import server
    from tuflp_core.io import write
    from tuflp_core.model import InputError

    if not inputs and (format or assignments or opened or closed):
        raise InputError("--format, --set, --open and --close need an INPUT to apply to.")
    with tempfile.TemporaryDirectory(prefix="tuflp-") as folder:
        start = None
        if inputs:
            network = load_input(inputs, format, assignments, opened, closed).network
            name = re.sub(r'[<>:"/\\|?*\x00-\x1f]', "-", network.name)[:60].strip(". ")
            start = Path(folder, f"{name or 'network'}.zip")
            write(network, start)
        code = server.serve(address, server.free_port(address, port), start, browser)
    raise typer.Exit(code)
