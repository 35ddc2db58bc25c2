"""The bundled examples."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from types import MappingProxyType

from tuflp_core.examples.regions import DATA


@dataclass(frozen=True)
class Example:
    """A bundled network: its `title` and `description`, and the `folder` of its CSV tables."""

    title: str
    description: str
    folder: Path


EXAMPLES: Mapping[str, Example] = MappingProxyType(
    {
        "colombia": Example(
            "Colombia",
            "4 plants and 20 candidate DCs supply 80 Colombian cities. "
            "The places are real; costs, capacities and demand are illustrative.",
            DATA / "colombia",
        ),
        "rules": Example(
            "Colombia, with rules",
            "4 plants and 20 candidate DCs supply 80 cities with two products, within limits on "
            "DC size, DC count and distance. It has CO2 and today's network, all illustrative.",
            DATA / "rules",
        ),
        "study": Example(
            "A distributor's study",
            "3 plants supply 200 clients. Of 18 candidate DCs, 9 run today: which should close, "
            "and which open? It has freight rates, sizes and a service rule, all illustrative.",
            DATA / "study",
        ),
        "europe": Example(
            "Europe",
            "6 plants and 54 candidate DCs supply 300 European cities. "
            "The places are real; costs, capacities and demand are illustrative.",
            DATA / "europe",
        ),
        "paper": Example(
            "The article's size",
            "10 plants, 16 candidate DCs and 50 clients, with random, illustrative costs drawn as "
            "in Montoya-Torres, Aponte and Rosas (2010). It has no coordinates.",
            DATA / "paper",
        ),
        "teaching": Example(
            "Teaching",
            "2 plants, 5 candidate DCs and 10 clients on a plane, with round, illustrative numbers "
            "that can be followed by hand.",
            DATA / "teaching",
        ),
    }
)
"""Each bundled `Example` by its name, which `read` takes as in `read("example:colombia")`."""
