"""The `drift-advisor` command. Each command is a module here, imported only when it is run."""

import importlib
import os
import sys

import click

from devices.errors import InputError
from devices.text import printable

COMMANDS = {
    "demo": "Play a simulated night; needs no hardware and no settings.",
    "scan": "Find the serial ports, their baud rates and the instruments on them.",
    "init": "Write a vessel file from a few questions or flags.",
    "run": "Stand the watch: read the instruments, log and alert.",
    "ui": "Show the running watch on this terminal.",
    "status": "Print the running watch's present snapshot.",
    "plan": "Where to stop, so as to drift to the gear or a position by a given time.",
    "weather": "The wind, waves and current that GRIB files give at a place and time.",
    "replay": "Run recorded NMEA files, or a logbook, through the watch.",
    "export": "Write out the logbook as NMEA, CSV, GPX or GeoJSON.",
    "report": "Write a report of the drifts, forecasts and alerts as one HTML file.",
    "score": "Hindcast a voyage and measure the forecasts.",
    "calibrate": "Fit her drift coefficients to recorded drifts.",
    "simulate": "Make a simulated voyage: NMEA to a file, a pty or a TCP port.",
    "drift": "Drift through the water in a given wind.",
    "anchor": "The sea anchor she needs, and how she lies to hers.",
    "power": "Power and fuel at each speed, and the slowest that arrives in time.",
    "unberth": "How her stern swings when she is hauled off a berth by her anchor.",
    "cutter": "The ship's boat: resistance, towline, and whether she can get back.",
    "vibration": "Blade rate, revolutions to avoid, and the forces that shake her stern.",
}


class _LazyGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        command: click.Command = importlib.import_module(f"advisor.cli.{cmd_name}").command
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(COMMANDS.items()))

    def invoke(self, ctx: click.Context) -> object:
        try:
            return super().invoke(ctx)
        except InputError as error:
            raise click.ClickException(printable(str(error))) from None


@click.group(cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="drift-advisor")
def cli() -> None:
    """Drift and handling advice for fishing vessels. An aid to the officer; it never steers."""


def main() -> None:
    # The matrices are tiny; BLAS threads would only cost memory and spin.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # A console that is not UTF-8 must not turn a degree sign into a crash.
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")
    cli(prog_name="drift-advisor")
