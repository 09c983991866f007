"""The plan: where to stop, with the sea anchor and without, and when to start back."""

from textual.content import Content

from advisor.ui.notation import Notation
from advisor.ui.sea_room import stop_letter
from advisor.ui.text import FIGURE, URGENT, Part, figure, line, plain
from advisor.ui.view import View
from advisor.ui.widgets.panel import ViewPanel
from advisor.ui.widgets.table import table
from advisor.watch.snapshot import Clearance, Plan, Stop

_FACTS = ("", "steer", "go round", "stop at", "lie", "ends within", "passes gear", "passes zone")
# However unsure her drift, a stop is a place to steer for, and must be given this finely.
_STEERED_M = 200.0


class StopPanel(ViewPanel):
    BORDER_TITLE = "Where to stop"

    def describe(self, view: View) -> list[Content]:
        now, plan, notation = view.snapshot, view.snapshot.plan, view.notation
        if plan is None:
            return [line("No plan. Press p to say where she should be, and when.")]
        left_s = (plan.time - now.time).total_seconds()
        rows = [
            line(
                *(("G ", "bold $plan"), (plain(plan.goal), FIGURE), " at ", figure(notation.time(plan.time))),
                f", in {notation.time_to(left_s)}" if left_s > 0 else "",
            )
        ]
        if plan.problem:
            rows.append(line((f"NO STOP: {plain(plan.problem)}", URGENT)))
        # Dangers come before the figures, so that a short screen cannot lose them.
        rows += [
            line((f"{stop_letter(stop)} UNSAFE: {plain(stop.danger)}", "bold $alarm"))
            for stop in plan.stops
            if stop.danger
        ]
        gap = [line()] if self.tall_screen else []
        if plan.stops:
            facts = zip(_FACTS, *(_column(stop, notation) for stop in plan.stops), strict=True)
            rows += [*gap, *table([row for row in facts if _says_anything(row[1:])], self.size.width), *gap]
        return rows + self._as_she_goes(view, plan)

    def _as_she_goes(self, view: View, plan: Plan) -> list[Content]:
        notation = view.notation
        speed = f"at {notation.speed(plan.steaming_speed_ms)}"
        if plan.miss_m is None or plan.steam_back_by is None:
            return [line(f"Steaming {speed}.")] if plan.stops else []
        back = line("by ", figure(notation.time(plan.steam_back_by)))
        if plan.steam_back_by <= view.snapshot.time:
            back = line(("NOW", URGENT))
        miss = figure(notation.distance(plan.miss_m))
        return [line("Drifting on, she ends ", miss, " from G: steam back ", back, f" {speed}.")]


def _says_anything(cells: tuple[Part, ...]) -> bool:
    return any(line(cell).plain for cell in cells)


def _column(stop: Stop, notation: Notation) -> tuple[Part, ...]:
    def clear(clearance: Clearance | None) -> Part:
        if clearance is None:
            return ""
        spread = "" if clearance.r90_m is None else f" ±{notation.distance(clearance.r90_m)}"
        return line(figure(notation.distance(clearance.distance_m)), spread, " ", plain(clearance.name, 20))

    return (
        (f"{stop_letter(stop)} {'on the sea anchor' if stop.on_anchor else 'drifting free'}", "bold $plan"),
        line(
            figure(f"{notation.direction(stop.course_deg)} for {notation.distance(stop.distance_m)}"),
            f", arrive {notation.time(stop.time)}",
        ),
        (plain(stop.in_the_way or "", 30), URGENT),
        figure(notation.position(stop.lat, stop.lon, min(stop.r90_m, _STEERED_M))),
        line("wind on the ", figure(stop.wind_on), " side") if stop.wind_on else "head to wind",
        f"±{notation.distance(stop.r90_m)} of G",
        clear(stop.gear_clearance),
        clear(stop.zone_clearance),
    )
