"""Cities by name, offline.

`spelling` makes one key of the ways to type a name, and `index` finds the places that go by it.
`query` splits a cell into city, state and country. `matching` makes a `match` of each name, and
then takes the list's `home` country or continent into account.
"""

from tuflp_core.places.cities.match import Match
from tuflp_core.places.cities.matching import find_cities, find_city

__all__ = ["Match", "find_cities", "find_city"]
