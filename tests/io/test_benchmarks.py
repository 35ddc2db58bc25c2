import pytest

from tests.support.table_files import error_of
from tuflp_core.io import Upload, load, read


def orlib(capacity="capacity", demand=2, name="cap"):
    return Upload(name, f" 2 2\n{capacity} 30.\n{capacity} 40.\n{demand}\n6 8\n4 4\n12".encode())


@pytest.mark.parametrize(("capacity", "name"), [("capacity", "a"), (6, "b.csv"), (0, "c.xlsx")])
def test_orlib_costs_are_for_the_whole_demand(capacity, name):
    network = read(orlib(capacity, name=name))
    assert network.dcs.fixed_cost.tolist() == [30, 40]
    assert network.outbound.unit_cost.tolist() == [6 / 2, 4 / 4, 8 / 2, 12 / 4]


def test_real_capacities_count_unless_the_format_drops_them():
    assert read(orlib(5)).dcs.capacity.tolist() == [5, 5]
    assert read(orlib(5), format="orlib-uncap").dcs.capacity.tolist() == [float("inf")] * 2


def test_fernandes_has_plants_and_two_legs():
    network = read(Upload("x", b"1 2 3\n5 6 7\n90 30\n1 2\n80 40\n70 50\n3 4 5\n6 7 8\n"))
    assert network.clients.demand.tolist() == [5, 6, 7]
    assert (network.plants.capacity[0], network.plants.fixed_cost[0]) == (90, 30)
    assert (network.dcs.capacity.tolist(), network.dcs.fixed_cost.tolist()) == ([80, 70], [40, 50])
    assert network.inbound.unit_cost.tolist() == [1, 2]
    assert network.outbound.unit_cost.tolist() == [3, 4, 5, 6, 7, 8]


def test_client_with_no_demand_still_pays_its_cost():
    result = load(orlib(demand=0))
    assert result.network.clients.demand[0] * result.network.outbound.unit_cost[0] == 6
    assert "demand 0" in result.warnings[0]


def test_ufllib_has_a_row_for_each_site():
    network = read(Upload("x", b"FILE: x 1\r\n2 3 0\r\n1 30 5 6\r\n7\r\n2 40 8 9 10\r\n"))
    assert network.dcs.fixed_cost.tolist() == [30, 40]
    assert network.outbound.unit_cost.tolist() == [5, 6, 7, 8, 9, 10]


@pytest.mark.parametrize(
    ("data", "mention"),
    [
        (b"2 1\n9 3\n9 4\n2 6", "has 8 numbers, but its first line calls for 9"),
        (b"2 1\n9 3\n9 x\n2 6 8", 'line 3: "x" is not a number'),
        (b"2 1\n9 3\n9 4\n2 6 -8", "negative"),
        (b"1 1 1\n5\n9 3\n1\n9 4", "its first line calls for 10"),
    ],
)
def test_unusable_benchmark_is_refused(data, mention):
    assert mention in error_of(Upload("cap", data))


def test_format_overrides_the_content():
    assert "UflLib layout" in error_of(orlib(), format="ufllib")
    assert 'Did you mean "orlib-uncap"?' in error_of(orlib(), format="orlib-uncp")


@pytest.mark.parametrize(("file", "size"), [("kratica/MO1", 100), ("koerkel-ghosh/ga250a-1", 250)])
def test_published_files_are_recognised(public_data, file, size):
    assert len(read(public_data / file).outbound) == size * size
