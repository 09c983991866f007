"""Options of the commands that stand or replay a watch."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

from advisor.cli.options import vessel_option_saying
from devices.text import printable

if TYPE_CHECKING:
    from advisor.files.entries import TimedOrder
    from advisor.replay.weather import GribFiles
    from advisor.vessel.schema import Vessel
    from advisor.watch.orders import Order

_ENTRIES_PATH = "advisor.entries_path"

logs_argument = click.argument("logs", metavar="LOG...", nargs=-1, required=True)
logs_or_db_argument = click.argument("logs", metavar="[LOG]...", nargs=-1)
logbook_option = click.option("--db", metavar="FILE", help="A logbook, in place of LOG.")
optional_vessel_option = vessel_option_saying("A vessel file or a built-in name. A logbook knows its own.")
wind_forecast_option = click.option(
    "--wind-forecast", type=Path, metavar="FILE.csv", help="The wind ahead: time,wind_speed_kn,wind_from_deg."
)
zones_option = click.option(
    "--zones",
    type=Path,
    multiple=True,
    metavar="FILE",
    help="Shores, reefs and borders, as GeoJSON, GPX, KML or a shapefile. May be repeated.",
)


coastline_option = click.option(
    "--coastline",
    type=Path,
    metavar="FILE",
    help="A better coastline, in any format of --zones. Within its bounds it replaces the packaged one.",
)


web_option = click.option(
    "--web", metavar="HOST:PORT", help="Serve a page for phones on the ship's network, as 0.0.0.0:8080."
)


def _read_entries(context: click.Context, _option: click.Parameter, path: Path | None) -> "list[TimedOrder]":
    from advisor.files.entries import read_entries

    context.meta[_ENTRIES_PATH] = path
    entries = read_entries(path.expanduser()) if path else []
    if path and not entries:
        print_reading_notes([f"{path}: the file holds no entries"])
    return entries


def entries_path() -> Path | None:
    """The file that `entries_option` has read."""
    path: Path | None = click.get_current_context().meta[_ENTRIES_PATH]
    return path


entries_option = click.option(
    "--entries",
    type=Path,
    metavar="FILE.jsonl",
    callback=_read_entries,
    help="The officer's orders, one a line, each with its time.",
)


def _read_grib(
    _context: click.Context, _option: click.Parameter, paths: Sequence[Path]
) -> "GribFiles | None":
    if not paths:
        return None
    from advisor.replay.weather import GribFiles

    return GribFiles(paths)


grib_option = click.option(
    "--grib",
    type=Path,
    multiple=True,
    metavar="FILE",
    callback=_read_grib,
    help="A GRIB forecast of wind, waves or current. May be repeated.",
)


def chosen_logs(logs: tuple[str, ...], db: str | None, vessel: "Vessel | None") -> tuple[str, ...]:
    if bool(logs) == (db is not None):
        raise click.UsageError("give either a LOG or --db FILE")
    if db is None:
        return logs
    from advisor.logbook.reader import LogbookReader

    path = Path(db).expanduser()
    # With a vessel, a log file will do in its place.
    if vessel is None or not (db == "-" or os.path.exists(path)):  # noqa: PTH110 never raises
        LogbookReader(path).close()  # says why it is no logbook
    return (str(path),)


def print_reading_notes(notes: list[str]) -> None:
    """So that a result from half of a damaged log is not taken for the whole voyage's."""
    click.echo("\n".join(map(printable, notes)), err=True)


def standing_orders(wind_forecast: Path | None, zones: Sequence[Path] = ()) -> "list[Order]":
    orders: list[Order] = []
    if wind_forecast:
        from advisor.files.wind_forecast import read_wind_forecast

        orders.append(read_wind_forecast(wind_forecast))
    if zones:
        from advisor.files.zones import read_zones

        orders.append(read_zones(*zones))
    return orders
