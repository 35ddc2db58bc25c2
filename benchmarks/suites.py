"""The networks of the engine benchmark, with each row's limit and goal."""

import csv
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from benchmarks.studies import RULES, generate_study
from benchmarks.with_rules import generate_with_rules
from tuflp_core import Network, generate_geo, generate_paper, read

PUBLISHED_SIZES = [(plants, dcs, 50) for plants in (10, 20) for dcs in (16, 25, 50)]
GENERATORS = {
    "paper": generate_paper,
    "geo": generate_geo,
    "rules": generate_with_rules,
    "study": generate_study,
}
# By the number of clients: the level of fixed costs at which about half the DCs open.
HALF_OPEN_LEVEL = {1_000: 0.25, 5_000: 0.02, 50_000: 0.003}


@dataclass(frozen=True)
class Item:
    """One network: a file, or a generator's arguments."""

    name: str
    source: str
    arguments: dict[str, Any] = field(default_factory=dict)
    published: float | None = None

    def network(self) -> Network:
        generator = GENERATORS.get(self.source)
        return generator(**self.arguments) if generator else read(self.source, **self.arguments)


@dataclass(frozen=True)
class Suite:
    """A run ends at a proof, at `seconds`, at the certified `gap`, or at the published value.

    The last applies only where the goal is a mean `excess` over those values. The other goals are
    a peak of `megabytes`, and a proof `speed_up` times sooner than HiGHS's.
    """

    name: str
    items: list[Item]
    seconds: float
    gap: float = 0.0
    excess: float | None = None
    megabytes: float | None = None
    speed_up: float | None = None
    has_rules: bool = False  # then HiGHS is the only rival

    @property
    def stops_at_known_value(self) -> bool:
        return self.excess is not None


def suites(data: Path) -> list[Suite]:
    return [
        Suite("published", _published(seeds=5), 60, speed_up=100),
        Suite("geo-1000", _geo(10, 100, 1_000, seeds=2), 3),
        Suite("geo-5000", _geo(20, 500, 5_000), 15, gap=0.002, megabytes=1000),
        Suite("geo-50000", _geo(50, 2_000, 50_000), 120, gap=0.01, megabytes=4000),
        Suite("orlib-uncap", _files(data, "orlib-uncap"), 1),
        Suite("kratica", _files(data, "kratica"), 5, excess=1e-5),
        Suite("koerkel-ghosh", _files(data, "koerkel-ghosh"), 10, excess=1e-4),
        Suite("kochetov-gap", _files(data, "kochetov-gap-*"), 10, excess=5e-3),
        Suite("orlib-cap", _files(data, "orlib-cap"), 10, has_rules=True),
        Suite("fernandes", _files(data, "fernandes"), 30, excess=3e-3, has_rules=True),
        Suite("rules-split", _rules(single_source=False), 30, gap=0.01, has_rules=True),
        Suite("rules-single", _rules(single_source=True), 30, gap=0.01, has_rules=True),
        Suite("sizes", _studies(["sizes"]), 2, gap=0.001, has_rules=True),
        Suite("minimums", _studies(["minimums"]), 2, gap=0.001, has_rules=True),
        Suite("service", _studies(["service"]), 2, gap=0.001, has_rules=True),
        Suite("study", _studies(list(RULES)), 10, gap=0.005, has_rules=True),
    ]


def _published(seeds: int) -> list[Item]:
    items = []
    for plants, dcs, clients in PUBLISHED_SIZES:
        for seed in range(seeds):
            arguments = {"plants": plants, "dcs": dcs, "clients": clients, "seed": seed}
            items.append(Item(f"{plants}×{dcs}×{clients} #{seed}", "paper", arguments))
    return items


def _rules(single_source: bool) -> list[Item]:
    arguments = {"single_source": single_source, "plants": 10, "dcs": 100, "clients": 1_000}
    return [
        Item(f"1,000 clients #{seed}", "rules", arguments | {"seed": seed}) for seed in range(3)
    ]


def _studies(rules: list[str]) -> list[Item]:
    arguments = {"rules": rules, "plants": 5, "dcs": 50, "clients": 500}
    return [Item(f"500 clients #{seed}", "study", arguments | {"seed": seed}) for seed in range(10)]


def _geo(plants: int, dcs: int, clients: int, seeds: int = 1) -> list[Item]:
    variants: dict[str, dict[str, float]] = {
        "15% spare": {},
        "1% spare": {"spare": 0.01},
        "half open": {"fixed_cost_level": HALF_OPEN_LEVEL[clients]},
    }
    sizes = {"plants": plants, "dcs": dcs, "clients": clients}
    return [
        Item(f"{clients:,} clients, {name} #{seed}", "geo", {**sizes, "seed": seed, **arguments})
        for name, arguments in variants.items()
        for seed in range(seeds)
    ]


def _files(data: Path, folders: str) -> list[Item]:
    items = []
    for optima in sorted(data.glob(f"{folders}/optima.csv")):
        files = {file.stem: file for file in optima.parent.iterdir()}
        for row in csv.DictReader(optima.read_text().splitlines()):
            items.append(Item(row["name"], str(files[row["name"]]), published=float(row["value"])))
    return items
