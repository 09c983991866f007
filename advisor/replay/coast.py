"""The coastline of a replay, cut again as she travels."""

from pathlib import Path

from advisor.files.coast.windows import Coastline
from advisor.files.reach import Reach
from advisor.watch.orders import SetCoast
from advisor.watch.watch import Watch


class ReplayedCoast:
    """Making one refuses a bad file at once."""

    def __init__(self, better: Path | None = None) -> None:
        self._coastline = Coastline(better and better.expanduser())
        # A logbook has its own coastline, unless another is asked for.
        self.overrules_logbook = better is not None
        self._watch: Watch | None = None
        self._reach: Reach | None = None

    def news(self, watch: Watch) -> SetCoast | None:
        """The order that this watch now needs, if any."""
        fix = watch.instruments.track.fixes.value
        if watch is not self._watch:
            self._watch, self._reach = watch, None
            if fix is None:
                return self._coastline.unplaced()
        if fix is None or (reach := Coastline.reach(fix.lat, fix.lon, self._reach)) is self._reach:
            return None
        self._reach = reach
        return self._coastline.cut(reach)
