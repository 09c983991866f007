"""Whether a fair current could be all the way that she has, while she is taken to be under way."""

import math
from collections.abc import Sequence

from advisor.watch.drift.ways import ADRIFT

# How well a drift has lately explained her track, beside the best explanation. As a logarithm, so that a few
# legs of plain steaming end the doubt. It begins at the first level, and ends at the second.
_FITS, _STILL_FITS, _LEAST_FIT, _SMOOTHING_S = math.log(0.06), math.log(0.03), -7.0, 300.0
# The officer's word that she is under way quiets it for this long, or until she has plainly steamed.
_QUIET_S, _PLAINLY_STEAMS = 2 * 3600.0, -5.0


class FairCurrent:
    def __init__(self) -> None:
        self._fit, self._fits, self._quiet_until_s = _LEAST_FIT, False, -math.inf

    def could_be_all(self, now: float) -> bool:
        return self._fits and now >= self._quiet_until_s

    def tell(self, now: float, *, is_under_way: bool) -> None:
        self._quiet_until_s = now + _QUIET_S if is_under_way else -math.inf

    def follow(self, scores: Sequence[float], seconds: float) -> None:
        fit = max(scores[ADRIFT] - max(scores), _LEAST_FIT)
        self._fit += (fit - self._fit) * min(seconds / _SMOOTHING_S, 1.0)
        self._fits = self._fit >= (_STILL_FITS if self._fits else _FITS)
        if self._fit < _PLAINLY_STEAMS:
            # If she slows again, it may be because the engine has failed.
            self._quiet_until_s = -math.inf
