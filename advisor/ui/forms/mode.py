"""The officer's word on what she is doing."""

from advisor.ui.forms.form import Blank, Choice, Number
from advisor.ui.view import ANCHOR_QUESTION, View
from advisor.watch.orders import CABLE_M, SetMode

# Each step is its key, its words and its mode. A key never changes its meaning.
_Step = tuple[str, str, str]
_OUT = "o", "The sea anchor is out", "sea_anchor"
_HAULING = "h", "Hauling the anchor now", "hauling"
_GONE = "g", "It is gone, or already aboard", "drifting"
_BROUGHT_UP = "b", "Brought up: ground anchor or buoy", "stationary"
_ENGINE = "e", "No anchor: it is the engine", "underway"
_FREE = "f", "No anchor: she drifts free", "drifting"
_YES = "y", "Yes, the sea anchor is out", "sea_anchor"
_NO = "n", "No, it is the engine", "underway"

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
    return Blank((Choice("Mode", _MODES, standing), cable), SetMode, _BEFORE)


def anchor_form(view: View) -> Blank:
    note, steps = _next_steps(view)
    options = tuple((words, mode) for _, words, mode in steps)
    return Blank((Choice("Press", options, keys="".join(key for key, _, _ in steps)),), SetMode, note)


def _next_steps(view: View) -> tuple[str, tuple[_Step, ...]]:
    """Enter takes the first. That is never "aboard", which in mid-haul would teach the forecast wrongly."""
    now, vessel = view.snapshot, view.picture.vessel
    raised = {alert.id for alert in now.alerts}
    if now.hauling:
        still = "h", "Still hauling", "hauling"
        note = "No anchor alarm sounds while you haul. Hauling ends by itself, within an hour."
        return note, (still, _GONE, _OUT, _BROUGHT_UP)
    if "sea_anchor_not_holding" in raised:
        return "The sea anchor is not holding. What has happened?", (_HAULING, _GONE, _OUT)
    if "anchor_dragging" in raised:
        return "She seems to drag her anchor. What has happened?", (_HAULING, _GONE, _BROUGHT_UP)
    if ANCHOR_QUESTION in raised:
        return "She seems to ride to the sea anchor. Is it out?", (_YES, _NO, _HAULING, _FREE)
    if now.anchor_watch or (now.mode == "sea_anchor" and now.mode_set_by_officer):
        return _BEFORE, (_HAULING, _BROUGHT_UP if now.anchor_watch else _OUT)
    if now.mode == "sea_anchor":
        return _BEFORE, (_HAULING, _OUT, _ENGINE, _FREE)
    on_the_ground = now.mode == "stationary" or (vessel is not None and vessel.sea_anchor is None)
    anchors = (_BROUGHT_UP, _OUT) if on_the_ground else (_OUT, _BROUGHT_UP)
    return "Say which anchor is out, and an alarm sounds if it stops holding.", (*anchors, _HAULING)
