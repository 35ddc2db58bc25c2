"""Today's network under rates, sizes and existing sites."""

import copy
import math
import random

import pytest

from tests.support.study_model import StudyModel, optimum
from tests.support.study_networks import network_of, random_study
from tests.support.study_plans import study, study_tables
from tuflp_core import solve
from tuflp_core.analysis import emissions, today
from tuflp_core.model.check import violations

LIMITS = ("made", "most", "supply", "dc product")
LIFTED = (
    *("min_dcs", "max_dcs", "max_openings", "max_closures", "max_changes", "max_distance"),
    *("service_share", "unmet_cost", "write_off_periods"),
)


def test_saving_and_payback_leave_the_one_off_cost_out():
    network = study()
    found, plan = today(network), solve(network).solution
    assert (found.cost, found.solution.one_off_cost, found.notes) == (1640, 0, ())
    assert (found.saving(plan), found.payback(plan)) == pytest.approx((980, 1000 / 980))
    assert (found.saving(found.solution), found.payback(found.solution)) == (0, None)
    assert found.payback(None) is None


def test_each_lane_keeps_its_mode_load_and_co2_factor():
    plan = today(study(co2_price=0.01)).solution
    flows = plan.flows.set_index("client")
    assert flows["mode"].to_dict() == {"town": "van", "city": "truck"}
    assert flows["shipments"].to_dict() == {"town": 10, "city": 5}
    kg = 20 * 10 * 3 + 100 * 110 * 0.5
    assert (emissions(plan), plan.cost) == ({"outbound": kg}, pytest.approx(1640 + kg / 100))


def test_a_size_that_is_yet_to_be_built_is_not_todays_even_if_the_other_overflows():
    tables = study_tables()
    tables["sizes"][0]["capacity"] = 70
    found = today(network_of(tables))
    assert (found.cost, found.solution.size_names) == (1640, ["small", ""])
    (note,) = found.notes
    assert '"Reno" handles 120 but has capacity for 70' in note


@pytest.mark.parametrize(
    ("capacities", "size", "fixed_cost"),
    [((120, 500), "small", 500), ((119, 500), "large", 600), ((100, 101), "large", 600)],
)
def test_where_each_size_has_an_opening_cost_the_least_excess_and_then_cost_decide(
    capacities, size, fixed_cost
):
    tables = study_tables()
    tables["sizes"][0] |= {"capacity": capacities[0], "opening_cost": 9999}
    tables["sizes"][1] |= {"capacity": capacities[1], "fixed_cost": 600}
    found = today(network_of(tables))
    assert (found.solution.size_names[0], found.cost) == (size, fixed_cost + 1140)


def test_an_existing_dc_is_kept_even_if_idle_or_to_be_closed():
    tables = study_tables()
    tables["dcs"][1] |= {"existing": True, "status": "closed"}
    found = today(network_of(tables))
    assert (found.cost, found.solution.open_dcs) == (1640 + 150, ["old", "new"])


def test_existing_dcs_make_a_today_without_any_current_dc():
    tables = study_tables()
    tables["dcs"][1]["existing"] = True
    for client in tables["clients"]:
        del client["current_dc"]
    found = today(network_of(tables))
    assert found.cost == 500 + 150 + 20 * 2 + 100 * 1
    assert "No client has a current_dc" in found.notes[0]


def test_only_existing_plants_run_and_all_of_them_do():
    tables = study_tables(inbound_rate=0)
    place = {"x": 0, "y": 0}
    tables["plants"] = [
        place | {"id": "dear", "existing": True, "unit_cost": 2, "status": "closed"},
        place | {"id": "idle", "existing": True, "unit_cost": 3, "fixed_cost": 7},
        place | {"id": "planned", "existing": False, "fixed_cost": 1, "status": "open"},
    ]
    found = today(network_of(tables))
    assert found.cost == 1640 + 120 * 2 + 7
    assert found.solution.plant_is_open.tolist() == [True, True, False]


def test_minimums_and_service_are_listed_behind_any_number_of_other_breaches():
    tables = study_tables(service_share=0.9, max_distance=5)
    tables["sizes"][0] |= {"capacity": 500, "min_throughput": 200}
    town = tables["clients"][0]
    tables["clients"] += [town | {"id": f"c{nth}", "demand": 1} for nth in range(8)]
    found = today(network_of(tables))
    assert found.cost == 1640 + 8 * 2
    said = " ".join(found.notes)
    assert "handles 128 but has a minimum of 200" in said
    assert "21.875% of demand is delivered within 50" in said
    assert "in 5 more ways" in said


@pytest.mark.parametrize("high", [50, 1e12])
def test_free_clients_go_short_by_their_own_penalties_and_a_tied_one_never(high):
    tables = study_tables()
    tables["clients"][1]["unmet_cost"] = 0
    free = {"x": 10, "y": 0, "demand": 15}
    tables["clients"][0:1] = [
        free | {"id": "dear", "unmet_cost": high},
        free | {"id": "cheap", "unmet_cost": 4},
    ]
    found = today(network_of(tables))
    assert found.solution.unmet.tolist() == [0, 10, 0]
    assert (found.spend, found.cost) == (500 + 20 * 1 + 1100, 1620 + 10 * 4)


class TodayModel(StudyModel):
    """Every client is tied to its DC, and each limit has a column for its excess."""

    def add_flow(self, order, plant, dc, haul, met):
        (client,) = [each for each in self.tables["clients"] if each["id"] == order["client"]]
        if dc and dc["id"] == client["current_dc"]:
            super().add_flow(order, plant, dc, haul, met)

    def excess_and_cost(self):
        program = self.program
        costs = dict(program.columns)
        for row, terms in list(program.rows.items()):
            if row[0] in LIMITS:
                if row[0] in ("made", "most"):  # no excess opens a site or takes a size
                    switch = row[1] if row[0] == "most" else ("plant", row[1])
                    program.rows["switch", row] = terms | {switch: -self.total_demand}
                program.add(row, ("over", row), -1)
                program.add("excess", ("over", row))
                costs["over", row] = 0, 0, math.inf, False
        program.limit("excess")
        program.columns = {name: (name[0] == "over", *rest) for name, (_, *rest) in costs.items()}
        if (excess := program.minimum()) == math.inf:
            return math.inf, math.inf
        program.limit("excess", at_most=excess + 1e-8)
        program.columns = costs
        return excess, program.minimum()


def as_it_is(tables):
    """The tables with today's sites forced open, and without what today does not keep to."""
    tables = copy.deepcopy(tables)
    current = {client["current_dc"] for client in tables["clients"]}
    for dc in tables["dcs"]:
        dc["status"] = "open" if dc.get("existing") or dc["id"] in current else "closed"
    for plant in tables.get("plants", []):
        if "existing" in plant:
            plant["status"] = "open" if plant["existing"] else "closed"
    sizes = tables.get("sizes", [])
    has_built = {size["dc"] for size in sizes if not size.get("opening_cost")}
    tables["sizes"] = [
        size for size in sizes if size["dc"] not in has_built or not size.get("opening_cost")
    ]
    for row in tables["dcs"] + sizes + tables["clients"]:
        row.pop("min_throughput", None)
        row.pop("unmet_cost", None)
    tables["settings"] = {key: to for key, to in tables["settings"].items() if key not in LIFTED}
    return tables


@pytest.mark.slow
def test_today_has_the_least_excess_and_then_the_least_cost_of_a_textbook_model():
    compared = overloaded = 0
    for seed in range(45):
        tables = random_study(seed).tables
        tables.setdefault("settings", {}).pop(
            "max_distance", None
        )  # which has a say in a lane's mode
        draw = random.Random(seed)
        for client in tables["clients"]:
            client["current_dc"] = draw.choice(tables["dcs"])["id"]
        found = today(network_of(tables))
        excess, cost = TodayModel(as_it_is(tables)).excess_and_cost()
        if cost == math.inf:
            assert found.cost is None, seed
            continue
        assert found.cost == pytest.approx(cost, rel=3e-6, abs=1e-5), (seed, found.notes)
        assert any("has capacity for" in note for note in found.notes) == (excess > 1e-7), seed
        assert not any("unit cost" in fault for fault in violations(found.solution)), seed
        compared += 1
        overloaded += excess > 1e-7
    assert compared > 20
    assert overloaded > 8


@pytest.mark.slow
def test_with_no_current_dc_today_is_the_textbook_optimum_of_the_existing_sites():
    compared = 0
    for seed in range(30):
        tables = random_study(seed).tables
        tables.setdefault("settings", {}).pop("max_distance", None)
        for nth, dc in enumerate(tables["dcs"]):
            dc["existing"] = nth != 1
        for client in tables["clients"]:
            client["current_dc"] = ""
        if (cost := optimum(as_it_is(tables))) < math.inf:
            assert today(network_of(tables)).cost == pytest.approx(cost, 3e-6, 1e-5), seed
            compared += 1
    assert compared > 10
