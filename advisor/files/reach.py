"""The waters for which a file is cut."""

import math
from typing import NamedTuple

from advisor.geo import signed_deg

# In degrees of latitude: she always has 60 miles of forecast around her, more than a night's drift.
_HALF_DEG, _STRAY_DEG = 1.5, 0.5


class Reach(NamedTuple):
    lat: float
    lon: float
    half_deg: float = _HALF_DEG
    # How far she may go from its middle.
    stray_deg: float = _STRAY_DEG

    @classmethod
    def around(
        cls, lat: float, lon: float, half_deg: float = _HALF_DEG, stray_deg: float = _STRAY_DEG
    ) -> "Reach":
        """On round figures, so that a restart makes the same cut, which the logbook already has."""
        return cls(
            round(lat / stray_deg) * stray_deg, round(lon / stray_deg) * stray_deg, half_deg, stray_deg
        )

    @property
    def stretch(self) -> float:
        """Degrees of longitude to one of latitude."""
        return 1.0 / max(math.cos(math.radians(self.lat)), 0.05)

    def serves(self, lat: float, lon: float) -> bool:
        stray_deg = self.stray_deg
        # Asked at every fix, so the plain case comes first.
        return abs(lat - self.lat) <= stray_deg and (
            abs(lon - self.lon) <= stray_deg or abs(signed_deg(lon - self.lon)) <= stray_deg * self.stretch
        )
