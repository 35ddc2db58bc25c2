"""Cities by name, offline.

`spelling` makes one key of the ways to type a name, and `index` finds the places that go by it.
`query` splits a cell into city, state and country. `matching` says which place is meant.
"""

from tuflp_core.places.cities.matching import Match, find_cities, find_city

__all__ = ["Match", "find_cities", "find_city"]
