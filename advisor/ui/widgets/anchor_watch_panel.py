"""The watch on her ground anchor or mooring: whether it is armed, and how far she has dragged."""

from textual.content import Content

from advisor.ui.text import FIGURE, LOST, URGENT, figure, line
from advisor.ui.view import View
from advisor.ui.widgets.panel import ViewPanel


class AnchorWatchPanel(ViewPanel):
    BORDER_TITLE = "Anchor watch"

    def describe(self, view: View) -> list[Content]:
        now, watch = view.snapshot, view.snapshot.anchor_watch
        if view.is_dragging:
            rows = [line((" DRAGGING ", "$on-alarm on $alarm-band"))]
        elif watch is None:
            remedy = "It is off while you haul." if now.hauling else "Press a if she has brought up."
            rows = [line((" NOT ARMED ", "$paper on $band"), " no alarm if she drags"), line(remedy)]
        elif now.lat is None:
            rows = [line((" BLIND ", "$paper on $warning-band"), " ", ("no position to watch", URGENT))]
        else:
            rows = [line((" ARMED ", "$paper on $spread"), " ", ("sounds if she drags", FIGURE))]
        if watch:
            dragged = LOST if now.lat is None else figure(f"{watch.dragged_m:.0f} m")
            rows.append(line("dragged ", dragged, ", alarm at ", figure(f"{watch.limit_m:.0f} m")))
            if watch.cable_m:
                rows.append(line("cable ", figure(f"{watch.cable_m:.0f} m")))
            else:
                rows.append(line("Press m to enter the cable."))
        return rows
