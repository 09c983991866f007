"""Why an instrument that is talking gives no reading, in words for the officer."""

from devices import readings as r

# Long enough for a talker that speaks once a minute.
_RECENT_S = 70.0
_BY_READING: dict[type[r.Reading], str] = {
    r.Fix: "position",
    r.Heading: "heading",
    r.BowWind: "wind",
    r.CompassWind: "wind",
    r.Target: "radar",
}
# For a sentence that gave no reading at all.
_BY_KIND = {
    kind: instrument
    for instrument, kinds in {
        "position": "RMC GGA GLL GNS VDO",
        "heading": "HDT THS HDG HDM OSD GPatt HPR PASHR",
        "wind": "MWV MWD VWR VWT",
        "radar": "TTM TLL",
    }.items()
    for kind in kinds.split()
}
_WORDS = {
    "void": "is marked not valid",
    "empty": "has an empty field",
    "impossible": "has an impossible value",
    "cut short": "is cut short",
    "frozen": "does not change",
    "sudden zero": "has suddenly dropped to zero",
    "repeated": "does not change",
    "unknown unit": "has an unknown unit",
    "unknown datum": "is on an unknown datum; set the receiver to WGS 84",
    "variation unknown": "is magnetic, and the variation is unknown",
    "neither relative nor true": "does not say whether it is relative or true",
    "no heading": "is from the bow, and there is no heading",
}


class Refusals:
    def __init__(self) -> None:
        self._latest: dict[str, tuple[float, str, str]] = {}

    def note(self, reading: r.Reading, kind: str, reason: str, now: float) -> None:
        if instrument := _BY_READING.get(type(reading)) or _BY_KIND.get(kind):
            self._latest[instrument] = (now, kind, reason)

    def forgotten_at(self) -> list[float]:
        return [at + _RECENT_S for at, _, _ in self._latest.values()]

    def recent(self, now: float) -> dict[str, str]:
        if not self._latest:
            return {}
        return {
            instrument: f"{kind} is heard, but {_WORDS.get(reason, f'is refused ({reason})')}"
            for instrument, (at, kind, reason) in self._latest.items()
            if now - at < _RECENT_S
        }
