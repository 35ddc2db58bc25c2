"""The mixed-integer model of an instance: a `draft`'s columns, with every rule's rows."""

import numpy as np

from tuflp_core.model import InputError, Network
from tuflp_core.model.rules import RULES
from tuflp_core.solvers.milp.draft import Draft
from tuflp_core.solvers.milp.linear_model import Model
from tuflp_core.solvers.milp.rule_rows import RULE_ROWS
from tuflp_core.solvers.problem.instance import Instance

MOST_VARIABLES = 6_000_000


def formulate(instance: Instance, formulation: str, unit: float = 1.0) -> Model:
    """The "strong" or "weak" model, with quantities counted in multiples of `unit`."""
    return draft_with_rules(instance, formulation, unit).finished()


def draft_with_rules(instance: Instance, formulation: str, unit: float) -> Draft:
    """As `formulate`, for a caller that adds to the model or reads flows from its columns."""
    refuse_rules_without_rows(instance.network)
    if (variables := flow_variables(instance)) > MOST_VARIABLES:
        raise InputError(
            f"The MILP would have {variables:,} flow variables, and the limit is "
            f"{MOST_VARIABLES:,}. Use the method auto, which bounds its plan without one."
        )
    draft = Draft(instance, formulation, unit)
    for add_rows in RULE_ROWS.values():
        add_rows(draft)
    return draft


def refuse_rules_without_rows(network: Network) -> None:
    """A model that left out a rule in force would answer another question."""
    without_rows = [rule for rule in RULES if rule.name not in RULE_ROWS]
    if names := [rule.name for rule in without_rows if rule.applies(network)]:
        raise InputError(f"The MILP has no rows for {', '.join(names)} yet. Leave that out.")


def flow_variables(instance: Instance) -> int:
    """Counted DC by DC, so that a huge instance needs no mask of its own size."""
    return sum(int(np.count_nonzero(costs < np.inf)) for costs in instance.outbound)


def middle_demand(instance: Instance) -> float:
    """A `unit` that leaves the smallest and the largest order equally far from 1."""
    if not len(instance.demand):
        return 1.0
    return float(np.sqrt(instance.demand.min() * instance.demand.max()))
