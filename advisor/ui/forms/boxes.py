"""The boxes that a form's fields are filled in."""

from collections.abc import Callable

from textual.content import Content
from textual.widgets import Input, OptionList

from advisor.ui.forms.form import Choice, Field, Number, Words
from advisor.ui.text import line, plain
from advisor.watch.snapshot import Snapshot
from devices.errors import InputError


class NumberBox(Input):
    def __init__(self, field: Number) -> None:
        super().__init__("" if field.initial is None else f"{field.initial:g}", max_length=10, compact=True)
        self.cursor_blink = False
        self._field = field

    def read(self) -> object:
        return self._field.parse(self.value)

    def words(self) -> str:
        value = self._field.parse(self.value)
        return "" if value is None else f"{value:g} {self._field.unit}"


class WordsBox(Input):
    def __init__(self, field: Words, latest: Callable[[], Snapshot]) -> None:
        super().__init__(field.initial, max_length=60, compact=True)
        self.cursor_blink = False
        self._field, self._latest = field, latest

    def read(self) -> object:
        return self._field.parse(self.value, self._latest())

    def words(self) -> str:
        say = self._field.say
        return say(self.read(), self._latest()) if say else self.value.strip()

    def read_back(self) -> str:
        """Empty while it is half typed: a fault is named only on Enter."""
        try:
            return self.words() if self._field.say and self.value.strip() else ""
        except InputError:
            return ""


class ChoiceBox(OptionList):
    """The choice has an arrow, so that it shows without colour and after the focus has moved on."""

    def __init__(self, field: Choice) -> None:
        self._names = [plain(name, 38) for name, _ in field.options]
        self._values = [value for _, value in field.options]
        self.keys = {letter: index for index, letters in enumerate(field.keys) for letter in letters}
        self._leads = [f"{letters[0]}  " for letters in field.keys] or [""] * len(self._names)
        super().__init__(*(self._prompt(index, "  ") for index in range(len(self._names))), compact=True)
        self.chosen = 0
        self.choose(self._values.index(field.initial) if field.initial in self._values else 0)

    def _prompt(self, index: int, mark: str) -> Content:
        return line(mark, (self._leads[index], "bold"), self._names[index])

    def choose(self, index: int) -> None:
        for each, mark in ((self.chosen, "  "), (index, "→ ")):
            self.replace_option_prompt_at_index(each, self._prompt(each, mark))
        self.highlighted = self.chosen = index

    def read(self) -> object:
        return self._values[self.highlighted or 0]

    def words(self) -> str:
        """Without the figures that a list shows beside its names."""
        return self._names[self.highlighted or 0].split("  ")[0]


Box = NumberBox | WordsBox | ChoiceBox


def box_for(field: Field, latest: Callable[[], Snapshot]) -> Box:
    if isinstance(field, Words):
        return WordsBox(field, latest)
    return NumberBox(field) if isinstance(field, Number) else ChoiceBox(field)
