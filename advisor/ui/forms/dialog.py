"""Shows any form, checks it and sends its order. The alert bar stays in sight behind it."""

import asyncio
from collections.abc import Awaitable, Callable
from typing import ClassVar

from textual import on
from textual.actions import SkipAction
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical
from textual.events import DescendantFocus, Key
from textual.screen import ModalScreen
from textual.widgets import Input, Label, OptionList

from advisor.ui.forms.boxes import Box, ChoiceBox, WordsBox, box_for
from advisor.ui.forms.form import Form, Number, Words
from advisor.ui.text import FIGURE, line, plain
from advisor.ui.view import Entry, View
from devices.errors import InputError

# What is left for boxes at 80x24, above the alert bar at its tallest.
_BOX_ROWS = 12


class FormDialog(ModalScreen[str]):
    """Its result is what was entered, in words, or None. Raises InputError if there is nothing to enter."""

    AUTO_FOCUS = "Input, ChoiceBox"
    # These act before any later key is dealt out, or quick typing would run on into the box just left.
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("escape,ctrl+c", "dismiss", priority=True),
        Binding("enter", "next_box", priority=True),
        Binding("down", "move(1)", priority=True),
        Binding("up", "move(-1)", priority=True),
    ]

    def __init__(
        self, form: Form, latest: Callable[[], View], send: Callable[[Entry], Awaitable[None]]
    ) -> None:
        super().__init__()
        self._title, self._blank, self._send = form.title, form.open(latest()), send
        self._latest, self._hint = latest, Label(id="hint")
        self._faulty: Box | None = None
        self._fields = {box_for(field, lambda: latest().snapshot): field for field in self._blank.fields}
        self._rows: dict[Box, Horizontal] = {}
        self._read_backs = {
            box: Label(classes="read-back")
            for box, field in self._fields.items()
            if isinstance(field, Words) and field.say
        }

    def compose(self) -> ComposeResult:
        with Vertical(classes="wide" * self._blank.is_wide) as frame:
            frame.border_title = line(self._title)
            frame.border_subtitle = line(
                *(("↑↓", FIGURE), " move  ", ("enter", FIGURE), " accept  ", ("esc", FIGURE), " cancel")
            )
            if self._blank.note:
                yield Label(line(self._blank.note), id="note")
            for box, field in self._fields.items():
                with Horizontal() as self._rows[box]:
                    yield Label(line(field.label), classes="name")
                    yield box
                    if isinstance(field, Number):
                        yield Label(line(" ", field.unit))
                if box in self._read_backs:
                    yield self._read_backs[box]
            yield self._hint

    def on_mount(self) -> None:
        self._arrange()

    @property
    def _wanted(self) -> list[Box]:
        first = next(iter(self._fields))
        return [box for box, field in self._fields.items() if field.when is None or field.when(first.read())]

    def _arrange(self) -> None:
        """Show the boxes that the first one's choice calls for, and fit the lists into what room is left."""
        wanted = self._wanted
        lists = [box for box in wanted if isinstance(box, ChoiceBox)]
        room = _BOX_ROWS - (len(wanted) - len(lists)) - 2 * bool(self._blank.note)
        for box, label in self._read_backs.items():
            label.display = box in wanted
            room -= box in wanted
        for box, row in self._rows.items():
            row.display = box in wanted
        for box in lists:
            box.styles.max_height = room // len(lists)

    @on(OptionList.OptionHighlighted)
    def _follow_choice(self, event: OptionList.OptionHighlighted) -> None:
        """The mouse, Home and End move a choice too."""
        if isinstance(box := event.option_list, ChoiceBox):
            box.choose(box.highlighted or 0)
        self._arrange()
        self._show_hint()

    @on(Input.Changed)
    def _read_back(self, event: Input.Changed) -> None:
        if isinstance(box := event.input, WordsBox) and box in self._read_backs:
            words = box.read_back()
            self._read_backs[box].update(line(words and f"= {plain(words)}"))

    @on(DescendantFocus)
    def _show_hint(self) -> None:
        """A fault stands until its box is left. A list borrows the hint of the one box that it calls up."""
        box, wanted = self.focused, self._wanted
        if not isinstance(box, Box) or box is self._faulty:
            return
        self._faulty, hint = None, self._fields[box].hint
        if isinstance(box, ChoiceBox):
            if not hint and len(wanted) == 2:
                hint = self._fields[wanted[1]].hint
            if box.option_count > (box.styles.max_height.value if box.styles.max_height else 0):
                hint = f"{box.chosen + 1} of {box.option_count}. {hint}"
        self._hint.update(line(hint))

    def action_move(self, step: int) -> None:
        box, wanted = self.focused, self._wanted
        self._faulty = None
        if isinstance(box, ChoiceBox) and 0 <= box.chosen + step < box.option_count:
            box.choose(box.chosen + step)
            self._arrange()
        elif box in wanted and 0 <= (index := wanted.index(box) + step) < len(wanted):
            self._enter(wanted[index])

    async def on_key(self, event: Key) -> None:
        box, letter = self.focused, event.key.lower()
        if isinstance(box, ChoiceBox) and letter in box.keys:
            event.stop()
            box.choose(box.keys[letter])
            await self._accept()
        elif isinstance(box, ChoiceBox) and box.keys and len(letter) == 1 and letter.isalpha():
            self._refuse(f"{plain(letter)} is not one of these. Nothing was entered.")

    def _refuse(self, why: str) -> None:
        self._hint.update(line((why, "bold $alarm")))

    async def action_next_box(self) -> None:
        box = self.focused
        if not isinstance(box, Box) or (isinstance(box, Input) and box is self._wanted[-1]):
            raise SkipAction
        typed = asyncio.Event()
        if box.call_later(typed.set):
            await typed.wait()
        await self._accept()

    @on(Input.Submitted)
    async def _accept(self) -> None:
        """Enter moves on to the next box, and from the last sends the order."""
        box, wanted = self.focused, self._wanted
        if not self.is_active or not isinstance(box, Box) or box not in wanted:
            return
        try:
            if box is not wanted[-1]:
                self._read(box)
                self._enter(wanted[wanted.index(box) + 1])
                return
            if self._blank.is_overtaken and self._blank.is_overtaken(self._latest()):
                raise InputError("An alarm has come. Read it, press esc, and begin again.")
            values = [self._read(each) if each in wanted else None for each in self._fields]
            await self._send(self._blank.order(*values))
        except InputError as error:
            self._faulty = self.focused if isinstance(self.focused, Box) else None
            self._refuse(plain(str(error)))
        else:
            words = ", ".join(filter(None, (each.words() for each in wanted))) or "none"
            self.dismiss(self._blank.summary(*values) if self._blank.summary else words)

    def _enter(self, box: Box) -> None:
        self.set_focus(box)
        if isinstance(box, Input):
            box.select_all()

    def _read(self, box: Box) -> object:
        try:
            return box.read()
        except InputError:
            self._enter(box)
            raise
