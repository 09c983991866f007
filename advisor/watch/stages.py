"""The five stages, and what they gave at one review. Only the modules beside this one see them together."""

from collections.abc import Callable
from typing import NamedTuple

import msgspec

from advisor.vessel.schema import Vessel
from advisor.watch.advice.adviser import Advice, Adviser
from advisor.watch.alerts.lookout import Lookout
from advisor.watch.drift.model import DriftModel
from advisor.watch.drift.prospect import Prospect
from advisor.watch.senses.legs import Leg
from advisor.watch.senses.sensed import Sensed
from advisor.watch.senses.senses import Senses
from advisor.watch.snapshot import AlertEvent
from advisor.watch.surroundings.around import Ahead
from advisor.watch.surroundings.gear.buoy import BuoyRun
from advisor.watch.surroundings.surroundings import Surroundings


class Stages(NamedTuple):
    senses: Senses
    drift: DriftModel
    surroundings: Surroundings
    adviser: Adviser
    lookout: Lookout

    @classmethod
    def of(cls, vessel: Vessel, on_alert: Callable[[AlertEvent], None]) -> "Stages":
        senses = Senses(vessel)
        drift = DriftModel(senses.conditions.handling)
        return cls(senses, drift, Surroundings(vessel), Adviser(), Lookout(on_alert))


class Review(msgspec.Struct, frozen=True):
    # None if the review was not for a new leg.
    leg: Leg | None
    sensed: Sensed
    prospect: Prospect
    ahead: Ahead
    advice: Advice
    # The latest measurement of the current by a buoy.
    buoy_run: BuoyRun | None
