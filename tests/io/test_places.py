import pytest

from tests.support.table_files import error_of, uploads
from tuflp_core.io import ImportMapping, Upload, load, survey

RATE = {"outbound_rate": 1}


def sites(clients, dcs="id,fixed_cost,lat,lon\nd,1,4.6,-74.1\n"):
    return uploads(plants=None, inbound=None, outbound=None, clients=clients, dcs=dcs)


@pytest.mark.slow
def test_city_is_looked_up_and_the_match_shown():
    found = survey(*sites("id,demand,city,country\nc,1,München,Germany\n"), settings=RATE)
    assert found.network.clients.location[0] == pytest.approx([11.58, 48.14], abs=0.02)
    assert "Munich" in found.cities[0].label


def test_ambiguous_city_is_asked_about():
    files = sites("id,demand,city,country\nc,1,Portland,US\n")
    (question,) = survey(*files, settings=RATE).questions
    maine = next(option for option in question.options if "Maine" in option.label)
    network = load(*files, settings=RATE, mapping=ImportMapping().changed(maine.change)).network
    assert network.clients.location[0] == pytest.approx([-70.26, 43.66], abs=0.03)


def test_latitude_out_of_range_is_an_error_at_its_cell():
    message = error_of(*sites("id,demand,lat,lon\nc,1,94.6,-74\n"), settings=RATE)
    assert message.startswith('clients.csv, row 2, column "lat"')


def test_swapped_coordinates_warn_and_one_choice_mends_them():
    files = sites("id,demand,lat,lon\na,1,-75.6,6.2\nb,1,-76.5,3.4\nc,1,-73.1,7.1\n")
    (doubt,) = survey(*files, settings=RATE).doubts
    mended = survey(*files, settings=RATE, mapping=ImportMapping().changed(doubt.options[0].change))
    assert (mended.network.clients.location[0].tolist(), mended.doubts) == ([-75.6, 6.2], ())


def test_client_list_alone_asks_for_candidates_a_fixed_cost_and_a_rate():
    file = Upload("tiendas.csv", b"id,demanda,ciudad,pais\na,5,Cali,CO\nb,7,Bogota,CO\n")
    mapping = ImportMapping().changed(survey(file).questions[0].options[0].change)
    missing = survey(file, mapping=mapping).missing
    assert {each.key for each in missing} == {"dcs.fixed_cost", "outbound_rate"}
    for each in missing:
        mapping = mapping.changed(each.change(3))
    network = load(file, mapping=mapping).network
    assert (set(network.dcs.fixed_cost), network.settings.outbound_rate) == ({3}, 3)
