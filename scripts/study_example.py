"""The figures of the example "study": an invented pet-food distributor that grew by takeovers.

Money is in EUR, quantities in pallets, distances in km, and a period is a year.
`build_examples.py` places it on the map, and writes it.
"""

import io

import numpy as np
import pandas as pd

COUNTRIES = ["AT", "BE", "DE", "FR", "LU", "NL"]
CLIENTS = 200
DEMAND = 320_000

PLANTS = """
    id  city     capacity
    P1  Amiens   150000
    P2  Bremen   140000
    P3  Valence  110000
"""
# The figures of a DC that has sizes are in those.
DCS = """
    id   city        existing  fixed_cost  unit_cost  capacity  opening_cost  closing_cost
    W01  Paris       true      -           -          -         -             1400000
    W02  Lille       true      590000      7.5        30000     -             550000
    W03  Antwerp     true      780000      8          55000     -             900000
    W04  Essen       true      -           -          -         -             1100000
    W05  Hamburg     true      760000      8.5        50000     -             950000
    W06  Berlin      true      720000      8          45000     -             700000
    W07  Mannheim    true      790000      8.5        55000     -             850000
    W08  Munich      true      860000      9.5        35000     -             750000
    W09  Lyon        true      -           -          -         -             850000
    N01  Magdeburg   false     -           -          -         600000        -
    N02  Kassel      false     -           -          -         650000        -
    N03  Nuremberg   false     -           -          -         700000        -
    N04  Linz        false     -           -          -         700000        -
    N05  Eindhoven   false     -           -          -         800000        -
    N06  Metz        false     -           -          -         550000        -
    N07  Tours       false     -           -          -         600000        -
    N08  Avignon     false     -           -          -         600000        -
    N09  Dijon       false     -           -          -         600000        -
"""
EXTENSIONS = """
    dc   size        capacity  fixed_cost  unit_cost  opening_cost
    W01  current     55000     940000      8.5        -
    W01  extended    85000     1130000     8          900000
    W04  current     75000     850000      8          -
    W04  extended    125000    1060000     7          1100000
    W09  current     35000     580000      7.5        -
    W09  extended    60000     720000      7          600000
"""
# What a new site is built as. Its fixed cost is then scaled to the town's rents.
NEW_SIZES = """
    size   capacity  fixed_cost  unit_cost  min_throughput  opening_cost
    small  40000     520000      7.5        15000           300000
    large  85000     800000      6.5        45000           900000
"""
RENT_LEVELS = {
    "Magdeburg": 0.85, "Nuremberg": 1.05, "Linz": 1.05, "Eindhoven": 1.15, "Metz": 0.9,
    "Tours": 0.95,
}  # fmt: skip
RATES = """
    leg       mode       load per_shipment per_distance per_unit per_unit_distance minimum min_distance max_distance co2
    inbound   Truckload  33   140          1.15         -        -                 320     -            -            0.028
    inbound   Rail       33   380          0.68         -        -                 -       450          -            0.008
    outbound  Truckload  33   130          1.45         -        -                 290     -            -            0.035
    outbound  Part_load  12   25           -            16       0.09              65      -            150          0.06
    outbound  Part_load  12   30           -            15       0.11              85      150          400          0.055
    outbound  Part_load  12   35           -            23       0.09              110     400          -            0.05
"""  # noqa: E501
SETTINGS = {
    "circuity": 1.22, "write_off_periods": 5, "service_distance": 300, "service_share": 0.88,
    "currency": "EUR", "unit": "pallets",
}  # fmt: skip
# kind of client: the least demand of one, and the drop sizes that it may take
CHANNELS = {
    "retail depot": (3_000, [18, 24, 33]),
    "wholesaler": (800, [6, 8, 12]),
    "pet store": (0, [2, 3, 4]),
}


def table(text: str) -> pd.DataFrame:
    """One of the tables above. A dash is a blank, and an underscore in a cell is a space."""
    cells = pd.read_csv(io.StringIO(text), sep=r"\s+", dtype=str)
    return cells.replace("-", "").replace("_", " ", regex=True)


def sizes() -> pd.DataFrame:
    dcs = table(DCS)
    new = dcs.loc[dcs.existing == "false", ["id", "city"]].merge(table(NEW_SIZES), how="cross")
    level = new.pop("city").map(RENT_LEVELS).fillna(1)
    new["fixed_cost"] = (level * new.fixed_cost.astype(int)).round(-4).astype(int)
    return pd.concat([table(EXTENSIONS), new.rename(columns={"id": "dc"})])


def clients(demand: pd.Series) -> pd.DataFrame:
    """The account of each town in `demand`. The more that a client buys, the larger its drops."""
    random = np.random.default_rng(0)
    channels = [
        next(name for name, (least, _) in CHANNELS.items() if quantity >= least)
        for quantity in demand
    ]
    columns = {
        "id": [f"C{1001 + row}" for row in range(len(demand))],
        "name": [f"{town} {kind}" for town, kind in zip(demand.index, channels, strict=True)],
        "demand": demand,
        "load": [random.choice(CHANNELS[kind][1]) for kind in channels],
    }
    return pd.DataFrame(columns, index=demand.index)
