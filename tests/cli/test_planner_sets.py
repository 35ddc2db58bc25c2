"""Public tables as their authors saved them. The expected costs are worked out with pandas."""

import itertools

import numpy as np
import pandas as pd
import pytest


@pytest.fixture
def planner(public_data):
    return public_data / "planner"


def great_circle_km(lat, lon, other_lat, other_lon):
    """A row for each first place, by the spherical law of cosines."""
    a, b = np.radians(np.asarray(lat))[:, None], np.radians(np.asarray(other_lat))
    apart = np.radians(np.asarray(lon)[:, None] - np.asarray(other_lon))
    cosine = np.sin(a) * np.sin(b) + np.cos(a) * np.cos(b) * np.cos(apart)
    return 6371.0088 * np.arccos(cosine.clip(max=1))


def test_williams_as_it_stands(tuflp, planner):
    assert tuflp("solve", planner / "williams", "--json").json["cost"] == pytest.approx(198_500)


def test_detmaneh_names_the_clients_with_no_lane(tuflp, planner):
    run = tuflp("check", planner / "detmaneh")
    assert run.code == 3
    assert "80 clients" in run.out + run.err
    assert '"Cliente_21"' in run.out + run.err


@pytest.mark.slow
def test_samirsaci_is_matched_by_position_only_when_told(tuflp, planner):
    flags = planner / "samirsaci", "--table", "df_inprice.csv=inbound", "--json"
    asked = tuflp("solve", *flags)
    assert (asked.code, "--choose match.clients=position" in asked.err) == (2, True)
    run = tuflp("solve", *flags, "--choose", "match.clients=position")
    assert run.json["cost"] == pytest.approx(217_189.32, abs=0.005)


def test_bauticoro_ships_each_client_at_its_lowest_rate(tuflp, planner):
    folder = planner / "bauticoro"
    lowest = pd.read_csv(folder / "rates.csv").groupby("Destination")["Rate"].min()
    demand = pd.read_csv(folder / "customer_demand.csv", index_col=0)["Demand Value"]
    rate, capacity = "rates.csv:Rate=unit_cost", "warehouses.csv:Production Capacity=ignore"
    run = tuflp("solve", folder, "--column", rate, "--column", capacity, "--json")
    assert run.json["cost"] == pytest.approx((lowest * demand).sum())


def test_decision_spot_opens_the_best_of_its_plants(tuflp, planner):
    book = planner / "decision-spot" / "Small Sample Data.xlsx"
    sites, clients = (
        pd.read_excel(book, sheet, engine="openpyxl") for sheet in ("Plants", "Customers")
    )
    places = (table[axis] for table in (sites, clients) for axis in ("Latitude", "Longitude"))
    cost = 0.01 * great_circle_km(*places) * clients["Demand"].to_numpy()
    choices = (list(some) for n in (1, 2, 3, 4) for some in itertools.combinations(range(15), n))
    best = min(400_000 * len(some) + cost[some].min(axis=0).sum() for some in choices)
    flags = ["--table", f"{book.name}/Plants=dcs", "--set", "outbound_rate=0.01"]
    run = tuflp("solve", book, *flags, "--choose", "fill.dcs.fixed_cost=400000", "--json")
    assert run.json["cost"] == pytest.approx(best)


def test_daskin_is_both_clients_and_candidates(tuflp, planner):
    file = planner / "daskin" / "49_nodes_dataset.txt"
    flags = ["--table", f"{file.name}=clients,dcs", "--set", "outbound_rate=0.00001"]
    flags += ["--column", f"{file.name}:First Demand=demand"]
    run = tuflp("solve", file, *flags, "--json")
    assert "longitude seems to have the wrong sign" in run.err
    rows = [line.replace(",", "").split()[:6] for line in file.read_text().splitlines()[1:50]]
    _, lon, lat, demand, _, fixed = np.array(rows, float).T
    opened = [int(dc) - 1 for dc in run.json["open_dcs"]]
    transport = 1e-5 * great_circle_km(lat, lon, lat, lon)[opened].min(axis=0) @ demand
    assert run.json["status"] == "optimal"
    assert run.json["cost"] == pytest.approx(fixed[opened].sum() + transport)
