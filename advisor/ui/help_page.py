"""The keys, and what the marks mean."""

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical
from textual.content import Content

from advisor.ui.forms.catalogue import FORMS
from advisor.ui.keys import COMMON_KEYS, PAGE_KEYS, REPLAY_KEYS
from advisor.ui.pages.page import ChartPage, Page
from advisor.ui.text import FIGURE, line
from advisor.ui.widgets.panel import Panel

_IN_FIGURES = (
    ("~1.5", "$assumed", "Assumed or estimated"),
    ("set", FIGURE, "Entered by the officer"),
    ("?", "bold $warning", "The mode is in doubt"),
    ("--", "$faint", "No reading"),
    ("LOST", "bold $missing", "Needed, but stale or unheard"),
    ("±", FIGURE, "She is inside it 9 times in 10"),
    ("no", FIGURE, "Not within 12 hours"),
)
_ON_THE_PLAN = (
    ("@", FIGURE, "The ship, with her heading line"),
    ("─1─→", "bold $forecast", "Her drift, with the hours"),
    ("::", "$spread", "She is inside it 9 times in 10"),
    ("···", "$faint", "Her past track"),
    ("▒▒▒", "$land", "Land; this is not a chart"),
    (">", "$ship", "A ship, pointing her course"),
    ("o", "$ship", "A ship that lies still"),
    ("r", "$followed", "In a replay, her real track"),
    ("x", "$assumed", "If the anchor went out or in"),
    ("■", "$gear", "Gear; an arrow if out of range"),
    ("?", "$gear", "Lost gear or ship, by estimate"),
    ("■==■", "$gear", "A net; broken if estimated"),
    ("###", "$zone", "The edge of a zone"),
    ("S++G", "$plan", "Stop here, and drift to goal"),
    ("A++G", "$plan", "The same on the sea anchor"),
)


def _marks(marks: tuple[tuple[str, str, str], ...]) -> list[Content]:
    return [line((f"{mark:<5}", style), meaning) for mark, style, meaning in marks]


class Keys(Panel):
    def __init__(self, title: str, *bindings: BindingType) -> None:
        super().__init__()
        self.border_title = title
        self._listed = [each for each in bindings if isinstance(each, Binding) and each.tooltip]

    def rows(self) -> list[Content]:
        return [
            line((f"{binding.key_display or binding.key:<6}", FIGURE), binding.tooltip)
            for binding in self._listed
        ]


class Entries(Panel):
    BORDER_TITLE = "Entries"

    def rows(self) -> list[Content]:
        return [line((f"{form.key:<3}", FIGURE), form.title) for form in FORMS]


class FigureMarks(Panel):
    BORDER_TITLE = "In the figures"

    def rows(self) -> list[Content]:
        return [
            *_marks(_IN_FIGURES),
            line(),
            line("Directions are true. Wind is named by where it comes from, drift by where it goes."),
            line("An aid only: keep a proper lookout."),
        ]


class PlanMarks(Panel):
    BORDER_TITLE = "On the plan view"

    def rows(self) -> list[Content]:
        return _marks(_ON_THE_PLAN)


class HelpPage(Page):
    NAME = "help"
    NEEDS_WATCH = False
    OFFERED = "nc"

    def compose(self) -> ComposeResult:
        keys = Keys("Keys", *COMMON_KEYS, *PAGE_KEYS, *Page.BINDINGS), Keys("Plan view", *ChartPage.BINDINGS)
        entries = Entries(), Keys("In a replay", *REPLAY_KEYS)
        yield Horizontal(Vertical(*keys, classes="stack"), Vertical(*entries, classes="stack"))
        yield Horizontal(FigureMarks(), PlanMarks())
