"""Every protocol travels as lines of text. Its framer and its decoder are imported when first needed.

To add one, give it a row in `_PROTOCOLS`. Its framer is a `Framer` that overrides `feed_with_prefixes`,
and gives each line behind its time, in any form that `devices.logs.stamps` reads.
"""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from pkgutil import resolve_name
from typing import NamedTuple, Protocol

from devices.framing import Framer, split_tag
from devices.n2k.pgns import LAYOUTS
from devices.readings import Quantity, Reading, Talker
from devices.sentences.decode import Reader, is_used
from devices.sentences.listener import Listener

# Who spoke, the text to show, and what was said.
Message = tuple[Talker, str, Sequence[Reading]]

_SNIFFED_BYTES = 4096
# Noise can pass for one sentence, but hardly for two.
_SENTENCES_TO_BE_SURE = 2


class Decoder(Protocol):
    """Made with no arguments. It reads no clock, so that a logbook replays exactly."""

    def hear(self, source: str, line: str) -> Sequence[Message]: ...


class _Protocol(NamedTuple):
    # What shows it in a port's or a file's bytes; and how its framed lines begin.
    sign: bytes
    starts: tuple[str, ...]
    # As "module:Class".
    framer: str
    decoder: str


_PROTOCOLS: dict[str, _Protocol] = {
    "NMEA 2000 as text": _Protocol(
        # candump's two forms, Yacht Devices RAW, canboat plain and Actisense ASCII.
        rb"(?i) [01][0-9a-f]{7}(?:#[0-9a-f]{6}| +\[8\] )|\.\d{3} [RT] [01][0-9a-f]{7} [0-9a-f]{2} "
        rb"|,[0-7],\d{5,6},\d{1,3},\d{1,3}, ?\d{1,3}(?:,[0-9a-f]{2}){3}"
        rb"|A\d{6}(?:\.\d+)? [0-9a-f]{5} [0-9a-f]{5} [0-9a-f]{6}",
        ("$PCDIN,", "$MXPGN,"),
        "devices.n2k.framing:TextFramer",
        "devices.n2k.decoder:N2kDecoder",
    ),
    "NMEA 2000 from an NGT-1": _Protocol(
        rb"\x10\x03\x10\x02\x93", (), "devices.n2k.framing:Ngt1Framer", "devices.n2k.decoder:N2kDecoder"
    ),
    "Signal K": _Protocol(
        rb'"updates"\s*:\s*\[|"self"\s*:\s*"',
        ('{"context":',),
        "devices.signalk.framing:DeltaFramer",
        "devices.signalk.decode:DeltaDecoder",
    ),
    "gpsd": _Protocol(
        rb'\{"class":"(?:VERSION|TPV)"', ('{"class":',), "devices.gpsd:GpsdFramer", "devices.gpsd:GpsdDecoder"
    ),
}
_STARTS = tuple(start for protocol in _PROTOCOLS.values() for start in protocol.starts)


@lru_cache(maxsize=512)
def talker_of(source: str, device: str, kind: str, rank: int = 0) -> Talker:
    """For a protocol that names its devices. The instruments page parts the key at "$" and the last space."""
    return Talker(f"{source} {device}${kind} ", f"{source} {device}", kind, rank)


def is_sentence(line: str) -> bool:
    return line[0] in "$!\\"


def is_read(kind: str) -> bool:
    """Whether a talker's kind is used: a sentence type, a PGN, or a name that only a decoder in use gives."""
    if kind.isascii() and kind.isdigit():
        return int(kind) in LAYOUTS
    return len(kind) > 3 or kind == "VDM" or is_used(kind)


def may_give_readings(line: str) -> bool:
    bare = split_tag(line)[1]
    return bare.startswith(_STARTS) or is_used(bare[3:6])


class AnyFramer(Framer):
    """Frames NMEA 0183, unless the bytes show another protocol before they show that."""

    def __init__(self) -> None:
        super().__init__()
        self._other: Framer | None = None
        self._unframed = b""

    def feed_with_prefixes(self, data: bytes) -> list[tuple[bytes, str]]:
        if self._other is None:
            found = super().feed_with_prefixes(data)
            if self.accepted >= _SENTENCES_TO_BE_SURE:
                return found
            data = self._unframed = self._unframed[-_SNIFFED_BYTES:] + data
            shown = next((each for each in _PROTOCOLS.values() if re.search(each.sign, data)), None)
            if shown is None:
                return found
            other: Framer = resolve_name(shown.framer)()
            self._other, self.refused, self._unframed = other, other.refused, b""
            self.wordiness = other.wordiness
        found = self._other.feed_with_prefixes(data)
        self.accepted = self._other.accepted
        return found


class Decoders:
    """In front of the watch: a framed line of any protocol in, and who said what out."""

    def __init__(self, xdr_names: Mapping[Quantity, str]) -> None:
        self._nmea = Listener(xdr_names)
        self._others: dict[str, Decoder] = {}
        self._route = lru_cache(maxsize=512)(self._find_route)

    def hear(self, source: str, line: str) -> Sequence[Message]:
        if line[0] == "\\":
            sender, line = split_tag(line)
            source += sender
        # A maker's sentence may have its type in its first field, and JSON has it in its first key.
        route = self._route(source, line[: 12 if line[1] in 'P"' else 7])
        if isinstance(route, tuple):
            talker, read = route
            return ((talker, line, read(line)),)
        return route.hear(source, line)

    def _find_route(self, source: str, start: str) -> tuple[Talker, Reader] | Decoder:
        name = next((each.decoder for each in _PROTOCOLS.values() if start.startswith(each.starts)), None)
        if name is None:
            return self._nmea.route(source, start)
        if name not in self._others:
            self._others[name] = resolve_name(name)()
        return self._others[name]
