import socket
import time
from contextlib import ExitStack, suppress
from html.parser import HTMLParser

import pytest

from advisor.watch.frames import Frame, Outline, Pair
from advisor.watch.orders import Acknowledge, Silence
from advisor.watch.snapshot import AnchorWatch
from advisor.web import listener, repeater
from advisor.web.pairing import Pairings
from advisor.web.repeater import WebRepeater
from devices.errors import InputError
from tests.live import LiveDaemon, Pty, wait_for
from tests.ui.bridge import bridge, in_event_loop
from tests.ui.frames import alert, blind_snapshot, coast, gear, land, picture, place, ship, snapshot, zone
from tests.web.served import ask, free_port, served

SILENCE = {"order": "silence"}


@pytest.fixture
def site():
    with served() as site:
        yield site


class Parts(HTMLParser):
    def __init__(self, view):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed("".join(view["parts"].values()))

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.text += data

    def of_class(self, name):
        return [each for _, each in self.tags if each.get("class") == name]


def test_anyone_may_look_and_the_page_names_nothing_elsewhere(site):
    status, page = site.ask("/")
    assert status == 200 and "The buzzer is the alarm" in page and "://" not in page
    assert site.ask("/snapshot.json")[1]["vessel"] == "Kaiyo Maru"
    assert site.ask("/../../etc/passwd")[0] == 404


def test_the_view_has_the_drift_the_threats_the_advice_and_a_chart_to_scale(site):
    now = snapshot(coast=coast(), traffic=(ship(range_m=1852.0, bearing_deg=0.0),), alerts=(alert(),))
    site.frame = Frame(snapshot=now, picture=picture(land=land()))
    view = wait_for(lambda: (view := site.ask("/view.json")[1])["sounding"] and view)
    parts = Parts(view)
    for words in (
        "0.6 kn toward 104°",
        "5.0 nm at 090°; too near in 4 h 58 min",
        "HOLD",
        "Reef in 3 h 40 min",
    ):
        assert words in parts.text
    assert parts.of_class("land")[0]["d"].count(",") == 4
    # The ship is a mile north of her, and the third hour is 3,348 m toward 104°.
    course = parts.of_class("course ship danger")[0]["d"]
    start, end = (complex(*map(float, point.split(","))) for point in course[1:].split())
    third = parts.of_class("forecast-end")[-1]
    assert (complex(float(third["cx"]), float(third["cy"])) - start) / abs(
        end - start
    ) * 1852 == pytest.approx(3249 + (1852 + 810) * 1j, abs=30)


def test_it_draws_a_watch_that_has_heard_nothing(site):
    site.frame = Frame(snapshot=blind_snapshot())
    wait_for(lambda: "There is no position" in Parts(site.ask("/view.json?hours=x")[1]).text)


def test_names_stay_text(site):
    name = '"><img src=x onerror=1>'
    now = snapshot(
        vessel=name,
        gear=(gear(name),),
        traffic=(ship(name),),
        zones=(zone(name),),
        alerts=(alert(name, text=name),),
    )
    site.frame = Frame(
        snapshot=now, picture=picture(outlines=(Outline(name, (place(300, 0), place(900, 90))),))
    )
    parts = wait_for(lambda: name in (parts := Parts(site.ask("/view.json")[1])).text and parts)
    assert "img" not in dict(parts.tags) and parts.text.count(name) == 8
    assert parts.of_class("order")[0]["data-key"] == name


def test_an_old_frame_is_never_served(site, monkeypatch):
    monkeypatch.setattr(repeater, "_WAIT_S", 0.1)
    wait_for(lambda: site.ask("/snapshot.json")[0] == 200)
    site.frame = None
    wait_for(lambda: site.ask("/snapshot.json")[0] == 503)


def test_only_a_paired_phone_may_answer_and_it_may_do_no_more(site):
    assert {site.ask("/order", SILENCE, **who)[0] for who in ({}, {"Authorization": "Bearer é"})} == {401}
    phone = site.paired()
    seen = {"order": "acknowledge", "key": "shallow", "priority": "alarm"}
    assert [site.ask("/order", order, **phone)[0] for order in (SILENCE, seen)] == [200, 200]
    for order in (
        {"order": "set_mode", "mode": "underway"},
        {"order": "sound_test"},
        {"order": "set_limits", "limits": None},
    ):
        assert site.ask("/order", order, **phone)[0] == 403
    assert [site.ask("/order", body, **phone)[0] for body in ({"order": "pair"}, b"\xff{", b"[" * 5000)] == [
        400
    ] * 3
    site.repeater.pair(Pair(forget_all=True))
    assert site.ask("/order", SILENCE, **phone)[0] == 401
    assert site.orders == [Silence(), Acknowledge("shallow", "alarm")]


def test_the_code_is_not_served(site):
    code = site.code()
    site.frame = Frame(snapshot=snapshot(), pairing=site.repeater.pairing())
    assert not any(
        f'"{code}"' in str(site.ask(path)).replace("'", '"') for path in ("/", "/view.json", "/snapshot.json")
    )


def test_a_code_serves_once_for_two_minutes_and_five_guesses():
    now = [0.0]
    pairings = Pairings(lambda: now[0])
    assert pairings.exchange("") is None

    def tried(wrong=0, after_s=0.0):
        pairings.open()
        code, now[0] = pairings.code, now[0] + after_s
        assert not any(pairings.exchange("x") for _ in range(wrong))
        return pairings.exchange(code), pairings.exchange(code)

    token, again = tried(4, 119.0)
    assert pairings.knows(token) and again is None
    assert tried(5) == tried(0, 121.0) == (None, None)


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Host": "evil.example"}, 403),
        ({"Host": "127.0.0.1.evil.example"}, 403),
        ({"Host": ""}, 403),
        ({"Origin": "http://evil.example"}, 403),
        ({"Origin": "http://127.0.0.1:1"}, 403),
        ({"Origin": "null"}, 403),
        ({"Host": "[::1]:80", "Origin": "http://[::1]:80"}, 200),
        ({"Host": "LocalHost:8080"}, 200),
        ({"Host": f"{socket.gethostname().partition('.')[0]}.local"}, 200),
    ],
)
def test_other_origins_and_host_names_are_refused(site, headers, status):
    assert site.ask("/snapshot.json", **headers)[0] == status
    assert site.ask("/order", SILENCE, **site.paired(), **headers)[0] == status


def test_a_large_request_or_a_plain_form_is_refused(site):
    assert site.ask("/pair", b"", Content_Length="9000")[0] == 413
    assert site.ask("/order", SILENCE, Content_Type="text/plain", **site.paired())[0] == 415
    with socket.create_connection(("127.0.0.1", site.port)) as client:
        client.sendall(b"GET /" + b"a" * (listener.MOST_REQUEST_BYTES - 5))
        assert client.recv(100).startswith(b"HTTP/1.0 413")


def test_stuck_clients_are_limited_and_dropped_and_others_are_served_meanwhile(site, monkeypatch):
    monkeypatch.setattr(listener, "DEADLINE_S", 2.0)
    with ExitStack() as stack:
        # From another address of the loopback.
        *stuck, extra = (
            stack.enter_context(socket.create_connection(("127.0.0.1", site.port), 20, ("127.0.0.2", 0)))
            for _ in range(listener.MOST_FROM_ONE_ADDRESS + 1)
        )
        assert extra.recv(1) == b"" and site.ask("/snapshot.json")[0] == 200
        # One that sends a byte now and then is dropped like the rest.
        with pytest.raises(OSError):
            for _ in range(200):
                stuck[0].sendall(b"G")
                time.sleep(0.1)
        with suppress(ConnectionResetError):
            assert stuck[1].recv(1) == b""


def test_an_address_that_cannot_be_had_is_refused_or_else_tried_again(monkeypatch):
    monkeypatch.setattr(repeater, "_RETRY_S", 0.05)
    with pytest.raises(InputError, match=r"write it as 0\.0\.0\.0:8080"):
        WebRepeater("8080x", print)
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        with pytest.raises(InputError, match="cannot listen"):
            WebRepeater(f"127.0.0.1:{port}", print)
        patient = WebRepeater(f"127.0.0.1:{port}", print, must_listen=False)

    def answers():
        with suppress(OSError):
            return ask(port, "/")[0] == 200

    wait_for(answers)
    patient.close()


@in_event_loop
async def test_a_phone_is_paired_from_the_bridge_screen_and_silences_the_real_watch(tmp_path):
    port = free_port()
    with (
        Pty(tmp_path / "port").keep_saying() as pty,
        LiveDaemon(tmp_path / "logbook.db", pty.url, options=("--web", f"127.0.0.1:{port}")) as daemon,
    ):
        wait_for(lambda: ask(port, "/snapshot.json")[1].get("lat") == 41.5)
        async with bridge(link=daemon.link) as screen:
            await screen.sees("Threats")
            await screen.press("y")
            await screen.sees(f"open http://127.0.0.1:{port}")
            await screen.press("enter")
            await screen.sees("Type the code")
            token = ask(port, "/pair", {"code": screen.text().partition("Type the code ")[2][:7]})[1]["token"]
        assert ask(port, "/order", SILENCE, Authorization=f"Bearer {token}")[0] == 200
        wait_for(lambda: ("silence",) in daemon.rows("SELECT kind FROM orders"))
        assert ("pair",) not in daemon.rows("SELECT kind FROM orders")


def test_the_drag_is_not_shown_while_the_position_is_lost(site):
    now = snapshot(mode="stationary", anchor_watch=AnchorWatch(12.0, 80.0), lat=None, lon=None)
    site.frame = Frame(snapshot=now)
    text = wait_for(lambda: "position lost" in (text := Parts(site.ask("/view.json")[1]).text) and text)
    assert "Not watched: the position is lost" in text and "Dragged" not in text
