"""Bytes to whole sentences, however they are chunked, ended or surrounded by noise."""

import re
from collections import Counter
from functools import reduce
from itertools import repeat
from operator import xor

import numpy as np

from devices.text import decode_text

# The standard allows 82; real XDR and proprietary sentences run well over.
MAX_SENTENCE_BYTES = 512
MAX_PREFIX_BYTES = 200
_MAX_ADDRESSES = 1000
_LINES_TO_PROVE_A_HABIT = 5

_CANDIDATE = re.compile(
    rb"[$!]([A-Za-z0-9]{4,10},)?[^$!*\r\n\\]{0,%d}(\*[0-9A-Fa-f]{0,2})?" % MAX_SENTENCE_BYTES
)
# Not possessive: in Python 3.11.2, which Bookworm has, such a group can end in the middle of a line.
_CLEAN_LINES = re.compile(rb"(?:\$[A-Z]{5},[ \"#%%-)+-\[\]-~]{0,%d}\*[0-9A-F]{2}\r?\n)+" % MAX_SENTENCE_BYTES)
_ADDRESSES = re.compile(rb"\$(.{6})")
_HEX_DIGITS = np.array([int(chr(code), 16) if chr(code) in "0123456789ABCDEF" else 0 for code in range(128)])
_MANY_BYTES = 4096
_PLAIN = re.compile(rb"[ -~]+")
_TAG_BLOCK = re.compile(rb"\\[a-z]:[ -\[\]-~]*\\\Z")
_ENDINGS = b"$!\r\n\\"
_CHECKSUMS = {
    f"*{high}{low}".encode(): int(high + low, 16)
    for high in "0123456789ABCDEFabcdef"
    for low in "0123456789ABCDEFabcdef"
}


class Framer:
    """One per source. A sentence comes out with its checksum, and behind its TAG block if it had one."""

    # How many times more bytes a healthy source may send than one of NMEA 0183.
    wordiness = 1

    def __init__(self) -> None:
        self.accepted = 0
        self.refused: Counter[str] = Counter()
        self._pending = b""
        self._checksummed: set[bytes] = set()
        # Talkers that have summed anything; and those that have summed more than RMA, RMB and RMC.
        self._summing_talkers: set[bytes] = set()
        self._thorough_talkers: set[bytes] = set()
        self._unchecked_lines: Counter[bytes] = Counter()

    @property
    def damaged(self) -> int:
        """How many of those refused were plainly sentences."""
        return self.refused["wrong checksum"] + self.refused["cut short"]

    def feed(self, data: bytes) -> list[str]:
        return [sentence for _, sentence in self.feed_with_prefixes(data)]

    def flush(self) -> list[str]:
        """Take the input as ended for now: a sentence with no checksum and no line end comes out."""
        return self.feed(b"\n")

    def feed_with_prefixes(self, data: bytes) -> list[tuple[bytes, str]]:
        """Each sentence with what stood before it on its line, which is where loggers put the time."""
        data = self._pending + data
        sums = np.bitwise_xor.accumulate(np.frombuffer(data, np.uint8))
        running_xor = sums.tobytes()
        found, done = self._clean_lines(data, sums) if len(data) > _MANY_BYTES else ([], 0)
        unfinished = len(data)
        for match in _CANDIDATE.finditer(data, done):
            start, end = match.span()
            address, checksum = match.groups()
            stated = _CHECKSUMS.get(checksum)
            if stated is None and end == len(data):
                unfinished = start
                break
            prefix = b"" if data[start - 1] == 10 or start == done else _line_tail(data[done:start])
            done = end
            raw = match[0]
            if address is None:
                self.refused["noise"] += 1
            elif prefix and prefix[0] == 35 and _PLAIN.fullmatch(prefix):
                self.refused["commented out"] += 1
            elif stated is None:
                if sentence := self._unchecked(address, raw, checksum, data[end]):
                    found.append((prefix, _tag_block(prefix) + sentence))
            elif running_xor[start] ^ running_xor[end - 4] != stated:
                self.refused["wrong checksum"] += 1
            else:
                if address not in self._checksummed:
                    raw = self._first_checksummed(address, raw, stated)
                if raw.isascii() and 0 not in raw:
                    sentence = raw.decode()
                else:
                    sentence = decode_text(raw.replace(b"\0", b""))
                found.append((prefix, _tag_block(prefix) + sentence if prefix else sentence))
        self._pending = _line_tail(data[done:unfinished]) + data[unfinished:]
        self.accepted += len(found)
        return found

    def _clean_lines(self, data: bytes, sums: np.ndarray) -> tuple[list[tuple[bytes, str]], int]:
        """A short cut for a log with nothing to mend: its first lines all at once, and where they end."""
        end = match.end() if (match := _CLEAN_LINES.match(data)) else 0
        letters = np.frombuffer(data, np.uint8, end)
        starts, stars = np.flatnonzero(letters == ord("$")), np.flatnonzero(letters == ord("*"))
        stated = 16 * _HEX_DIGITS[letters[stars + 1]] + _HEX_DIGITS[letters[stars + 2]]
        is_right = (sums[starts] ^ sums[stars - 1] == stated).all()
        if not (is_right and self._checksummed.issuperset(_ADDRESSES.findall(data, 0, end))):
            return [], 0
        return list(zip(repeat(b""), data[:end].decode().splitlines())), end

    def _first_checksummed(self, address: bytes, raw: bytes, checksum: int) -> bytes:
        """Note that this address sends checksums, and give the sentence with its address in capitals."""
        capitals = address.upper()
        if len(self._checksummed) < _MAX_ADDRESSES:
            self._checksummed.add(capitals)
            self._summing_talkers.add(capitals[:2])
            if capitals[2:4] != b"RM":
                self._thorough_talkers.add(capitals[:2])
        if capitals == address:
            return raw
        checksum = reduce(xor, address + capitals, checksum)
        return b"%b%b%b%02X" % (raw[:1], capitals, raw[1 + len(address) : -2], checksum)

    def _unchecked(self, address: bytes, raw: bytes, checksum: bytes | None, following: int) -> str | None:
        """A sentence with no checksum, if nothing about it suggests damage."""
        raw = raw.rstrip(b'\0\t "\x1a')
        if checksum is not None:
            reason = "cut short"
        elif following not in _ENDINGS:
            reason = "too long"
        elif not address.isupper():
            reason = "noise"
        elif self._owes_checksum(address):
            reason = "checksum missing"
        elif not _PLAIN.fullmatch(raw):
            reason = "noise"
        else:
            return raw.decode()
        self.refused[reason] += 1
        return None

    def _owes_checksum(self, address: bytes) -> bool:
        if address in self._unchecked_lines or len(self._unchecked_lines) < _MAX_ADDRESSES:
            self._unchecked_lines[address] += 1
        talker = address[:2]
        if talker not in self._summing_talkers:
            return False
        if talker in self._thorough_talkers or address in self._checksummed:
            return True
        # Old receivers sum only RMA, RMB and RMC; their other sentences are read once that is plain.
        return self._unchecked_lines[address] < _LINES_TO_PROVE_A_HABIT


def _line_tail(gap: bytes) -> bytes:
    return gap[max(gap.rfind(b"\n"), gap.rfind(b"\r")) + 1 :][-MAX_PREFIX_BYTES:]


def _tag_block(prefix: bytes) -> str:
    match = _TAG_BLOCK.search(prefix) if prefix[-1:] == b"\\" else None
    return match[0].decode() if match else ""


def split_tag(sentence: str) -> tuple[str, str]:
    """The sender that a TAG block names (or ""), and the sentence without the block."""
    if not sentence.startswith("\\"):
        return "", sentence
    tag, _, sentence = sentence[1:].partition("\\")
    senders = (field[2:] for field in tag.partition("*")[0].split(",") if field.startswith("s:"))
    return next(senders, ""), sentence
