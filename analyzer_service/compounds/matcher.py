"""Matches every rule in one pass: a trie of the rules, turned into an automaton as symbols arrive."""

from collections.abc import Iterable
from typing import NamedTuple

from analyzer_service.compounds.rules import Rule
from analyzer_service.compounds.symbols import ANY, END, is_negative, tag_of, yields_term

# Past this many remembered transitions the automaton starts afresh, so that memory stays flat.
_MAX_TRANSITIONS = 300_000
_MEMBER = "+"
_CONTEXT = "@"


class Match(NamedTuple):
    """The members of a compound, as negative indices into the nouns read before the rear tag."""

    first: int
    last: int
    middle: int  # 0 for a pair
    rules: tuple[Rule, ...]  # those with a front tag first, then the more precise


class _Node:
    __slots__ = ("children", "rules")

    def __init__(self) -> None:
        self.children: dict[str, _Node] = {}
        self.rules: list[Rule] = []


class State(dict[str, "State"]):
    """`state[symbol]` is the next state; its `matches` are the rules whose rear tag that symbol is."""

    __slots__ = ("_matcher", "_nodes", "matches")

    def __init__(self, matcher: "RuleMatcher", nodes: frozenset[_Node]) -> None:
        self._matcher, self._nodes = matcher, nodes
        self.matches = _matches([rule for node in nodes for rule in node.rules])

    def __missing__(self, symbol: str) -> "State":
        following = self[symbol] = self._matcher.advance(self._nodes, symbol)
        return following


class RuleMatcher:
    def __init__(self, rules: Iterable[Rule]) -> None:
        self._root = _Node()
        labels: set[str] = set()
        for rule in rules:
            node = self._root
            for label in _path(rule):
                labels.add(label)
                node = node.children.setdefault(label, _Node())
            node.rules.append(rule)
        self.labels = frozenset(labels)
        self._steps: dict[tuple[frozenset[_Node], frozenset[str]], State] = {}
        self._states: dict[frozenset[_Node], State] = {}
        self._transitions = 0
        self.start = self.advance(frozenset(), END)

    def advance(self, nodes: frozenset[_Node], symbol: str) -> State:
        self._transitions += 1
        if self._transitions > _MAX_TRANSITIONS:
            self._transitions = 0
            self._steps.clear()
            for known in list(self._states.values()):
                known.clear()
        step = nodes, self.labels_of(symbol)
        state = self._steps.get(step)
        if state is None:
            state = self._steps[step] = self._state_after(*step)
        return state

    def labels_of(self, symbol: str) -> frozenset[str]:
        """Most symbols differ only in a word that no rule names. They have the same labels, and steps."""
        return self.labels.intersection(_labels(symbol))

    def _state_after(self, nodes: frozenset[_Node], labels: frozenset[str]) -> State:
        reached = frozenset(
            node.children[label]
            for node in (self._root, *nodes)
            for label in labels
            if label in node.children
        )
        state = self._states.get(reached)
        if state is None:
            state = self._states[reached] = State(self, reached)
        return state


def _path(rule: Rule) -> list[str]:
    inner = [
        _MEMBER + symbol if position in rule.positions else symbol
        for position, symbol in enumerate(rule.symbols, 1)
    ]
    return [_CONTEXT + rule.front, *inner, _CONTEXT + rule.rear]


def _labels(symbol: str) -> list[str]:
    tag = tag_of(symbol)
    labels = [_CONTEXT + ANY, _CONTEXT + tag, _MEMBER + tag, symbol]
    # A negative word can be a member (적용 제외), but no rule steps over it by its tag (임원을 제외한 회의).
    return labels if is_negative(symbol) else [*labels, tag]


def _matches(rules: list[Rule]) -> tuple[Match, ...]:
    by_members: dict[tuple[int, ...], list[Rule]] = {}
    for rule in sorted(rules, key=lambda rule: (rule.front == ANY, -(rule.precision or 0.0), str(rule))):
        members = tuple(-sum(map(yields_term, rule.symbols[position - 1 :])) for position in rule.positions)
        by_members.setdefault(members, []).append(rule)
    return tuple(
        Match(first, last, sum(middle), tuple(found)) for (first, *middle, last), found in by_members.items()
    )
