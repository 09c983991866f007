"""The fifth stage as a whole: it runs every check, and puts what they find on the board."""

from collections.abc import Callable, Sequence

from advisor.vessel.limits import Limits
from advisor.vessel.schema import Vessel
from advisor.watch.advice.adviser import Advice
from advisor.watch.alerts import anchors, sea_room, ships, shore, weather
from advisor.watch.alerts.board import Board, Finding
from advisor.watch.alerts.depth import DepthWatch
from advisor.watch.alerts.gear import GearWatch
from advisor.watch.alerts.instruments import InstrumentWatch
from advisor.watch.alerts.vibration import VibrationWatch
from advisor.watch.drift.doing import Doing
from advisor.watch.drift.prospect import Prospect
from advisor.watch.orders import Goal, Part
from advisor.watch.senses.sensed import Glance, Sensed
from advisor.watch.snapshot import AlertEvent, Priority
from advisor.watch.surroundings.around import Ahead, Encounter, GearNow

_FAULTS: dict[Part, tuple[Priority, str, str]] = {
    "logbook": ("warning", "Logbook failing", "The watch and its alarms go on; see to the disk or the file"),
    "wind_forecast": (
        "caution",
        "Wind forecast unusable",
        "Mend the file; the last good one, if any, stands",
    ),
    "grib": ("caution", "GRIB file unusable", "Fetch it again, or remove it; the other forecasts stand"),
    "zones": ("warning", "Zones unusable", "Mend the file; only those read before are watched"),
    "coastline": ("warning", "Coastline unusable", "She may not be warned of land: keep watch by radar"),
    "sounder": ("warning", "Sounder failing", "Alarms may not be heard: stay by the screen"),
    "output": ("caution", "NMEA output failing", "The plotter and the alarm panel may be out of date"),
}


class Lookout:
    """`review` works out what rests on the forecast; `check` is quick, and is run far more often."""

    def __init__(self, on_alert: Callable[[AlertEvent], None] | None) -> None:
        self.board = Board(on_alert)
        self.instruments = InstrumentWatch()
        self.depth = DepthWatch(self.board)
        self._gear = GearWatch(self.board)
        self._drift = weather.DriftChangeWatch(self.board)
        self._vibration = VibrationWatch(self.board)
        self._faults: dict[Part, Finding] = {}
        self._reviewed: list[Finding] = []
        self._ships: list[Finding] = []
        self._blind: dict[str, str] = {}
        # What the last check found and could not see, and the board's `changes` before it.
        self._checked: tuple[list[Finding], dict[str, str]] = ([], {})
        self._changes = -1

    def report(self, part: Part, fault: str | None) -> None:
        priority, text, advice = _FAULTS[part]
        if fault is None:
            self._faults.pop(part, None)
            self.board.release(f"{part}_failing")
        else:
            self._faults[part] = Finding(
                f"{part}_failing", priority, f"{text}: {fault}", advice, delay_s=0.0, clear_delay_s=0.0
            )

    def release_anchors(self) -> None:
        """The officer has said how she lies, so an alert from before a restart need be held no longer."""
        for key in anchors.IDS:
            self.board.release(key)

    def review(self, now: Glance, sensed: Sensed, prospect: Prospect, ahead: Ahead, advice: Advice) -> None:
        board, doing = self.board, prospect.doing
        blind = self._blind = {"zone_ahead": ahead.zones_lack} if ahead.zones_lack else {}
        if ahead.passing_land and not (now.fix and prospect.watched_path(now)):
            blind[shore.ID] = "forecast" if now.fix else "position"
        if doing.has_way_on:
            # If she stops again, that is a new danger, which nobody has acknowledged.
            board.release(shore.ID)
        self._reviewed = [
            *anchors.anchor_findings(doing, now.at, sensed),
            *self._drift.findings(now, prospect, sensed.vessel.limits, blind),
            *weather.wind_findings(sensed, doing, advice.sea_anchor, board, blind),
            *sea_room.zone_findings(ahead, doing, sensed.vessel.limits, board),
            *(
                ()
                if shore.ID in blind
                else shore.shore_findings(ahead.coast, doing, advice.sea_anchor, now.utc, board)
            ),
            *self._vibration.findings(now.at, sensed, doing, blind),
        ]

    def see_ships(self, encounters: Sequence[Encounter], ahead: Ahead, doing: Doing, limits: Limits) -> None:
        in_harbour = ahead.coast is not None and ahead.coast.in_harbour
        self._ships = list(ships.ship_findings(encounters, doing, limits, self.board, in_harbour=in_harbour))

    def check(
        self,
        now: Glance,
        running_s: float,
        vessel: Vessel,
        doing: Doing,
        gear: GearNow,
        ahead: Ahead,
        goal: Goal | None,
    ) -> None:
        blind = dict(self._blind)
        findings = [*self._reviewed, *self._ships, *self._faults.values()]
        if now.fix is None:
            blind[ships.ID] = "position"
        findings += self.instruments.findings(now.missing, now.refused, running_s)
        findings += self.depth.findings(now.depth_m, running_s, doing, vessel, blind)
        findings += self._gear.findings(gear, ahead, doing, goal, vessel.limits, blind)
        self._checked, self._changes = (findings, blind), self.board.changes
        self.board.update(now.at, now.utc, findings, blind)

    @property
    def is_settled(self) -> bool:
        """Whether the same readings would give the same findings: hysteresis makes them rest on the board."""
        return self._changes == self.board.changes and not self._ships

    def repeat(self, now: float, utc: float) -> None:
        """In place of a check that would find the same. Delays, escalation and clearing run on."""
        self.board.update(now, utc, *self._checked)
