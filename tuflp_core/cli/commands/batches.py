"""`tuflp sweep`, `tuflp study` and `tuflp report`."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from tuflp_core.cli.commands.solving import DecimalComma, option
from tuflp_core.cli.source import InputOptions, Inputs, takes_input
from tuflp_core.cli.terminal import Exit, answer, tell

if TYPE_CHECKING:
    import pandas as pd

    from tuflp_core.analysis import Batch

Out = Annotated[str | None, option("PATH", "A folder, .zip or .xlsx. Run again to resume.")]
Scheduler = Annotated[str | None, option("ADDRESS", "Run on a Dask cluster: tcp://host:8786.")]
EachLimit = Annotated[float | None, option("S", "Seconds for each solve. Default: 10.")]
SHOWN = ["status", "cost", "lower_bound", "open_dc_count"]
SHOWN_WITH_UNMET = ["status", "spend", "unmet", "open_dc_count"]
SHOWN_IF_THERE = [
    *("share_within", "saving", "one_off_cost", "payback_periods"),
    *("opens", "closes", "sizes"),
]
# One tells a one-off cost from a fixed one, and a service share is refused without the other.
NEEDED_TO_READ = ("write_off_periods", "service_distance")
STUDY_TABLES_NOT_SHOWN = ("runs", "cost_against_alpha")  # they are only written, with --out


@takes_input
def sweep(
    inputs: Inputs,
    over: Annotated[
        list[str],
        option("KEY=V1,V2,...", "A setting, dc_count or demand_factor; also 3..8. Repeatable."),
    ],
    method: Annotated[str, option("NAME", "auto, grasp, classic or milp.")] = "auto",
    iterations: Annotated[int | None, option("N", "Iterations for each solve.")] = None,
    time_limit: EachLimit = None,
    seed: Annotated[int, option("N", "The random seed.")] = 0,
    out: Out = None,
    scheduler: Scheduler = None,
    decimal_comma: DecimalComma = False,
    *,
    source: InputOptions,
) -> None:
    """Solve the network for every combination of some values."""
    from tuflp_core import analysis
    from tuflp_core.analysis.results.naming import named_table
    from tuflp_core.analysis.results.spend import has_unmet
    from tuflp_core.analysis.results.tables import flat_table
    from tuflp_core.analysis.sensitivity.sweeps import parse_sweep_values
    from tuflp_core.cli import destination, prose
    from tuflp_core.model import InputError
    from tuflp_core.model.limits import refuse_oversize
    from tuflp_core.solvers import Options

    options = Options(method=method, iterations=iterations, time_limit=time_limit, seed=seed)
    values = {}
    for text in over:
        key, equals, given = (part.strip() for part in text.partition("="))
        if not equals or key in values:
            raise InputError(f'--over {text}: write each key once, such as "max_dcs=3,4,5".')
        values[key] = parse_sweep_values(key, given)
    path = None if out is None else destination.for_tables(out, ["sweep"], inputs)
    network = _with_swept_settings(source, values).load(inputs).network
    refuse_oversize(network)
    table, code = _run(
        lambda batch: analysis.sweep(network, values, options=options, batch=batch), path, scheduler
    )
    _finish({"sweep": flat_table(table)}, table, path, decimal_comma)
    shown = SHOWN_WITH_UNMET if has_unmet(table) else SHOWN
    columns = [*values, *shown, *(name for name in SHOWN_IF_THERE if name in table)]
    answer(prose.describe_table(flat_table(named_table(table[columns], network))))
    for why_unproven in table["message"][table["status"] == "feasible"].unique():
        if why_unproven:
            tell(why_unproven)
    if code == Exit.DONE and table["cost"].isna().all():
        code = Exit.INFEASIBLE if set(table["status"]) == {"infeasible"} else Exit.UNKNOWN
    raise typer.Exit(code)


def _with_swept_settings(source: InputOptions, values: Mapping[str, Sequence[Any]]) -> InputOptions:
    """The files are read as at the sweep's first value of each setting that reading depends on."""
    firsts = []
    for key in NEEDED_TO_READ:
        given = [value for value in values.get(key, ()) if value is not None]
        if given:
            firsts.append(f"{key}={given[0]!r}")
    return replace(source, settings=[*firsts, *(source.settings or ())]) if firsts else source


def study(
    sizes: Annotated[str | None, option("10x16x50,...", "Default: the article's six.")] = None,
    settings: Annotated[str | None, option("ALPHA:STALL,...", "Default: its five.")] = None,
    replicas: Annotated[int, option("N", "Runs of each setting on each network.")] = 5,
    networks: Annotated[int, option("N", "Random networks of each size.")] = 1,
    seed: Annotated[int, option("N", "The first network's seed.")] = 0,
    score: Annotated[str, option("total|unit", "How classic scores a candidate.")] = "total",
    time_limit: Annotated[float, option("S", "Seconds for each exact solve.")] = 60.0,
    out: Out = None,
    scheduler: Scheduler = None,
    decimal_comma: DecimalComma = False,
) -> None:
    """Run the article's experiment, and set its claims beside the results."""
    from tuflp_core import classroom
    from tuflp_core.classroom import experiment
    from tuflp_core.cli import destination, prose

    design = classroom.Design(
        sizes=experiment.STUDY_SIZES if sizes is None else experiment.parse_sizes(sizes),
        settings=(
            experiment.STUDY_SETTINGS if settings is None else experiment.parse_settings(settings)
        ),
        replicas=replicas,
        networks=networks,
        seed=seed,
        score=score,
        time_limit=time_limit,
    )
    path = None if out is None else destination.for_tables(out, ["runs"])
    runs, code = _run(lambda batch: classroom.study(design, batch=batch), path, scheduler)
    tables = classroom.study_tables(runs)
    _finish(tables, runs, path, decimal_comma)
    for name, table in tables.items():
        if name not in STUDY_TABLES_NOT_SHOWN:
            answer(f"{name}\n{prose.describe_table(table, digits=3)}\n")
    raise typer.Exit(code)


@takes_input
def report(
    inputs: Inputs,
    out: Annotated[str, option("FILE", ".html, .xlsx, .geojson, .graphml, or a .tuflp project.")],
    time_limit: EachLimit = None,
    *,
    source: InputOptions,
) -> None:
    """Solve a network, or what is unsolved in a project, and write a report."""
    from tuflp_core import analysis, reports
    from tuflp_core.analysis.scenarios.scenario import BASE
    from tuflp_core.cli import destination, running
    from tuflp_core.cli.terminal import exit_code
    from tuflp_core.reports.files import refuse_suffix
    from tuflp_core.solvers import Options

    options = Options(time_limit=time_limit)
    refuse_suffix(Path(out).suffix.lower())
    path = destination.for_file(out, inputs)
    unsolved = source.project(inputs)
    running.compile_aloud(unsolved.network)
    with running.stop_on_interrupt() as stop:
        project = running.Watch(None).run(lambda: unsolved.solved(options, stop))
    for scenario in project.scenarios:
        _, misfits = scenario.fit(project.network)
        for why in misfits.values():
            tell(f'Warning: "{scenario.name}" is not solved, as an edit does not fit. {why}')
    result = project.results.get(BASE)
    if result is None:
        tell("Stopped.")
        raise typer.Exit(exit_code("unknown"))
    if result.solution is None:
        tell(f"{analysis.quality(result)} {result.message}")
        raise typer.Exit(exit_code(result.status))
    reports.write_report(project, path)
    tell(f"Wrote {path}.")


def _run(
    work: Callable[["Batch"], "pd.DataFrame"], out: Path | None, scheduler: str | None
) -> "tuple[pd.DataFrame, Exit]":
    """The table of runs, and the exit code that any failures among them call for."""
    from tuflp_core.analysis.runs.batch import Batch
    from tuflp_core.analysis.runs.executors import TalliedExecutor, executor_for
    from tuflp_core.cli import running

    if not scheduler:
        running.compile_aloud()
    watch = running.Watch(None)
    with running.stop_on_interrupt() as stop:
        journal = None if out is None else _journal(out)
        executor = TalliedExecutor(executor_for(scheduler))
        batch = Batch(executor=executor, journal=journal, stop=stop, on_progress=watch.count)
        table = watch.run(lambda: work(batch))
    if not executor.failures:
        return table, Exit.DONE
    is_bad_input = all(row.get("is_bad_input") for row in executor.failures)
    return table, Exit.BAD_INPUT if is_bad_input else Exit.FAILED


def _finish(
    tables: "dict[str, pd.DataFrame]", runs: "pd.DataFrame", out: Path | None, decimal_comma: bool
) -> None:
    """Write the tables. The journal stays as long as some runs are left to do."""
    from tuflp_core.cli import destination

    for why, rows in runs[runs["status"] == "failed"].groupby("message"):
        tell(f"Warning: {len(rows):,} of the runs failed. {why}")
    left = int(runs["status"].isin(["stopped", "failed"]).sum())
    if out:
        destination.save_result(tables, out, decimal_comma)
        if not left:
            _journal(out).unlink(missing_ok=True)
        resuming = f" The same command does the {left:,} runs that are left." if left else ""
        tell(f"Wrote {out}.{resuming}")


def _journal(out: Path) -> Path:
    """The hidden file of finished runs, from which the same command resumes."""
    from tuflp_core.io.writing.writer import is_folder

    if is_folder(out):
        return out / ".unfinished.jsonl"
    return out.with_name(f".{out.name}.unfinished.jsonl")
