"""Multicast on a ship's LAN with no gateway. All of it happens in network namespaces of the test's own."""

import os
import select
import shutil
import socket
import subprocess
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from ctypes import CDLL

import pytest

from devices.ports import udp
from devices.ports.address import parse_address
from devices.ports.connections import connect
from devices.ports.destination import parse_destinations
from tests.live import wait_for

GROUP, PORT = "239.192.0.4", 60004
URL = f"udp://{GROUP}:{PORT}"
CLONE_NEWNET = 0x40000000


class Computer(ThreadPoolExecutor):
    """A thread with a network of its own."""

    def __init__(self):
        super().__init__(1)
        if not shutil.which("ip") or self.do(CDLL(None).unshare, CLONE_NEWNET):
            pytest.skip("needs `ip`, and the right to make a network namespace")
        self.namespace = f"/proc/{os.getpid()}/task/{self.do(CDLL(None).gettid)}/ns/net"

    def do(self, function, *arguments):
        return self.submit(function, *arguments).result()

    def udp_socket(self):
        return self.do(socket.socket, socket.AF_INET, socket.SOCK_DGRAM)

    def ip(self, *commands):
        self.do(
            lambda: subprocess.run(["ip", "-batch", "-"], input="\n".join(commands), text=True, check=True)
        )


@pytest.fixture
def stack():
    with ExitStack() as stack:
        yield stack


@pytest.fixture
def pi(stack):
    return stack.enter_context(Computer())


def wait_for_link(pi, plotter, address):
    """The kernel brings a link up in its own time, and drops what is sent before. ARP tries both ways."""
    with pi.udp_socket() as sender, plotter.udp_socket() as receiver:
        receiver.bind((address, 0))

        def is_heard():
            sender.sendto(b"hello", receiver.getsockname())
            return select.select([receiver], [], [], 0.05)[0]

        wait_for(is_heard, "the link")


def plug_in(stack, pi, interface, net):
    """The socket of a plotter at the other end of a new cable."""
    plotter, address = stack.enter_context(Computer()), f"192.0.2.{4 * net + 2}"
    pi.ip(
        f"link add {interface} type veth peer name lan netns {plotter.namespace}",
        f"address add 192.0.2.{4 * net + 1}/30 dev {interface}",
        f"link set {interface} up",
    )
    plotter.ip(f"address add {address}/30 dev lan", "link set lan up", "route add default dev lan")
    wait_for_link(pi, plotter, address)
    peer = stack.enter_context(plotter.udp_socket())
    peer.bind((GROUP, PORT))
    peer.setsockopt(socket.IPPROTO_IP, socket.IP_ADD_MEMBERSHIP, socket.inet_aton(GROUP) + bytes(4))
    peer.setsockopt(socket.IPPROTO_IP, socket.IP_MULTICAST_LOOP, 0)
    peer.settimeout(5)
    return peer


def test_every_interface_is_heard_even_a_late_one_or_only_the_named(stack, pi, monkeypatch):
    monkeypatch.setattr(udp, "_RENEW_MEMBERSHIP_S", 0.0)
    lan = plug_in(stack, pi, "eth0", 0)
    every, named = (
        stack.enter_context(closing(pi.do(connect, parse_address(url))))
        for url in (URL, f"{URL}?interface=eth0")
    )
    wifi = plug_in(stack, pi, "wlan0", 1)
    pi.ip("route add default dev wlan0")
    assert pi.do(every.read, 0) == b""
    for peer, line in ((wifi, b"wifi\n"), (lan, b"lan\n")):
        peer.sendto(line, (GROUP, PORT))
        assert pi.do(every.read, 5) == line
    assert pi.do(named.read, 5) == b"lan\n"
    with pytest.raises(OSError, match="no interface eth1"):
        pi.do(connect, parse_address(f"{URL}?interface=eth1"))


def test_every_interface_is_sent_to_or_only_the_named(stack, pi):
    lan, wifi = plug_in(stack, pi, "eth0", 0), plug_in(stack, pi, "wlan0", 1)
    named, every = (
        stack.enter_context(closing(pi.do(connect, each.address, True)))
        for each in parse_destinations([f"{URL}?send=TLL&interface=eth0", URL])
    )
    assert (named.write(b"named"), every.write(b"every")) == (5, 5)
    assert (lan.recv(99), lan.recv(99), wifi.recv(99)) == (b"named", b"every", b"every")
    pi.ip("link set eth0 down")
    assert (named.write(b"named"), every.write(b"again"), wifi.recv(99)) == (0, 5, b"again")
