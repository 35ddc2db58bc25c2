"""Corrections to coordinates, which can be saved and applied to next month's files."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from tuflp_core.model import InputError
from tuflp_core.model.arrays import Floats

TABLES = ("plants", "dcs", "clients")
CHANGES = {
    "swap": "Swap latitude and longitude",
    "negate_lon": "Change the sign of the longitude",
    "negate_lat": "Change the sign of the latitude",
    "negate_both": "Change the sign of both coordinates",
    "swap_negate_lon": "Swap latitude and longitude, and change the sign of the longitude",
    "clear": "Treat the coordinates as missing",
}
_FACTORS = {
    "swap": (1, 1),
    "negate_lon": (-1, 1),
    "negate_lat": (1, -1),
    "negate_both": (-1, -1),
    "swap_negate_lon": (-1, 1),
    "clear": (np.nan, np.nan),
}


def changed(location: Floats, change: str) -> Floats:
    """(lon, lat) rows after one of `CHANGES`."""
    ordered = location[:, ::-1] if change.startswith("swap") else location
    return np.asarray(ordered * np.array(_FACTORS[change], float) + 0.0)  # no -0.0


@dataclass(frozen=True)
class Fix:
    """One of `CHANGES`, for every site of `tables`, or only for those at the (lon, lat) in `at`.

    Sites are known by their wrong coordinates, so one that has since been mended is left alone.
    """

    change: str
    tables: tuple[str, ...]
    at: tuple[tuple[float, float], ...] = ()

    @property
    def label(self) -> str:
        """The words for a button."""
        return CHANGES[self.change]

    def apply(self, table: str, location: Floats) -> Floats:
        """A copy of a table's (lon, lat) rows, mended. Apply several fixes in the order taken."""
        is_wrong = np.full(len(location), table in self.tables)
        if self.at:
            is_wrong &= np.isin(location @ [1, 1j], np.array(self.at) @ [1, 1j])
        return np.where(is_wrong[:, None], changed(location, self.change), location)

    def to_json(self) -> dict[str, Any]:
        return {"change": self.change, "tables": list(self.tables), "at": list(map(list, self.at))}

    @classmethod
    def from_json(cls, saved: Mapping[str, Any]) -> "Fix":
        """The inverse of `to_json`. Raises `InputError` for anything else."""
        try:
            at = tuple((float(lon), float(lat)) for lon, lat in saved.get("at", ()))
            fix = cls(saved["change"], tuple(saved["tables"]), at)
            if fix.change in CHANGES and fix.tables and set(fix.tables) <= set(TABLES):
                return fix
        except (AttributeError, KeyError, OverflowError, TypeError, ValueError):
            pass
        raise InputError(
            f'A coordinate fix needs a "change" ({", ".join(CHANGES)}) and a list of "tables" '
            f'({", ".join(TABLES)}). It may list [lon, lat] pairs under "at".'
        )
