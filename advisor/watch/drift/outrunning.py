"""Whether she suddenly outruns her canopy. A long ship does so for minutes before she falls off the wind."""

from collections import deque

import numpy as np

from advisor.watch.drift.leeway import Leeways
from advisor.watch.senses.legs import Leg

# Seconds ago. The last minute is set against spans that end before a ship cast loose would have gathered way.
_EDGES_S = np.array([0.0, 60.0, *range(270, 2400, 150)])


class Outrunning:
    def __init__(self) -> None:
        # Where the water has gone, if the canopy has held her.
        self._track: deque[tuple[float, complex]] = deque()

    def follow(self, leg: Leg, lead: complex, waves_m: complex, leeways: Leeways) -> complex:
        """The speed that she has gained, over what a parted rode would give her: along the rode, and across.

        `lead` is a unit vector from the canopy toward her.
        """
        free_ms, held_ms = (each.push_ms(leg.wind_toward_ms or 0j, waves_m) for each in leeways)
        track = self._track
        if not track or leg.end_s - leg.duration_s > track[-1][0] + 1.0:
            track = self._track = deque([(leg.end_s - leg.duration_s, 0j)])
        track.append((leg.end_s, track[-1][1] + leg.run_m - held_ms * leg.duration_s))
        while leg.end_s - track[1][0] >= _EDGES_S[-1]:
            track.popleft()
        times_s, places_m = zip(*track, strict=True)
        edges_s = leg.end_s - _EDGES_S[leg.end_s - _EDGES_S >= times_s[0]]
        if len(edges_s) < 4 or free_ms == held_ms:
            return 0j
        paces_ms = np.diff(np.interp(edges_s, times_s, places_m)) / np.diff(edges_s) / lead
        # In the second span she may have been gathering way.
        now_ms, _, *before_ms = paces_ms.tolist()
        # A sheer or the engine may have checked her, so only her fastest counts.
        fastest_ms = max(each.real for each in before_ms)
        # A tide that is making goes on doing so.
        making_ms = fastest_ms - max((each.real for each in before_ms[2:]), default=fastest_ms)
        return complex(now_ms - complex(fastest_ms + making_ms, before_ms[0].imag)) / abs(free_ms - held_ms)
