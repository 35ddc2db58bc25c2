"""Write the bundled examples in tuflp_core/examples/data. Their costs and demands are invented.

python scripts/build_examples.py
"""

import numpy as np
import pandas as pd
import study_example

from tuflp_core.examples import EXAMPLES, generate_paper
from tuflp_core.examples.regions import DATA
from tuflp_core.model.distance import Metric
from tuflp_core.places.credit import CREDIT, CREDIT_COLUMN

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
TODAYS_DCS = [
    "Bogotá", "Medellín", "Cali", "Barranquilla", "Cartagena", "Bucaramanga", "Pereira", "Ibagué",
    "Santa Marta", "Neiva", "Villavicencio",
]  # fmt: skip
# plant: capacity for the chilled product (t a year)
CHILLED_LINES = {"Bogotá": 12_000, "Medellín": 16_000, "Barranquilla": 12_000}
RULES = {
    "direct_rate": 0.6, "max_dcs": 7, "max_distance": 700,
    "co2_inbound": 0.06, "co2_outbound": 0.14, "co2_direct": 0.14, "co2_price": 0.03,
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
# id: capacity, fixed cost or demand; x; y
TEACHING = {
    "plants": {"West": (200, 0, 7), "East": (150, 20, 9)},
    "dcs": {
        "A": (400, 4, 12), "B": (300, 5, 3), "C": (300, 10, 8), "D": (200, 16, 13),
        "E": (400, 15, 3),
    },
    "clients": {
        "Ash": (10, 2, 15), "Birch": (10, 10, 1), "Cedar": (20, 19, 15), "Elm": (20, 2, 1),
        "Fir": (30, 8, 14), "Lime": (30, 18, 1), "Maple": (40, 7, 6), "Oak": (40, 13, 11),
        "Pine": (50, 17, 6), "Yew": (50, 3, 9),
    },
}  # fmt: skip
# factor on a DC's costs: countries
PRICE_LEVELS = {
    1.5: "CH NO",
    1.2: "AT BE DE DK FR GB IE NL SE",
    1.0: "ES IT",
    0.8: "CZ GR HR HU LT LV PL PT",
    0.65: "BG RO RS",
}


def cities_of(region: str) -> pd.DataFrame:
    """By name, the largest first."""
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


def nearest(places: pd.DataFrame, cities: pd.DataFrame) -> pd.Index:
    """The name of the city nearest to each place. Near the equator, degrees do for distance."""
    north = places.lat.to_numpy()[:, None] - cities.lat.to_numpy()
    east = places.lon.to_numpy()[:, None] - cities.lon.to_numpy()
    return cities.index[np.hypot(north, east).argmin(axis=1)]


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


def rules() -> Tables:
    """Colombia, with two products and the rules of a first planning meeting."""
    tables = colombia()
    clients, dcs = tables["clients"], tables["dcs"]
    chilled = (0.3 * clients.demand).round(-1).astype(int)
    orders = {"dry": clients.demand - chilled, "chilled": chilled}
    current_dc = nearest(clients, cities_of("colombia").loc[TODAYS_DCS])
    dry_rows = [(plant, "dry", "", 0) for plant in COLOMBIAN_PLANTS]
    chilled_rows = [(plant, "chilled", capacity, 12) for plant, capacity in CHILLED_LINES.items()]
    return tables | {
        "dcs": dcs.assign(capacity=(dcs.fixed_cost / 8).round(-3).astype(int)),
        "clients": clients.drop(columns="demand").assign(current_dc=current_dc),
        "demand": pd.concat(
            pd.DataFrame({"client": clients.id, "product": product, "demand": quantity})
            for product, quantity in orders.items()
        ),
        "supply": pd.DataFrame(
            dry_rows + chilled_rows, columns=["plant", "product", "capacity", "unit_cost"]
        ),
        "settings": pd.concat([tables["settings"], settings(**RULES)]),
    }


def europe() -> Tables:
    cities = cities_of("europe")
    clients = cities.head(300)
    dcs = cities.loc[EUROPEAN_DCS.split()]
    levels = {code: level for level, codes in PRICE_LEVELS.items() for code in codes.split()}
    level = dcs.country.map(levels)
    # A site costs a little more in a larger city.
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


def study() -> Tables:
    """Today, each client is served from the warehouse nearest to it."""
    cities = cities_of("europe")
    towns = cities[cities.country.isin(study_example.COUNTRIES)].head(study_example.CLIENTS)

    def located(text: str) -> pd.DataFrame:
        table = study_example.table(text).rename(columns={"city": "name"})
        return table.join(cities[["lat", "lon"]], on="name", how="left", validate="1:1")

    dcs = located(study_example.DCS)
    existing = dcs[dcs.existing == "true"]
    distance = Metric(True, "km", 1).between(
        towns[["lon", "lat"]].to_numpy()[:, None], existing[["lon", "lat"]].to_numpy()
    )
    clients = study_example.clients(demand(towns, study_example.DEMAND))
    clients["current_dc"] = existing.id.to_numpy()[distance.argmin(axis=1)]
    return {
        "plants": located(study_example.PLANTS),
        "dcs": dcs,
        "sizes": study_example.sizes(),
        "clients": clients.join(towns[["country", "lat", "lon"]]),
        "rates": study_example.table(study_example.RATES),
        "settings": settings(**study_example.SETTINGS),
    }


def teaching() -> Tables:
    """A lane costs its length, or half of that inbound, rounded up."""

    def table(rows: dict[str, tuple[int, int, int]], column: str) -> pd.DataFrame:
        return pd.DataFrame(
            [(site, *row) for site, row in rows.items()], columns=["id", column, "x", "y"]
        )

    def lanes(start: str, end: str, rate: float) -> pd.DataFrame:
        pairs = tables[f"{start}s"].merge(tables[f"{end}s"], how="cross", suffixes=("_from", "_to"))
        length = np.hypot(pairs.x_from - pairs.x_to, pairs.y_from - pairs.y_to)
        cost = np.ceil(rate * length).astype(int)
        return pd.DataFrame({start: pairs.id_from, end: pairs.id_to, "unit_cost": cost})

    columns = {"plants": "capacity", "dcs": "fixed_cost", "clients": "demand"}
    tables = {name: table(TEACHING[name], column) for name, column in columns.items()}
    return tables | {"inbound": lanes("plant", "dc", 0.5), "outbound": lanes("dc", "client", 1)}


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
    for build in (colombia, rules, study, europe, paper, teaching):
        folder = EXAMPLES[build.__name__].folder
        folder.mkdir(exist_ok=True)
        for name, table in build().items():
            if "lat" in table:  # those coordinates are GeoNames'
                table[CREDIT_COLUMN] = CREDIT
            table.to_csv(folder / f"{name}.csv", index=False, lineterminator="\n")
