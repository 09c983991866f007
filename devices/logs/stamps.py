"""The time of a line in a log: from what the logger put before it, or from the sentence itself."""

import re
from functools import lru_cache

from devices.dates import DAY_S, LAST_REAL_DAY, day_number
from devices.n2k.packets import fix_time
from devices.sentences.fields import calendar_day, time_of_day

_CLOCK = r"(?P<hour>\d\d?):(?P<minute>\d\d):(?P<second>\d\d(?:[.,]\d+)?)"
_ZONE = r"(?: ?(?P<zone>[+-]\d\d(?::?\d\d)?)(?!\d)| ?(?P<half>[AP]M))?"
_THEN = r'[T_:,;"\s-]+'
_FORMS = {
    "ISO time": rf"(?P<date>\d{{4}}[-/.]\d\d[-/.]\d\d){_THEN}{_CLOCK}{_ZONE}",
    "date and time": rf"(?P<date>\d\d?[-/.]\d\d?[-/.]\d{{4}}){_THEN}{_CLOCK}{_ZONE}",
    "day of the year": (
        rf"(?P<date>(?:\d{{4}}[-:,+/\s]|\d\d\+)(?:\d+\.\d+,)?\d{{1,3}}){_THEN}{_CLOCK}{_ZONE}"
    ),
    "compact time": (
        r"(?<![\d.:])(?P<date>20\d\d[01]\d[0-3]\d)[T_, -]?"
        rf"(?P<hour>[012]\d)(?P<minute>[0-5]\d)(?P<second>[0-6]\d(?:\.\d+)?)(?!\d){_ZONE}"
    ),
    "TAG block": r"[\\,]c:(?P<epoch>\d{9,16}(?:\.\d+)?)",
    "epoch time": r"(?<![\w.:])(?P<epoch>\d{9,19}(?:\.\d+)?)(?![\d:])",
    "time of day": rf"(?P<date>){_CLOCK}{_ZONE}",
}
_PATTERNS = {name: re.compile(pattern.encode()) for name, pattern in _FORMS.items()}
_DEVICE = re.compile(rb"[A-Za-z][\w-]*(?=[\s,;])")
_TIME_FIELD = {"RMC": 1, "GGA": 1, "GNS": 1, "ZDA": 1, "GLL": 5}


def prefix_form(prefix: bytes) -> str | None:
    return next((name for name, pattern in _PATTERNS.items() if pattern.search(prefix)), None)


def prefix_device(prefix: bytes) -> str:
    """The instrument's name, which some loggers write before the time."""
    match = _DEVICE.match(prefix)
    return match[0].decode() if match else ""


def prefix_time(prefix: bytes, form: str, near_epoch_s: float | None) -> float | None:
    """Seconds since 1970. Where a date can be read both ways, or is absent, `near_epoch_s` decides."""
    match = _PATTERNS[form].search(prefix)
    if match is None:
        return None
    if match.lastgroup == "epoch":
        epoch_s = float(match["epoch"])
        while epoch_s >= LAST_REAL_DAY * DAY_S:
            epoch_s /= 1000.0
        return epoch_s
    date, hour, minute, second, zone, half = match.groups()
    hours = int(hour) % 12 + (12 if half == b"PM" else 0) if half else int(hour)
    seconds = hours * 3600 + int(minute) * 60 + float(second.replace(b",", b"."))
    if zone:
        east_s = int(zone[1:3]) * 3600 + int(zone[3:].lstrip(b":") or 0) * 60
        seconds -= east_s if zone[:1] == b"+" else -east_s
    if not date:
        return seconds + (0.0 if near_epoch_s is None else round((near_epoch_s - seconds) / DAY_S) * DAY_S)
    days = _days(date, form)
    if len(days) == 2 and near_epoch_s is not None:
        return min(days, key=lambda day: abs(day * DAY_S + seconds - near_epoch_s)) * DAY_S + seconds
    return days[0] * DAY_S + seconds if days else None


@lru_cache(maxsize=8)
def _days(date: bytes, form: str) -> tuple[int, ...]:
    """Each day that the text can mean, the likelier first."""
    parts = [int(part) for part in re.findall(rb"\d+", date)]
    if form == "ISO time":
        days = [day_number(*parts)]
    elif form == "compact time":
        days = [day_number(int(date[:4]), int(date[4:6]), int(date[6:]))]
    elif form == "date and time":
        days = [day_number(parts[2], parts[0], parts[1]), day_number(parts[2], parts[1], parts[0])]
        if b"/" not in date:
            days.reverse()
    else:
        new_year = day_number(parts[0] + (2000 if parts[0] < 100 else 0), 1, 1)
        days = [new_year + parts[-1] - 1 if new_year is not None and 1 <= parts[-1] <= 366 else None]
    return tuple(day for day in days if day is not None and 0 <= day < LAST_REAL_DAY)


def sentence_time(sentence: str) -> float | None:
    """The time of day in a sentence, even a void one: it still shows that time is passing."""
    if sentence[0] == "\\":
        sentence = sentence.rpartition("\\")[2]
    if sentence[1:2] == "P":
        return fix_time(sentence)[1]
    if (field := _TIME_FIELD.get(sentence[3:6])) is None:
        return None
    fields = sentence.split(",", field + 1)
    return time_of_day(fields[field].partition("*")[0]) if len(fields) > field else None


def sentence_day(sentence: str) -> int | None:
    fields = sentence.rpartition("\\")[2].partition("*")[0].split(",")
    if fields[0][3:] == "RMC" and len(fields) > 9 and fields[2] == "A":
        return calendar_day(fields[9][:2], fields[9][2:4], fields[9][4:])
    if fields[0][3:] == "ZDA" and len(fields) > 4:
        return calendar_day(*fields[2:5])
    return fix_time(sentence.rpartition("\\")[2])[0]
