"""The fourth stage as a whole."""

import msgspec

from advisor.watch.advice.goal import LAPSES_AFTER_S, make_plan
from advisor.watch.advice.sea_anchor import AnchorAdviser, Situation, situation
from advisor.watch.advice.sea_room import with_sea_room
from advisor.watch.drift.prospect import Prospect
from advisor.watch.orders import Goal
from advisor.watch.senses.sensed import Glance, Sensed
from advisor.watch.snapshot import AnchorAdvice, Plan
from advisor.watch.surroundings.around import Ahead, GearNow


class Advice(msgspec.Struct, frozen=True):
    situation: Situation
    sea_anchor: AnchorAdvice
    goal: Goal | None
    plan: Plan | None


class Adviser:
    def __init__(self) -> None:
        self.goal: Goal | None = None
        self._anchor = AnchorAdviser()

    def drop_old_goal(self, utc: float) -> None:
        if self.goal and utc > self.goal.epoch_s + LAPSES_AFTER_S:
            self.goal = None

    def review(self, now: Glance, sensed: Sensed, prospect: Prospect, gear: GearNow, ahead: Ahead) -> Advice:
        facing, goal = situation(sensed, prospect), self.goal
        plan = make_plan(goal, now, sensed.vessel, prospect, gear, ahead) if goal else None
        anchor = with_sea_room(self._anchor.review(sensed.handling, facing), ahead.coast, prospect.doing)
        return Advice(facing, anchor, goal, plan)
