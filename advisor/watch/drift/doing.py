"""What she is doing, and how surely, as the later stages are told it."""

from typing import Literal, NamedTuple

import msgspec

from advisor.watch.orders import Word
from advisor.watch.snapshot import STOPPED, AnchorWatch, Mode, ModeChances

# The alarms of a drift sound from this chance that she is adrift.
_REASONABLY_LIKELY = 0.15


class Failure(NamedTuple):
    """An anchor has stopped holding. This stands until she lies to it again, steams, or gets an order."""

    anchor: Literal["sea_anchor", "stationary"]
    # False when she may only have seemed to lie to it.
    is_sure: bool


class Doing(msgspec.Struct, frozen=True):
    mode: Mode
    since_s: float
    # By the instruments, whatever the officer has said.
    seen: Mode
    chances: ModeChances
    word: Word | None
    failure: Failure | None
    anchor_watch: AnchorWatch | None
    # A sea anchor that is said to be out has yet to bring her head to wind.
    bringing_up: bool
    # She has plainly steamed ever since that was said.
    steams_on: bool
    # The officer has said that it is out, or she has plainly ridden to it for a good while.
    rides_surely: bool
    # Over the ground, since her last manoeuvre, for up to ten minutes.
    steady_ms: complex
    # A fair current could be all the way that she has, or a foul one all that holds her still.
    drift_fits: bool
    # The sea anchor has lately failed, and she has not ridden to it since.
    canopy_is_doubted: bool

    @property
    def set_by_officer(self) -> bool:
        return self.word == self.mode

    @property
    def probability(self) -> float | None:
        return None if self.mode == "unknown" else chance_of(self.mode, self.chances)

    @property
    def may_be_adrift(self) -> bool:
        """Not while the mode is first being worked out: she may as well be steaming or at her berth."""
        likely = self.chances.drifting + self.chances.sea_anchor >= _REASONABLY_LIKELY
        return self.mode in STOPPED or self.drift_fits or (likely and self.seen != "unknown")

    @property
    def is_surely_fast(self) -> bool:
        return self.mode == "stationary" and not self.may_be_adrift

    @property
    def has_way_on(self) -> bool:
        return self.mode == "underway" and not self.may_be_adrift

    @property
    def way_is_doubtful(self) -> bool:
        """She is taken to be under way, but a current may be carrying her with nobody awake."""
        return self.mode == "underway" and self.may_be_adrift

    @property
    def lies_as(self) -> Mode:
        """The mode. But she drifts free while the rode pays out, and may do so until the mode is known."""
        may_drift = self.mode == "unknown" and self.chances.underway < 0.5
        return "drifting" if may_drift or self.bringing_up else self.mode

    @property
    def teaches(self) -> bool:
        """Whether her track is believed to show her drift, as she is said to lie."""
        is_likely = self.probability is None or self.probability > 0.5
        return is_likely and self.word != "hauling" and not self.steams_on


def chance_of(mode: Mode, chances: ModeChances) -> float:
    return chances.underway + chances.holding_station if mode == "underway" else getattr(chances, mode, 0.0)
