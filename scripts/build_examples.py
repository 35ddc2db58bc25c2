"""Write the bundled examples in tuflp_core/examples/data. Their costs and demands are invented.

python scripts/build_examples.py
"""

import numpy as np
import pandas as pd

from tuflp_core.examples import EXAMPLES, generate_paper
from tuflp_core.examples.regions import DATA

Tables = dict[str, pd.DataFrame]

# city: capacity (t a year), production cost (USD a t)
COLOMBIAN_PLANTS = {
    "Bogotá": (28_000, 46),
    "Medellín": (34_000, 41),
    "Cali": (38_000, 38),
    "Barranquilla": (32_000, 43),
}
# city: fixed cost (thousand USD a year)
COLOMBIAN_DCS = {
    "Bogotá": 260, "Medellín": 220, "Cali": 200, "Barranquilla": 180, "Cartagena": 175,
    "Bucaramanga": 150, "Cúcuta": 130, "Pereira": 140, "Ibagué": 125, "Santa Marta": 140,
    "Montería": 115, "Valledupar": 110, "Manizales": 135, "Pasto": 110, "Neiva": 105,
    "Villavicencio": 120, "Popayán": 105, "Sincelejo": 105, "Tunja": 110, "Barrancabermeja": 115,
}  # fmt: skip
# city: capacity (pallets a year), production cost (EUR a pallet)
EUROPEAN_PLANTS = {
    "Zaragoza": (70_000, 17),
    "Lille": (110_000, 22),
    "Verona": (75_000, 20),
    "Wrocław": (75_000, 14),
    "Hannover": (70_000, 24),
    "Timişoara": (50_000, 13),
}
EUROPEAN_DCS = """
    London Birmingham Manchester Glasgow Dublin Paris Lyon Marseille Toulouse Bordeaux Nantes Lille
    Strasbourg Madrid Barcelona Valencia Sevilla Zaragoza Bilbao Lisbon Porto Milan Rome Naples
    Bologna Bari Rotterdam Brussels Cologne Hamburg Berlin Munich Stuttgart Leipzig Hannover Zürich
    Vienna Prague Warsaw Katowice Poznań Budapest Zagreb Belgrade Bucharest Sofia Athens
    Thessaloníki Copenhagen Stockholm Oslo Gothenburg Riga Vilnius
"""
PRICE_LEVELS = {
    1.5: "CH NO",
    1.2: "AT BE DE DK FR GB IE NL SE",
    1.0: "ES IT",
    0.8: "CZ GR HR HU LT LV PL PT",
    0.65: "BG RO RS",
}


def cities_of(region: str) -> pd.DataFrame:
    cities = pd.read_csv(DATA / "cities.csv", keep_default_na=False)
    return cities[cities.region == region].drop_duplicates("name").set_index("name")


def sites(cities: pd.DataFrame, **columns: object) -> pd.DataFrame:
    return pd.DataFrame({"id": cities.index, **columns, "lat": cities.lat, "lon": cities.lon})


def plants(cities: pd.DataFrame, figures: dict[str, tuple[int, int]]) -> pd.DataFrame:
    capacity, unit_cost = np.transpose(list(figures.values()))
    return sites(cities.loc[list(figures)], capacity=capacity, unit_cost=unit_cost)


def demand(cities: pd.DataFrame, total: float) -> pd.Series:
    """It grows a little more slowly than population, give or take a fifth."""
    share = cities.population**0.85 * np.random.default_rng(0).uniform(0.8, 1.2, len(cities))
    return (total * share / share.sum()).round(-1).astype(int)


def settings(**values: object) -> pd.DataFrame:
    return pd.DataFrame({"key": list(values), "value": list(values.values())})


def colombia() -> Tables:
    cities = cities_of("colombia")
    clients = cities.head(80)
    fixed_cost = 1000 * np.array(list(COLOMBIAN_DCS.values()))
    dcs = cities.loc[list(COLOMBIAN_DCS)]
    return {
        "plants": plants(cities, COLOMBIAN_PLANTS),
        "dcs": sites(dcs, fixed_cost=fixed_cost, unit_cost=np.where(fixed_cost > 160_000, 7, 6)),
        "clients": sites(clients, demand=demand(clients, 115_000)),
        "settings": settings(
            inbound_rate=0.07, outbound_rate=0.21, circuity=1.5, currency="USD", unit="t"
        ),
    }


def europe() -> Tables:
    cities = cities_of("europe")
    clients, dcs = cities.head(300), cities.loc[EUROPEAN_DCS.split()]
    levels = {code: level for level, codes in PRICE_LEVELS.items() for code in codes.split()}
    level = dcs.country.map(levels)
    fixed_cost = (300_000 * level * (dcs.population / 1e6) ** 0.1).round(-4).astype(int)
    handling = (5 * level).round(1)
    return {
        "plants": plants(cities, EUROPEAN_PLANTS),
        "dcs": sites(dcs, country=dcs.country, fixed_cost=fixed_cost, unit_cost=handling),
        "clients": sites(clients, country=clients.country, demand=demand(clients, 400_000)),
        "settings": settings(
            inbound_rate=0.045, outbound_rate=0.14, circuity=1.25, currency="EUR", unit="pallets"
        ),
    }


def paper() -> Tables:
    network = generate_paper(10, 16, 50, seed=0)
    routes = network.routes
    assert routes is not None
    return {
        "plants": pd.DataFrame({"id": network.plants.ids, "capacity": network.plants.capacity}),
        "dcs": pd.DataFrame({"id": network.dcs.ids, "fixed_cost": network.dcs.fixed_cost}),
        "clients": pd.DataFrame({"id": network.clients.ids, "demand": network.clients.demand}),
        "routes": pd.DataFrame(
            {
                "plant": np.array(network.plants.ids)[routes.plant],
                "dc": np.array(network.dcs.ids)[routes.dc],
                "client": np.array(network.clients.ids)[routes.client],
                "unit_cost": routes.unit_cost,
            }
        ),
    }


if __name__ == "__main__":
    for build in (colombia, europe, paper):
        folder = EXAMPLES[build.__name__].folder
        folder.mkdir(exist_ok=True)
        for name, table in build().items():
            table.to_csv(folder / f"{name}.csv", index=False, lineterminator="\n")
