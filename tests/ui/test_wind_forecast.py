from datetime import timedelta

import pytest
from textual.events import Key

from advisor.ui.forms.wind import wind_forecast, wind_row
from advisor.watch.orders import SetWindForecast
from advisor.watch.snapshot import ForecastCheck, ForecastPoint, Grib, GribPart
from devices.errors import InputError
from tests.ui.bridge import bridge, in_event_loop
from tests.ui.frames import NOW, advice, place, snapshot


def figures(row):
    return (row.epoch_s - NOW.timestamp()) / 3600, round(row.speed_ms * 3600 / 1852, 6), row.from_deg


@pytest.mark.parametrize(
    "typed",
    [
        "in 3 h: 35 kn from 315",
        "3 35 315",
        "+3h 35kt NW",
        "3, 35, 315°",
        "３　３５　３１５",
        "3,0 35 nw",
        "05:10 35 315",
        "at 0510Z 35 nw",
    ],
)
def test_a_row_as_people_type_it(typed):
    assert figures(wind_row(typed, snapshot())) == (3, 35, 315)


@pytest.mark.parametrize(
    "rows",
    [
        ["3 35"],
        ["3 35300"],
        ["3 40 35"],
        ["3 35 361"],
        ["3 18 mph 300"],
        ["25:00 35 300"],
        ["13 35 300"],
        ["0 35 300"],
        ["", ""],
        ["none", "3 35 300"],
        ["3 35 300", "3 20 300"],
    ],
)
def test_anything_doubtful_is_refused(rows):
    with pytest.raises(InputError):
        wind_forecast(snapshot(), *(wind_row(row, snapshot()) for row in rows))


def test_a_lone_wind_with_no_time_stands_for_twelve_hours():
    order = wind_forecast(snapshot(), wind_row("25-30 NW", snapshot()))
    assert [figures(row) for row in order.rows] == [(0.5, 30, 315), (12, 30, 315)]


@in_event_loop
async def test_a_row_is_read_back_as_it_is_typed():
    async with bridge(snapshot()) as screen:
        await screen.press("f", *"3 035 40")
        await screen.sees("No forecast is in use", "= 40 kn from 035° at 05:10Z (in 3h00)")


@in_event_loop
async def test_a_forecast_is_typed_mended_and_withdrawn():
    async with bridge(snapshot()) as screen:
        await screen.press("f", *"6 40", "enter")
        await screen.sees("Give one time, one direction and one speed")
        # The hours count from when it is sent, however long the form has stood open.
        screen.link.put(snapshot(time=NOW + timedelta(hours=1)))
        await screen.until(lambda: screen.app._desk.view.snapshot.time > NOW)
        # All at once, as over a slow link.
        for character in "6 40 n\r3 35 300\r\r\r":
            screen.app.post_message(Key({"\r": "enter", " ": "space"}.get(character, character), character))
        await screen.sees("Forecast entered: 2 winds, up to 40 kn from 000° at 09:10Z")
        assert [figures(row) for row in screen.link.orders[0].rows] == [(4, 35, 300), (7, 40, 0)]
        await screen.press("f", *"none", *["enter"] * 4)
        await screen.until(lambda: screen.link.orders[1:] == [SetWindForecast(())])


@in_event_loop
async def test_the_forecast_page_says_what_the_forecast_rests_on_and_how_it_did():
    async with bridge(snapshot(), console=False) as screen:
        await screen.press("9")
        await screen.sees("no wind forecast")
        assert "last hour" not in screen.text()
        now = snapshot(
            wind_forecast_until=NOW + timedelta(hours=23),
            alternative_forecast=(ForecastPoint(180, *place(2778.0, 150.0), 900.0, 900.0, 900.0, 0.0),),
            sea_anchor=advice(action="recover"),
            last_hour=ForecastCheck(370.0, 240.0, 500.0),
        )
        screen.link.put(now)
        await screen.sees(
            "wind forecast until 16 Jul 01:10Z",
            "x without anchor +3 h 1.5 nm 150°",
            "last hour missed by 0.20 nm OUTSIDE ±",
        )
        await screen.until(lambda: any("x" in row[:40] for row in screen.rows() if row.startswith("│")))


@in_event_loop
async def test_the_longest_read_backs_are_whole_at_80_columns():
    async with bridge(snapshot()) as screen:
        for hours in (3, 6, 9, 12):
            await screen.press(*("f" if hours == 3 else ["enter"]), *f"+{hours}h NW 25-30G45")
        await screen.sees("Wind 1", "(in 9h00), top of the range, gusts left out", "To withdraw, type: none")


@in_event_loop
async def test_the_screen_says_which_forecast_is_in_use_and_when_a_grib_file_is_not():
    ends = NOW + timedelta(hours=23)
    part = GribPart("gfs.grb", NOW - timedelta(hours=5), 5 * 3600, ends)

    def using(gap=None, wind=None, current=None, credit=None):
        facts = {"wind": wind, "waves": None, "current": current, "current_credit": credit}
        return snapshot(wind_forecast_until=ends, grib=Grib(file="gfs.grb", issued=NOW, gap=gap, **facts))

    async with bridge(using(wind=part)) as screen:
        await screen.press("9")
        await screen.sees("GRIB 5 h old, until 16 Jul 01:10Z")
        assert "entered wind" not in screen.text()
        screen.link.put(using(current=part, credit=0.1))
        await screen.sees("entered wind until 16 Jul 01:10Z", "GRIB current does not fit her drift")
        screen.link.put(using(gap="elsewhere"))
        await screen.sees("GRIB does not cover her position")
        await screen.press("1")
        await screen.sees("Threats", "GRIB does not cover her position")
