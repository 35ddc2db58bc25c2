"""A small study whose figures can be worked out by hand. Everything lies on the x axis.

"old" stands at 0 and exists, "new" at 100 is a candidate. "town" at 10 takes 2 at a time, and
"city" at 110 takes full trucks. A unit goes by truck for 2 a km ÷ 20, or by van for 0.2 a km; but a
truck that is not full costs as much. So the town goes by van, and the city by truck:

    a unit to     town   city
    from "old"       2     11
    from "new"      18      1

Today "old" serves both at its small size: 500 + 20 × 2 + 100 × 11 = 1,640.
The best plan has only "new", large: 200 + 20 × 18 + 100 × 1 = 660, and 1,000 once over 5 periods.
That makes 860. To keep "old" for the town beside a small "new" is 790, and 600 once: 910.
"""

import copy

from tests.support.study_networks import network_of

TABLES = {
    "dcs": [
        {"id": "old", "name": "Reno", "x": 0, "y": 0, "existing": True, "closing_cost": 250},
        {"id": "new", "name": "Provo", "x": 100, "y": 0, "opening_cost": 600},
    ],
    "clients": [
        {"id": "town", "name": "Elko", "x": 10, "y": 0, "demand": 20, "load": 2},
        {"id": "city", "x": 110, "y": 0, "demand": 100},
    ],
    "sizes": [
        {"dc": "old", "size": "small", "capacity": 120, "fixed_cost": 500},
        {"dc": "old", "size": "large", "capacity": 500, "fixed_cost": 490, "opening_cost": 100},
        {"dc": "new", "size": "small", "capacity": 100, "fixed_cost": 150},
        {"dc": "new", "size": "large", "capacity": 125, "fixed_cost": 200, "opening_cost": 150},
    ],
    "rates": [
        {"leg": "outbound", "mode": "truck", "load": 20, "per_distance": 2, "co2": 0.5},
        {"leg": "outbound", "mode": "van", "per_unit_distance": 0.2, "co2": 3},
    ],
    "settings": {"write_off_periods": 5, "service_distance": 50},
}


def study_tables(**settings):
    """A copy to change. A setting given as None is left out."""
    tables = copy.deepcopy(TABLES)
    for client in tables["clients"]:
        client["current_dc"] = "old"
    given = tables["settings"] | settings
    return tables | {"settings": {key: to for key, to in given.items() if to is not None}}


def study(**settings):
    return network_of(study_tables(**settings))
