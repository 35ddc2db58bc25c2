"""The experiment of Montoya-Torres, Aponte and Rosas (2010), run again."""

import re
import threading
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

import pandas as pd

from tuflp_core.analysis.runs.batch import Batch, refuse_too_many
from tuflp_core.analysis.runs.executors import Row
from tuflp_core.examples import generate_paper
from tuflp_core.model import InputError, Network
from tuflp_core.solvers import Options, lp_bound, solve_with
from tuflp_core.solvers.options import GRASP_STALL

Size = tuple[int, int, int]
STUDY_SIZES = tuple((plants, dcs, 50) for plants in (10, 20) for dcs in (16, 25, 50))
STUDY_SETTINGS = ((0.0, 10), (0.1, 10), (0.5, 10), (0.1, 50), (0.5, 50))
MOST_ROUTES = 1_000_000
NETWORK_KEY = ["size", "network"]  # the columns that tell one network from another
EXACT_RUNS = 3  # on each network: milp, auto and the LP


@dataclass(frozen=True, kw_only=True)
class Design:
    """What a `study` runs. By default it is the article's.

    - `sizes`: each is plants, DCs and clients, with at most a million routes.
    - `settings`: each is an α and a stall for `classic`, whose `score` is "total" or "unit".
    - `networks`: how many random networks of each size, with the seeds from `seed` on.
    - `replicas`: how often each setting, and `grasp`, runs on each network.
    - `time_limit`: in seconds, for each exact solve.

    Raises `InputError` for a value out of range, or for more than 10,000 runs in all.
    """

    sizes: Sequence[Size] = STUDY_SIZES
    settings: Sequence[tuple[float, int]] = STUDY_SETTINGS
    replicas: int = 5
    networks: int = 1
    seed: int = 0
    score: str = "total"
    time_limit: float = 60.0

    def __post_init__(self) -> None:
        if not (self.sizes and self.settings) or min(self.replicas, self.networks) < 1:
            raise InputError("A study needs a size, a setting, a replica and a network.")
        for plants, dcs, clients in self.sizes:
            routes = plants * dcs * clients
            if not 0 < routes <= MOST_ROUTES:
                text = f"{plants}×{dcs}×{clients} has {routes:,} routes."
                raise InputError(f"{text} A study takes from 1 to {MOST_ROUTES:,}.")
        for alpha, stall in self.settings:
            # Making the options checks them.
            Options(
                alpha=alpha,
                stall=stall,
                seed=self.seed,
                score=self.score,
                time_limit=self.time_limit,
            )
        runs_per_replica = len(self.settings) + 1  # classic with each setting, and grasp
        runs_per_network = runs_per_replica * self.replicas + EXACT_RUNS
        refuse_too_many(len(self.sizes) * self.networks * runs_per_network)


def parse_sizes(text: str) -> list[Size]:
    """From "10x16x50, 20x25x50"."""
    rows = _parsed(
        text, r"(\d{1,7})[x×](\d{1,7})[x×](\d{1,7})", "plants x DCs x clients", "10x16x50"
    )
    return [(int(plants), int(dcs), int(clients)) for plants, dcs, clients in rows]


def parse_settings(text: str) -> list[tuple[float, int]]:
    """From "0.1:10, 0.5:50"."""
    rows = _parsed(text, r"(\d*\.?\d+):(\d{1,7})", "α:stall", "0.1:10")
    return [(float(alpha), int(stall)) for alpha, stall in rows]


@dataclass(frozen=True)
class _Run:
    """`network` is the generator's seed. With `is_relaxed`, the run is the weak LP.

    Users' journals depend on the names of this class, its fields and `_run`.
    """

    size: Size
    network: int
    options: Options
    is_relaxed: bool = False


def study(design: Design | None = None, *, batch: Batch | None = None) -> pd.DataFrame:
    """Run the article's experiment, or another `design`, and give a row for each run.

    - `size`, such as "10×16×50", and `network`, the seed that it was generated from.
    - `method`: "classic", "grasp", "auto", "milp", or "lp" for the weak relaxation. `alpha`,
      `stall` and `replica` (the search's seed) are its settings.
    - `status`, `cost`, `seconds`, `iterations`, and a `message` if the run failed.
    - `optimum`, which is NaN unless it was proven, and `lp`: those of the run's network.
      `above_optimum` and `above_lp` say by how many percent `cost` is higher.

    `batch` says how the runs are done. `study_tables` makes the article's tables of them.
    """
    batch = batch or Batch()
    runs = list(dict.fromkeys(_runs(design or Design())))  # a size or a setting may be given twice
    done = batch.run(_run, None, runs)
    figures = pd.DataFrame(done, columns=["status", "cost", "seconds", "iterations", "message"])
    figures = figures.astype({"cost": float, "seconds": float})
    table = pd.DataFrame([_described(run) for run in runs]).join(figures)

    is_lp = table["method"] == "lp"
    is_optimum = ~is_lp & (table["status"] == "optimal")
    network_of_row = [table[column] for column in NETWORK_KEY]
    for name, is_reference in (("optimum", is_optimum), ("lp", is_lp)):
        table[name] = table["cost"].where(is_reference).groupby(network_of_row).transform("min")
        percent_above = 100 * (table["cost"] / table[name] - 1)
        # Rounding makes equal costs exactly 0% apart, and adding 0 turns -0.0 into 0.
        table[f"above_{name}"] = percent_above.round(9) + 0.0
    return table


def _runs(design: Design) -> Iterator[_Run]:
    milp = Options(method="milp", time_limit=design.time_limit, threads=1)
    auto = Options(method="auto", time_limit=design.time_limit, threads=1)
    heuristics = list(_heuristics(design))
    for size in design.sizes:
        for network in range(design.seed, design.seed + design.networks):
            yield _Run(size, network, milp)
            yield _Run(size, network, auto)
            yield _Run(size, network, milp, is_relaxed=True)
            for options in heuristics:
                yield _Run(size, network, options)


def _heuristics(design: Design) -> Iterator[Options]:
    """For each replica: our GRASP, and then the article's with each setting."""
    for seed in range(design.replicas):
        yield Options(method="grasp", stall=GRASP_STALL, seed=seed, threads=1)
        for alpha, stall in design.settings:
            yield Options(
                method="classic", alpha=alpha, stall=stall, seed=seed, score=design.score, threads=1
            )


def _described(run: _Run) -> Row:
    return {
        "size": "×".join(map(str, run.size)),
        "network": run.network,
        "method": "lp" if run.is_relaxed else run.options.method,
        "alpha": run.options.alpha,
        "stall": run.options.stall,
        "replica": run.options.seed,
    }


@lru_cache(maxsize=4)
def _network(size: Size, seed: int) -> Network:
    """Each worker generates the networks itself. Runs come network by network, so few are kept."""
    return generate_paper(*size, seed=seed)


def _run(_: None, run: _Run, stop: threading.Event | None) -> Row:
    network = _network(run.size, run.network)
    if run.is_relaxed:
        bound = lp_bound(network, "weak", time_limit=run.options.time_limit, stop=stop)
        return {"status": bound.status, "cost": bound.lower_bound, "seconds": bound.seconds}
    result = solve_with(network, run.options, stop=stop)
    return {name: getattr(result, name) for name in ("status", "cost", "seconds", "iterations")}


def _parsed(text: str, pattern: str, form: str, example: str) -> list[tuple[str, ...]]:
    rows = []
    for part in text.split(","):
        without_spaces = "".join(part.lower().split())
        found = re.fullmatch(pattern, without_spaces)
        if not found:
            raise InputError(f'"{part.strip()}" is not {form}. Write it like {example}.')
        rows.append(found.groups())
    return rows
