"""The rules of a plan, one in each module. `base` has what they are made of.

A module's `RULE` says when it applies, checks its input, tests a plan, puts itself in words, and
loosens itself for a diagnosis. The modules are found by looking, so none can be forgotten.
"""

import pkgutil
from importlib import import_module

from tuflp_core.model.network_data import NetworkData
from tuflp_core.model.rules.base import Rule


def _found() -> tuple[Rule, ...]:
    names = [module.name for module in pkgutil.iter_modules(__path__) if not module.ispkg]
    rules = [import_module(f"{__name__}.{name}").RULE for name in names]
    return tuple(sorted(rules, key=lambda rule: rule.rank))


RULES = _found()


def rules_in_force(network: NetworkData) -> list[Rule]:
    """The rules that the network uses, by rank."""
    return [rule for rule in RULES if rule.applies(network)]
