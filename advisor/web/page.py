"""The page, and the parts of it that change. Every word is set here; the script only swaps the parts."""

from collections.abc import Iterator
from functools import cache
from importlib.resources import files
from xml.etree.ElementTree import Element

from advisor.geo import bearing_deg, offset_m
from advisor.svg.markup import facts_list, head, html, source_hash, style_sheet, tag
from advisor.ui.doing import ACTIONS, doing
from advisor.ui.sea_room import obstacles
from advisor.units import compass, duration, knots, miles, nonzero_duration, position
from advisor.watch.frames import Frame, Picture
from advisor.watch.snapshot import Alert, Snapshot, is_dangerous, ship_label
from advisor.web.chart import chart

_HOURS, _USUAL_HOURS = ("1", "3", "12"), "3"
_Row = tuple[str, str]
# The view of the latest frame, for each choice of hours. Many phones then cost no more than one.
_views: dict[str, tuple[Frame, dict[str, object]]] = {}


@cache
def _sources() -> tuple[str, str]:
    return style_sheet(files(__package__) / "page.css"), (files(__package__) / "page.js").read_text("utf-8")


@cache
def security_policy() -> str:
    style, script = map(source_hash, _sources())
    return (
        f"default-src 'none'; style-src {style}; script-src {script}; connect-src 'self'; img-src data:; "
        "base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    )


def view(frame: Frame, hours: str) -> dict[str, object]:
    hours = hours if hours in _HOURS else _USUAL_HOURS
    made = _views.get(hours)
    if made is None or made[0] is not frame:
        is_held = frame.playback is not None and frame.playback.is_held
        parts = {name: "".join(map(html, part)) for name, part in _parts(frame, int(hours)).items()}
        made = _views[hours] = (
            frame,
            {"parts": parts, "sounding": None if is_held else frame.snapshot.sounding},
        )
    return made[1]


@cache
def empty_page() -> bytes:
    """The script fills its parts, so that no figure stands on a page that cannot change."""
    style, source = _sources()
    script = tag("script")
    script.text = source
    top = head("Drift advisor", style)
    top.append(tag("link", rel="icon", href="data:,"))
    document = tag("html", "", top, tag("body", "", *_fixed_parts(), script), lang="en")
    return f"<!DOCTYPE html>\n{html(document)}".encode()


def _fixed_parts() -> Iterator[Element]:
    def button(name: str, words: str, **more: str) -> Element:
        return tag("button", "", words, id=name, type="button", **more)

    yield tag("noscript", "missing", "This page needs JavaScript. It shows nothing without it.")
    yield tag("header", id="header")
    yield tag(
        "div",
        "alert alarm",
        tag("p", "", tag("b", "", "NO DATA"), " The link to the watch is lost. Go to the bridge."),
        button("quiet", "Quiet this phone"),
        id="dead",
        role="alert",
        hidden="",
    )
    yield tag("div", id="alerts")
    yield button("sound", "This phone is silent. Tap here to turn its sound on.")
    yield tag("p", "missing", id="message", role="status")
    spans = (tag("button", "", f"{hours} h", type="button", data_hours=hours) for hours in _HOURS)
    yield tag(
        "main",
        "",
        tag("section", "", tag("figure", id="chart"), tag("nav", "", *spans, button("night", "Night"))),
        tag("section", id="figures"),
    )
    yield tag(
        "form",
        "",
        tag(
            "label",
            "",
            "To answer alerts here, press y on the bridge screen, and type its code.",
            for_="code",
        ),
        tag("input", id="code", inputmode="numeric", autocomplete="off", maxlength="10"),
        tag("button", "", "Pair"),
        id="pair",
        hidden="",
    )
    yield tag(
        "footer", "", "A locked phone stays silent. The buzzer is the alarm. The coastline is not a chart."
    )


def _parts(frame: Frame, hours: int) -> dict[str, list[Element]]:
    now = frame.snapshot
    mode = "hauling, " * now.hauling + doing(now).words
    where = "position lost" if now.lat is None or now.lon is None else position(now.lat, now.lon)
    alerts = [*map(_alert, now.alerts), *(_alert(each, is_over=True) for each in now.rectified_alerts)]
    if now.sounding:
        alerts.append(tag("button", "order", "Silence for 30 seconds", type="button", data_order="silence"))
    return {
        "header": [
            tag("h1", "", now.vessel),
            tag("b", "mode", mode.upper() + " (REPLAY)" * (frame.playback is not None)),
            tag("p", "", f"{where}, {now.time:%H:%M:%S} UTC"),
        ],
        "alerts": alerts or [tag("p", "calm", "No alerts")],
        "chart": [chart(now, frame.picture or Picture(trail=()), hours)],
        "figures": [
            tag("h2", "", "If she stopped now" if now.mode == "underway" else "Drift"),
            tag("p", "large", _drift(now)),
            facts_list([*_ahead(now), ("Wind", _wind(now)), *_around(now)]),
            tag("h2", "", "Sea anchor"),
            tag("p", "", tag("b", "", ACTIONS[now.sea_anchor.action]), f" {now.sea_anchor.reason}"),
        ],
    }


def _alert(alert: Alert, *, is_over: bool = False) -> Element:
    order = {"data_order": "acknowledge", "data_key": alert.key, "data_priority": alert.priority}
    return tag(
        "div",
        f"alert {'over' if is_over else alert.priority}" + " seen" * alert.acknowledged,
        tag("p", "", tag("b", "", alert.priority.upper() + " OVER" * is_over), f" {alert.text}"),
        tag("p", "advice", "It ended before it was acknowledged." if is_over else alert.advice),
        None if alert.acknowledged else tag("button", "order", "Acknowledge", type="button", **order),
    )


def _drift(now: Snapshot) -> str:
    if now.drift is None or now.mode == "stationary":
        return "She is made fast" if now.drift else "Not known"
    about = "" if now.drift.origin == "measured" else "About "
    return f"{about}{knots(now.drift.speed_ms, 1)} toward {compass(now.drift.toward_deg)}"


def _wind(now: Snapshot) -> str:
    if now.true_wind_speed_ms is None or now.true_wind_from_deg is None:
        return "Not known"
    return f"{knots(now.true_wind_speed_ms)} from {compass(now.true_wind_from_deg)}"


def _ahead(now: Snapshot) -> Iterator[_Row]:
    for point in now.forecast if now.mode != "stationary" else ():
        if point.minutes in (60, 180) and now.lat is not None and now.lon is not None:
            run_m = offset_m(now.lat, now.lon, point.lat, point.lon)
            words = f"{miles(abs(run_m))} at {compass(bearing_deg(run_m))}, ±{miles(point.r90_m)}"
            yield f"In {duration(60 * point.minutes)}", words


def _place(range_m: float | None, bearing: float | None, verb: str, in_s: float | None) -> str:
    where = "Not placed" if range_m is None or bearing is None else f"{miles(range_m)} at {compass(bearing)}"
    if in_s is None:
        return where
    when = f"in {nonzero_duration(in_s)}" if in_s else "now"
    return f"{where}; {verb} {when}"


def _around(now: Snapshot) -> Iterator[_Row]:
    for ship in [each for each in now.traffic if is_dangerous(each)][:3]:
        threat = (f"passes {miles(ship.closest_m)} off", ship.closest_in_s)
        verb, in_s = threat if ship.too_close else ("crosses the net", ship.crosses_in_s)
        yield ship_label(ship) + " (lost)" * ship.lost, _place(ship.range_m, ship.bearing_deg, verb, in_s)
    if coast := now.coast:
        yield "Land", _place(coast.range_m, coast.bearing_deg, "too near", coast.too_near_in_s)
    elif now.coastline is None:
        yield "Land", "Not watched: there is no coastline"
    for zone in now.zones[:2]:
        yield zone.name, _place(zone.range_m, zone.bearing_deg, "reached", zone.reached_in_s)
    for each in obstacles(now)[:2]:
        near_in_s = each.approach.near_in_s if each.approach else None
        yield each.name, _place(each.range_m, each.bearing_deg, "too close", near_in_s)
    if watch := now.anchor_watch:
        dragged = f"Dragged {watch.dragged_m:.0f} m; the alarm is at {watch.limit_m:.0f} m"
        yield "Anchor", "Not watched: the position is lost" if now.lat is None else dragged
