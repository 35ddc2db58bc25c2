"""At most `max_openings` new DCs open, `max_closures` existing ones close, `max_changes` in all."""

from collections.abc import Iterator

from tuflp_core.model.flows import Flows
from tuflp_core.model.network_data import NetworkData
from tuflp_core.model.rules.base import Changes, Dial, Rule, setting_dial
from tuflp_core.text import counted

NOUNS = {"max_openings": "opening", "max_closures": "closure", "max_changes": "change"}


class ChangeLimits(Rule):
    name = "change_limits"
    rank = 15
    settings = tuple(NOUNS)

    def applies(self, network: NetworkData) -> bool:
        return bool(_limits(network))

    def violations(self, network: NetworkData, flows: Flows) -> Iterator[str]:
        if flows.is_today:
            return
        opened = int((flows.is_open & ~network.existing_dcs).sum())
        closed = int((network.existing_dcs & ~flows.is_open).sum())
        made = {"max_openings": opened, "max_closures": closed, "max_changes": opened + closed}
        for key, most in _limits(network).items():
            if made[key] > most:
                yield f"The plan has {counted(made[key], NOUNS[key])} of DCs, but {key} is {most}."

    def words(self, network: NetworkData) -> Iterator[str]:
        for key, most in _limits(network).items():
            yield f"at most {counted(most, NOUNS[key])}" if most else f"no {NOUNS[key]}s"

    def dials(self, network: NetworkData) -> Iterator[Dial]:
        dcs = len(network.dcs)
        for key, most in _limits(network).items():
            if most < dcs:
                yield _raising(key, most, dcs)

    def lifted_for_today(self) -> Changes:
        return {"settings": dict.fromkeys(NOUNS)}


def _limits(network: NetworkData) -> dict[str, int]:
    limits = {key: getattr(network.settings, key) for key in NOUNS}
    return {key: most for key, most in limits.items() if most is not None}


def _raising(key: str, most: int, dcs: int) -> Dial:
    higher = range(most + 1, dcs + 1)
    return setting_dial(key, most, higher, lambda to: f"raise {key} from {most} to {to}")


RULE = ChangeLimits()
