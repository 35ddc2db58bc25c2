"""What a rule is."""

from collections.abc import Iterable
from typing import ClassVar

from tuflp_core.model.errors import Problem
from tuflp_core.model.flows import Flows
from tuflp_core.model.network_data import NO_DC, NetworkData
from tuflp_core.model.rules.base.changes import Changes
from tuflp_core.model.rules.base.dials import Dial
from tuflp_core.text import number

TOLERANCE = 1e-9
"""By what share a plan may miss a limit."""
ROUNDING = 1e-12
"""The share of total demand that adding up many flows can lose."""


class Rule:
    """One thing that a plan has to keep to, or pay for. Override the parts that the rule has.

    `name` is how the solvers refer to it. `rank` is its place wherever rules are listed, those
    easiest to change first. `settings` are the keys that get a field in the dashboard's rule form.

    `problems` is asked of every network, and the methods after it only where the rule `applies`.
    """

    name: ClassVar[str]
    rank: ClassVar[int]
    settings: ClassVar[tuple[str, ...]] = ()

    def applies(self, network: NetworkData) -> bool:
        """Whether the network uses the rule at all."""
        raise NotImplementedError

    def problems(self, network: NetworkData) -> Iterable[Problem]:
        """What is missing or at odds in its input. Each cell is valid by now, taken alone."""
        return ()

    def violations(self, network: NetworkData, flows: Flows) -> Iterable[str]:
        """Each way in which a plan breaks it. This must owe nothing to the solvers."""
        return ()

    def words(self, network: NetworkData) -> Iterable[str]:
        """The rule as it stands, in a planner's few words, such as "at most 4 DCs"."""
        return ()

    def dials(self, network: NetworkData) -> Iterable[Dial]:
        """The ways to loosen it, for a network that has no plan."""
        return ()

    def lifted_for_today(self) -> Changes:
        """What switches it off. Today's network has a cost even where it breaks a rule."""
        return {}


def flow_name(network: NetworkData, flows: Flows, flow: int) -> str:
    """The subject of a sentence about one flow."""
    dc = flows.dc[flow]
    way = "direct" if dc == NO_DC else f'from "{network.dcs.ids[dc]}"'
    return f'The flow {way} to "{network.clients.ids[flows.client[flow]]}"'


def in_units(network: NetworkData, quantity: float) -> str:
    return f"{number(quantity)} {network.settings.unit}".strip()


def in_money(network: NetworkData, amount: float) -> str:
    return f"{number(amount)} {network.settings.currency}".rstrip()
