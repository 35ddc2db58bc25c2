"""Whether a network has any plan, and why not, in the planner's terms."""

import numpy as np

from tuflp_core.model import Network
from tuflp_core.model.arrays import Bools, Floats, Ints
from tuflp_core.model.wording import names, number
from tuflp_core.solvers.evaluate import Hubs, Shortage, best_flow
from tuflp_core.solvers.instance import Instance
from tuflp_core.solvers.kernels.jit import compile_kernels
from tuflp_core.solvers.prepare import prepare


def why_infeasible(network: Network) -> str:
    """The cause, with names and numbers. Empty if a plan exists."""
    compile_kernels()
    return diagnose(network, prepare(network))


def diagnose(network: Network, instance: Instance) -> str:
    causes = []
    if instance.total_demand - instance.capacity.sum() > instance.dust:
        everyone = "Plants can make {} but clients need {}: {} short. Add capacity, or cut demand."
        causes.append(everyone.format(*_amounts(network, instance.capacity, instance.demand)))
    if instance.has_every_lane or not len(instance.clients) or not len(instance.plants):
        return "\n".join(causes)
    reach = _plants_in_reach(instance)
    if not (is_reached := reach.any(axis=1)).all():
        causes.append(_unreached(network, np.sort(instance.clients[~is_reached])))
    return "\n".join(causes) or _local_shortage(network, instance, reach)


def _plants_in_reach(instance: Instance) -> Bools:
    """Clients × plants: whether some usable DC links them."""
    if instance.has_routes:
        return np.isfinite(instance.outbound.min(axis=0, initial=np.inf).T)
    suppliers = np.packbits(np.isfinite(instance.inbound).T, axis=1)
    reach = np.zeros((suppliers.shape[1], len(instance.clients)), np.uint8)
    for own_suppliers, costs in zip(suppliers, instance.outbound[:, 0], strict=True):
        reach |= own_suppliers[:, None] * np.isfinite(costs)
    return np.unpackbits(reach.T, axis=1, count=len(instance.plants)).astype(bool)


def _unreached(network: Network, clients: Ints) -> str:
    ids = [network.clients.ids[client] for client in clients]
    who, them = (
        (f"client {names(ids)}", "it") if len(ids) == 1 else (f"clients {names(ids)}", "them")
    )
    if network.dcs.has_status("closed").all():
        return "Every DC is closed, so nothing reaches the clients. Let at least one open."
    lane = "a route" if network.routes is not None else "an outbound lane"
    needs = ["is not closed"] if network.dcs.has_status("closed").any() else []
    needs += ["a plant with capacity can supply"] if network.plants else []
    source = f"a DC that {' and that '.join(needs)}" if needs else "a DC"
    return f"Nothing reaches {who}. Add {lane} to {them} from {source}, or set the demand to 0."


def _local_shortage(network: Network, instance: Instance, reach: Bools) -> str:
    """A group of clients that need more than all the plants in their reach can make."""
    packed = np.ascontiguousarray(np.packbits(reach, axis=1))
    keys = packed.view(f"V{packed.shape[1]}").ravel()
    _, example, kind = np.unique(keys, return_index=True, return_inverse=True)
    outcome = best_flow(
        Hubs.of_plants(np.ascontiguousarray(np.where(reach[example].T, 0.0, np.inf))),
        np.bincount(kind, instance.demand).astype(float),
        instance.capacity,
        prices=np.zeros(len(instance.plants)),
        cutoff=np.inf,
        dust=instance.dust,
        halt=np.zeros(1, np.uint8),
    )
    if not isinstance(outcome, Shortage):
        return ""
    is_dependent = ~reach[:, ~outcome.plants].any(axis=1)
    clients = [network.clients.ids[client] for client in np.sort(instance.clients[is_dependent])]
    plants = [network.plants.ids[plant] for plant in instance.plants[outcome.plants]]
    can, need, short = _amounts(
        network, instance.capacity[outcome.plants], instance.demand[is_dependent]
    )
    return (
        f"Only {names(plants)} can supply {names(clients)}. That is a capacity of {can} "
        f"for a demand of {need}: {short} short. Add capacity there, or lanes from other plants."
    )


def _amounts(network: Network, capacity: Floats, demand: Floats) -> list[str]:
    can, need = capacity.sum(), demand.sum()
    digits = 6 if need - can > 1e-4 * need else 15  # enough to tell the two apart
    figures = [number(can, digits), number(need, digits), number(need - can)]
    return [f"{figure} {network.settings.unit}".strip() for figure in figures]
