"""NMEA 0183 in front of the watch: framed sentences in, and who said what out."""

from collections.abc import Mapping, Sequence
from functools import partial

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

    def route(self, source: str, start: str) -> tuple[Talker, Reader]:
        """Who sends the sentences that begin like this, and what reads them."""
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
