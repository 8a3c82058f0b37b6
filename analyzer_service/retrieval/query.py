"""The query syntax: free text, or text joined by AND, OR, NOT and parentheses."""

import re
from dataclasses import dataclass
from typing import NamedTuple

from analyzer_service.errors import InputError, LimitError
from analyzer_service.limits import MAX_QUERY_CHARACTERS, MAX_QUERY_DEPTH


@dataclass(frozen=True, slots=True)
class Text:
    text: str


@dataclass(frozen=True, slots=True)
class And:
    children: tuple["Query", ...]


@dataclass(frozen=True, slots=True)
class Or:
    children: tuple["Query", ...]


@dataclass(frozen=True, slots=True)
class Not:
    child: "Query"


Query = Text | And | Or | Not


class QuerySyntaxError(InputError):
    """`position` counts characters from 1."""

    def __init__(self, cause: str, position: int) -> None:
        super().__init__(f"{cause} at position {position} of the query")
        self.position = position


_OPERATOR = re.compile(r"(?<![^\s()])(?:AND|OR|NOT)(?![^\s()])")
_SYMBOL = re.compile(rf"[()]|{_OPERATOR.pattern}")


class _Token(NamedTuple):
    kind: str  # an operator, a parenthesis, "text" or "end"
    text: str
    position: int


def parse_query(text: str) -> Query:
    """NOT binds tightest, then AND, then OR. Without any operator the whole query is one `Text`."""
    if len(text) > MAX_QUERY_CHARACTERS:
        raise LimitError(f"the query has {len(text):,} characters; the limit is {MAX_QUERY_CHARACTERS:,}")
    if not _OPERATOR.search(text):
        return Text(text)
    return _Parser(text).parse()


def wanted_texts(query: Query, negated: bool = False) -> list[str]:
    """The text operands that count for a document and not against it."""
    if isinstance(query, Text):
        return [] if negated else [query.text]
    if isinstance(query, Not):
        return wanted_texts(query.child, not negated)
    return [text for child in query.children for text in wanted_texts(child, negated)]


def _tokenize(text: str) -> list[_Token]:
    symbols = [_Token(found[0], found[0], found.start() + 1) for found in _SYMBOL.finditer(text)]
    tokens, start = [], 0
    for symbol in [*symbols, _Token("end", "", len(text) + 1)]:
        if words := text[start : symbol.position - 1].strip():
            tokens.append(_Token("text", words, start + 1))
        tokens.append(symbol)
        start = symbol.position - 1 + len(symbol.text)
    return tokens


class _Parser:
    def __init__(self, text: str) -> None:
        self._unread = _tokenize(text)[::-1]

    def parse(self) -> Query:
        query = self._disjunction(0)
        if self._unread[-1].kind != "end":
            raise QuerySyntaxError("a parenthesis closes nothing", self._unread[-1].position)
        return query

    def _accept(self, kind: str) -> bool:
        found = self._unread[-1].kind == kind
        if found:
            self._unread.pop()
        return found

    def _disjunction(self, depth: int) -> Query:
        children = [self._conjunction(depth)]
        while self._accept("OR"):
            children.append(self._conjunction(depth))
        return Or(tuple(children)) if len(children) > 1 else children[0]

    def _conjunction(self, depth: int) -> Query:
        children = [self._operand(depth)]
        while self._accept("AND") or self._unread[-1].kind in ("text", "NOT", "("):
            children.append(self._operand(depth))
        return And(tuple(children)) if len(children) > 1 else children[0]

    def _operand(self, depth: int) -> Query:
        token = self._unread.pop()
        if token.kind == "text":
            return Text(token.text)
        if token.kind not in ("NOT", "("):
            raise QuerySyntaxError(f"an operand is missing before {token.text or 'the end'}", token.position)
        if depth == MAX_QUERY_DEPTH:
            raise LimitError(
                f"the query is nested deeper than the limit of {MAX_QUERY_DEPTH} at position {token.position}"
            )
        if token.kind == "NOT":
            return Not(self._operand(depth + 1))
        inner = self._disjunction(depth + 1)
        if not self._accept(")"):
            raise QuerySyntaxError("a parenthesis is never closed", token.position)
        return inner
