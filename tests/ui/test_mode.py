"""What she is doing: the top row, the anchor watch, and the officer's word."""

from msgspec.structs import replace
from textual.events import Key

from advisor.cli.summary import describe
from advisor.watch.orders import SetMode
from advisor.watch.snapshot import AnchorWatch
from tests.bridge import KAIYO
from tests.ui.bridge import bridge, in_event_loop
from tests.ui.frames import alert, picture, snapshot, weighed

DOUBTFUL = weighed("drifting", 0.62, drifting=0.62, underway=0.12, holding_station=0.1, sea_anchor=0.16)
HOLDING = weighed("underway", 0.95, underway=0.4, holding_station=0.55, drifting=0.05)
LONGEST = weighed("underway", 0.55, holding_station=0.55, sea_anchor=0.45)
HAULING = snapshot(hauling=True)
RIDING = snapshot(mode_set_by_officer=True)
ARMED = snapshot(mode="stationary", mode_set_by_officer=True, anchor_watch=AnchorWatch(12.4, 130.0))
ASKED = snapshot(alerts=(alert("sea_anchor_unconfirmed", "caution", "Is it out?", acknowledged=True),))
PARTED = snapshot(mode="drifting", alerts=(alert("sea_anchor_not_holding", "alarm", "Not holding"),))
DRAGGING = snapshot(
    mode="drifting",
    anchor_watch=AnchorWatch(141.0, 130.0),
    alerts=(alert("anchor_dragging", "alarm", "Anchor dragging"),),
)


@in_event_loop
async def test_the_top_row_shows_doubt_and_never_loses_the_position():
    async with bridge(snapshot()) as screen:
        for now, words in (
            (DOUBTFUL, "DRIFTING? 62%  or under way 22%"),
            (weighed("drifting", 0.8, drifting=0.8, underway=0.2), "DRIFTING  2h10"),
            (HOLDING, "HOLDING STATION   "),
            (replace(LONGEST, mode_set_by_officer=True), "HOLDING STATION? 55% (set)"),
            (HAULING, "HAULING  on sea anchor"),
        ):
            screen.link.put(now)
            await screen.sees(f"Kaiyo Maru  {words}", "41°30.12'N 170°02.44'E  02:10Z")


def test_status_says_the_same():
    for now, words in (
        (DOUBTFUL, "drifting? 62%, or under way 22%\n"),
        (LONGEST, "holding station? 55%, or on sea anchor 45%\n"),
        (HOLDING, "holding station\n"),
        (HAULING, "HAULING, on sea anchor for 2 h 10 min\n"),
        (ARMED, "Anchor watch armed: dragged 12 m, alarm at 130 m\n"),
    ):
        assert words in describe(now)


@in_event_loop
async def test_the_first_page_shows_whether_the_anchor_watch_can_sound():
    async with bridge(snapshot()) as screen:
        for now, *words in (
            (ARMED, "Anchor watch", " ARMED  sounds", "dragged 12 m, alarm at 130 m", "enter the cable"),
            (replace(ARMED, anchor_watch=AnchorWatch(0.0, 80.0, 75.0)), "cable 75 m"),
            (replace(ARMED, lat=None, lon=None), "BLIND", "dragged LOST"),
            (snapshot(mode="stationary"), "NOT ARMED", "Press a", "None, while she is made fast"),
            (DRAGGING, "DRAGGING", "dragged 141 m"),
            (RIDING, "Sea anchor", "HOLD"),
        ):
            screen.link.put(now)
            await screen.sees(*words)
        assert "Anchor watch" not in screen.text()


async def answer(screen, now, *keys, past=None):
    screen.link.put(replace(now, vessel=(name := f"No. {len(screen.link.orders)}")), past)
    await screen.sees(name)
    before = len(screen.link.orders)
    await screen.press(*keys)
    await screen.until(lambda: len(screen.link.orders) == before + 1 and "cancel" not in screen.text())
    return screen.link.orders[-1]


@in_event_loop
async def test_enter_takes_the_next_step_and_never_says_that_the_anchor_is_in():
    async with bridge(snapshot()) as screen:
        for now, mode in (
            (snapshot(mode="drifting"), "sea_anchor"),
            (snapshot(mode="stationary"), "stationary"),
            (ASKED, "sea_anchor"),
            *((now, "hauling") for now in (snapshot(), RIDING, ARMED, HAULING, PARTED, DRAGGING)),
        ):
            assert await answer(screen, now, "a", "enter") == SetMode(mode)
        none_carried = picture(vessel=replace(KAIYO, sea_anchor=None))
        order = await answer(screen, snapshot(mode="drifting"), "a", "enter", past=none_carried)
        assert order == SetMode("stationary")


@in_event_loop
async def test_a_letter_answers_at_once_but_only_if_it_is_offered():
    async with bridge(ASKED) as screen:
        await screen.sees("[a] answer")
        for now, keys, mode in (
            (ASKED, "ay", "sea_anchor"),
            (ASKED, "AN", "underway"),
            (PARTED, "ag", "drifting"),
            (HAULING, "ag", "drifting"),
            (RIDING, "anfh", "hauling"),
            (ASKED, "ao", "sea_anchor"),
            *((now, "ab", "stationary") for now in (ASKED, RIDING, PARTED)),
        ):
            assert await answer(screen, now, *keys) == SetMode(mode)
        assert await answer(screen, HAULING, "m", "enter") == SetMode("hauling")


@in_event_loop
async def test_a_letter_that_is_not_offered_is_named():
    async with bridge(RIDING) as screen:
        await screen.press("a", "m")
        await screen.sees("m is not one of these. Nothing was entered.")


@in_event_loop
async def test_an_answer_to_the_old_question_does_not_end_an_alarm_that_has_come_since():
    async with bridge(ASKED) as screen:
        await screen.press("a")
        await screen.sees("Yes, the sea anchor is out")
        screen.link.put(PARTED)
        await screen.sees("Not holding")
        await screen.press("y")
        await screen.sees("An alarm has come")
        assert screen.link.orders == []


@in_event_loop
async def test_the_cable_is_asked_for_only_at_the_ground_anchor():
    async with bridge(ARMED) as screen:
        order = await answer(screen, ARMED, "m", "enter", *"75", "enter")
        assert order == SetMode("stationary", 75)
        assert await answer(screen, RIDING, "m", "enter") == SetMode("sea_anchor")


@in_event_loop
async def test_an_answer_typed_before_the_form_is_drawn_still_counts():
    async with bridge(ASKED) as screen:
        for letter in "an":
            screen.app.post_message(Key(letter, letter))
        await screen.until(lambda: screen.link.orders == [SetMode("underway")])
