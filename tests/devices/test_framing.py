import pytest

from devices.framing import Framer, split_tag
from tests.bridge import nmea

HDT, MWV = nmea("HEHDT,123.4,T"), nmea("WIMWV,271.1,R,18.4,N,A")


def framed(text):
    framer = Framer()
    return framer.feed(text.encode("latin-1")) + framer.flush(), dict(framer.refused)


@pytest.mark.parametrize(
    "between", ["\r\n", "\n", "\r", "\n\r", "", " ", "\r\n\0", "\r\n\xfe\x80\xf8", "\n#\xfe", '"\n"']
)
def test_anything_may_stand_between_sentences(between):
    assert framed(HDT + between + MWV) == ([HDT, MWV], {})


@pytest.mark.parametrize(
    ("bad", "reason"),
    [
        ("$HEHDT,2", "checksum missing"),
        ("$HEROT,2.0,A\r\n", "checksum missing"),
        (HDT[:-1], "cut short"),
        (HDT.replace("123", "128"), "wrong checksum"),
        ("$HEHDT," + "1" * 5000, "too long"),
        ("$\xf8\x80\xfe", "noise"),
        (f"\n# as in {HDT}\n", "commented out"),
    ],
)
def test_a_bad_line_is_counted_and_costs_no_good_one(bad, reason):
    assert framed(HDT + bad + MWV) == ([HDT, MWV], {reason: 1})


def test_a_talker_that_never_sends_checksums_is_read_beside_one_that_does():
    assert framed(f"{HDT}\n$IIDPT,12.5,0.0\n$IIDPT,12.6,0.0")[0][1:] == ["$IIDPT,12.5,0.0", "$IIDPT,12.6,0.0"]


def test_lower_case_checksums_and_addresses_are_read():
    assert framed("$WIMWV,271.1,R,18.4,N,A*1b")[0] == ["$WIMWV,271.1,R,18.4,N,A*1b"]
    for address in ("heHDT", "hEHDT", "hehdt"):
        assert framed(nmea(f"{address},123.4,T") * 2)[0] == [HDT, HDT]


@pytest.mark.parametrize("head", ["", "UdPbC\0"])
def test_a_tag_block_names_the_sender(head):
    (sentence,), _ = framed(f"{head}\\s:GP0001,c:1752505200*29\\{HDT}\r\n")
    assert split_tag(sentence) == ("GP0001", HDT)


@pytest.mark.parametrize(
    "flaw",
    [
        "",
        HDT.replace("123", "124"),
        nmea("hehdt,123.4,T"),
        nmea("SDDPT,12.5,0.0") + "\n$SDDPT,12.6,0.0",
        f"12:00:01 {HDT}",
        HDT[:9],
        HDT + HDT,
    ],
)
def test_a_long_run_of_lines_is_framed_as_it_is_a_line_at_a_time(flaw):
    run = f"{HDT}\r\n{MWV}\n".encode() * 150
    chunks = [run, run + f"{flaw}\n".encode() * bool(flaw) + run + b"$HEH", b"DT,1.0,T\n" + run]
    at_once, by_line = Framer(), Framer()
    found = [each for chunk in chunks for each in at_once.feed_with_prefixes(chunk)]
    lines = b"".join(chunks).splitlines(keepends=True)
    assert found == [each for line in lines for each in by_line.feed_with_prefixes(line)]
    assert (at_once.accepted, at_once.refused) == (by_line.accepted, by_line.refused)
