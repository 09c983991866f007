"""Strict readers for single fields, and the table of decoders.

pynmea2's own typed attributes read an empty latitude as 0 and let garbage through, so decoders take its
fields as text, by name, and convert them here.
"""

import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple

import pynmea2

from devices.dates import FIRST_REAL_DAY, LAST_REAL_DAY, day_number
from devices.readings import Reading

Decoder = Callable[..., Sequence[Reading]]


class UnusableError(Exception):
    """A sentence that gives no reading; the message is the reason it is counted under."""


class Layout(NamedTuple):
    decoder: Decoder
    places: tuple[int, ...]
    # With fewer fields than this the sentence was cut, and its last number may be too.
    least_fields: int


LAYOUTS: dict[str, Layout] = {}


def decodes(kind: str, names: str, least_fields: int) -> Callable[[Decoder], Decoder]:
    """Register a decoder, to be called with the fields that pynmea2 knows by these names."""

    def register(decoder: Decoder) -> Decoder:
        index = pynmea2.TalkerSentence.sentence_types[kind].name_to_idx
        LAYOUTS[kind] = Layout(decoder, tuple(index[name] for name in names.split()), least_fields)
        return decoder

    return register


def teach_pynmea2(kind: str, names: str) -> None:
    """Add a sentence type that pynmea2 lacks; its metaclass registers the class."""
    fields = tuple((name, name) for name in names.split())
    type(pynmea2.TalkerSentence)(kind, (pynmea2.TalkerSentence,), {"fields": fields})


def number(text: str, low: float, high: float) -> float:
    try:
        value = float(text)
    except ValueError:
        raise UnusableError("not a number" if text.strip() else "empty") from None
    # Written so that NaN fails too. Python would read "1_0" as ten.
    if not low <= value <= high or "_" in text:
        raise UnusableError("impossible")
    return value


def direction(text: str) -> float:
    return number(text, 0.0, 360.0) % 360.0


def signed(value: float, letter: str, positive: str, negative: str) -> float:
    if letter == positive or value == 0.0:
        return value
    if letter == negative:
        return -value
    raise UnusableError("no side")


def require_valid(status: str) -> None:
    """Older talkers leave the status out; only "A" or nothing passes."""
    if status and status != "A":
        raise UnusableError("void")


def first_speed(high_ms: float, *choices: tuple[str, float]) -> float:
    """The first filled of several fields that give one speed, each with its unit in m/s."""
    for text, unit_ms in choices:
        if text:
            return number(text, 0.0, high_ms / unit_ms) * unit_ms
    raise UnusableError("empty")


def position(lat: str, north_south: str, lon: str, east_west: str) -> tuple[float, float]:
    lat_degrees, lat_minutes = divmod(number(lat, 0.0, 9000.0), 100.0)
    lon_degrees, lon_minutes = divmod(number(lon, 0.0, 18000.0), 100.0)
    # Decimal degrees in these fields would read as a position near 0°N 0°E.
    if lat_minutes > 60.0 or lon_minutes > 60.0 or 0 <= lat.find(".") < 3:
        raise UnusableError("impossible")
    latitude, longitude = lat_degrees + lat_minutes / 60.0, lon_degrees + lon_minutes / 60.0
    if latitude < 1e-4 and longitude < 1e-4:
        raise UnusableError("position 0°N 0°E")
    return signed(latitude, north_south, "N", "S"), signed(longitude, east_west, "E", "W")


_MINUTES_S = {
    f"{hour:02}{minute:02}": 3600 * hour + 60 * minute for hour in range(24) for minute in range(60)
}
_SECONDS = re.compile(r"(?:[0-5][0-9]|60)(?:\.[0-9]*)?")


def time_of_day(text: str) -> float | None:
    minute_s, seconds = _MINUTES_S.get(text[:4]), _seconds(text[4:])
    return None if minute_s is None or seconds is None else minute_s + seconds


@lru_cache(maxsize=1024)
def _seconds(text: str) -> float | None:
    return float(text) if _SECONDS.fullmatch(text) else None


@lru_cache(maxsize=16)
def calendar_day(day: str, month: str, year: str) -> int | None:
    digits = day + month + year
    if not (day and month and len(year) in (2, 4) and digits.isascii() and digits.isdigit()):
        return None
    century = 0 if len(year) == 4 else 1900 if int(year) >= 70 else 2000
    days = day_number(century + int(year), int(month), int(day))
    return days if days is not None and FIRST_REAL_DAY <= days < LAST_REAL_DAY else None
