"""One framed sentence to its readings."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache, lru_cache
from operator import itemgetter

from devices.compose import TALKER
from devices.readings import Dropped, Quantity, Reading
from devices.sentences import navigation, ship, targets, weather  # noqa: F401 - they fill LAYOUTS
from devices.sentences.fields import LAYOUTS, Decoder, UnusableError
from devices.sentences.makers import MAKERS, decode_makers
from devices.sentences.packed import PACKED
from devices.sentences.transducers import decode_xdr

Reader = Callable[[str], Sequence[Reading]]

# These carry one slow figure, so the very same line comes again and again.
_REPETITIVE = frozenset(("HDT", "THS", "HDG", "HDM", "ROT", "RSA", "RPM", "DPT", "MTA", "MMB"))
_REMEMBERED_LINES = 512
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
    return reader_for(sentence[:7], xdr_names)(sentence)


def reader_for(start: str, xdr_names: Mapping[str, Quantity]) -> Reader:
    """What decodes each sentence that begins with these seven characters."""
    kind = start[3:6]
    # "$P" opens a maker's own sentence: Garmin's PGRMC is not an RMC.
    if start[1:2] == "P":
        return decode_makers
    # A recording of the ship's network may hold our own output, which is no measurement.
    if start[6:] != "," or start[1:3] == TALKER:
        return lambda _: ()
    if kind in PACKED:
        return _by_fields(*PACKED[kind])
    if kind not in (*LAYOUTS, "XDR", "TLB"):
        return lambda _: ()
    if start[0] != "$":
        return lambda _: (Dropped("malformed"),)
    if kind == "XDR":
        return _by_fields(lambda fields: decode_xdr(start[1:3], fields, xdr_names), 0)
    if kind == "TLB":
        return _by_fields(targets.labels, 0)
    return _by_layout(kind)


@cache
def _by_layout(kind: str) -> Reader:
    decoder, places, least_fields = LAYOUTS[kind]
    read = _by_fields(decoder, least_fields, places)
    return lru_cache(maxsize=_REMEMBERED_LINES)(read) if kind in _REPETITIVE else read


def _by_fields(decoder: Decoder, least_fields: int, places: Sequence[int] = ()) -> Reader:
    """The decoder is given the fields at these places, or else the list of them all."""
    pick = itemgetter(*places) if places else None
    most_fields = max(least_fields, max(places, default=-1) + 1)

    def read(sentence: str) -> Sequence[Reading]:
        # The framer has done all that `pynmea2.parse` would, and that takes many times as long as this.
        fields = sentence[7:].partition("*")[0].split(",")
        if len(fields) < most_fields:
            if len(fields) < least_fields:
                return (Dropped("cut short"),)
            fields += [""] * most_fields
        try:
            return decoder(*pick(fields)) if pick else decoder(fields)
        except UnusableError as error:
            return (Dropped(str(error)),)

    return read
