"""How the fast engine carries each rule, and which methods refuse it.

The fast engine is all that works without the MILP: the flow solvers, the search and the proof. It
knows a rule only if `ENGINE_PARTS` says so. With any other rule in force, HiGHS does all the work
and the engine's shortcuts are off, since each of them would drop that rule.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np

from tuflp_core.model import InputError, Network
from tuflp_core.model.rules import RULES

Uses = Mapping[str, Callable[[Network], object]]
"""Ways to use a rule: the words for each in a refusal, and whether a network has it."""


@dataclass(frozen=True)
class EnginePart:
    """`how` the engine carries a rule, and `where`: modules or functions within `solvers`.

    `classic` refuses the uses in `beyond_classic`. If that is None, it refuses the whole rule.
    """

    how: str
    where: tuple[str, ...]
    beyond_classic: Uses | None = None


LEFT_TO_HIGHS = EnginePart("Not at all. `auto` runs the MILP, and the searches refuse it.", ())
"""The entry of a rule that so far has only its rows in the MILP."""

NOTHING: Uses = {}


def _is_set(key: str, network: Network) -> bool:
    return getattr(network.settings, key) is not None


def _pays_to_open_plants(network: Network) -> bool:
    is_written_off = network.settings.write_off_periods is not None
    return is_written_off and bool(network.plants.opening_cost[~network.existing_plants].any())


ENGINE_PARTS: dict[str, EnginePart] = {
    "demand": EnginePart(
        how="The flow solvers deliver every order. The bound has a multiplier for each.",
        where=("flows.evaluate", "proof.relaxation"),
        beyond_classic=NOTHING,
    ),
    "lanes": EnginePart(
        how="Folded into costs: a missing lane costs infinity.",
        where=("problem.lane_costs.fill_leg", "problem.lane_costs.fill_routes"),
        beyond_classic=NOTHING,
    ),
    "max_distance": EnginePart(
        how="Folded into costs: a lane that is too long costs infinity.",
        where=("problem.lane_costs._with_rules",),
        beyond_classic=NOTHING,
    ),
    "co2": EnginePart(
        how="Folded into costs: its price is added to each lane.",
        where=("problem.lane_costs._with_rules",),
        beyond_classic=NOTHING,
    ),
    "status": EnginePart(
        how="A closed site is left out. An open one `is_forced`, and so is in every open set.",
        where=("problem.prepare.prepare_strict",),
        beyond_classic=NOTHING,
    ),
    "plant_capacity": EnginePart(
        how="A priced row, `capacity.plant`: the flows keep it, and the bound has its multiplier.",
        where=("flows.min_cost_flow", "flows.flow_program", "proof.relaxation"),
        beyond_classic=NOTHING,
    ),
    "supply": EnginePart(
        how="Its costs are folded into inbound. Its limits are priced rows, `capacity.supply`.",
        where=("problem.prepare._supply", "flows.min_cost_flow", "proof.relaxation"),
        beyond_classic=NOTHING,  # it comes only with products, which `classic` refuses
    ),
    "dc_capacity": EnginePart(
        how="A priced row, `capacity.dc`, in the flows. In the bound it is each DC's knapsack.",
        where=("flows.min_cost_flow", "flows.flow_program", "kernels.lagrangian"),
        beyond_classic={
            "DC capacity (dcs.capacity)": lambda network: np.isfinite(network.dcs.capacity).any()
        },
    ),
    "plant_costs": EnginePart(
        how="Plants are sites of the open set, which the search moves and the proof branches on.",
        where=("search.neighbourhood", "proof.relaxation"),
        beyond_classic={
            "plant fixed costs (plants.fixed_cost)": lambda network: network.plants.fixed_cost.any()
        },
    ),
    "direct": EnginePart(
        how="Each plant has a stand-in DC, always open, whose outbound lanes are the direct ones.",
        where=("problem.prepare._transport",),
        beyond_classic={
            "direct lanes (direct, direct_rate)": lambda network: network.direct_leg.exists
        },
    ),
    "products": EnginePart(
        how="An order is one client's demand for one product. Inbound costs are by product.",
        where=("problem.prepare.prepare_strict", "flows.flow_problem"),
        beyond_classic={"products (demand, supply)": lambda network: network.demand is not None},
    ),
    "dc_count": EnginePart(
        how="The search and the bound keep to it. A set cover tells if `max_dcs` can reach all.",
        where=("search.construction", "search.neighbourhood", "kernels.lagrangian", "milp.cover"),
        beyond_classic={
            "min_dcs": lambda network: network.settings.min_dcs,
            "max_dcs": lambda network: network.settings.max_dcs is not None,
        },
    ),
    "unmet_cost": EnginePart(
        how="A stand-in plant and DC deliver anything at the penalty, or at a moderate one.",
        where=("problem.instance.Instance.with_unmet", "penalties"),
    ),
    "single_source": EnginePart(
        how="Assignment moves mend a plan that splits clients. HiGHS closes what gap is left.",
        where=("search.single_source", "milp.fallback"),
    ),
    "rates": EnginePart(
        how="Folded into costs: each lane has its cheapest row's, and none out of range.",
        where=("problem.lane_costs.fill_leg",),
        beyond_classic=NOTHING,
    ),
    "one_off_costs": EnginePart(
        how="Folded into fixed costs. Keeping a site costs its fixed cost less its closing cost.",
        where=("problem.candidates", "problem.instance.Instance.site_costs"),
        beyond_classic={"plant opening costs (plants.opening_cost)": _pays_to_open_plants},
    ),
    "sizes": EnginePart(
        how="A DC has a copy for each size. The search and the bound open at most one.",
        where=("problem.siting", "search.siting_moves", "kernels.lagrangian.places"),
    ),
    "change_limits": EnginePart(
        how="The search keeps to them, and the bound tries each allowed pair of numbers.",
        where=("problem.siting", "search.siting_moves", "kernels.lagrangian.places"),
        beyond_classic={
            key: partial(_is_set, key) for key in ("max_openings", "max_closures", "max_changes")
        },
    ),
    "min_throughput": EnginePart(
        how="The other end of the row `capacity.dc`, whose price can then be negative.",
        where=("flows.min_cost_flow", "flows.flow_program", "kernels.lagrangian.surplus"),
    ),
    "dc_products": EnginePart(
        how="Its costs are folded into inbound. Its limits are rows, and nest in the knapsacks.",
        where=("problem.prepare._dc_products", "flows.flow_program", "kernels.lagrangian.surplus"),
        beyond_classic=NOTHING,  # it comes only with products, which `classic` refuses
    ),
    "service_share": EnginePart(
        how="A priced row, `capacity.far`: a toll on each unit that is not delivered from near.",
        where=("flows.service", "proof.relaxation"),
    ),
}
"""By the rule's name, in the order in which a refusal lists them."""


def milp_only_rules(network: Network) -> list[str]:
    """The names of the rules in force that the fast engine does not know."""
    unknown = [rule for rule in RULES if ENGINE_PARTS.get(rule.name) in (None, LEFT_TO_HIGHS)]
    return [rule.name for rule in unknown if rule.applies(network)]


def needs_search(network: Network) -> bool:
    """Whether a network may have no plan although all demand can be met with every site open."""
    settings = network.settings
    if settings.max_dcs is not None and settings.max_dcs < len(network.dcs):
        return True
    names = ("single_source", "change_limits", "min_throughput", "service_share")
    return any(rule.name in names and rule.applies(network) for rule in RULES)


def milp_only_conflict(network: Network) -> str:
    """Why there is no plan, where rules that the diagnosis does not know may be the cause."""
    if names := milp_only_rules(network):
        return f"No plan keeps to {', '.join(names)} and the other rules. Relax one of them."
    return ""


def refuse_rules(network: Network, method: str) -> None:
    """Raise `InputError`, with their names, if the method cannot honour some rules in force."""
    if method == "milp":
        return
    milp_only = milp_only_rules(network)
    undeclared = [name for name in milp_only if name not in ENGINE_PARTS]
    if method == "auto":
        refused = undeclared
    elif method == "grasp":
        refused = milp_only
    else:
        refused = _beyond_classic(network) + undeclared
    if not refused:
        return
    if undeclared:
        instead = "milp"
    elif milp_only:
        instead = "auto or milp"
    else:
        instead = "auto or grasp"
    raise InputError(f"The method {method} cannot honour {', '.join(refused)}. Use {instead}.")


def _beyond_classic(network: Network) -> list[str]:
    """The article's method knows lanes, DCs to open and plant capacities, and nothing else."""
    rules = {rule.name: rule for rule in RULES}
    refused = []
    for name, part in ENGINE_PARTS.items():
        uses = part.beyond_classic
        if uses is None:
            uses = {name: rules[name].applies}
        refused += [words for words, is_used in uses.items() if is_used(network)]
    return refused
