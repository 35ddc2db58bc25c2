import math

import pytest
from hypothesis import given, settings, strategies as st

from tuflp_core.model import Clients, Dcs, InputError, Network, Settings
from tuflp_core.places import parse_coordinates


@pytest.mark.parametrize(
    "text",
    [
        *["-74.08", " -74,08 ", "−74.08", "-7.408e1", "-74.08°", "74.08W", "w 74.08", "74,08º O"],
        *["-74.08 W", "74.08 Oeste", "74°4'48\"W", "74° 04′ 48″ W", "74º04’48,0’’ O", "74°4.8'W"],
        *["W74°4'48", "74 4 48 W", "74:04:48W", "-74:04:48", "74-04-48W", "74d 4m 48s W"],
        "74 deg 4' 48.00\" W",
    ],
)
def test_every_way_to_write_a_longitude_gives_the_same(text):
    assert parse_coordinates([text], "lon")[0] == pytest.approx(-(74 + 4 / 60 + 48 / 3600))


@pytest.mark.parametrize(
    ("text", "degrees"),
    [
        ("23.5 S", -23.5),
        ("23°30' Sul", -23.5),
        ("23 30 36S", -23.51),
        ("23d30m36s", 23.51),
        ("23d30m36sS", -23.51),
        ("23d30m36s S", -23.51),
        ("-0°30'", -0.5),
        ("4,610", 4.61),
        ("116.2", 116.2),
    ],
)
def test_latitude_keeps_its_sign_and_is_not_held_to_a_range(text, degrees):
    assert parse_coordinates([text], "lat")[0] == pytest.approx(degrees)


@pytest.mark.parametrize(
    "text",
    [
        *["", "n/a", "nan", "inf", "74 W", "-4 N", "+4 S", "N 4 S", "4°75'", "4.5°30'", "4.6.1"],
        *["4.6, -74.1", "4,6 74,1", "4.609.710", "4 km", "23d30mS"],
    ],
)
def test_what_is_not_plainly_a_latitude_is_not_guessed(text):
    assert math.isnan(parse_coordinates([text], "lat")[0])


@pytest.mark.parametrize(
    ("lon", "lat", "fault"), [("43.6 E", "116°12' S", "lat -116.2"), ("181 O", "4", "lon -181")]
)
def test_out_of_range_is_refused_by_the_network(lon, lat, fault):
    location = (parse_coordinates([lon], "lon")[0], parse_coordinates([lat], "lat")[0])
    with pytest.raises(InputError, match=fault):
        Network(
            dcs=Dcs(ids=["d"], location=(1, 1)),
            clients=Clients(ids=["c"], demand=1, location=location),
            settings=Settings(outbound_rate=1),
        )


def test_plain_and_written_out_cells_keep_their_rows():
    assert parse_coordinates(["1.5", "2°30' L", "-3"], "lon").tolist() == [1.5, 2.5, -3]
    assert parse_coordinates([], "lon").tolist() == []


@settings(derandomize=True, deadline=None, max_examples=300)
@given(st.text("0123456789.,-+eE °'\":NSdm\n٣²", max_size=14))
def test_any_text_gives_a_finite_number_or_nan(text):
    assert not math.isinf(parse_coordinates([text], "lat")[0])
