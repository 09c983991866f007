"""The weather that the forecast rests on, the other choice of anchor, and how it last did."""

from datetime import datetime

from textual.content import Content

from advisor import geo
from advisor.ui import grib_words
from advisor.ui.text import Part, figure, line
from advisor.ui.view import View
from advisor.ui.widgets.panel import ViewPanel

_COMPARED_MINUTES = 180


class OutlookPanel(ViewPanel):
    BORDER_TITLE = "Forecast"

    def describe(self, view: View) -> list[Content]:
        now, notation = view.snapshot, view.notation
        rows = self._sources(view)
        other = next((each for each in now.alternative_forecast if each.minutes == _COMPARED_MINUTES), None)
        if other and now.lat is not None and now.lon is not None:
            run_m = geo.offset_m(now.lat, now.lon, other.lat, other.lon)
            rows.append(
                line(
                    ("x", "$assumed"),
                    " without anchor" if now.forecast_on_anchor else " with anchor",
                    f" +{notation.duration(60 * other.minutes)} ",
                    figure(f"{notation.distance(abs(run_m))} {notation.direction(geo.bearing_deg(run_m))}"),
                )
            )
        check = now.last_hour
        if check:
            verdict = "" if check.miss_m <= check.r90_m else (" OUTSIDE ±", "bold $warning")
            row = line("last hour missed by ", figure(notation.distance(check.miss_m)), verdict)
            longer = line(row, ", DR by ", figure(notation.distance(check.dead_reckoning_miss_m)))
            rows.append(longer if longer.cell_length <= self.size.width else row)
        return rows + self._as_it_turned_out(view)

    def _sources(self, view: View) -> list[Content]:
        now, notation, rows = view.snapshot, view.notation, []
        grib = now.grib

        def until(time: datetime) -> Part:
            return line("until ", figure(f"{notation.date(time)} {notation.time(time)}"))

        if now.wind_forecast_until and not (grib and grib.wind):
            rows.append(line("entered wind " if grib else "wind forecast ", until(now.wind_forecast_until)))
        elif now.forecast and not now.wind_forecast_until:
            rows.append(line("no wind forecast: ", figure("wind as now", "estimated")))
        if grib is None:
            return rows
        if parts := grib_words.parts_in_use(grib):
            oldest = max(parts.values(), key=lambda part: part.age_s)
            ends = min(part.until for part in parts.values())
            rows.append(line("GRIB ", figure(grib_words.age(oldest)), ", ", until(ends)))
            rows.append(line(f"GRIB gives {', '.join(parts)}"))
        if grib.gap:
            rows.append(line((f"GRIB {grib_words.GAPS[grib.gap]}", "bold $warning")))
        elif grib_words.current_is_doubted(grib):
            rows.append(line((f"GRIB current {grib_words.CURRENT_DOUBTED}", "$assumed")))
        return rows

    def _as_it_turned_out(self, view: View) -> list[Content]:
        followed = {minutes: place for minutes, *place in view.playback.followed} if view.playback else {}
        row = opening = line(("r", "$followed"), " real miss")
        for point in view.snapshot.forecast if view.snapshot.mode in ("drifting", "sea_anchor") else ():
            if point.minutes in (60, 180, 360) and (place := followed.get(point.minutes)):
                miss_m = abs(geo.offset_m(point.lat, point.lon, *place))
                verdict = "" if miss_m <= point.r90_m else (" OUTSIDE ±", "bold $warning")
                longer = line(
                    row, f" +{point.minutes // 60} h ", figure(view.notation.distance(miss_m)), verdict
                )
                row = longer if longer.cell_length <= self.size.width else row
        return [] if row is opening else [row]
