"""`tuflp app`."""

import re
import tempfile
from pathlib import Path
from typing import Annotated

import typer

from tuflp_core.cli.source import INPUTS, InputOptions, takes_input


@takes_input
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
    *,
    source: InputOptions,
) -> None:
    """Start the dashboard, on an example or on INPUT."""
    from tuflp_core.cli import server
    from tuflp_core.io import write
    from tuflp_core.model import InputError

    if not inputs and source != InputOptions():
        raise InputError("Options such as --set, --open and --mapping need an INPUT to apply to.")
    with tempfile.TemporaryDirectory(prefix="tuflp-") as folder:
        start = None
        if inputs:
            network = source.load(inputs).network
            name = re.sub(r'[<>:"/\\|?*\x00-\x1f]', "-", network.name)[:60].strip(". ")
            start = Path(folder, f"{name or 'network'}.zip")
            write(network, start)
        code = server.serve(address, server.free_port(address, port), start, browser)
    raise typer.Exit(code)
