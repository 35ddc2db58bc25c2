"""What a name means: its words as concepts and units. The words are in vocabulary.toml."""

import re
import tomllib
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property, lru_cache
from itertools import combinations
from pathlib import Path

from rapidfuzz.distance import DamerauLevenshtein

DATA = tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))
SIGNS = str.maketrans(
    {"/": " per ", "#": " number ", "%": " percent "}
    | {"$": " dollar ", "€": " eur ", "£": " gbp ", "¥": " jpy ", "₹": " inr "}
)
LONGEST_NAME = 200
LONGEST_PHRASE = 3
MONEY = frozenset({"cost", "rate", "freight"})

Concepts = frozenset[str]


def _listed(text: str) -> list[str]:
    return [each.strip() for each in text.split(",")]


CELLS = {meaning: tuple(_listed(text)) for meaning, text in DATA["cells"].items()}
TERMS = dict.fromkeys(_listed(DATA["qualifiers"]), ("qualifier", "")) | {
    word: (kind, meaning)
    for kind, meanings in {"concept": DATA["concepts"], **DATA["units"]}.items()
    for meaning, text in meanings.items()
    for word in _listed(text)
}


@dataclass(frozen=True)
class Name:
    """`order` has the concepts as written. `units` is by measure: "distance", "scale" and so on."""

    order: tuple[str, ...] = ()
    unknown: tuple[str, ...] = ()
    units: Mapping[str, str] = field(default_factory=dict)

    @cached_property
    def concepts(self) -> Concepts:
        return frozenset(self.order)

    @cached_property
    def near(self) -> Concepts:
        """The concepts, with those of the words that may be misspelt."""
        return self.concepts | {each for word in self.unknown for each in _misspelt(word)}

    @property
    def is_known(self) -> bool:
        return bool(self.order) and not self.unknown


def folded(text: str) -> str:
    """Without case, accents or doubled spaces."""
    if text.isascii():
        return " ".join(text.lower().split())
    letters = unicodedata.normalize("NFKD", text.casefold())
    return " ".join("".join(each for each in letters if not unicodedata.combining(each)).split())


@lru_cache(maxsize=20_000)
def meaning(text: str) -> Name:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text[:LONGEST_NAME]).translate(SIGNS)
    name = _meaning(spaced)
    if name.unknown and not (whole := _meaning(text[:LONGEST_NAME].translate(SIGNS))).unknown:
        return whole  # "DCs" and "dEMAND" are one word each
    return name


def _meaning(text: str) -> Name:
    words = re.findall(r"\d+|[^\W\d_]+", folded(text))
    if len(words) == 1 and words[0] in DATA["alone"]:
        return Name((DATA["alone"][words[0]],))
    terms = list(_terms(words))
    order = [value for kind, value in terms if kind == "concept"]
    unknown = [value for kind, value in terms if kind == "unknown"]
    units: dict[str, str] = {}
    for kind, value in terms:
        if kind in DATA["units"] and units.setdefault(kind, value) != value:
            if kind != "currency":
                unknown.append(value)
            elif value != "$":
                units[kind] = value
    is_per = bool({"per", "por", "tkm"} & set(words)) or "quantity" in units
    if "miles" in words and not is_per and {"demand", "capacity", "fixed", *MONEY} & set(order):
        units = {kind: unit for kind, unit in units.items() if kind != "distance"}
        units["scale"] = "thousand" if "cost" not in order or "fixed" in order else "miles"
    return Name(tuple(_implied(order, units)), tuple(unknown), units)


def _implied(order: list[str], units: dict[str, str]) -> list[str]:
    """Units stand for concepts: "km" is a distance, and "$/t" a cost per unit."""
    if "mileage" in order:
        order[order.index("mileage")] = "distance"
        units.setdefault("distance", "mi")
    if "distance" in order and units.get("scale") == "m":
        units["distance"] = units.pop("scale")
    if "currency" in units and set(order) <= {"unit", "transport", "value"}:
        order.append("cost")
    if MONEY & set(order):
        measures = {"distance": "haul", "quantity": "unit", "period": "period"}
        order += [concept for kind, concept in measures.items() if kind in units]
    elif "distance" in units and not {"distance", "co2"} & set(order):
        order.append("distance")
    elif "quantity" in units and not order:
        order.append("quantity")
    return order


def _terms(words: Sequence[str]) -> Iterator[tuple[str, str]]:
    at = 0
    while at < len(words):
        for size in range(min(LONGEST_PHRASE, len(words) - at), 0, -1):
            if term := _term(" ".join(words[at : at + size])):
                yield term
                break
        else:
            yield from _compound(words[at])
        at += size


def _term(phrase: str) -> tuple[str, str] | None:
    if re.fullmatch(r"(19|20)\d\d", phrase):
        return "qualifier", ""
    stems = (phrase.removesuffix("s"), phrase.removesuffix("es"))
    forms = (phrase, *(stem for stem in stems if len(stem) > 1))
    return next((TERMS[form] for form in forms if form in TERMS), None)


def _compound(word: str) -> list[tuple[str, str]]:
    """Two words run together, as in "unitcost", "kusd" or "tkm"."""
    for cut in range(1, len(word) - 1):
        first, second = _term(word[:cut]), _term(word[cut:])
        if first and second and "qualifier" not in (first[0], second[0]):
            are_concepts = first[0] == second[0] == "concept" and cut > 1
            if are_concepts or (first[0] != "concept" and second[0] in ("currency", "distance")):
                return [first, second]
    return [("unknown", word)]


def _misspelt(word: str) -> list[str]:
    slips = 1 if len(word) < 8 else 2
    return [
        concept
        for known, (kind, concept) in TERMS.items()
        if kind == "concept"
        and min(len(known), len(word)) > 3
        and known[0] == word[0]
        and min(DamerauLevenshtein.distance(word, form) for form in (known, f"{known}s")) <= slips
    ][:1]


@cache
def patterns(name: str, section: str = "roles") -> dict[Concepts, int]:
    """Each set of concepts that makes a role or a setting, with its rank: the lowest wins."""
    ranks: dict[Concepts, int] = {}
    for rank, entry in enumerate(DATA[section][name]):
        for words in map(str.split, entry.split("|")):
            needed = {word for word in words if not word.endswith("?")}
            spare = [word[:-1] for word in words if word.endswith("?")]
            for count in range(len(spare) + 1):
                for some in combinations(spare, count):
                    ranks.setdefault(frozenset({*needed, *some}), rank)
    return ranks


def cell_meaning(text: str, *meanings: str) -> str:
    """Which of `meanings` a cell says, or blank."""
    return next((each for each in meanings if folded(text) in CELLS[each]), "")
