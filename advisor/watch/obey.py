"""Which stage each order goes to. One that raises InputError has changed nothing."""

from advisor.geo import moved, vector
from advisor.watch import orders
from advisor.watch.advice.goal import check_goal
from advisor.watch.drift.outlook import Outlook
from advisor.watch.senses.grids import Grids
from advisor.watch.senses.sensed import Glance
from advisor.watch.stages import Review, Stages
from devices.errors import InputError


def obey(order: orders.Order, stages: Stages, now: Glance, review: Review) -> None:
    senses, drift, surroundings, adviser, lookout = stages
    match order:
        case orders.SetDrafts():
            senses.conditions.enter_drafts(order.fore_m, order.aft_m)
        case orders.SetWaveHeight():
            senses.conditions.enter_sea(order.height_m, order.period_s, now.at)
        case orders.SetRodeLength():
            senses.conditions.enter_rode(order.length_m)
            drift.modes.expect_veering(now.at)
        case orders.SetLimits():
            senses.set_limits(order.limits)
        case orders.SetMode():
            if order.cable_m and order.mode != "stationary":
                raise InputError("cable_m is for the ground anchor; give it only with the mode stationary")
            drift.modes.tell(order.mode, now.at, senses.vessel, order.cable_m)
            lookout.release_anchors()
        case orders.SetWindForecast():
            drift.outlook = Outlook(order.rows)
            drift.sources.note_typed(senses.conditions.grids)
        case orders.SetWeather():
            senses.conditions.set_grids(Grids(order.files))
        case orders.SetZones():
            surroundings.set_zones(order.zones)
        case orders.SetCoast():
            surroundings.land.set_coast(order)
        case orders.WatchGear():
            surroundings.gear.watch(order.name, order.mmsi, now)
        case orders.DropMark():
            if (origin := order.position or review.prospect.position(now)) is None:
                raise InputError("there is no position to drop a mark from; give its latitude and longitude")
            place = moved(*origin, vector(order.range_m, order.bearing_deg))
            surroundings.gear.drop_mark(order.name, *place, order.drifting, now.at)
        case orders.JoinNet():
            surroundings.gear.join(order.first, order.second)
        case orders.RemoveGear():
            surroundings.gear.remove(order.name)
        case orders.SetPlan():
            if order.goal is not None:
                check_goal(order.goal, surroundings.gear.placed(now, review.prospect), now.utc)
            adviser.goal = order.goal
        case orders.Silence():
            lookout.board.silence(now.at, now.utc)
        case orders.Acknowledge():
            lookout.board.acknowledge(order.key, order.priority, now.utc)
        case orders.SoundTest():
            lookout.board.test(now.at)
        case orders.ReportFault():
            lookout.report(order.part, order.fault)
