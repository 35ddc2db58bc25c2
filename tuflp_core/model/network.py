"""The network: everything that a plan is made for and checked against."""

import dataclasses
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np

from tuflp_core.model.arrays import assign
from tuflp_core.model.errors import MOST_PROBLEMS_SHOWN, InputError, Problem
from tuflp_core.model.ids import id_hint, id_texts, matching_id
from tuflp_core.model.network_data import NetworkData
from tuflp_core.model.rules import RULES
from tuflp_core.model.schema import NOUNS, SETTINGS, Sites
from tuflp_core.model.validation import value_problems
from tuflp_core.text import suggestion


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Network(NetworkData):
    """Sites, lanes and settings. It is immutable, and valid: a wrong one raises `InputError`.

    Each table is the field of its name, and None where the network has none. Most networks come
    from `read` or `from_tables`; made directly, the tables refer to sites by position.

    `geographic` says whether locations are (lon, lat) or (x, y). `products` has the ids that the
    tables' product positions refer to, and is empty unless there is a `demand` table.
    """

    def __post_init__(self) -> None:
        assign(self, products=tuple(map(str, self.products)))
        _refuse(value_problems(self))
        if self.demand is not None:  # only now is it known to name clients that exist
            total = np.bincount(self.demand.client, self.demand.quantity, len(self.clients))
            assign(self, clients=dataclasses.replace(self.clients, demand=total.astype(float)))
        # Every rule is asked, as one that has only half of its input may not count as in force.
        _refuse(problem for rule in RULES for problem in rule.problems(self))

    def __repr__(self) -> str:
        sizes = f"{len(self.plants)} plants, {len(self.dcs)} DCs, {len(self.clients)} clients"
        return f"<Network {self.name!r}: {sizes}>"

    def replace(self, **changes: Any) -> "Network":
        """A copy with some fields changed."""
        return dataclasses.replace(self, **changes)

    def with_settings(self, **changes: Any) -> "Network":
        """A copy with some settings changed, such as `with_settings(outbound_rate=0.2)`."""
        for key in changes:
            if key not in SETTINGS:
                raise InputError(f'There is no setting "{key}".{suggestion(key, SETTINGS)}')
        return self.replace(settings=dataclasses.replace(self.settings, **changes))

    def with_status(self, statuses: Mapping[Any, str]) -> "Network":
        """A copy with some DCs made "open", "closed" or "candidate", by id."""
        if not hasattr(statuses, "items"):
            raise InputError('Give a status for each id, such as with_status({"Cali": "closed"}).')
        status = list(self.dcs.status)
        for dc, new_status in statuses.items():
            status[self.dc_position(dc)] = new_status
        return self.replace(dcs=dataclasses.replace(self.dcs, status=status))

    def dc_position(self, dc: str | int) -> int:
        """Its row in `dcs`, by its id. Raises `InputError` if there is none."""
        return _position(dc, self.dcs, "dcs")

    def dc_positions(self, dcs: Iterable[str | int] | str | int) -> list[int]:
        """As `dc_position`, for any number of ids."""
        return [self.dc_position(dc) for dc in id_texts(dcs)]

    def client_position(self, client: str | int) -> int:
        """Its row in `clients`, by its id. Raises `InputError` if there is none."""
        return _position(client, self.clients, "clients")


def _refuse(problems: Iterable[Problem]) -> None:
    """One more than is shown tells that there are more, without finding a million of them."""
    if first := list(islice(problems, MOST_PROBLEMS_SHOWN + 1)):
        raise InputError(first)


def _position(site: str | int, sites: Sites, table: str) -> int:
    if (found := matching_id(site, sites.positions)) is None:
        hint = (
            _by_name(site, sites)
            or id_hint(site, sites.ids)
            or f" Use an id from the {table} table."
        )
        raise InputError(f'There is no {NOUNS[table]} "{site}".{hint}')
    return sites.positions[found]


def _by_name(site: str | int, sites: Sites) -> str:
    if site not in sites.name or not site:
        return ""
    return f' That is a name. Use its id, "{sites.ids[sites.name.index(site)]}".'
