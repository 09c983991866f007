import numpy as np
import pytest
from geographiclib.geodesic import Geodesic
from hypothesis import given
from hypothesis import strategies as st

from advisor import geo, units
from advisor.watch.drift.places import each_moved

places = st.tuples(st.floats(-89.9, 89.9), st.floats(-180, 180))


@given(places, st.floats(1, 60_000), st.floats(0, 360))
def test_short_distances_agree_with_geographiclib(place, distance, bearing):
    end = Geodesic.WGS84.Direct(*place, bearing, distance)
    tolerance = 0.01 + 2e-4 * distance
    assert abs(geo.offset_m(*place, end["lat2"], end["lon2"]) - geo.vector(distance, bearing)) < tolerance
    reached = geo.moved(*place, geo.vector(distance, bearing))
    assert Geodesic.WGS84.Inverse(*reached, end["lat2"], end["lon2"])["s12"] < tolerance
    lats, lons = each_moved(*place, np.array([0j, geo.vector(distance, bearing)]))
    assert Geodesic.WGS84.Inverse(lats[0], lons[0], *place)["s12"] < 0.01
    assert Geodesic.WGS84.Inverse(lats[1], lons[1], end["lat2"], end["lon2"])["s12"] < tolerance
    assert abs(lons).max() <= 180


def test_a_bearing_is_never_360():
    assert geo.bearing_deg(1 - 1e-18j) == 0.0
    assert units.compass(359.7) == "000°"


@pytest.mark.parametrize(
    ("lat", "lon", "text"),
    [(41.502, 170.0407, "41°30.12'N 170°02.44'E"), (-0.99999, -179.5, "01°00.00'S 179°30.00'W")],
)
def test_positions_are_written_in_degrees_and_minutes(lat, lon, text):
    assert units.position(lat, lon) == text
