"""From what the user names to a survey of it, or to its network."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from tuflp_core.io.assembly.locating import find_doubts
from tuflp_core.io.benchmarks import LAYOUTS, is_benchmark, read_benchmark
from tuflp_core.io.feedback.flags import with_flags
from tuflp_core.io.feedback.report import Report, input_error, issue_warnings, quoted
from tuflp_core.io.feedback.survey import Survey, obstacles
from tuflp_core.io.files.containers import read_grids, unzip
from tuflp_core.io.files.inputs import Input, Upload, fetch
from tuflp_core.io.files.keys import key_meant
from tuflp_core.io.language.table_names import named_kind
from tuflp_core.io.mapping import ImportMapping
from tuflp_core.io.pipeline import Outcome, read_tables
from tuflp_core.io.recognition.settings import read_settings
from tuflp_core.io.recognition.sources import choices_of, source_of
from tuflp_core.io.writing.project_file import ProjectFile, damage_explained, is_project
from tuflp_core.model import Dcs, InputError, Network, Settings
from tuflp_core.text import suggestion

FORMATS = ("tables", *LAYOUTS)


@dataclass(frozen=True)
class Reading:
    """A network, what was read and how, and what deserves a second look."""

    network: Network
    notes: tuple[str, ...]
    warnings: tuple[str, ...]

    @classmethod
    def of(cls, found: Survey) -> "Reading":
        """Raises `InputError`, with every problem and question, if the survey has no network."""
        doubts = [doubt.as_problem() for doubt in found.doubts]
        if found.network is None:
            raise InputError(obstacles(found.problems, found.questions, found.missing) + doubts)
        return cls(found.network, found.notes, (*found.warnings, *map(str, doubts)))


def read(
    *inputs: Input,
    format: str | None = None,
    settings: Mapping[str, object] | None = None,
    mapping: ImportMapping | None = None,
) -> Network:
    """Read a folder, zip, workbook, project, benchmark file, table files, or "example:NAME".

    Files are recognised by their content; `format` overrides that. `settings` win over the
    settings table. Bad input raises `InputError`, which names the file, row and column. What
    deserves a second look is issued as an `InputWarning`.
    """
    found = survey(*inputs, format=format, settings=settings, mapping=mapping)
    try:
        reading = Reading.of(found)
    except InputError as error:
        for warning in found.warnings:  # a file that was passed over may be the cause
            error.add_note(f"Warning: {warning}")
        raise
    issue_warnings(reading.warnings)
    return reading.network


def load(
    *inputs: Input,
    format: str | None = None,
    settings: Mapping[str, object] | None = None,
    mapping: ImportMapping | None = None,
) -> Reading:
    """As `read`, but it returns the notes and warnings, and issues none."""
    return Reading.of(survey(*inputs, format=format, settings=settings, mapping=mapping))


def survey(
    *inputs: Input,
    format: str | None = None,
    settings: Mapping[str, object] | None = None,
    mapping: ImportMapping | None = None,
) -> Survey:
    """What the files were taken for, what is open, and the network if there is one.

    It never raises for bad data: see `Survey`.
    """
    report, mapping = Report(), mapping or ImportMapping()
    given = {key: "" if value is None else value for key, value in (settings or {}).items()}
    mapping = replace(mapping, settings={**mapping.settings, **given})  # type: ignore[dict-item]
    try:
        outcome = _outcome(inputs, format, mapping, report)
    except InputError as error:
        outcome = Outcome()
        report.problems += error.problems
    has_places = outcome.sites is not None and outcome.geographic
    warnings = {with_flags(message): message for message in report.warnings}
    return Survey(
        sources=tuple(map(source_of, outcome.sheets)),
        questions=tuple(report.questions),
        missing=tuple(report.missing),
        problems=tuple(dict.fromkeys(report.problems)),
        notes=tuple(dict.fromkeys(report.notes)),
        warnings=tuple(warnings),
        warning_messages=tuple(warnings.values()),
        cities=tuple(report.cities),
        doubts=tuple(find_doubts(outcome.sites or {}, mapping) if has_places else ()),
        network=outcome.network,
        sites=None if outcome.network else _sites_alone(outcome),
        choices=choices_of(outcome.sheets, report.questions),
        unmatched=tuple(report.unmatched),
    )


def _outcome(
    inputs: Sequence[Input], format: str | None, mapping: ImportMapping, report: Report
) -> Outcome:
    if format is not None and format not in FORMATS:
        choices = f"Choose from {', '.join(FORMATS)}.{suggestion(format, FORMATS)}"
        raise InputError(f'There is no format "{format}". {choices}')
    if not inputs:
        raise InputError("There is nothing to read. Give a folder, a zip, a workbook or tables.")
    fetched = [fetch(given, report) for given in inputs]
    given = [file for _, files in fetched for file in files]
    if project := next(filter(is_project, given), None):
        return _whole(_project_network(project, len(given), report), mapping, report)
    uploads = [file for each in given for file in unzip(each, report)]
    if benchmark := _benchmark(uploads, format):
        return _whole(read_benchmark(benchmark, format, report), mapping, report)
    grids = read_grids(uploads, len(inputs) == 1, mapping, report)
    keys = [grid.key for grid in grids]
    unread = [each.name for each in uploads if not any(k.startswith(each.name) for k in keys)]
    for key in mapping.files:
        if not key_meant(key, keys) and not key_meant(key, unread):
            report.unmatched.append(key)
            report.warn(
                "mapping", f"no one file or sheet is {quoted(key)}: its choices are unused."
            )
    names = [name for name, _ in fetched]
    name = names[0] if len(names) == 1 else next((x for x in names if not named_kind(x)), "network")
    return read_tables(grids, mapping, name, report)


def _whole(network: Network, mapping: ImportMapping, report: Report) -> Outcome:
    """For a file that leaves no choices but the settings."""
    report.unmatched += mapping.files
    if mapping.settings:
        settings = read_settings([], mapping.settings, report, start=network.settings)
        network = network.replace(settings=settings)
    return Outcome(network=None if report.problems else network)


def _project_network(upload: Upload, files: int, report: Report) -> Network:
    if files > 1:
        raise input_error(upload.name, "a project file is a whole network. Give it alone.")
    file = ProjectFile.unpack(upload)
    report.note(upload.name, "a project, of which this is the base network.")
    with damage_explained(upload.name):
        return file.network()


def _benchmark(uploads: Sequence[Upload], format: str | None) -> Upload | None:
    if format == "tables" or (not format and any(named_kind(each.stem) for each in uploads[1:])):
        return None
    found = list(uploads) if format else [each for each in uploads if is_benchmark(each)]
    if found and len(uploads) > 1 and (format or not named_kind(uploads[0].stem)):
        raise input_error(found[0].name, "a benchmark file is a whole network. Give it alone.")
    return found[0] if found and len(uploads) == 1 else None


def _sites_alone(outcome: Outcome) -> Network | None:
    """For a map. A network needs a DC, so a closed one with no place stands in for none."""
    if outcome.sites is None:
        return None
    sites = dict(outcome.sites)
    sites["dcs"] = sites["dcs"] or Dcs(ids=["none yet"], status="closed")
    demand = np.nan_to_num(sites["clients"].demand)
    sites["clients"] = replace(sites["clients"], demand=demand)
    unit = outcome.settings.distance_unit
    free = Settings(inbound_rate=0, outbound_rate=0, distance_unit=unit)
    try:
        return Network(**sites, settings=free, geographic=outcome.geographic)
    except InputError:
        return None
