"""The tidal stream as the officer wants it: how it runs now, and when it turns."""

from functools import lru_cache

import numpy as np

from advisor.geo import bearing_deg
from advisor.watch.drift import states
from advisor.watch.drift.bank import Bank
from advisor.watch.drift.states import TIDE_PLACES, Complexes
from advisor.watch.snapshot import Tide

_STEPS_S = np.arange(0.0, 16 * 3600.0, 300.0)
_AFTER_TURN_STEPS = 24
# It is shown when its uncertainty is under this share of its greatest rate.
_KNOWN_SHARE = 0.45
# A stream that slackens by less than this only goes round.
_SLACK_SHARE = 0.8
# Times the state's covariance and summed, this gives the whole tide's variance on each axis.
_MEAN_OF_AXES = np.zeros((states.SIZE, states.SIZE))
_MEAN_OF_AXES[TIDE_PLACES, TIDE_PLACES] = np.tile(0.5 * np.eye(2), (4, 4))


@lru_cache(maxsize=2)
def _turns(is_north: bool) -> Complexes:
    """What becomes of each part of the tide by each step. Only the hemisphere matters."""
    turns: Complexes = np.exp(np.outer(_STEPS_S, states.rates(1.0 if is_north else -1.0)[states.TIDES]))
    return turns


def tide(bank: Bank, lat: float, learned_h: float) -> Tide | None:
    """None until it can be told from a steady current."""
    streams_ms = _turns(lat >= 0.0).dot(bank.mean[TIDE_PLACES].view(complex))
    speeds_ms, spread_ms = abs(streams_ms), float(np.vdot(_MEAN_OF_AXES, bank.covariance)) ** 0.5
    greatest_ms = speeds_ms[speeds_ms.argmax()]
    if spread_ms > _KNOWN_SHARE * greatest_ms:
        return None
    slackens = speeds_ms[1:-_AFTER_TURN_STEPS] < speeds_ms[: -_AFTER_TURN_STEPS - 1]
    leasts = ((slackens[:-1] & ~slackens[1:]).nonzero()[0] + 1).tolist()
    turn = next((step for step in leasts if speeds_ms[step] < _SLACK_SHARE * greatest_ms), None)
    return Tide(
        speed_ms=round(float(speeds_ms[0]), 3),
        toward_deg=bearing_deg(streams_ms[0]),
        spread_ms=round(spread_ms, 3),
        turns_in_s=float(_STEPS_S[turn]) if turn else None,
        next_toward_deg=bearing_deg(streams_ms[turn + _AFTER_TURN_STEPS]) if turn else None,
        learned_h=learned_h,
    )
