"""The five ways that she can be, and how often one gives way to another."""

from functools import lru_cache

import numpy as np

from advisor.watch.drift.states import Floats
from advisor.watch.orders import Word
from advisor.watch.snapshot import Mode

UNDERWAY, STATION, ADRIFT, RIDING, FAST = range(5)
MODES: tuple[Mode, ...] = ("underway", "underway", "drifting", "sea_anchor", "stationary")

ANCHORS = ("sea_anchor", "stationary")

FIRST_CHANCES = (0.3, 0.03, 0.35, 0.02, 0.3)
# Changes in an hour, from the way of each row to that of each column.
_USUAL = (
    (0.0, 0.3, 0.3, 0.003, 0.05),
    (1.0, 0.0, 0.5, 0.01, 0.3),
    (0.2, 0.03, 0.0, 0.05, 0.01),
    (0.003, 0.02, 0.1, 0.0, 0.0005),
    (0.05, 0.02, 0.01, 0.0, 0.0),
)
# An anchor that the officer says is out may fail, or she may steam off without a word. Nothing else happens.
# A sea anchor fails far less often than this; the rate also stands for how much a late alarm costs.
_STREAMED = (
    (0.0, 0.0, 1.0, 1.0, 0.0),
    (0.0, 0.0, 0.0, 0.0, 0.0),
    (0.002, 0.0, 0.0, 0.01, 0.0),
    (0.0005, 0.0, 0.4, 0.0, 0.0),
    (0.0, 0.0, 0.0, 0.0, 0.0),
)
_BROUGHT_UP = (
    (0.0, 0.0, 1.0, 0.0, 0.0),
    (0.0, 0.0, 0.0, 0.0, 0.0),
    (0.002, 0.0, 0.0, 0.0, 0.0),
    (0.0, 0.0, 0.0, 0.0, 0.0),
    (0.0005, 0.0, 0.05, 0.0, 0.0),
)


@lru_cache(maxsize=64)
def transitions(seconds: int, word: Word | None, has_sea_anchor: bool) -> list[list[float]]:
    """For each way, the chance of coming to it in this time from each."""
    rates = np.array({"sea_anchor": _STREAMED, "stationary": _BROUGHT_UP}.get(word or "", _USUAL))
    leaving = rates.sum(axis=1)
    left = -np.expm1(-leaving * seconds / 3600.0)
    chances: Floats = np.diag(1.0 - left) + rates * (left / np.maximum(leaving, 1e-12))[:, None]
    if word == "underway" or not (has_sea_anchor or word in ("sea_anchor", "hauling")):
        # Whatever holds her head to wind, it is no sea anchor.
        chances[:, STATION] += chances[:, RIDING]
        chances[:, RIDING] = 0.0
    return list(chances.T.tolist())
