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
    """The network that a short name stands for, which is the same on every machine.

    `name` is a key of `EXAMPLES`, or a generator ("geo" or "paper") with its plants, DCs, clients
    and seed, such as "geo-2-6-15-0". Raises `InputError` for any other name, and above 20 plants,
    60 DCs or 300 clients.
    """
    if name in EXAMPLES:
        return read(f"example:{name}").replace(name=f"{EXAMPLES[name].title} (illustrative)")
    found = GENERATED_NAME.fullmatch(name)
    if not found:
        raise InputError(f'There is no network "{name[:40]}". Choose one from the list.')
    generator, *numbers = found.groups()
    plants, dcs, clients, seed = map(int, numbers)
    for noun, count in {"plants": plants, "DCs": dcs, "clients": clients}.items():
        most = MOST_CLASSROOM_SITES[noun]
        if count > most:
            raise InputError(f"A network in a link can have up to {most} {noun}, not {count}.")
    generate = generate_geo if generator == "geo" else generate_paper
    return generate(plants, dcs, clients, seed=seed)
