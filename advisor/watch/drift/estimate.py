"""What has been learned of her drift, as of one moment."""

import msgspec
import numpy as np

from advisor.watch.drift import states
from advisor.watch.drift.bank import Bank
from advisor.watch.drift.leeway import Leeway, Leeways
from advisor.watch.drift.states import Complexes
from advisor.watch.drift.weather import Weather


class Estimate(msgspec.Struct, frozen=True):
    bank: Bank
    lat: float
    weather: Weather
    leeways: Leeways
    # How she lies; None under way or made fast. And the side that she has the wind on, from -1 to 1.
    lying: Leeway | None
    side: float
    # How long this drift has been measured for, and her velocity in the last ten minutes of that.
    measured_s: float
    reckoned_ms: complex | None
    radius_scale: float
    current_seen_s: float
    # Hours of drifting near here, tonight's among them.
    learned_h: int

    def leeway_ms(self, leeway: Leeway, side: float) -> complex:
        return leeway_ms(self.bank, self.weather, leeway, side)


def leeway_terms(weather: Weather, leeway: Leeway, side: float) -> tuple[complex, Complexes]:
    """The papers' leeway, and the factors by which the filter's state corrects it. Wander is left out."""
    push_ms = leeway.push_ms(weather.wind_ms, weather.waves_m)
    factors = np.zeros(states.SIZE, complex)
    factors[2 * leeway.hull_part] = push_ms
    factors[2 * leeway.hull_part + 1] = 1j * side * push_ms
    return push_ms * leeway.turn(side), factors


def leeway_ms(bank: Bank, weather: Weather, leeway: Leeway, side: float) -> complex:
    downwind, crosswind = bank.mean[2 * leeway.hull_part : 2 * leeway.hull_part + 2].tolist()
    shares = complex(leeway.downwind + downwind, side * (leeway.crosswind + crosswind))
    return leeway.push_ms(weather.wind_ms, weather.waves_m) * shares
