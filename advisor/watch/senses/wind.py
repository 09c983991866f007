"""True wind over the ground, from whichever wind sentence is best. Vectors point where it blows toward."""

from collections import deque
from dataclasses import dataclass

import msgspec

from advisor.geo import vector
from advisor.watch.senses.channel import Channel
from advisor.watch.senses.rivals import TOGETHER_S, Rivals
from devices.readings import BowWind, Talker

_MEAN_S = 60.0
_GUST_S = 600.0
# Sentences this close together belong to one burst, whatever their order.
_BURST_S = 3.0
# Half the slowest pace: no later heading is nearer to a reading than the one before it.
_SETTLES_S = 33.0
# No vane at sea keeps still for this long; and no wind of this speed drops to nothing within a minute.
_STUCK_S, _SEIZES_FROM_MS = 300.0, 5.0


class Motion(msgspec.Struct, frozen=True):
    """What turns an apparent wind to true, and when each part was measured."""

    heading_deg: float | None
    heading_at: float
    ground_ms: complex | None
    ground_at: float


@dataclass(slots=True)
class _Unsettled:
    wind: BowWind
    key: str
    rank: int
    at: float
    motion: Motion


def _leaps(speed_ms: float, last_ms: float) -> bool:
    """No gust doubles the wind in one reading and is gone by the next."""
    return speed_ms > 1.6 * last_ms + 10.0


def _dispute(other_ms: float, used_ms: float) -> str | None:
    """Only a stronger wind is worth a word: an anemometer that fails reads low."""
    if other_ms < 2.0 * used_ms + 3.0:
        return None
    return "Another anemometer reads over twice the wind shown: check both, and switch off the wrong one"


def _over_ground(wind: BowWind, motion: Motion) -> complex | None:
    heading_deg, ground_ms = motion.heading_deg, motion.ground_ms
    if heading_deg is None:
        return None
    toward_ms = -vector(wind.speed_ms, heading_deg + wind.from_bow_deg)
    if not wind.apparent:
        return toward_ms
    return None if ground_ms is None else toward_ms + ground_ms


class Wind:
    def __init__(self, vane_offset_deg: float) -> None:
        self.true: Channel[complex] = Channel()
        # What the masthead says, which needs neither compass nor position.
        self.felt: Channel[BowWind] = Channel()
        self.rivals = Rivals()
        self._vane_offset_deg = vane_offset_deg
        self._recent: deque[tuple[float, complex]] = deque(maxlen=1500)
        self._peaks: deque[tuple[float, float]] = deque(maxlen=64)
        self._sum_ms, self._count = 0j, 0
        self._doubted = self._doubted_true = False
        # A reading that was turned to true with an old heading or speed, or none; newer may be about to come.
        self.unsettled: _Unsettled | None = None
        self._latest_key = ""
        self._vane_moved_s, self._is_seized = 0.0, False

    def hear_from_bow(self, wind: BowWind, talker: Talker, now: float, motion: Motion) -> str | None:
        """The reason, if the reading is turned away."""
        key, rank = (talker.key, talker.rank) if wind.apparent else (talker.key + "T", 4 + talker.rank)
        if self._vane_offset_deg:
            wind = BowWind(wind.speed_ms, (wind.from_bow_deg + self._vane_offset_deg) % 360.0, wind.apparent)
        if self.felt.choose(key, rank, now):
            last = self.felt.value
            self._doubted = last is not None and not self._doubted and _leaps(wind.speed_ms, last.speed_ms)
            if self._doubted:
                return "spike"
            self._is_seized = not wind.speed_ms and (self._is_seized or self._should_be_felt(now, motion))
            if self._is_seized:
                return "sudden zero"
            if last is None or wind.from_bow_deg != last.from_bow_deg:
                self._vane_moved_s = now
            self.felt.take(wind, now)
            settled = now - motion.heading_at <= _BURST_S and now - motion.ground_at <= _BURST_S
            self.unsettled = None if settled else _Unsettled(wind, key, rank, now, motion)
        elif (
            (used := self.felt.value) and used.apparent == wind.apparent and now - self.felt.at <= TOGETHER_S
        ):
            self.rivals.hear(key, _dispute(wind.speed_ms, used.speed_ms), now)
        toward_ms = _over_ground(wind, motion)
        if toward_ms is not None:
            self.hear_true(toward_ms, key, rank, now)
        return None

    def _should_be_felt(self, now: float, motion: Motion) -> bool:
        mean_ms = self.minute_mean(now)
        return mean_ms is not None and abs(mean_ms) - abs(motion.ground_ms or 0j) > _SEIZES_FROM_MS

    def vane_is_stuck(self, now: float) -> bool:
        return self.felt.fresh(now) is not None and now - self._vane_moved_s > _STUCK_S

    def settle(self, now: float, latest: Motion) -> None:
        """Work the last reading out again, with a heading or a speed that was measured nearer to it."""
        unsettled = self.unsettled
        if unsettled is None or now - unsettled.at > _SETTLES_S:
            self.unsettled = None
            return
        key, rank, at, motion = unsettled.key, unsettled.rank, unsettled.at, unsettled.motion
        if latest.heading_deg is not None and abs(latest.heading_at - at) <= abs(motion.heading_at - at):
            motion = msgspec.structs.replace(
                motion, heading_deg=latest.heading_deg, heading_at=latest.heading_at
            )
        if latest.ground_ms is not None and (
            motion.ground_ms is None or abs(latest.ground_at - at) <= abs(motion.ground_at - at)
        ):
            motion = msgspec.structs.replace(motion, ground_ms=latest.ground_ms, ground_at=latest.ground_at)
        if motion == unsettled.motion:
            return
        unsettled.motion = motion
        toward_ms = _over_ground(unsettled.wind, motion)
        if toward_ms is None:
            return
        if self._latest_key == key and self.true.at == at:
            if self._count:
                self._sum_ms += toward_ms - self._recent[-1][1]
            self._recent[-1] = (at, toward_ms)
            self.true.take(toward_ms, at)
        else:
            self.hear_true(toward_ms, key, rank, max(at, self.true.at))

    def hear_from_north(self, toward_ms: complex, key: str, rank: int, now: float) -> str | None:
        """The reason, if the reading is turned away."""
        last = self.true.value
        if last is not None and key == self._latest_key:
            self._doubted_true = not self._doubted_true and _leaps(abs(toward_ms), abs(last))
            if self._doubted_true:
                return "spike"
        self.hear_true(toward_ms, key, rank, now)
        return None

    def hear_true(self, toward_ms: complex, key: str, rank: int, now: float) -> None:
        if not self.true.offer(key, rank, toward_ms, now):
            return
        recent, peaks = self._recent, self._peaks
        if recent:
            # Each peak is lower than the one before it, so the first that is still young is the gust.
            # The latest reading joins them only now, as until now it might have been worked out again.
            at, last_ms = recent[-1]
            speed_ms = abs(last_ms)
            while peaks and peaks[-1][1] <= speed_ms:
                peaks.pop()
            if len(peaks) < 64:
                peaks.append((at, speed_ms))
            while at - peaks[0][0] > _GUST_S:
                peaks.popleft()
        if key != self._latest_key:
            self._latest_key = key
            recent.clear()
            self._sum_ms, self._count = 0j, 0
        recent.append((now, toward_ms))
        while now - recent[0][0] >= _MEAN_S:
            recent.popleft()
        self._sum_ms += toward_ms
        self._count += 1

    def minute_mean(self, now: float) -> complex | None:
        latest = self.true.fresh(now)
        if latest is None:
            return None
        winds = [wind for at, wind in self._recent if now - at < _MEAN_S]
        return sum(winds) / len(winds) if winds else latest

    def speed_ms(self, now: float) -> float | None:
        """The true wind's; or, with no compass or position to find that, the masthead's own."""
        mean_ms = self.minute_mean(now)
        if mean_ms is not None:
            return abs(mean_ms)
        felt = self.felt.fresh(now)
        return None if felt is None else felt.speed_ms

    def gust_ms(self, now: float) -> float | None:
        latest = self.true.fresh(now)
        if latest is None:
            return None
        return max(abs(latest), next((speed_ms for at, speed_ms in self._peaks if now - at <= _GUST_S), 0.0))

    def take_mean(self, now: float) -> complex | None:
        """The mean since this was last asked."""
        mean_ms = self._sum_ms / self._count if self._count else self.true.fresh(now)
        self._sum_ms, self._count = 0j, 0
        return mean_ms

    def is_heard(self, now: float) -> bool:
        return self.felt.fresh(now) is not None or self.true.fresh(now) is not None
