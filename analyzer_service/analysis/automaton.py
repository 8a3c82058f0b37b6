"""A rule matcher as tables of numbers for the emitter's loop, filled in as symbols arrive."""

from collections.abc import Sequence

from analyzer_service.analysis.buffers import column, grown, table
from analyzer_service.compounds.matcher import RuleMatcher, State
from analyzer_service.compounds.rules import Rule

# A state's row starts with the range of its matches. A column for each class of symbols follows.
FIRST_MATCH, MATCHES_END, FIRST_CLASS = range(3)
_MOST_UNNAMED_CLASSES = 128


class Automaton:
    """State 1 is the start, and 0 in a table means not yet known. Each thread needs its own."""

    def __init__(self, matcher: RuleMatcher, symbols: Sequence[str]) -> None:
        self._matcher, self._symbols = matcher, symbols
        self.classes = column(len(symbols))
        self.steps = table(64, FIRST_CLASS + len(matcher.labels) + _MOST_UNNAMED_CLASSES)
        self.matches = table(64, 3)
        self.rules: list[tuple[Rule, ...]] = []  # of each match
        self._class_numbers: dict[frozenset[str], int] = {}
        self._states = [matcher.start]
        self._numbers: dict[int, int] = {}
        self._number(matcher.start)

    def learn_step(self, state: int, symbol: int) -> None:
        """This may replace `steps` and `matches` with larger tables."""
        name = self._symbols[symbol]
        numbers = self._class_numbers
        self.classes[symbol] = numbers.setdefault(self._matcher.labels_of(name), FIRST_CLASS + len(numbers))
        following = self._number(self._states[state][name])
        self.steps[state, self.classes[symbol]] = following

    def _number(self, state: State) -> int:
        if id(state) not in self._numbers:
            number = self._numbers[id(state)] = len(self._states)
            self._states.append(state)
            if number == len(self.steps):
                self.steps = grown(self.steps, number)
            self.steps[number, FIRST_MATCH] = len(self.rules)
            for *members, rules in state.matches:
                row = len(self.rules)
                if row == len(self.matches):
                    self.matches = grown(self.matches, row)
                self.matches[row, 0], self.matches[row, 1], self.matches[row, 2] = members
                self.rules.append(rules)
            self.steps[number, MATCHES_END] = len(self.rules)
        return self._numbers[id(state)]
