"""The five ways that she can be, how often one gives way to another, and how evidence weighs them."""

import math
from collections.abc import Sequence
from functools import lru_cache
from operator import mul

import numpy as np

from advisor.watch.drift.doing import chance_of
from advisor.watch.drift.states import Floats
from advisor.watch.orders import Word
from advisor.watch.snapshot import Mode, ModeChances

UNDERWAY, STATION, ADRIFT, RIDING, FAST = range(5)
MODES: tuple[Mode, ...] = ("underway", "underway", "drifting", "sea_anchor", "stationary")

ANCHORS = ("sea_anchor", "stationary")

# Legs that follow each other err alike. So a way that explains them far better gains one leg's worth each
# `_FRESH_S`; and a lead within the margin, which the models' own errors could give, only each `_STALE_S`.
_FRESH_S, _STALE_S, MARGIN, _MOST_LEAD = 55.0, 900.0, 0.9, 7.0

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


def weighed(
    chances: Sequence[float], arrivals: list[list[float]], scores: Sequence[float], seconds: float
) -> list[float]:
    """The chances after a leg that has these log likelihoods."""
    before = [sum(map(mul, chances, each)) for each in arrivals]
    to_beat = max(scores[before.index(max(before))], max(scores) - _MOST_LEAD)
    fresh, stale = min(seconds / _FRESH_S, 2.0), min(seconds / _STALE_S, 1.0)
    after = []
    for chance, score in zip(before, scores, strict=True):
        lead = score - to_beat
        slight = lead if abs(lead) < MARGIN else math.copysign(MARGIN, lead)
        after.append(chance * math.exp((lead - slight) * fresh + slight * stale))
    total = sum(after)
    return [each / total for each in after]


def likeliest(chances: Sequence[float]) -> Mode:
    named = ModeChances(*chances)
    return max(MODES, key=lambda mode: chance_of(mode, named))


def surely(mode: str) -> list[float]:
    return [float(way == MODES.index(mode)) for way in range(len(MODES))]


def move(chances: list[float], ways: Sequence[int], to: int) -> None:
    for way in ways:
        chances[to], chances[way] = chances[to] + chances[way], 0.0
