"""The stages of reading, in order."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from tuflp_core.io.benchmarks import LAYOUTS, is_benchmark, read_benchmark
from tuflp_core.io.build import build
from tuflp_core.io.containers import read_grids, unzip
from tuflp_core.io.findings import Survey
from tuflp_core.io.grid import Grid, TextTable
from tuflp_core.io.inputs import Input, Upload, fetch
from tuflp_core.io.mapping import ImportMapping
from tuflp_core.io.recognise import recognise, table_named
from tuflp_core.io.report import Report, counted, input_error
from tuflp_core.io.settings import read_settings
from tuflp_core.model import InputError, Network
from tuflp_core.model.wording import suggestion

FORMATS = ("tables", *LAYOUTS)


@dataclass(frozen=True)
class Reading:
    """A network, what was read and how, and what deserves a second look."""

    network: Network
    notes: tuple[str, ...]
    warnings: tuple[str, ...]


def survey(
    *inputs: Input,
    format: str | None = None,
    settings: Mapping[str, object] | None = None,
    mapping: ImportMapping | None = None,
) -> Survey:
    """What the files were taken for, what is open, and the network if there is one.

    It never raises for bad data: see `Survey`.
    """
    try:
        reading = load(*inputs, format=format, settings=settings, mapping=mapping)
    except InputError as error:
        return Survey(problems=error.problems)
    return Survey(notes=reading.notes, warnings=reading.warnings, network=reading.network)


def read(
    *inputs: Input,
    format: str | None = None,
    settings: Mapping[str, object] | None = None,
    mapping: ImportMapping | None = None,
) -> Network:
    """Read a folder, zip, workbook, benchmark file, several table files, or "example:NAME".

    Files are recognised by their content; `format` overrides that. `settings` win over the
    settings table. Bad input raises `InputError`, which names the file, row and column.
    """
    return load(*inputs, format=format, settings=settings, mapping=mapping).network


def load(
    *inputs: Input,
    format: str | None = None,
    settings: Mapping[str, object] | None = None,
    mapping: ImportMapping | None = None,
) -> Reading:
    """As `read`, with the notes and warnings."""
    if format is not None and format not in FORMATS:
        choices = f"Choose from {', '.join(FORMATS)}.{suggestion(format, FORMATS)}"
        raise InputError(f'There is no format "{format}". {choices}')
    if not inputs:
        raise InputError("There is nothing to read. Give a folder, a zip, a workbook or tables.")
    report = Report()
    settings = {**(mapping.settings if mapping else {}), **(settings or {})}
    fetched = [fetch(given, report) for given in inputs]
    uploads = [file for _, files in fetched for each in files for file in unzip(each, report)]
    name = next((name for name, _ in fetched if not table_named(name)), "network")
    if benchmark := _benchmark(uploads, format):
        network = read_benchmark(benchmark, format, report)
        network = network.replace(settings=read_settings(None, settings or {}, report))
        report.raise_problems()
    else:
        grids = read_grids(uploads, len(inputs) == 1, report)
        network = from_grids(grids, settings or {}, name, report)
    return Reading(network, tuple(report.notes), tuple(report.warnings))


def from_grids(
    grids: Sequence[Grid], settings: Mapping[str, object], name: str, report: Report
) -> Network:
    tables = recognise(grids, report)
    for table in tables.values():
        report.notes.append(_describe(table))
        for warning in table.grid.warnings:
            report.warn(table.where(), warning)
    return build(tables, settings, name, report)


def _benchmark(uploads: Sequence[Upload], format: str | None) -> Upload | None:
    if format == "tables" or (not format and any(table_named(each.stem) for each in uploads[1:])):
        return None
    found = list(uploads) if format else [each for each in uploads if is_benchmark(each)]
    if found and len(uploads) > 1 and (format or not table_named(uploads[0].stem)):
        raise input_error(found[0].name, "a benchmark file is a whole network. Give it alone.")
    return found[0] if found and len(uploads) == 1 else None


def _describe(table: TextTable) -> str:
    parts = [f"{table.name}, {counted(len(table), 'row')}", *table.grid.notes]
    parts.append(f"columns {', '.join(table.columns)}")
    if table.extra:
        parts.append(f"carried along: {', '.join(table.extra)}")
    return f"{table.where()}: {'; '.join(parts)}."
