"""Named lists of edits to a base network."""

from collections.abc import Sequence
from dataclasses import dataclass

from tuflp_core.analysis.scenarios.edits import Edit, working_order
from tuflp_core.model import InputError, Network
from tuflp_core.model.arrays import assign

# The network itself and today's plan are listed among the scenarios, under these names.
BASE, TODAY = "Base", "Today"
LONGEST_NAME = 60


@dataclass(frozen=True)
class Scenario:
    """A `name` and a list of `edits`, which apply in order to whatever the base network then is.

    A scenario never changes: its methods give new ones. Raises `InputError` for a name that is
    blank, longer than 60 letters, "Base" or "Today".

        Scenario("No Cali", [Edit("plants.status", to="closed", among=["Cali"])])
    """

    name: str
    edits: Sequence[Edit] = ()

    def __post_init__(self) -> None:
        assign(self, name=" ".join(self.name.split()), edits=tuple(self.edits))
        if not 0 < len(self.name) <= LONGEST_NAME:
            raise InputError(f"A scenario needs a name, of at most {LONGEST_NAME} letters.")
        if self.name in (BASE, TODAY):
            raise InputError(f'The name "{self.name}" is taken. Choose another.')

    def apply(self, base: Network) -> Network:
        """The network after every edit. Raises `InputError`, naming each that does not fit."""
        network, misfits = self.fit(base)
        if misfits:
            lines = [f"{self.edits[position]}: {why}" for position, why in misfits.items()]
            raise InputError("\n".join([f'"{self.name}" does not fit the network.', *lines]))
        return network

    def fit(self, base: Network) -> tuple[Network, dict[int, str]]:
        """Like `apply`, but an edit that does not fit is passed over.

        Gives the network, and for the position of each such edit the reason in words.
        """
        network = base
        misfits = {}
        for position in working_order(self.edits):
            try:
                network = self.edits[position].apply(network)
            except InputError as error:
                misfits[position] = str(error)
        return network, dict(sorted(misfits.items()))

    def with_edit(self, edit: Edit) -> "Scenario":
        """With one more edit at the end.

        One that sets a value replaces earlier edits of the same target, sites and product. One
        that multiplies comes on top of them.
        """
        kept = self.edits
        if edit.times is None:
            kept = [each for each in kept if not _changes_the_same(each, edit)]
        return Scenario(self.name, [*kept, edit])

    def without_edit(self, position: int) -> "Scenario":
        """Without the edit at this position in `edits`, counted from 0."""
        return Scenario(self.name, [*self.edits[:position], *self.edits[position + 1 :]])

    def with_dc_flipped(self, dc: str, is_open: bool) -> "Scenario":
        """With the DC of this id forced closed if it `is_open` now, and otherwise forced open.

        If it was this scenario that forced the DC, that edit is taken out instead.
        """
        edit = Edit("dcs.status", to="closed" if is_open else "open", among=[dc])
        for position in reversed(range(len(self.edits))):
            if _changes_the_same(self.edits[position], edit):
                return self.without_edit(position)
        return self.with_edit(edit)


def _changes_the_same(edit: Edit, other: Edit) -> bool:
    fields = ("target", "among", "by", "product")
    return all(getattr(edit, field) == getattr(other, field) for field in fields)
