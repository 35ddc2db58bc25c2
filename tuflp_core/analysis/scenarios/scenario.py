"""Named lists of edits to a base network."""

from collections.abc import Sequence
from dataclasses import dataclass

from tuflp_core.analysis.scenarios.edits import Edit
from tuflp_core.model import InputError, Network
from tuflp_core.model.arrays import assign

BASE, TODAY = "Base", "Today"
LONGEST_NAME = 60


@dataclass(frozen=True)
class Scenario:
    """The edits apply in order, to whatever the base network is at the time."""

    name: str
    edits: Sequence[Edit] = ()

    def __post_init__(self) -> None:
        assign(self, name=" ".join(self.name.split()), edits=tuple(self.edits))
        if not 0 < len(self.name) <= LONGEST_NAME:
            raise InputError(f"A scenario needs a name, of at most {LONGEST_NAME} letters.")
        if self.name in (BASE, TODAY):
            raise InputError(f'The name "{self.name}" is taken. Choose another.')

    def apply(self, base: Network) -> Network:
        """Raises `InputError`, which names each edit that does not fit."""
        network, misfits = self.fit(base)
        if misfits:
            lines = [f"{self.edits[at]}: {why}" for at, why in misfits.items()]
            raise InputError("\n".join([f'"{self.name}" does not fit the network.', *lines]))
        return network

    def fit(self, base: Network) -> tuple[Network, dict[int, str]]:
        """The network with the edits that fit, and by position why the others do not."""
        network, misfits = base, {}
        for position, edit in enumerate(self.edits):
            try:
                network = edit.apply(network)
            except InputError as error:
                misfits[position] = str(error)
        return network, misfits

    def with_edit(self, edit: Edit) -> "Scenario":
        """An edit that sets a value replaces an earlier one that set the same."""
        kept = [each for each in self.edits if edit.times is not None or not _alike(each, edit)]
        return Scenario(self.name, [*kept, edit])

    def without_edit(self, position: int) -> "Scenario":
        return Scenario(self.name, [*self.edits[:position], *self.edits[position + 1 :]])

    def with_dc_flipped(self, dc: str, is_open: bool) -> "Scenario":
        """Force the DC the other way. If it was this scenario that forced it, let it go instead."""
        edit = Edit("dcs.status", to="closed" if is_open else "open", among=[dc])
        forcing = [at for at, each in enumerate(self.edits) if _alike(each, edit)]
        return self.without_edit(forcing[-1]) if forcing else self.with_edit(edit)


def _alike(edit: Edit, other: Edit) -> bool:
    return (edit.target, edit.among, edit.by) == (other.target, other.among, other.by)
