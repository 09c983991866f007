"""One framed sentence to its readings."""

from collections.abc import Mapping, Sequence
from functools import lru_cache

from devices.compose import TALKER
from devices.readings import Dropped, Quantity, Reading
from devices.sentences import navigation, ship, targets, weather  # noqa: F401 - they fill LAYOUTS
from devices.sentences.fields import LAYOUTS, UnusableError
from devices.sentences.makers import MAKERS, decode_makers
from devices.sentences.packed import PACKED
from devices.sentences.transducers import decode_xdr

# These carry one slow figure, so the very same line comes again and again.
_REPETITIVE = frozenset(("HDT", "THS", "HDG", "HDM", "ROT", "RSA", "RPM", "DPT", "MTA", "MMB"))
_PADDING = [""] * 20
_CUT_SHORT = (Dropped("cut short"),)
_NO_NAMES: Mapping[str, Quantity] = {}
# A maker's sentence is known by its name, and by the letters that stand where a standard one has its type.
_USED = {
    *LAYOUTS,
    *PACKED,
    "XDR",
    "TLB",
    *(name for start, (kind, _) in MAKERS.items() for name in (kind, start[3:6])),
}


def is_used(kind: str) -> bool:
    return kind in _USED


def decode(sentence: str, xdr_names: Mapping[str, Quantity] = _NO_NAMES) -> Sequence[Reading]:
    """Never raises. Gives nothing for a type that is not used, and `Dropped` for each bad value.

    The framer has already checked the checksum.
    """
    kind = sentence[3:6]
    if kind in _REPETITIVE and len(sentence) < 40:
        return _decode_again(sentence)
    return _decode(sentence, kind, xdr_names)


@lru_cache(maxsize=4096)
def _decode_again(sentence: str) -> Sequence[Reading]:
    return tuple(_decode(sentence, sentence[3:6], _NO_NAMES))


def _decode(sentence: str, kind: str, xdr_names: Mapping[str, Quantity]) -> Sequence[Reading]:
    # "$P" opens a maker's own sentence: Garmin's PGRMC is not an RMC.
    if sentence[1:2] == "P":
        return decode_makers(sentence)
    if kind not in _USED or sentence[6:7] != ",":
        return ()
    # A recording of the ship's network may hold our own output, which is no measurement.
    if sentence[1:3] == TALKER:
        return ()
    # The framer has done all that `pynmea2.parse` would, which takes twenty times as long as this.
    fields = sentence[7:].partition("*")[0].split(",")
    try:
        if kind in PACKED:
            unpack, least_fields = PACKED[kind]
            return unpack(fields) if len(fields) >= least_fields else _CUT_SHORT
        if sentence[0] != "$":
            return (Dropped("malformed"),)
        if layout := LAYOUTS.get(kind):
            decoder, pick, least_fields = layout
            return decoder(*pick(fields + _PADDING)) if len(fields) >= least_fields else _CUT_SHORT
        if kind == "XDR":
            return decode_xdr(sentence[1:3], fields, xdr_names)
        return targets.labels(fields) if kind == "TLB" else ()
    except UnusableError as error:
        return (Dropped(str(error)),)
