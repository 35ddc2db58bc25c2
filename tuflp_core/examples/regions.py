"""Real regions: their cities, and where their land is. data/CREDITS.txt names the sources."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from types import MappingProxyType

import numpy as np
import pandas as pd

from tuflp_core.model.arrays import Bools, Floats, Ints
from tuflp_core.model.distance import Metric

DATA = Path(__file__).parent / "data"
KM_PER_DEGREE = 111.2
SCATTER_ATTEMPTS = 40  # a site that misses the land so often stays at its city
WIDTH_PER_MEAN_DISTANCE = 2.3  # of the people from their centre; an evenly filled square has 2.6

REGIONS: Mapping[str, str] = MappingProxyType(
    {
        "europe": "Europe",
        "usa": "United States",
        "colombia": "Colombia",
        "brazil": "Brazil",
        "mexico": "Mexico",
        "india": "India",
    }
)
"""The name on screen of each region that `generate_geo` takes."""


@dataclass(frozen=True, eq=False)
class Region:
    """Cities, largest first, and a grid of the cells that are land, from its south-west corner."""

    names: tuple[str, ...]
    location: Floats
    population: Floats
    land: Bools
    corner: Floats
    cell_degrees: float

    @property
    def width(self) -> float:
        """The side, in km, of a square as large as the region's settled part."""
        latitude = self.corner[1] + self.cell_degrees * np.arange(len(self.land))
        # Cells get narrower away from the equator, so each row counts for less.
        cells = self.land.sum(axis=1) @ np.cos(np.radians(latitude))
        land_width = np.sqrt(cells) * self.cell_degrees * KM_PER_DEGREE
        centre = np.average(self.location, axis=0, weights=self.population)
        mean_distance = np.average(Metric().between(self.location, centre), weights=self.population)
        # The land, unless people keep to a part of it, as they do in Colombia and Brazil.
        return float(min(land_width, WIDTH_PER_MEAN_DISTANCE * mean_distance))

    def is_land(self, location: Floats) -> Bools:
        column, row = np.floor((location - self.corner) / self.cell_degrees).astype(int).T
        rows, columns = self.land.shape
        # The grid's rim is never land, so it can stand for everything beyond.
        return self.land[row.clip(0, rows - 1), column.clip(0, columns - 1)]

    def scatter(self, cities: Ints, km: float, random: np.random.Generator) -> Floats:
        """A place on land for each of `cities`, typically `km` from it."""
        location = self.location[cities]
        pending = np.arange(len(cities))
        for _ in range(SCATTER_ATTEMPTS):
            degrees = random.exponential(km / KM_PER_DEGREE, len(pending))
            bearing = random.uniform(0, 2 * np.pi, len(pending))
            # A degree of longitude is shorter than one of latitude, so a step east takes more.
            east = np.sin(bearing) / np.cos(np.radians(location[pending, 1]))
            step = degrees[:, None] * np.column_stack([east, np.cos(bearing)])
            trial = np.round(location[pending] + step, 4)
            is_land = self.is_land(trial)
            location[pending[is_land]] = trial[is_land]
            pending = pending[~is_land]
        return location


@cache
def load_region(name: str) -> Region:
    cities = pd.read_csv(DATA / "cities.csv", keep_default_na=False)
    cities = cities[cities.region == name]
    with np.load(DATA / "land.npz") as masks:
        return Region(
            names=tuple(cities.name),
            location=cities[["lon", "lat"]].to_numpy(float),
            population=cities.population.to_numpy(float),
            land=masks[name],
            corner=masks[f"{name}_corner"],
            cell_degrees=float(masks["cell_degrees"]),
        )
