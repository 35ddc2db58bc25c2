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
NETWORK = ["size", "network"]


@dataclass(frozen=True, kw_only=True)
class Design:
    """By default the article's. `sizes` are plants, DCs and clients; `settings` are α and stall.

    Each size has `networks` random networks, from `seed` on. `time_limit` is for each exact solve.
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
            if not 0 < plants * dcs * clients <= MOST_ROUTES:
                text = f"{plants}×{dcs}×{clients} has {plants * dcs * clients:,} routes."
                raise InputError(f"{text} A study takes from 1 to {MOST_ROUTES:,}.")
        for alpha, stall in self.settings:
            shared = {"seed": self.seed, "score": self.score, "time_limit": self.time_limit}
            Options(alpha=alpha, stall=stall, **shared)  # type: ignore[arg-type]
        each = (len(self.settings) + 1) * self.replicas + 3
        refuse_too_many(len(self.sizes) * self.networks * each)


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
    size: Size
    network: int
    options: Options
    is_relaxed: bool = False


def study(design: Design | None = None, *, batch: Batch | None = None) -> pd.DataFrame:
    """A row for each run: of `classic`, `grasp`, `auto`, `milp`, and "lp", the weak relaxation.

    `optimum` is blank unless it was proven. `above_optimum` and `above_lp` are percentages.
    """
    runs = list(dict.fromkeys(_runs(design or Design())))
    done = (batch or Batch()).run(_run, None, runs)
    figures = pd.DataFrame(done, columns=["status", "cost", "seconds", "iterations", "message"])
    table = pd.DataFrame(map(_described, runs)).join(
        figures.astype({"cost": float, "seconds": float})
    )
    is_lp, keys = table["method"] == "lp", [table[key] for key in NETWORK]
    for name, rows in (("optimum", ~is_lp & (table["status"] == "optimal")), ("lp", is_lp)):
        table[name] = table["cost"].where(rows).groupby(keys).transform("min")
        table[f"above_{name}"] = (100 * (table["cost"] / table[name] - 1)).round(9) + 0.0
    return table


def _runs(design: Design) -> Iterator[_Run]:
    for size in design.sizes:
        for network in range(design.seed, design.seed + design.networks):
            exact = [
                Options(method=m, time_limit=design.time_limit, threads=1) for m in ("milp", "auto")
            ]
            yield from (_Run(size, network, options) for options in exact)
            yield _Run(size, network, exact[0], is_relaxed=True)
            for seed in range(design.replicas):
                yield _Run(
                    size, network, Options(method="grasp", stall=GRASP_STALL, seed=seed, threads=1)
                )
                for alpha, stall in design.settings:
                    options = Options(
                        method="classic",
                        alpha=alpha,
                        stall=stall,
                        seed=seed,
                        score=design.score,
                        threads=1,
                    )
                    yield _Run(size, network, options)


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
        if not (found := re.fullmatch(pattern, "".join(part.lower().split()))):
            raise InputError(f'"{part.strip()}" is not {form}. Write it like {example}.')
        rows.append(found.groups())
    return rows
