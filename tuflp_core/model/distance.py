"""Distances between coordinates."""

from dataclasses import dataclass

import numpy as np

from tuflp_core.model.arrays import Floats

EARTH_RADIUS = {"km": 6371.0088, "mi": 6371.0088 / 1.609344}


@dataclass(frozen=True)
class Metric:
    """Road distance: the great circle or the straight line, times circuity."""

    geographic: bool = True
    unit: str = "km"
    circuity: float = 1.0

    def between(self, start: Floats, end: Floats) -> Floats:
        """Broadcasts over (lon, lat) or (x, y) pairs in the last axis. NaN where one is unknown."""
        if not self.geographic:
            return self.circuity * np.hypot(*np.moveaxis(start - end, -1, 0))
        lon, lat = np.moveaxis(np.radians(start), -1, 0)
        end_lon, end_lat = np.moveaxis(np.radians(end), -1, 0)
        haversine = (
            np.sin((end_lat - lat) / 2) ** 2
            + np.cos(lat) * np.cos(end_lat) * np.sin((end_lon - lon) / 2) ** 2
        )
        angle = 2 * np.arcsin(np.sqrt(np.minimum(haversine, 1)))
        return self.circuity * EARTH_RADIUS[self.unit] * angle
