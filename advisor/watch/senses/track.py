"""Fixes to a track that can be trusted: wild ones are left out, and jumps never count as motion."""

from typing import NamedTuple

from advisor.geo import offset_m
from advisor.watch.senses.channel import Channel
from devices.dates import nearest_in_day
from devices.readings import Fix

_SCATTER_M = 25.0
_HARDEST_TURN_MS2 = 1.0
_UNKNOWN_SPEED_MS = 15.0
_JUMP_PERSISTS_S = 7.0
_JUMP_FIXES = 3
_SMOOTHING_S = 20.0
# After a longer silence she may have done anything, and her own motion outweighs any receiver's offset.
_LONG_SILENCE_S = 300.0
# A position that does not change by one digit while the speed says she has gone this far is frozen.
_FROZEN_M = 60.0
_SURELY_MOVING_MS = 0.25
_JUMP_REMEMBERED_S = 3600.0


class _Rival(NamedTuple):
    """The latest of some fixes that agree with each other but not with the track."""

    fix: Fix
    at: float
    # Since when, and how many, with no fix on the track between them.
    since: float
    fixes: int


class Track:
    def __init__(self) -> None:
        self.fixes: Channel[Fix] = Channel()
        # Every step she has really made, added up.
        self.run_m = 0j
        self.velocity_ms: complex | None = None
        # How long the velocity has been measured for, and her run in that time until it is first known.
        self._measured_s, self._first_run_m = 0.0, 0j
        self._switches = 0
        self._confirmed = False
        # How far the fix that ended a silence was from her reckoning, until the next bears it out.
        self.unproven_m = 0j
        # Each source's last fix, and since when it has stood still against its own speed.
        self._last_heard: dict[str, tuple[Fix, float]] = {}
        self._rival: _Rival | None = None
        self._doubts, self._doubted_since = 0, 0.0
        # The last jump that was believed, and when.
        self._jump_m, self._jumped_at = 0j, -1e18

    def hear(
        self, fix: Fix, key: str, now: float, reported_speed_ms: float | None, rank: int = 0
    ) -> str | None:
        """The reason, if the fix is turned away."""
        fixes = self.fixes
        heard = self._last_heard.get(key)
        if heard is None or fix.lat != heard[0].lat or fix.lon != heard[0].lon:
            if heard is None and len(self._last_heard) > 64:
                self._last_heard.clear()
            self._last_heard[key] = (fix, now)
        elif fix.time_of_day_s is not None and fix.time_of_day_s == heard[0].time_of_day_s:
            # A gateway may go on repeating a dead receiver's last fix, time and all.
            return "repeated" if now - fixes.at > 5.0 else None
        else:
            speed_ms = (reported_speed_ms if fix.speed_ms is None else fix.speed_ms) or 0.0
            self._last_heard[key] = (fix, heard[1] if speed_ms > _SURELY_MOVING_MS else now)
            if speed_ms > _SURELY_MOVING_MS and speed_ms * (now - heard[1]) > _FROZEN_M:
                return "frozen"
        if not fixes.choose(key, rank, now):
            return None
        last, elapsed_s = fixes.value, now - fixes.at
        if last is None:
            fixes.take(fix, now)
            return None
        step_m = offset_m(last.lat, last.lon, fix.lat, fix.lon)
        if fixes.switches != self._switches:
            self._switches = fixes.switches
            reachable = abs(step_m) < _UNKNOWN_SPEED_MS * elapsed_s
            self._jump(fix, now, step_m if elapsed_s > _LONG_SILENCE_S and reachable else None)
            return None
        if fix.speed_ms is not None and (reported_speed_ms is None or fix.speed_ms > reported_speed_ms):
            reported_speed_ms = fix.speed_ms
        if (
            not self._plausible(step_m, _between_s(last, fix, elapsed_s), reported_speed_ms)
            or (self._rival is not None and self._follows(self._rival, fix, step_m, now))
            or (now - self._jumped_at < _JUMP_REMEMBERED_S and self._jumps_back(step_m, elapsed_s))
        ):
            return self._doubt(fix, now, reported_speed_ms)
        self.unproven_m = 0j if fixes.fresh(now) else self._to_be_proved_m(step_m, elapsed_s)
        self.run_m += step_m
        self._measure(step_m, elapsed_s)
        self._confirmed, self._doubts, fixes.grace_s = True, 0, 0.0
        fixes.take(fix, now)
        return None

    def _to_be_proved_m(self, step_m: complex, elapsed_s: float) -> complex:
        chosen, miss_m = self.fixes.chosen, step_m - (self.velocity_ms or 0j) * elapsed_s
        # Between slow fixes, any step passes for motion.
        can_prove = not self.unproven_m and chosen is not None and chosen.pace_s() < _LONG_SILENCE_S
        return miss_m if can_prove and abs(miss_m) > _SCATTER_M else 0j

    def expect_step(self) -> None:
        """The next fix is on another footing, so the step to it is no motion."""
        self._switches = -1

    def _measure(self, step_m: complex, elapsed_s: float) -> None:
        self._measured_s += elapsed_s
        if self.velocity_ms is not None:
            # A plain mean at first, so that the scatter of the first two fixes does not linger.
            smoothing_s = self._measured_s if self._measured_s < _SMOOTHING_S else _SMOOTHING_S
            self.velocity_ms += (step_m - self.velocity_ms * elapsed_s) / (
                elapsed_s if elapsed_s > smoothing_s else smoothing_s
            )
        else:
            self._first_run_m += step_m
            if self._measured_s >= 0.9:
                self.velocity_ms = self._first_run_m / self._measured_s

    def _follows(self, rival: _Rival, fix: Fix, step_m: complex, now: float) -> bool:
        """Whether a fix carries on from the rival. Else a small jump would in time pass for motion."""
        if now - rival.at > self.fixes.stale_after_s():
            self._rival = None
            return False
        velocity_ms, elapsed_s = self.velocity_ms or 0j, now - rival.at
        miss_m = abs(offset_m(rival.fix.lat, rival.fix.lon, fix.lat, fix.lon) - velocity_ms * elapsed_s)
        return miss_m < 0.5 * abs(step_m - velocity_ms * (now - self.fixes.at))

    def _jumps_back(self, step_m: complex, elapsed_s: float) -> bool:
        """Between slow fixes, a return to the track that she jumped from would pass for motion."""
        miss_m = step_m - (self.velocity_ms or 0j) * elapsed_s
        return abs(miss_m) > _SCATTER_M > abs(miss_m + self._jump_m)

    def _plausible(self, step_m: complex, elapsed_s: float, reported_speed_ms: float | None) -> bool:
        if elapsed_s > _LONG_SILENCE_S:
            return abs(step_m) <= _UNKNOWN_SPEED_MS * elapsed_s
        if self.velocity_ms is None:
            speed_ms = _UNKNOWN_SPEED_MS if reported_speed_ms is None else reported_speed_ms + 2.0
            return abs(step_m) <= _SCATTER_M + speed_ms * elapsed_s
        miss_m = abs(step_m - self.velocity_ms * elapsed_s)
        if miss_m <= _SCATTER_M:
            return True
        # She may have turned right round, or got under way.
        speed_ms = abs(self.velocity_ms)
        change_ms = 0.5 + speed_ms + (speed_ms + 2.0 if reported_speed_ms is None else reported_speed_ms)
        return miss_m <= _SCATTER_M + min(change_ms, speed_ms + _HARDEST_TURN_MS2 * elapsed_s) * elapsed_s

    def _doubt(self, fix: Fix, now: float, reported_speed_ms: float | None) -> str | None:
        fixes, rival = self.fixes, self._rival
        since, count = now, 1
        if not self._doubts:
            self._doubted_since = now
        elif rival is not None:
            step_m, elapsed_s = offset_m(rival.fix.lat, rival.fix.lon, fix.lat, fix.lon), now - rival.at
            if abs(step_m) <= _SCATTER_M + 2.0 * _UNKNOWN_SPEED_MS * elapsed_s:
                since, count = rival.since, rival.fixes + 1
            persists = count >= _JUMP_FIXES and now - since >= _JUMP_PERSISTS_S
            # Two fixes that agree outweigh a first one that nothing has borne out.
            if persists or (count >= 2 and now > since and not self._confirmed):
                if self.velocity_ms is None and elapsed_s >= 0.9:
                    # Else the time spent in doubt would count as lying still.
                    self.velocity_ms, self._measured_s = step_m / elapsed_s, elapsed_s
                self._believe(fix, now)
                if not self._plausible(step_m, elapsed_s, reported_speed_ms):
                    # It was her speed that had changed, so find that afresh.
                    self.velocity_ms, self._measured_s, self._first_run_m = None, 0.0, 0j
                return None
        self._rival = _Rival(fix, now, since, count)
        self._doubts += 1
        if fixes.chosen is not None:
            fixes.grace_s = fixes.chosen.pace_s()
            if self._doubts >= _JUMP_FIXES and now - self._doubted_since >= _JUMP_PERSISTS_S:
                # A receiver that gives only scatter is as good as silent, and another may take over.
                fixes.chosen.at = fixes.at
        return "wild fix"

    def _believe(self, fix: Fix, now: float) -> None:
        last = self.fixes.value or fix
        step_m = offset_m(last.lat, last.lon, fix.lat, fix.lon)
        if abs(self.unproven_m + step_m) < abs(self.unproven_m):
            # It was the fix after the silence that was wild, so the step to it is taken back.
            self._jump(fix, now, step_m)
        else:
            self._jump_m, self._jumped_at = step_m - (self.velocity_ms or 0j) * (now - self.fixes.at), now
            self._jump(fix, now, None)

    def _jump(self, fix: Fix, now: float, step_m: complex | None) -> None:
        self.run_m += (self.velocity_ms or 0j) * (now - self.fixes.at) if step_m is None else step_m
        self._rival, self._doubts, self.fixes.grace_s, self.unproven_m = None, 0, 0.0, 0j
        self.fixes.take(fix, now)


def _between_s(last: Fix, fix: Fix, arrival_s: float) -> float:
    """Fixes that were held up arrive together, but were taken further apart."""
    if last.time_of_day_s is None or fix.time_of_day_s is None:
        return arrival_s
    taken_s = nearest_in_day(fix.time_of_day_s - last.time_of_day_s)
    return taken_s if arrival_s < taken_s < 130.0 else arrival_s
