"""Alerts for the wind, the load that it puts on the rode, and a change of drift."""

from collections import deque
from collections.abc import Iterator

from advisor.geo import bearing_deg
from advisor.units import KNOT_MS, compass, knots
from advisor.vessel.limits import Limits
from advisor.watch.alerts.board import Board, Finding
from advisor.watch.drift.doing import Doing
from advisor.watch.drift.prospect import Prospect
from advisor.watch.senses.sensed import Glance, Sensed
from advisor.watch.snapshot import AnchorAdvice, Priority

_EASED_SHARE = 0.85
# A minute's wind this far over the limit is a squall, and cannot wait for the mean to follow.
_SQUALL_SHARE = 1.25
_DRIFT_COMPARED_S = 1800.0
# Until then she is still bringing up, or losing her way.
_SETTLED_S = 900.0


def wind_findings(
    sensed: Sensed, doing: Doing, anchor: AnchorAdvice, board: Board, blind: dict[str, str]
) -> Iterator[Finding]:
    limits, mean_ms = sensed.vessel.limits, sensed.mean_wind_ms
    if mean_ms is None and anchor.load_fraction is None:
        blind["rode_overload"] = "wind reading"
    elif doing.mode == "sea_anchor":
        yield from _rode_findings(anchor, doing, limits, board)
    if mean_ms is None:
        blind["wind_high"] = "wind reading"
        return
    standing, minute_ms = board.active_priority("wind_high"), sensed.minute_speed_ms or 0.0
    high_ms = limits.wind_high_kn * KNOT_MS * (_EASED_SHARE if standing == "warning" else 1.0)
    if mean_ms >= high_ms or minute_ms >= _SQUALL_SHARE * high_ms:
        wind_ms = max(mean_ms, minute_ms)
        passed = "over" if wind_ms >= limits.wind_high_kn * KNOT_MS else "has been over"
        text = f"Wind {knots(wind_ms)}, {passed} the limit of {limits.wind_high_kn:.0f} kn"
        advice = "Secure the deck, and keep her head to sea with the anchor or the engine"
        yield Finding("wind_high", "warning", text, advice, delay_s=20.0, clear_delay_s=600.0)
    elif (
        anchor.too_much_beam_on
        and doing.mode == doing.seen == "drifting"
        and not (doing.failure and doing.failure.is_sure)
    ):
        advice = "Bring her bow up: see the sea-anchor advice"
        text = f"Lying beam-on in {anchor.too_much_beam_on}"
        yield Finding("wind_high", "caution", text, advice, delay_s=60.0, clear_delay_s=120.0)


def _rode_findings(anchor: AnchorAdvice, doing: Doing, limits: Limits, board: Board) -> Iterator[Finding]:
    load, standing = anchor.load_fraction or 0.0, board.active_priority("rode_overload")
    if load < limits.rode_load_percent / 100.0 * (_EASED_SHARE if standing else 1.0):
        return
    guessed = anchor.working_load_origin == "default"
    measured = anchor.rode_load_origin == "measured"
    source = "load cell" if measured else "model"
    text = f"Rode at {load:.0%} of its {'guessed ' if guessed else ''}limit, by the {source}"
    more = (anchor.pay_out_m or 0.0) > (anchor.rode_length_m or 0.0)
    pay_out = f"pay out to {anchor.pay_out_m:.0f} m" if more else "pay out any rode that is left"
    advice = f"Come slow ahead to ease it, {pay_out}, and keep everyone clear"
    grave = load >= 1.5 * (_EASED_SHARE if standing == "alarm" else 1.0)
    priority: Priority = ("alarm" if grave else "warning") if measured or doing.rides_surely else "caution"
    yield Finding("rode_overload", priority, text, advice, delay_s=20.0, clear_delay_s=600.0)


class DriftChangeWatch:
    """Sets the last ten minutes' drift against that of half an hour before."""

    def __init__(self, board: Board) -> None:
        self._board = board
        self._past: deque[tuple[float, complex]] = deque()

    def findings(
        self, glance: Glance, prospect: Prospect, limits: Limits, blind: dict[str, str]
    ) -> Iterator[Finding]:
        now, estimate, past = glance.at, prospect.estimate, self._past
        if glance.fix is None:
            blind["drift_changed"] = "position"
            return
        if estimate.measured_s < _SETTLED_S or estimate.lying is None:
            past.clear()
        if estimate.lying is None or (is_ms := estimate.reckoned_ms) is None:
            return
        past.append((now, is_ms))
        while len(past) > 1 and now - past[1][0] > _DRIFT_COMPARED_S:
            past.popleft()
        was_ms, eased = past[0][1], 0.7 if self._board.active_priority("drift_changed") else 1.0
        if abs(is_ms - was_ms) > limits.drift_change_kn * KNOT_MS * eased:
            text = f"Drift now {_flow(is_ms)}, was {_flow(was_ms)}"
            advice = "Look again at the gear and the sea room"
            yield Finding("drift_changed", "caution", text, advice, delay_s=30.0, clear_delay_s=300.0)


def _flow(toward_ms: complex) -> str:
    return f"{knots(abs(toward_ms), 1)} toward {compass(bearing_deg(toward_ms))}"
