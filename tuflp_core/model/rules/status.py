"""A site whose `status` is "open" or "closed" is so in the plan."""

from collections.abc import Iterator

from tuflp_core.model.arrays import where
from tuflp_core.model.flows import Flows, open_plants
from tuflp_core.model.network_data import NetworkData
from tuflp_core.model.rules.base import Dial, Rule
from tuflp_core.model.schema import NOUNS


class Status(Rule):
    name = "status"
    rank = 70

    def applies(self, network: NetworkData) -> bool:
        return network.dcs.has("status") or network.plants.has("status")

    def violations(self, network: NetworkData, flows: Flows) -> Iterator[str]:
        for noun, sites, is_open in (
            ("DC", network.dcs, flows.is_open),
            ("Plant", network.plants, open_plants(flows, network.plants)),
        ):
            for site in where(sites.has_status("open") & ~is_open):
                yield f'{noun} "{sites.ids[site]}" has to be open.'
            for site in where(sites.has_status("closed") & is_open):
                yield f'{noun} "{sites.ids[site]}" has to be closed.'

    def dials(self, network: NetworkData) -> Iterator[Dial]:
        yield from _set_free(network, "dcs", "closed", "open")
        yield from _set_free(network, "plants", "closed", "open")
        if _open_dcs_can_hinder(network):
            yield from _set_free(network, "dcs", "open", "close")


def _open_dcs_can_hinder(network: NetworkData) -> bool:
    """An open DC stands in the way only if it is counted, or needs a minimum."""
    settings, sizes = network.settings, network.sizes
    limits = (settings.max_dcs, settings.max_openings, settings.max_changes)
    has_minimum = network.dcs.has("min_throughput") or (sizes and sizes.has("min_throughput"))
    return bool(has_minimum) or any(limit is not None for limit in limits)


def _set_free(network: NetworkData, table: str, status: str, verb: str) -> Iterator[Dial]:
    """A dial that makes it a candidate, for each site with this status."""
    sites = getattr(network, table)

    def dial(row: int) -> Dial:
        action = f'let {NOUNS[table]} "{sites.ids[row]}" {verb}'
        return Dial(
            f"{table}.status = {status}", table, "status", row, ["candidate"], lambda _: action
        )

    return map(dial, where(sites.has_status(status)))


RULE = Status()
