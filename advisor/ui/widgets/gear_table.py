"""Every net, buoy and mark, and every zone that matters, with the times to each."""

import math

from textual.content import Content

from advisor.ui.sea_room import Obstacle, lone, obstacles, wrong_side
from advisor.ui.text import FIGURE, MISSING, URGENT, Part, figure, line, plain
from advisor.ui.view import View
from advisor.ui.widgets.panel import ViewPanel
from advisor.ui.widgets.table import table
from advisor.watch.snapshot import GearKind, ZoneAhead

_KINDS: dict[GearKind, str] = {"radar": "radar", "ais": "AIS", "mark": "fixed", "drifting_mark": "adrift"}
_HEADINGS = ("", "", "now", "+1 h", "±", "+3 h", "closest", "too near", "too far")
_SPARE_COLUMNS = (4, 5)
_KEYS = (
    ("k", "drop mark"),
    ("r", "radar target"),
    ("b", "AIS buoy"),
    ("j", "join net"),
    ("x", "remove"),
    ("l", "limits"),
)


def _if_stopped(view: View) -> str:
    return ", if we stopped now" if view.snapshot.mode == "underway" else ""


class GearTable(ViewPanel):
    def describe(self, view: View) -> list[Content]:
        title, vessel = f"Gear{_if_stopped(view)}", view.picture.vessel
        if vessel:
            near, far = map(view.notation.distance, (vessel.limits.gear_near_m, vessel.limits.gear_far_m))
            self.entitle(line(title, (f" (near limit {near}, far limit {far})", "not bold $label")))
        else:
            self.entitle(line(title))
        rows: list[tuple[Part, ...]] = [_HEADINGS]
        for each in obstacles(view.snapshot):
            rows.append(self._row(view, each, ""))
            if len(each.pieces) > 1:
                rows += [self._row(view, lone(end), " ") for end in each.pieces]
        keys = line(*(line((key, FIGURE), f" {words}  ") for key, words in _KEYS))
        return [
            *(table(rows, self.size.width, _SPARE_COLUMNS) if rows[1:] else [line("None watched.")]),
            keys,
        ]

    def _row(self, view: View, each: Obstacle, indent: str) -> tuple[Part, ...]:
        notation, piece = view.notation, each.pieces[0]
        name = plain(each.name, 20 if self.size.width > 90 else 10)
        now: Part = MISSING
        if each.range_m is not None and each.bearing_deg is not None:
            place = notation.place(each.range_m, each.bearing_deg)
            now = figure(place, "estimated" if each.estimated else "measured")
        kind: Part = "net"
        ahead: tuple[Part, ...] = ("", "", "")
        if len(each.pieces) == 1:
            lost = (f"LOST {notation.brief(piece.age_s)}", "bold $missing")
            kind = lost if piece.lost else _KINDS[piece.kind]
            points = {point.minutes: point for point in piece.forecast}
            ahead = (MISSING, MISSING, MISSING)
            if (hour := points.get(60)) and (later := points.get(180)):
                ahead = (
                    notation.place(hour.range_m, hour.bearing_deg),
                    notation.distance(hour.r90_m),
                    notation.place(later.range_m, later.bearing_deg),
                )
        return (line(indent, (name, "bold $gear")), kind, now, *ahead, *self._approach(view, each))

    def _approach(self, view: View, each: Obstacle) -> tuple[Part, ...]:
        def when(seconds: float) -> str:
            return "no" if seconds == math.inf else view.notation.brief(seconds) if seconds else "now"

        if each.approach is None:
            return MISSING, MISSING, MISSING
        return (
            f"{view.notation.distance(each.approach.closest_m)} {when(each.approach.closest_in_s)}",
            (when(each.near_in_s), URGENT if each.near_in_s < math.inf else ""),
            when(each.far_in_s),
        )


class ZoneTable(ViewPanel):
    def describe(self, view: View) -> list[Content]:
        now = view.snapshot
        self.entitle(line(f"Zones{_if_stopped(view)}"))
        if now.zones:
            return table([self._row(view, zone) for zone in now.zones], self.size.width)
        if now.lat is None:
            return [line(("NOT CHECKED", "bold $missing"), ": no position")]
        return [line("None near. They come from the file given with --zones.")]

    def _row(self, view: View, zone: ZoneAhead) -> tuple[Part, ...]:
        notation = view.notation
        name = (plain(zone.name, max(self.size.width - 62, 10)), "bold $zone")
        if not zone.range_m:
            return name, (wrong_side(zone), URGENT), "", ""
        reached: Part = (
            "her track clears it for 12 h" if view.snapshot.forecast else ("no forecast", "bold $missing")
        )
        if zone.reached_in_s is not None:
            reached = (f"reached in {notation.time_to(zone.reached_in_s)}", URGENT)
        earliest: Part = ""
        if zone.earliest_in_s is not None and zone.earliest_in_s < (zone.reached_in_s or math.inf) - 60:
            earliest = (f"perhaps in {notation.time_to(zone.earliest_in_s)}", URGENT)
        return name, figure(notation.place(zone.range_m, zone.bearing_deg)), reached, earliest
