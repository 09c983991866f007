"""NMEA 0183 in front of the watch: framed sentences in, and who said what out."""

from collections.abc import Mapping, Sequence
from functools import lru_cache, partial

from devices.framing import split_tag
from devices.readings import SECOND_HAND, Quantity, Reading, Talker
from devices.sentences.ais import AisReader
from devices.sentences.decode import Reader, reader_for
from devices.sentences.makers import makers_kind

# Another sentence is a better source of the same quantity. HDG has had its deviation applied; these may not.
_RANKS = dict.fromkeys(("VHW", "HDM", "RMC", "VWR", "VWT", "MDA", "GPatt", "HPR", "PASHR"), 1)
# A trawl sonar may send the depth of the net as DBS.
_RANKS |= dict.fromkeys(("VDO", "OSD", "DBS", "RMA"), SECOND_HAND)


class Listener:
    def __init__(self, xdr_names: Mapping[Quantity, str]) -> None:
        self._xdr_names = {name.strip().upper(): quantity for quantity, name in xdr_names.items() if name}
        self._ais = AisReader()
        self._route = lru_cache(maxsize=512)(self._find_route)

    def hear(self, source: str, sentence: str) -> tuple[Talker, str, Sequence[Reading]]:
        """The talker, the sentence without its TAG block, and its readings."""
        if sentence[0] == "\\":
            sender, sentence = split_tag(sentence)
            source += sender
        talker, read = self._route(source, sentence[: 12 if sentence[1] == "P" else 7])
        return talker, sentence, read(sentence)

    def _find_route(self, source: str, start: str) -> tuple[Talker, Reader]:
        read = reader_for(start[:7], self._xdr_names)
        if start[1] == "P":
            kind = makers_kind(start)
            return Talker(f"{source}${kind}", source + start[:5], kind, _RANKS.get(kind, 0)), read
        kind = start[3:6]
        talker = Talker(source + start[:6], source + start[:3], kind, _RANKS.get(kind, 0))
        if kind == "VDM":
            return talker, lambda sentence: self._ais.hear(sentence, source)
        return talker, partial(self._hear_own, read) if kind == "VDO" else read

    def _hear_own(self, read: Reader, sentence: str) -> Sequence[Reading]:
        self._ais.hear_own(sentence)
        return read(sentence)
