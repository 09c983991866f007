"""How a form is declared."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from advisor.files import amounts
from advisor.ui.view import Entry, View
from advisor.units import KNOT_MS, NAUTICAL_MILE_M
from advisor.watch.snapshot import Snapshot
from devices.errors import InputError


@dataclass(frozen=True)
class _Field:
    label: str
    # Shown while the box has the focus.
    hint: str = field(default="", kw_only=True)
    # Takes what is chosen in the form's first box. While it is false the box is hidden, and its value None.
    when: Callable[[object], bool] | None = field(default=None, kw_only=True)


@dataclass(frozen=True)
class Number(_Field):
    """A typed figure. Left empty, its value is None."""

    unit: str
    least: float
    most: float
    # What the box holds when the form opens.
    initial: float | None = None
    # Units not of its own kind that may be typed after the figure, each with its size in `unit`.
    other_units: Mapping[str, float] = field(default_factory=dict)
    # A wind in knots may also be a range or a Beaufort force.
    is_wind: bool = field(default=False, kw_only=True)

    def parse(self, text: str) -> float | None:
        if not text.strip():
            return None
        if self.most >= 1000 and re.match(r"[1-9]\d{0,2},\d{3}(?!\d)", text.strip()):
            raise InputError(f"{self.label}: leave out the comma, or use a decimal point")
        # A limit of half a metre on a range would silence its alert.
        if (
            self.unit == "m"
            and self.most > NAUTICAL_MILE_M
            and (read := amounts.distance_m(text, 10.0))
            and read.how
        ):
            bare = f"{read.value / NAUTICAL_MILE_M:g}"
            raise InputError(f"Is that metres or miles? Type {bare} m or {bare} nm")
        value = amounts.in_unit(text, self.unit, has_thousands=self.most >= 1000)
        if value is None:
            value = amounts.amount(text, self.other_units)
        if value is None and self.is_wind and (wind := amounts.wind_ms(text)):
            value = round(wind.value / KNOT_MS, 6)
        # An exponent is for files; in a box, 1e1 is a slip of the finger.
        if value is None or re.search(r"\d[eE]", text) or not self.least <= value <= self.most:
            raise InputError(f"{self.label}: give a number from {self.least:g} to {self.most:g} {self.unit}")
        return value


@dataclass(frozen=True)
class Words(_Field):
    """A typed line. `parse` gets it with the latest snapshot, and may raise InputError."""

    parse: Callable[[str, Snapshot], object]
    initial: str = ""
    # Reads its value back, under the box as it is typed and again once it is entered.
    say: Callable[[Any, Snapshot], str] | None = field(default=None, kw_only=True)


@dataclass(frozen=True)
class Choice(_Field):
    """One of a few values, each with its name."""

    options: tuple[tuple[str, object], ...]
    initial: object = None
    # For each option, the letters that choose and accept it at one press. The first is shown.
    keys: tuple[str, ...] = ()


Field = Number | Words | Choice


@dataclass(frozen=True)
class Blank:
    """A form as it opens, ready to be filled in."""

    fields: tuple[Field, ...]
    # Takes the fields' values in turn; raises InputError if they do not go together.
    order: Callable[..., Entry]
    note: str = ""
    # For read-backs that need the whole width of the screen.
    is_wide: bool = False
    # Takes the fields' values, where the words of all the boxes would not fit on one row.
    summary: Callable[..., str] | None = None
    # Whether what it asks has been overtaken while it was open, so that an answer would be misread.
    is_overtaken: Callable[[View], bool] | None = None


@dataclass(frozen=True)
class Form:
    key: str
    # A word for the key bar, and a few for the form's frame and the help page.
    name: str
    title: str
    # Raises InputError if there is nothing to enter.
    open: Callable[[View], Blank]
    # The page that shows what came of it, if the one in sight may not.
    answered_on: str = ""
