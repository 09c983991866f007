"""Whether a fair current could be all the way that she has, while she is taken to be under way."""

import math
from collections.abc import Sequence

from advisor.watch.drift.ways import ADRIFT

# How well a drift has lately explained her track, beside the best explanation. As a logarithm, so that a few
# legs of plain steaming end the doubt. It begins at the first level, and ends at the second.
_FITS, _STILL_FITS, _LEAST_FIT, _SMOOTHING_S = math.log(0.06), math.log(0.03), -7.0, 300.0
# The officer's word that she is under way quiets it for this long, or until she later plainly steams.
_QUIET_S, _PLAINLY_STEAMS = 2 * 3600.0, -5.0


class FairCurrent:
    def __init__(self, saved: tuple[float, float] | None = None) -> None:
        self._fit, self._quiet_s = saved or (_LEAST_FIT, 0.0)
        self._fits = self._fit >= _STILL_FITS

    @property
    def could_be_all(self) -> bool:
        return self._fits and not self._quiet_s

    def saved(self) -> tuple[float, float]:
        return round(self._fit, 1), round(self._quiet_s)

    def tell(self, *, is_under_way: bool) -> None:
        self._quiet_s = _QUIET_S * is_under_way

    def follow(self, scores: Sequence[float], seconds: float) -> None:
        fit = max(scores[ADRIFT] - max(scores), _LEAST_FIT)
        self._fit += (fit - self._fit) * min(seconds / _SMOOTHING_S, 1.0)
        self._fits = self._fit >= (_STILL_FITS if self._fits else _FITS)
        self._quiet_s = max(self._quiet_s - seconds, 0.0)
        if self._fit < _PLAINLY_STEAMS and self._quiet_s < _QUIET_S - _SMOOTHING_S:
            # If she slows again, it may be because the engine has failed.
            self._quiet_s = 0.0
