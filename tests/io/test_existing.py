"""Existing sites, one-off costs, the other added columns of sites, and the added settings."""

import dataclasses
import io

import pytest
import xlsxwriter

from tests.support.table_files import error_of, reading, refusal, uploads
from tuflp_core import InputWarning, from_tables, to_tables
from tuflp_core.analysis import Project
from tuflp_core.io import ImportMapping, Upload, load

WRITE_OFF = "key,value\nwrite_off_periods,5\n"


@pytest.mark.parametrize(
    ("column", "headings"),
    [
        ("opening_cost", "Cost to open ($)|Setup cost|Capex|Costo de apertura|Custo de abertura"),
        ("closing_cost", "Cost to close|Closure cost|Costo de cierre|Custo de fechamento"),
        ("min_throughput", "Min throughput|Minimum volume (t/yr)|Volumen mínimo|Volume mínimo"),
        ("existing", "Existing?|Existente|Existing DC|Currently open|Em operação"),
    ],
)
def test_headings_of_dcs(column, headings):
    for heading in headings.split("|"):
        dcs = reading(dcs=f"id,fixed_cost,{heading}\nnear,25,1\nfar,5,0\n").network.dcs
        assert getattr(dcs, column).tolist() == [1, 0], heading
        assert not dcs.extra


@pytest.mark.parametrize(
    ("column", "headings"),
    [
        ("load", "Drop size|Pallets per delivery|Tamaño de envío|Tamanho da entrega|Load"),
        ("unmet_cost", "Shortage cost|Penalty per unit|Costo de faltante|Penalidade"),
    ],
)
def test_headings_of_clients(column, headings):
    for heading in headings.split("|"):
        clients = reading(clients=f"id,Volume,{heading}\nc,10,3\n").network.clients
        assert (clients.demand[0], getattr(clients, column)[0]) == (10, 3), heading


@pytest.mark.parametrize("heading", ["Loads", "Shipments", "Load per year", "Trucks", "Size"])
def test_a_count_of_shipments_is_no_drop_size(heading):
    assert not reading(clients=f"id,demand,{heading}\nc,10,3\n").network.clients.has("load")


def test_a_load_is_the_demand_only_where_nothing_else_is():
    assert reading(clients="id,Load\nc,3\n").network.clients.demand.tolist() == [3]
    clients = reading(clients="id,Load\nc,3\n", demand="client,demand\nc,10\n").network.clients
    assert (clients.demand[0], clients.load[0]) == (10, 3)


def test_a_one_off_cost_is_scaled_but_has_no_period():
    dcs = reading(dcs="id,Fixed cost ($/month),Closing cost (k$)\nnear,25,3\nfar,5,\n").network.dcs
    assert dcs.closing_cost.tolist() == [3000, 0]
    found = reading(dcs="id,fixed_cost,Closing cost per year\nnear,25,3\nfar,5,\n")
    assert not found.network.has_one_off_costs
    assert '--column "dcs.csv:Closing cost per year=closing_cost"' in found.warnings[0]


def test_a_column_with_no_cell_of_its_type_stays_a_note():
    found = reading(dcs="id,fixed_cost,existing,min_throughput\nnear,25,since 1990,low\nfar,5,,\n")
    assert found.network.dcs.existing is None
    assert found.network.dcs.extra["min_throughput"] == ("low", "")
    assert from_tables(to_tables(found.network)).dcs.extra == found.network.dcs.extra
    said = refusal(dcs="id,fixed_cost,existing,min_throughput\nnear,25,maybe,low\nfar,5,no,1\n")
    assert 'dcs.csv, row 2, column "existing": "maybe" is neither yes nor no' in said
    assert 'dcs.csv, row 2, column "min_throughput": "low" is not a number' in said


def test_a_blank_existing_column_is_no_column():
    assert reading(dcs="id,fixed_cost,existing\nnear,25,\nfar,5,\n").network.dcs.existing is None
    marked = reading(dcs="id,fixed_cost,existing\nnear,25,no\nfar,5,\n").network.dcs.existing
    assert marked.tolist() == [False, False]


@pytest.mark.parametrize(
    ("heading", "word"),
    [("status", "Existing"), ("Status", "CURRENT"), ("Estado", "Existente"), ("Situação", "Atual")],
)
def test_a_status_can_say_that_a_dc_exists(heading, word):
    dcs = reading(dcs=f"id,fixed_cost,{heading}\nnear,25,{word}\nfar,5,\n").network.dcs
    assert (dcs.status, dcs.existing.tolist()) == (("candidate", "candidate"), [True, False])


def test_beside_such_a_status_current_dcs_exist_and_plants_that_are_no_candidates():
    network = reading(
        dcs="id,fixed_cost,status\nnear,25,Existing\nfar,5,open\nidle,1,open\n",
        clients="id,demand,current_dc\nc,10,far\n",
        plants="id,status\np,Existing\nq,\nr,Candidate\ns,closed\nt,New\n",
    ).network
    assert network.dcs.existing.tolist() == [True, True, False]
    assert network.plants.existing.tolist() == [True, True, False, True, False]


def test_a_status_adds_to_the_existing_column_but_may_not_contradict_it():
    dcs = "id,fixed_cost,status,existing\nnear,25,Existing,{}\nfar,5,,yes\n"
    assert reading(dcs=dcs.format("")).network.dcs.existing.all()
    assert refusal(dcs=dcs.format("no")).startswith('dcs.csv, row 2, column "existing": "near"')


@pytest.mark.parametrize("heading", ["opening_cost", "Setup cost"])
def test_an_opening_cost_is_the_fixed_cost_until_something_is_written_off(heading):
    dcs = f"id,{heading}\nnear,25\nfar,5\n"
    found = reading(dcs=dcs)
    assert found.network.dcs.fixed_cost.tolist() == [25, 5]
    [warning] = found.warnings
    assert "it is read as the fixed cost" in warning
    in_mapping = ImportMapping(settings={"Write-off periods": "5"})
    for network in (
        reading(dcs=dcs, settings=WRITE_OFF).network,
        load(*uploads(dcs=dcs), settings={"write_off_periods": 5}).network,
        load(*uploads(dcs=dcs), mapping=in_mapping).network,
    ):
        assert (network.dcs.has("fixed_cost"), network.dcs.opening_cost[0]) == (False, 25)
    unset = load(*uploads(dcs=dcs, settings=WRITE_OFF), settings={"write_off_periods": None})
    assert unset.network.dcs.fixed_cost.tolist() == [25, 5]


def test_one_off_costs_may_have_a_sheet_of_their_own():
    sheet = {"One-off costs": "Warehouse,Opening cost,Closing cost\nfar,7,\nnear,,9\n"}
    dcs = reading(**sheet).network.dcs
    assert dcs.fixed_cost.tolist() == [25, 5]
    assert (dcs.opening_cost.tolist(), dcs.closing_cost.tolist()) == ([0, 7], [9, 0])


ONE_OFFS = "id,fixed_cost,existing,opening_cost,closing_cost\nnear,25,yes,,9\nfar,5,no,7,\n"


def test_one_off_costs_with_no_write_off_are_pointed_out_wherever_they_come_from():
    assert reading(dcs=ONE_OFFS, settings=WRITE_OFF).warnings == ()
    found = reading(dcs=ONE_OFFS)
    [warning] = found.warnings
    assert "set write_off_periods" in warning
    with pytest.warns(InputWarning, match="write_off_periods"):
        from_tables(to_tables(found.network))
    saved = Upload("a.tuflp", Project(found.network.with_settings(write_off_periods=5)).to_bytes())
    assert load(saved).warnings == ()
    assert load(saved, settings={"write_off_periods": None}).warnings == (warning,)


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        (
            {"settings": "key,value\nmax_closures,1\n"},
            "max_closures has no effect, as no DC exists",
        ),
        ({"settings": "key,value\nmax_openings,1\n"}, "max_openings limits all open DCs"),
        (
            {"dcs": "id,fixed_cost,closing_cost\nnear,1,9\nfar,1,\n", "settings": WRITE_OFF},
            'dcs.csv, column "closing_cost": no closing cost is ever paid',
        ),
        (
            {"dcs": ONE_OFFS, "settings": WRITE_OFF, "clients": "id,demand,current_dc\nc,1,far\n"},
            'dcs.csv, row 3, column "existing": the clients\' current_dc has "far"',
        ),
        ({"dcs": "id,fixed_cost,closing_cots\nnear,1,9\nfar,1,\n"}, "Use it as the closing cost"),
        ({"demand": "client,demand,Drop size\nc,10,2\n"}, "it belongs in the clients table"),
    ],
)
def test_warnings(changes, said):
    [warning] = reading(**changes).warnings
    assert said in warning


@pytest.mark.parametrize(
    ("row", "key", "value"),
    [
        ("service_share,95%", "service_share", 0.95),
        ('Nivel de servicio,"99,9 %"', "service_share", 0.999),
        ("Nível de serviço,0.95", "service_share", 0.95),
        ("Service level (%),95", "service_share", 0.95),
        ("Service level (%),0.95", "service_share", 0.95),
        ("Write-off period (years),5", "write_off_periods", 5),
        ("Años de amortización,5", "write_off_periods", 5),
        ("Max new DCs,2", "max_openings", 2),
        ("Máximo de aperturas,2", "max_openings", 2),
        ("Max DCs to close,2", "max_closures", 2),
        ("Máximo de fechamentos,2", "max_closures", 2),
        ("Max changes,2", "max_changes", 2),
    ],
)
def test_settings_in_a_planners_words(row, key, value):
    found = reading(
        settings=f"key,value\nRadio de servicio (km),50\n{row}\n",
        outbound="dc,client,unit_cost,distance\nnear,c,4,1\n",
    )
    assert getattr(found.network.settings, key) == value
    assert found.network.settings.service_distance == 50


@pytest.mark.parametrize("share", ["95", "150%", "1 day"])
def test_a_share_that_is_none_is_refused_with_an_example(share):
    said = refusal(settings=f"key,value\nservice_share,{share}\n")
    assert said.startswith("settings.csv, row 2: ")
    assert said.endswith("such as 0.95 or 95%.")


def test_a_percentage_in_a_flag_is_a_share_and_nothing_else():
    given = uploads(outbound="dc,client,unit_cost,distance\nnear,c,4,1\n")
    network = load(*given, settings={"service_share": "95%", "service_distance": 9}).network
    assert network.settings.service_share == 0.95
    assert '"20%" is not a number' in error_of(*given, settings={"circuity": "20%"})


def test_a_percentage_in_a_workbook_is_a_share():
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        sheet = book.add_worksheet("Assumptions")
        sheet.write_column(0, 0, ["Service distance", "Service level"])
        sheet.write_number(0, 1, 50)
        sheet.write_number(1, 1, 0.95, book.add_format({"num_format": "0%"}))
    given = uploads(outbound="dc,client,unit_cost,distance\nnear,c,4,1\n")
    network = load(*given, Upload("book.xlsx", stream.getvalue())).network
    assert network.settings.service_share == 0.95


def test_a_share_with_no_distance_is_refused_at_its_row():
    said = refusal(settings="key,value\nunit,t\nservice_share,0.9\n")
    assert said.startswith("settings.csv, row 3: service_share is set, but there is no service_d")


def test_years_of_write_off_become_the_months_of_the_tables():
    found = reading(
        clients="id,Monthly demand\nc,10\n", settings="key,value\nWrite-off period,5 years\n"
    )
    assert found.network.settings.write_off_periods == 60


@pytest.mark.parametrize("heading", ["name", "Name", "Customer name", "Razón social"])
def test_a_name_is_shown_and_stays_one_column_under_its_heading(heading):
    network = reading(
        clients=f"id,{heading},demand\nc,Corner Shop,10\n",
        outbound="dc,client,unit_cost\nnear,Corner Shop,4\nfar,Corner Shop,9\n",
    ).network
    saved = Upload("a.tuflp", Project(network).to_bytes())
    for each in (network, from_tables(to_tables(network)), load(saved).network):
        assert each.clients.name == ("Corner Shop",)
        assert each.clients.extra == {heading: ("Corner Shop",)}
    renamed = network.replace(clients=dataclasses.replace(network.clients, name=["Kiosk"]))
    table = to_tables(renamed)["clients"]
    assert list(table.columns) == ["id", "demand", "current_dc", "lat", "lon", heading]
    assert table[heading].tolist() == ["Kiosk"]


def test_a_lone_name_is_the_id():
    clients = reading(clients="name,demand\nc,10\n").network.clients
    assert (clients.ids, clients.has("name"), dict(clients.extra)) == (("c",), False, {})


def test_the_user_may_choose_the_name_or_have_none():
    given = uploads(clients="id,Name,Banner,demand\nc,Acme Ltd,Corner Shop,10\n")

    def clients(columns):
        mapping = ImportMapping().changed({"files": {"clients.csv": {"columns": columns}}})
        return load(*given, mapping=mapping).network

    assert not clients({"Name": "ignore"}).clients.has("name")
    again = from_tables(to_tables(clients({"Banner": "name"}))).clients
    assert again.name == ("Corner Shop",)
    assert sorted(again.extra.values()) == [("Acme Ltd",), ("Corner Shop",)]
