"""`geo.moved` for a whole path at once. It stands here because `geo` must load without numpy."""

import numpy as np

from advisor.geo import radii_m, signed_deg, vector
from advisor.watch.drift.states import Complexes, Floats


def each_moved(lat: float, lon: float, offsets_m: Complexes) -> tuple[Floats, Floats]:
    """The latitudes and longitudes that these lead to, each from the same start."""
    meridian, across = radii_m(lat)
    north, east = offsets_m.real / meridian, offsets_m.imag / across
    arc = np.hypot(north, east) + 1e-30
    shrink = np.sin(arc) / arc
    # Out from the earth's axis, and up along it.
    out_and_up = (np.cos(arc) + 1j * (north * shrink)) * vector(1.0, lat)
    out, side = out_and_up.real, east * shrink
    lats, turns = np.degrees((np.arctan2(out_and_up.imag, np.hypot(out, side)), np.arctan2(side, out)))
    return lats, signed_deg(lon + turns)
