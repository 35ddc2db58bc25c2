"""Corrections to coordinates, which can be saved and applied to next month's files."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from tuflp_core.model import InputError
from tuflp_core.model.arrays import Floats
from tuflp_core.model.schema import SITE_TABLES

CHANGES = {
    "swap": "Swap latitude and longitude",
    "negate_lon": "Change the sign of the longitude",
    "negate_lat": "Change the sign of the latitude",
    "negate_both": "Change the sign of both coordinates",
    "swap_negate_lon": "Swap latitude and longitude, and change the sign of the longitude",
    "clear": "Treat the coordinates as missing",
}
# What (lon, lat) is multiplied by, after any swap.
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


def spot_keys(location: Floats) -> np.ndarray:
    """Each (lon, lat) as one complex number, so that rows can be sorted and matched as values."""
    return np.asarray(location @ [1, 1j])


@dataclass(frozen=True)
class Fix:
    """A correction to coordinates. It is never applied unasked.

    - `change`: "swap", "negate_lon", "negate_lat", "negate_both", "swap_negate_lon", or "clear",
      which makes the coordinates missing.
    - `tables`: which of "plants", "dcs" and "clients" it is for.
    - `at`: the (lon, lat) of the sites to change. If it is empty, all sites of those tables change.

    With `at`, sites are known by their wrong coordinates, so one that has since been mended is left
    alone.
    """

    change: str
    tables: tuple[str, ...]
    at: tuple[tuple[float, float], ...] = ()

    @property
    def label(self) -> str:
        """What it does, in words for a button: "Swap latitude and longitude"."""
        return CHANGES[self.change]

    def apply(self, table: str, location: Floats) -> Floats:
        """A copy of `location`, the (lon, lat) rows of the table named `table`, mended.

        A table that is not among `tables` comes back as it was. Apply several fixes in the order in
        which they were taken.
        """
        is_wrong = np.full(len(location), table in self.tables)
        if self.at:
            is_wrong &= np.isin(spot_keys(location), spot_keys(np.array(self.at)))
        return np.where(is_wrong[:, None], changed(location, self.change), location)

    def to_json(self) -> dict[str, Any]:
        """The fields as plain JSON values, as a saved mapping holds them."""
        at = [list(spot) for spot in self.at]
        return {"change": self.change, "tables": list(self.tables), "at": at}

    @classmethod
    def from_json(cls, saved: Mapping[str, Any]) -> "Fix":
        """The inverse of `to_json`. Raises `InputError` for anything else."""
        try:
            at = tuple((float(lon), float(lat)) for lon, lat in saved.get("at", ()))
            fix = cls(saved["change"], tuple(saved["tables"]), at)
            if fix.change in CHANGES and fix.tables and set(fix.tables) <= set(SITE_TABLES):
                return fix
        except (AttributeError, KeyError, OverflowError, TypeError, ValueError):
            pass
        raise InputError(
            f'A coordinate fix needs a "change" ({", ".join(CHANGES)}) and a list of "tables" '
            f'({", ".join(SITE_TABLES)}). It may list [lon, lat] pairs under "at".'
        )
