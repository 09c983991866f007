"""Directions and short distances on the WGS 84 ellipsoid.

A horizontal vector is a complex number, north + 1j * east, so that its phase is its compass bearing.
"""

import cmath
import math
from typing import TYPE_CHECKING, TypeVar

if TYPE_CHECKING:
    import numpy as np

# Latitude and longitude.
Place = tuple[float, float]
# Shifts of longitude, for a box that runs past 180°.
TURNS_DEG = (-360.0, 0.0, 360.0)
_Angles = TypeVar("_Angles", float, "np.ndarray")
_EQUATOR_RADIUS_M = 6_378_137.0
_ECCENTRICITY_SQUARED = 0.00669437999014
_RAD = math.pi / 180.0
# Over these 13 m, the step from one fix to the next, the earth is flat to a hundredth of a millimetre.
_FLAT_RAD = 2e-6


def vector(length: float, toward_deg: float) -> complex:
    return cmath.rect(length, toward_deg * _RAD)


def bearing_deg(toward: complex) -> float:
    # A tiny negative angle wraps to exactly 360.0 the first time.
    return math.degrees(cmath.phase(toward)) % 360.0 % 360.0


def signed_deg(angle_deg: _Angles) -> _Angles:
    """The same angle within -180 to 180."""
    signed: _Angles = (angle_deg + 180.0) % 360.0 - 180.0
    return signed


def radii_m(lat: float) -> tuple[float, float]:
    """The earth's radii of curvature at a latitude: along the meridian, and across it."""
    sine = math.sin(lat * _RAD)
    squeeze = 1.0 - _ECCENTRICITY_SQUARED * sine * sine
    across = _EQUATOR_RADIUS_M / math.sqrt(squeeze)
    return across * (1.0 - _ECCENTRICITY_SQUARED) / squeeze, across


def offset_m(lat: float, lon: float, to_lat: float, to_lon: float) -> complex:
    """The vector from one position to another: its length and first bearing, across any meridian or pole."""
    start, end, turn = lat * _RAD, to_lat * _RAD, (to_lon - lon) * _RAD
    cos_end, (meridian, across) = math.cos(end), radii_m(lat)
    if abs(end - start) + abs(turn) < _FLAT_RAD:
        return complex((end - start) * meridian, cos_end * turn * across)
    fold = 2.0 * cos_end * math.sin(turn / 2.0) ** 2
    north = math.sin(end - start) + math.sin(start) * fold
    east = cos_end * math.sin(turn)
    sine = math.hypot(north, east)
    if sine == 0.0:
        return 0j
    stretch = math.atan2(sine, math.cos(end - start) - math.cos(start) * fold) / sine
    return complex(north * meridian, east * across) * stretch


def moved(lat: float, lon: float, by_m: complex) -> tuple[float, float]:
    """The position that `by_m` leads to; the inverse of `offset_m`."""
    meridian, across = radii_m(lat)
    north, east = by_m.real / meridian, by_m.imag / across
    arc = math.hypot(north, east)
    if arc == 0.0:
        return lat, lon
    shrink = math.sin(arc) / arc
    # Out from the earth's axis, and up along it.
    out_and_up = complex(math.cos(arc), north * shrink) * vector(1.0, lat)
    out, side = out_and_up.real, east * shrink
    to_lat = math.atan2(out_and_up.imag, math.hypot(out, side)) / _RAD
    return to_lat, signed_deg(lon + math.atan2(side, out) / _RAD)
