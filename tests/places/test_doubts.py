import json

import numpy as np
import pandas as pd
import pytest

from tuflp_core.examples import EXAMPLES, REGIONS, generate_geo
from tuflp_core.model import InputError
from tuflp_core.model.schema import Sites
from tuflp_core.places import Fix, coordinate_doubts, find_city

TABLES = ("plants", "dcs", "clients")
MISTAKES = {
    "swap": lambda location: location[..., ::-1],
    "negate_lon": lambda location: location * [-1, 1],
    "negate_lat": lambda location: location * [1, -1],
}


def doubts_of(*locations):
    tables = [np.reshape(rows, (-1, 2)) for rows in locations]
    return coordinate_doubts(*(Sites(ids=range(len(rows)), location=rows) for rows in tables))


def locations_of(network):
    return [getattr(network, table).location.copy() for table in TABLES]


def mended(locations):
    for doubt in doubts_of(*locations):
        locations = list(map(doubt.fix.apply, TABLES, locations))
    return np.vstack(locations)


def cities(names):
    found = [find_city(name).candidates[0] for name in names.split("; ") if name]
    return [(city.lon, city.lat) for city in found]


@pytest.mark.parametrize("name", ["colombia", "europe"])
def test_bundled_examples_raise_no_doubt(name):
    files = [EXAMPLES[name].folder / f"{table}.csv" for table in TABLES]
    tables = [pd.read_csv(file) for file in files]
    locations = [np.column_stack([table["lon"], table["lat"]]) for table in tables]
    assert np.isfinite(np.vstack(locations)).all()
    assert doubts_of(*locations) == []


@pytest.mark.slow
@pytest.mark.parametrize("region", REGIONS)
@pytest.mark.parametrize("size", [(1, 2, 4), (3, 10, 50), (5, 40, 1000)])
def test_generated_networks_raise_no_doubt(region, size):
    for seed in range(3):
        assert doubts_of(*locations_of(generate_geo(*size, seed, region=region))) == []


@pytest.mark.parametrize(
    ("plants", "clients"),
    [
        ("Chengdu; Xi'an; Wuhan", "Dallas; Denver; Phoenix; Atlanta; Chicago; Albuquerque"),
        ("Shanghai", "Sydney; Lagos; Lima; Oslo; Quito; Nairobi; Singapore; Reykjavik"),
        ("Chicago", "Honolulu; Anchorage; Key West; Dallas; Denver; Boston; San Juan, PR"),
        ("Madrid", "Ceuta; Ibiza; Santa Cruz de Tenerife; Bilbao; Sevilla; Toledo, ES"),
        ("Auckland", "Suva; Apia; Papeete; Nouméa; Nuku'alofa"),
        ("Bogotá", "Leticia, CO; San Andrés, CO; Cali; Medellín; Pereira; Ibagué"),
    ],
)
def test_far_away_and_island_sites_raise_no_doubt(plants, clients):
    assert doubts_of(cities(plants), [], cities(clients)) == []


def test_oil_platform_raises_no_doubt():
    assert doubts_of([], cities("Houston"), [*cities("Dallas; New Orleans"), (-90, 27)]) == []


@pytest.mark.slow
@pytest.mark.parametrize("change", MISTAKES)
@pytest.mark.parametrize("region", ["usa", "brazil", "india"])
@pytest.mark.parametrize("wrong", [TABLES, ("dcs",), ("clients",)])
def test_wrong_tables_take_one_fix(change, region, wrong):
    right = locations_of(generate_geo(3, 10, 60, region=region))
    written = [MISTAKES[change](r) if t in wrong else r for t, r in zip(TABLES, right, strict=True)]
    assert [doubt.fix for doubt in doubts_of(*written)] == [Fix(change, wrong)]
    assert (mended(written) == np.vstack(right)).all()


@pytest.mark.parametrize("change", MISTAKES)
def test_wrong_rows_are_named_and_mended(change):
    right = locations_of(generate_geo(3, 10, 60, region="mexico"))
    written = [rows.copy() for rows in right]
    written[2][[4, 7]] = MISTAKES[change](right[2][[4, 7]])
    (doubt,) = doubts_of(*written)
    assert doubt.sites == {"clients": (4, 7)}
    assert 'clients "4" and "7"' in doubt.text
    assert (mended(written) == np.vstack(right)).all()


def test_right_row_in_a_wrong_table_is_left_alone():
    right = locations_of(generate_geo(3, 10, 60, region="brazil"))
    written = [*right[:2], np.vstack([right[2][:1], -right[2][1:]])]
    assert (mended(written) == np.vstack(right)).all()


def test_published_positive_west_longitudes_are_noticed(public_data):
    file = public_data / "planner" / "daskin" / "49_nodes_dataset.txt"
    capitals = np.loadtxt(file, skiprows=1, usecols=(1, 2))
    (doubt,) = doubts_of([], capitals, capitals)
    assert doubt.fix == Fix("negate_lon", ("dcs", "clients"))
    assert doubts_of([], capitals * [-1, 1], capitals * [-1, 1]) == []


def test_planners_own_networks_raise_no_doubt(public_data):
    folder = public_data / "planner"
    files = [folder / "bauticoro" / f"{name}.csv" for name in ("warehouses", "customers")]
    assert doubts_of([], *(pd.read_csv(file)[["Lon", "Lat"]].to_numpy() for file in files)) == []
    book = folder / "decision-spot" / "Small Sample Data.xlsx"
    sheets = pd.read_excel(book, sheet_name=None, engine="calamine").values()
    assert doubts_of([], *(sheet[["Longitude", "Latitude"]].to_numpy() for sheet in sheets)) == []


def test_lone_latitude_out_of_range_is_offered_the_swap():
    assert mended([np.empty((0, 2))] * 2 + [np.array([[43.6, -116.2]])]).tolist() == [
        [-116.2, 43.6]
    ]


def test_zero_zero_stands_for_no_coordinates_except_in_a_made_up_network():
    clients = np.array([*cities("Lyon; Paris"), (0, 0), (np.nan, np.nan)])
    (doubt,) = doubts_of([], [], clients)
    assert doubt.sites == {"clients": (2,)}
    assert np.isnan(doubt.fix.apply("clients", clients)[:, 0]).tolist() == [0, 0, 1, 1]
    assert doubts_of([], [(0, 0)], [(0, 1), (1, 0)]) == []


def test_saved_fix_spares_a_row_that_has_since_been_mended():
    fix = Fix("negate_lon", ("dcs",), ((87.6, 41.9), (95.4, 29.8)))
    saved = Fix.from_json(json.loads(json.dumps(fix.to_json())))
    next_month = np.array([(-95.4, 29.8), (87.6, 41.9)])
    assert saved.apply("dcs", next_month).tolist() == [[-95.4, 29.8], [-87.6, 41.9]]
    assert (saved.apply("clients", next_month) == next_month).all()


@pytest.mark.parametrize(
    "saved",
    [None, {}, {"change": "spin", "tables": ["dcs"]}, {"change": "swap", "tables": "dcs"}],
)
def test_damaged_fix_is_an_input_error(saved):
    with pytest.raises(InputError, match="coordinate fix"):
        Fix.from_json(saved)


@pytest.mark.filterwarnings("error")
def test_missing_and_absurd_coordinates_are_left_to_the_model():
    assert doubts_of([], [], []) == []
    assert doubts_of([(np.nan, 1)], [(np.inf, 2)], [(1e300, 5e6), (500, 900)]) == []
