"""A forecast current as the first guess, which what she has measured corrects.

The forecast is split into the filter's own parts: steady, tidal and so on. If it is good, each part is
centred on the forecast's and not on zero, so nothing is counted twice. If it is bad, it says nothing.
Bayes' rule weighs the two by her drift. The filter never learns from it, so a bad file leaves no trace.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from advisor.watch.drift import states
from advisor.watch.drift.bank import Bank
from advisor.watch.drift.states import CURRENT_PLACES, Complexes, Floats

_GOOD_ODDS = 4.0
# A good forecast's error on each axis: in a part that does not turn, in one that does, and as a share.
_STEADY_ERROR_MS, _TURNING_ERROR_MS, _ERROR_SHARE = 0.08, 0.04, 0.2
# Many ocean models hold no tide. A part that the forecast hardly shows is one that it says nothing of.
_SHOWN_MS = 0.03
# An edge in the current is seldom just where it is forecast.
_EDGE_ERROR_SHARE = 0.4
# The track record has already narrowed the radius, so a forecast may narrow it only this share as much.
_NARROWING_SHARE = 0.5
_SPLIT_HOURS = np.arange(-6, 15)


class CurrentTable(NamedTuple):
    """The forecast current by time: where she is, and where she will be. NaN where there is none."""

    times_s: Floats
    here_ms: Complexes
    along_ms: Complexes


class Guided(NamedTuple):
    bank: Bank
    # The chance that the forecast is good; None with no forecast.
    credit: float | None = None
    # At each lead: how far it carries her beyond what the parts do, and the variance of that.
    beyond_m: Complexes | float = 0.0
    beyond_m2: Floats | float = 0.0


def guided(bank: Bank, lat: float, table: CurrentTable | None, utc: float, leads_s: Floats) -> Guided:
    if table is None:
        return Guided(bank)
    here_ms = np.interp(utc + 3600.0 * _SPLIT_HOURS, table.times_s, table.here_ms, np.nan, np.nan)
    known = np.isfinite(here_ms)
    if not known[_SPLIT_HOURS == 0].all():
        return Guided(bank)
    parts_ms = _splitter(round(lat), tuple(_SPLIT_HOURS[known].tolist())) @ here_ms[known]
    rates = states.rates(round(lat))[states.CURRENT]
    shift, narrowing, log_ratio = _if_good(bank, parts_ms, rates)
    credit = 1.0 / (1.0 + math.exp(min(-log_ratio, 50.0)) / _GOOD_ODDS)
    covariance = bank.covariance + credit * (
        (1.0 - credit) * np.outer(shift, shift) - _NARROWING_SHARE * narrowing
    )
    bank = replace(
        bank,
        means=np.broadcast_to(bank.mean + credit * shift, bank.means.shape),
        covariances=np.broadcast_to(covariance, bank.covariances.shape),
    )

    # What the parts cannot hold, such as an edge along her track. Past the forecast's end, it is held.
    middles_s = leads_s - np.diff(leads_s, prepend=0.0) / 2.0
    along_ms = np.interp(utc + middles_s, table.times_s, table.along_ms, np.nan, np.nan)
    left_ms = along_ms - np.exp(np.outer(middles_s, rates)) @ parts_ms
    if not (covered := np.isfinite(left_ms)).any():
        return Guided(bank, credit)
    left_ms = np.interp(middles_s, middles_s[covered], left_ms[covered])
    left_m = np.cumsum(np.diff(leads_s, prepend=0.0) * left_ms)
    doubt = credit * (1.0 - credit + _EDGE_ERROR_SHARE**2)
    return Guided(bank, credit, credit * left_m, doubt * np.abs(left_m) ** 2)


def _if_good(bank: Bank, parts_ms: Complexes, rates: Complexes) -> tuple[Floats, Floats, float]:
    """The change to the mean, the fall in the covariance, and the log of how much likelier her drift is.

    The belief is multiplied by the forecast's prior, and divided by the one that the filter started from.
    """
    sizes_ms, least_ms = np.abs(parts_ms), np.where(rates.imag, _TURNING_ERROR_MS, _STEADY_ERROR_MS)
    unshown = np.where(rates.imag, (_SHOWN_MS / (sizes_ms + 1e-6)) ** 4, 0.0)
    precision = np.repeat(1.0 / (least_ms**2 * (1.0 + unshown) + (_ERROR_SHARE * sizes_ms) ** 2), 2)
    guess, mean = np.column_stack([parts_ms.real, parts_ms.imag]).ravel(), bank.mean[CURRENT_PLACES]
    shared = bank.covariance[:, CURRENT_PLACES]
    own = shared[CURRENT_PLACES]
    settled = bank.weights @ states.member_variances(bank.tide_strength)[:, states.CURRENT]
    unlearned = np.maximum(np.repeat(settled, 2), own.diagonal())
    pull = guess * (precision + 1.0 / unlearned)
    slope, widening = pull - precision * mean, np.eye(len(mean)) + precision[:, None] * own
    gain = shared @ np.linalg.inv(widening)
    shift = gain @ slope
    twice_log_ratio = (
        (pull + slope) @ mean
        + slope @ shift[CURRENT_PLACES]
        - pull @ guess
        + np.log1p(precision * unlearned).sum()
        - np.linalg.slogdet(widening)[1]
    )
    return shift, (gain * precision) @ shared.T, float(twice_log_ratio) / 2.0


@lru_cache(maxsize=4)
def _splitter(lat: int, hours: tuple[int, ...]) -> Complexes:
    """Gaussian-process regression, from the current at these hours to each of its parts now."""
    times_s, rates = 3600.0 * np.array(hours), states.rates(lat)[states.CURRENT, None, None]
    apart_s = times_s[:, None] - times_s
    # A model's current is smooth, so the parts that fade soonest take only what is left.
    variances = np.minimum(-1.0 / (rates.real * 48 * 3600.0), 1.0) ** 2
    covariances = variances * np.exp(rates.real * np.abs(apart_s) + 1j * rates.imag * apart_s)
    splitter: Complexes = covariances[:, hours.index(0)] @ np.linalg.inv(covariances.sum(axis=0))
    return splitter
