"""The time, power and fuel to steam back at each speed."""

from datetime import timedelta

from textual.content import Content

from advisor.ui.text import FIGURE, URGENT, Part, figure, line
from advisor.ui.view import View
from advisor.ui.widgets.handling_panels import HandlingPanel, sentences
from advisor.ui.widgets.table import table
from advisor.vessel.schema import Vessel

_HEADINGS = ("speed", "steer", "there", "~rpm", "~kW", "~litres")


class PassagePanel(HandlingPanel):
    BORDER_TITLE = "Steaming back"

    def answer(self, view: View, vessel: Vessel) -> list[Content]:
        # A screen that never shows this page is spared numpy's memory and the time to load it.
        from advisor.models.ueda.power.caveats import HEAVY_WEATHER, without_hint
        from advisor.models.ueda.power.model import FUEL_KG_PER_LITRE
        from advisor.watch.advice.passage import passage

        found, notation = passage(view.snapshot, vessel), view.notation
        self.assumptions = (*found.outside_tested_range, *found.assumptions)
        rows = sentences(view, (each for each in found.cautions if each == HEAVY_WEATHER), URGENT)
        if found.target and found.distance_m is not None and found.course_deg is not None:
            place = figure(notation.place(found.distance_m, found.course_deg))
            rows.append(line("to ", (view.words(found.target), "bold $gear"), " ", place))
        if found.slowest and found.deadline:
            speed = figure(notation.speed(found.slowest.speed_ms))
            rows.append(line("slowest for ", notation.time(found.deadline), " is ", speed))
        if problem := found.problem:
            rows += sentences(view, [problem[0].upper() + problem[1:]], URGENT if found.target else "")
        shown = [
            row
            for back, row in enumerate(reversed(found.rows))
            if self.tall_screen or back % 2 == 0 or row == found.slowest
        ]
        cells: list[tuple[Part, ...]] = [_HEADINGS]
        for row in reversed(shown):
            there = notation.time(view.snapshot.time + timedelta(seconds=row.time_s))
            if row.time_s >= 20 * 3600.0:
                there = notation.brief(row.time_s)  # a time of day could be taken for today's
            texts = (
                notation.speed(row.speed_ms) + "?" * row.extrapolated,
                notation.direction(row.heading_deg),
                "late" if row.in_time is False else there,
                f"{row.shaft_rpm:.0f}{'?' * (not found.rpm_known)}",
                f"{row.shaft_power_w / 1000:.0f}",
                f"{row.fuel_kg / FUEL_KG_PER_LITRE:.{int(row.fuel_kg < 8)}f}",
            )
            cells.append(tuple((text, FIGURE if row == found.slowest else "") for text in texts))
        rows += table(cells, self.size.width, spare=(1, 3)) if shown else []
        if shown and (not found.rpm_known or any(row.extrapolated for row in shown)):
            rows.append(line("? a guess, or extrapolated"))
        cautions = (without_hint(each) for each in found.cautions if each != HEAVY_WEATHER)
        return rows + sentences(view, cautions, "$warning")
