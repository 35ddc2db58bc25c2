"""Networks that a few letters in a link stand for. A name is never a path."""

import re
from functools import lru_cache

from tuflp_core.examples import EXAMPLES, generate_geo, generate_paper
from tuflp_core.io import read
from tuflp_core.model import InputError, Network

GENERATED_NAME = re.compile(r"(geo|paper)-([0-9]{1,3})-([0-9]{1,3})-([0-9]{1,3})-([0-9]{1,9})")
MOST_CLASSROOM_SITES = {"plants": 20, "DCs": 60, "clients": 300}


@lru_cache(maxsize=16)
def demonstration(name: str) -> Network:
    """An example's name, or a generator with its sizes and seed, such as "geo-2-6-15-0"."""
    if name in EXAMPLES:
        return read(f"example:{name}").replace(name=f"{EXAMPLES[name].title} (illustrative)")
    if not (found := GENERATED_NAME.fullmatch(name)):
        raise InputError(f'There is no network "{name[:40]}". Choose one from the list.')
    plants, dcs, clients, seed = map(int, found.groups()[1:])
    for (noun, most), count in zip(
        MOST_CLASSROOM_SITES.items(), (plants, dcs, clients), strict=True
    ):
        if count > most:
            raise InputError(f"A network in a link can have up to {most} {noun}, not {count}.")
    return (generate_geo if found[1] == "geo" else generate_paper)(plants, dcs, clients, seed=seed)
