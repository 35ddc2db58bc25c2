"""The engine beside general MILP solvers, on the same networks in the same run.

    python -m benchmarks.engine [SUITE...] [--data FOLDER] [--rivals NAME...] [--out FOLDER]

It prints the table, and writes it with every run and two plots. Linux and macOS only.
"""

import argparse
import math
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pandas as pd

from benchmarks.contenders import installed_rivals
from benchmarks.measures import is_met
from benchmarks.report import write_report
from benchmarks.runs import Run, run
from benchmarks.suites import Item, Suite, suites

HERE = Path(__file__).resolve().parent


def runs_of(suite: Suite, item: Item, rivals: list[str]) -> Iterator[tuple[str, Run]]:
    auto = run("auto", suite, item, suite.seconds)
    yield "auto", auto
    if suite.speed_up:  # the search alone, until it has the optimum that `auto` has just proven
        yield "grasp", run("grasp", suite, item, suite.seconds, target=auto.end.cost)
    if "HiGHS" in rivals:
        strong = run("HiGHS strong", suite, item, suite.seconds)
        yield "HiGHS strong", strong
        # The weak model matters only if it is better, so it gets no longer than the strong took.
        seconds = min(strong.end.seconds, suite.seconds) if strong.points else suite.seconds
        yield "HiGHS weak", run("HiGHS weak", suite, item, seconds)
    for rival in rivals:
        if rival != "HiGHS" and not suite.has_rules:
            yield rival, run(rival, suite, item, suite.seconds)


def rows_of(suite: Suite, item: Item, rivals: list[str]) -> Iterator[dict[str, Any]]:
    for solver, outcome in runs_of(suite, item, rivals):
        print(suite.name, item.name, solver, *outcome.end, outcome.note, sep="\t", file=sys.stderr)
        for seconds, cost, bound in outcome.points or [outcome.end]:
            yield {
                "suite": suite.name,
                "network": item.name,
                "solver": solver,
                "seconds": seconds,
                "cost": cost,
                "bound": bound,
                "published": item.published or math.nan,
                "megabytes": outcome.megabytes,
                "loading_seconds": outcome.loading_seconds,
                "note": outcome.note,
            }


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("suites", nargs="*", metavar="SUITE", help="all by default")
    parser.add_argument("--data", type=Path, default=HERE.parent.parent / "shared" / "data")
    parser.add_argument(
        "--rivals", nargs="*", choices=installed_rivals(), default=installed_rivals()
    )
    parser.add_argument("--out", type=Path, default=HERE / "results")
    options = parser.parse_args()
    known = suites(options.data)
    if unknown := set(options.suites) - {suite.name for suite in known}:
        parser.error(f"{unknown.pop()} is not one of {', '.join(suite.name for suite in known)}")
    chosen, rows = [], []
    for suite in known:
        if options.suites and suite.name not in options.suites:
            continue
        if not suite.items:
            print(f"{suite.name} is skipped: it is not in {options.data}", file=sys.stderr)
            continue
        chosen.append(suite)
        for item in suite.items:
            rows += rows_of(suite, item, options.rivals)
    if not rows:
        return 1
    points = pd.DataFrame(rows)
    print(write_report(points, chosen, options.out))
    return 0 if all(is_met(suite, points) for suite in chosen) else 1


if __name__ == "__main__":
    sys.exit(main())
