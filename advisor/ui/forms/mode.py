"""The officer's word on what she is doing."""

from collections.abc import Callable

from advisor.ui.forms.form import Blank, Choice, Number
from advisor.ui.view import ANCHOR_QUESTION, View
from advisor.watch.orders import CABLE_M, SetMode

# Each step is its keys, its words and its mode. A key never changes its meaning.
_Step = tuple[str, str, str]
_OUT = "o", "The sea anchor is out", "sea_anchor"
_HAULING = "h", "Hauling the anchor now", "hauling"
_GONE = "g", "It is gone, or already aboard", "drifting"
_BROUGHT_UP = "b", "Brought up: ground anchor or buoy", "stationary"
_ENGINE = "e", "No anchor: it is the engine", "underway"
_FREE = "fg", "No anchor: she drifts free", "drifting"
_YES = "yo", "Yes, the sea anchor is out", "sea_anchor"
_NO = "n", "No, it is the engine", "underway"
# For each alert: what it means, and the step that starts the watch on that anchor afresh.
_FAILURES: dict[str, tuple[str, _Step]] = {
    "sea_anchor_not_holding": (
        "The sea anchor is not holding.",
        ("o", "It holds, or is streamed again", "sea_anchor"),
    ),
    "anchor_dragging": ("She seems to drag her anchor.", ("b", "She has brought up again", "stationary")),
}

_MODES = (
    ("Tell from the instruments", None),
    ("Under way, or holding station", "underway"),
    ("Drifting, with no anchor out", "drifting"),
    *((words, mode) for _, words, mode in (_OUT, _HAULING, _BROUGHT_UP)),
)
_BEFORE = "Enter hauling BEFORE the work starts. It ends by itself."


def mode_form(view: View) -> Blank:
    now = view.snapshot
    standing = "hauling" if now.hauling else now.mode if now.mode_set_by_officer else None
    cable = Number(
        "Cable out",
        "m",
        *CABLE_M,
        now.anchor_watch.cable_m if now.anchor_watch else None,
        hint="With it, a drag is called sooner. Leave it empty if you are not sure.",
        when=lambda mode: mode == "stationary",
    )
    return Blank(
        (Choice("Mode", _MODES, standing), cable), SetMode, _BEFORE, is_overtaken=_has_failed_since(view)
    )


def anchor_form(view: View) -> Blank:
    note, steps = _next_steps(view)
    # Those that the guide gives always work, whatever the watch believes.
    keys = "".join(key for key, _, _ in steps)
    steps += tuple(step for step in (_OUT, _BROUGHT_UP, _HAULING, _GONE) if step[0] not in keys)
    options = tuple((words, mode) for _, words, mode in steps)
    choice = Choice("Press", options, keys=tuple(key for key, _, _ in steps))
    return Blank((choice,), SetMode, note, is_overtaken=_has_failed_since(view))


def _has_failed_since(opened: View) -> Callable[[View], bool]:
    """Any word on the anchors ends their alarms, so it must be given in the knowledge of them."""

    def failures(view: View) -> set[str]:
        return {each.id for each in view.snapshot.alerts if each.priority != "caution"} & set(_FAILURES)

    return lambda latest: bool(failures(latest) - failures(opened))


def _next_steps(view: View) -> tuple[str, tuple[_Step, ...]]:
    """Enter takes the first. That is never "aboard", which in mid-haul would teach the forecast wrongly."""
    now, vessel = view.snapshot, view.picture.vessel
    raised = {alert.id for alert in now.alerts}
    if now.hauling:
        still = "h", "Still hauling", "hauling"
        note = "No anchor alarm sounds while you haul. Hauling ends by itself, within an hour."
        return note, (still, _GONE)
    for alert, (what, again) in _FAILURES.items():
        if alert in raised:
            return f"{what} What has happened?", (_HAULING, _GONE, again)
    if ANCHOR_QUESTION in raised:
        return "She seems to ride to the sea anchor. Is it out?", (_YES, _NO, _FREE)
    if now.anchor_watch or (now.mode == "sea_anchor" and now.mode_set_by_officer):
        return _BEFORE, (_HAULING, _BROUGHT_UP if now.anchor_watch else _OUT)
    if now.mode == "sea_anchor":
        return _BEFORE, (_HAULING, _OUT, _ENGINE, _FREE)
    on_the_ground = now.mode == "stationary" or (vessel is not None and vessel.sea_anchor is None)
    first = _BROUGHT_UP if on_the_ground else _OUT
    return "Say which anchor is out, and an alarm sounds if it stops holding.", (first,)
