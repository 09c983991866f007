"""How fast and which way she drifts, and where that takes her."""

from datetime import timedelta

from textual.content import Content

from advisor import geo
from advisor.ui import grib_words
from advisor.ui.text import FIGURE, URGENT, Part, figure, is_assumed, line
from advisor.ui.view import View
from advisor.ui.widgets.panel import ViewPanel
from advisor.watch.snapshot import Drift, ForecastPoint

_WIDE, _ROOMY_ROWS = 60, 48


class DriftPanel(ViewPanel):
    def describe(self, view: View) -> list[Content]:
        now, drift = view.snapshot, view.snapshot.drift
        if now.mode == "stationary" and now.lat is not None:
            self.entitle(line("Drift"))
            return [line("None, while she is made fast.")]
        title: list[Part] = ["If we stopped now" if now.mode == "underway" else "Drift"]
        if now.forecast_on_anchor and now.mode != "sea_anchor":
            title.append(", on anchor")
        elif drift and is_assumed(drift.origin):
            title += [" ", figure("estimated", drift.origin)]
        self.entitle(line(*title))
        gap = [line()] * (self.screen.size.height >= _ROOMY_ROWS)
        parts = [] if self.brief else [*self._parts(view, drift), *self._tide(view), *gap]
        rows = [*gap, *self._main_figures(view), *gap, *parts, *self._forecast(view)]
        if self.brief and now.grib and now.grib.gap:
            rows.append(line((f"GRIB {grib_words.GAPS[now.grib.gap]}", URGENT)))
        return rows

    def _main_figures(self, view: View) -> list[Content]:
        drift, notation = view.snapshot.drift, view.notation
        words = f"{notation.speed_unit} toward"
        if drift is None:
            return self.large_figures("-.-", words, "---", "$faint")
        speed, toward = notation.speed_figure(drift.speed_ms), notation.direction(drift.toward_deg)
        if is_assumed(drift.origin):
            return self.large_figures(speed, words, toward, "$assumed", mark="~")
        return self.large_figures(speed, words, toward, FIGURE)

    def _parts(self, view: View, drift: Drift | None) -> list[Content]:
        if drift is None or drift.wind is None or drift.current is None:
            return [line("no wind reading to tell its parts" if drift else "drift not known")]
        notation = view.notation
        flows = {"wind": drift.wind, "waves": drift.waves, "current": drift.current}
        rows = []
        for name, flow in flows.items():
            if flow is None:
                continue
            text = notation.speed_figure(flow.speed_ms)
            if self.tall_screen:
                name = name.ljust(7)
                text = f"{notation.speed(flow.speed_ms)} toward {notation.direction(flow.toward_deg)}"
            rows.append(line(f"{name} ", figure(text, "measured" if drift.current_measured else "estimated")))
        return rows if self.tall_screen else [Content(" ").join([*rows, line(notation.speed_unit)])]

    def _tide(self, view: View) -> list[Content]:
        tide, notation = view.snapshot.tide, view.notation
        if tide is None:
            return []
        speed, toward = notation.speed(tide.speed_ms), notation.direction(tide.toward_deg)
        if not self.tall_screen:
            turn = "" if tide.turns_in_s is None else f", turns in {notation.brief(tide.turns_in_s)}"
            return [line("tide ", figure(f"{speed} {toward}", "estimated"), turn)]
        stream = figure(f"{speed} toward {toward}", "estimated")
        rows = [line("tide    ", stream, f" ±{notation.speed(tide.spread_ms)}")]
        if tide.turns_in_s is not None:
            then = "" if tide.next_toward_deg is None else f" to {notation.direction(tide.next_toward_deg)}"
            now = view.snapshot.time
            rows.append(line(f"  turns{then} {notation.time_ahead(now.timestamp() + tide.turns_in_s, now)}"))
        return [*rows, line(f"  learned from {tide.learned_h:.0f} h of drifting")]

    def _forecast(self, view: View) -> list[Content]:
        now = view.snapshot
        if now.lat is None or now.lon is None or not now.forecast:
            lacking = f": no {', no '.join(now.missing)}" if now.missing else " yet"
            return [line((f"No forecast{lacking}", "bold $missing"))]
        shown: tuple[int, ...] = (30, 60, 120, 180, 360, 720)[not self.tall_screen :]
        if self.brief:
            shown = (60, 180) if self.small_screen else (60, 120, 180)
        return [
            self._point(view, point, geo.offset_m(now.lat, now.lon, point.lat, point.lon))
            for point in now.forecast
            if point.minutes in shown
        ]

    def _point(self, view: View, point: ForecastPoint, run_m: complex) -> Content:
        notation = view.notation
        ahead = f"+{notation.duration(point.minutes * 60)}".ljust(
            4 if self.brief else 7 if self.tall_screen else 5
        )
        run = f"{notation.distance(abs(run_m)):>8} {notation.direction(geo.bearing_deg(run_m))}"
        last = notation.time(view.snapshot.time + timedelta(minutes=point.minutes))
        if self.size.width >= _WIDE and not self.brief:
            last += f" {notation.position(point.lat, point.lon, point.r90_m)}"
        return line(ahead, (run, FIGURE), f" ±{notation.distance(point.r90_m):<8} ", last)
