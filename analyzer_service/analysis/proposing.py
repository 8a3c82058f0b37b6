"""Runs the rules over a text's morphemes, and lists the compounds that they and the spelling propose."""

from __future__ import annotations

from enum import IntEnum
from typing import Any

import cython

from analyzer_service.analysis import automaton
from analyzer_service.analysis.buffers import grown, table
from analyzer_service.analysis.words import layout
from analyzer_service.analysis.words.layout import Kind, Morpheme, Trait


class Member(IntEnum):
    """A row for each noun or number that a compound can take in: its first and last morpheme."""

    FIRST = 0
    LAST = 1


class Proposal(IntEnum):
    """A row for each compound, in the order of the text."""

    FIRST = 0
    LAST = 1
    MIDDLE = 2  # 0 for none
    MATCH = 3  # in the automaton, or WRITTEN for all the members of a word that was cut


WRITTEN = -1


@cython.final
@cython.cclass
class Proposer:
    members = cython.declare(object, visibility="readonly")
    proposals = cython.declare(object, visibility="readonly")
    member_count = cython.declare(cython.int, visibility="readonly")
    count = cython.declare(cython.int, visibility="public")
    _morphemes: cython.int[:, ::1]
    _members: cython.int[:, ::1]
    _proposals: cython.int[:, ::1]
    _automaton: object
    _classes: cython.int[::1]
    _steps: cython.int[:, ::1]
    _matches: cython.int[:, ::1]

    def __init__(self) -> None:
        self._members = self.members = table(256, len(Member))
        self._proposals = self.proposals = table(256, len(Proposal))
        self._automaton = None
        self.count = 0

    def propose(self, morphemes: Any, count: cython.int, rules: Any, written_words: cython.bint) -> None:
        self._morphemes = morphemes
        if rules is not self._automaton:
            self._automaton, self._classes = rules, rules.classes
            self._steps, self._matches = rules.steps, rules.matches
        if count > self._members.shape[0]:
            self._members = self.members = table(count, len(Member))
        self.count = self.member_count = 0
        state: cython.int = 1
        row: cython.int
        for row in range(count):
            if self._morphemes[row, Morpheme.SYMBOL]:
                state = self._step(state, self._morphemes[row, Morpheme.SYMBOL])
                if (
                    self._morphemes[row, Morpheme.KIND] <= Kind.UNIT
                    or self._morphemes[row, Morpheme.KIND] >= Kind.DIGITS
                ):
                    self._members[self.member_count, Member.FIRST] = self._members[
                        self.member_count, Member.LAST
                    ] = row
                    self.member_count += 1
            elif self._morphemes[row, Morpheme.TRAITS] & Trait.ATTACHED:
                self._members[self.member_count - 1, Member.LAST] = row
        self._step(state, layout.END_SYMBOL)
        if written_words:
            self._propose_written_words()

    @cython.cfunc
    @cython.inline
    def _step(self, state: cython.int, symbol: cython.int) -> cython.int:
        if not (self._classes[symbol] and self._steps[state, self._classes[symbol]]):
            rules: Any = self._automaton
            rules.learn_step(state, symbol)
            self._steps, self._matches = rules.steps, rules.matches
        state = self._steps[state, self._classes[symbol]]
        match: cython.int
        seen: cython.int = self.member_count
        for match in range(
            self._steps[state, automaton.FIRST_MATCH], self._steps[state, automaton.MATCHES_END]
        ):
            middle: cython.int = seen + self._matches[match, 2] if self._matches[match, 2] else 0
            self._insert(seen + self._matches[match, 0], seen + self._matches[match, 1], middle, match)
        return state

    @cython.cfunc
    def _insert(
        self, first: cython.int, last: cython.int, middle: cython.int, match: cython.int
    ) -> cython.void:
        """A rule is short, so its proposal belongs near the end."""
        row: cython.int = self.count
        self._reserve(row + 1)
        self.count += 1
        while row and self._follows(row - 1, first, last, middle):
            self._move(row - 1, row)
            row -= 1
        self._write(row, first, last, middle, match)

    @cython.cfunc
    def _propose_written_words(self) -> cython.void:
        """Merges them in from the back: each noun that has affixes, and each word of several nouns."""
        ruled: cython.int = self.count
        self._reserve(ruled + 2 * self.member_count)
        top: cython.int = ruled + 2 * self.member_count
        free: cython.int = top
        word_end: cython.int = self.member_count - 1
        member: cython.int
        last: cython.int
        for member in range(self.member_count - 1, -1, -1):
            if not self._joins_next(member):
                word_end = member
            begins_word: cython.bint = word_end > member and not (member and self._joins_next(member - 1))
            width: cython.int = self._morphemes[self._members[word_end, Member.LAST], Morpheme.END]
            width -= self._morphemes[self._members[member, Member.FIRST], Morpheme.START]
            last = word_end if begins_word and width <= layout.LONGEST_TERM else member
            while last > member or self._members[member, Member.FIRST] < self._members[member, Member.LAST]:
                while ruled and self._follows(ruled - 1, member, last, self.member_count):
                    ruled, free = ruled - 1, free - 1
                    self._move(ruled, free)
                if not (ruled and self._is_whole(ruled - 1, member, last)):
                    free -= 1
                    self._write(free, member, last, 0, WRITTEN)
                if last == member:
                    break
                last = member
        for member in range(free, top):
            self._move(member, ruled + member - free)
        self.count = ruled + top - free

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _joins_next(self, member: cython.int) -> cython.bint:
        """Whether it and the next are nouns with nothing written between them."""
        if member + 1 == self.member_count:
            return False
        last: cython.int = self._members[member, Member.LAST]
        following: cython.int = self._members[member + 1, Member.FIRST]
        return (
            self._morphemes[last, Morpheme.END] == self._morphemes[following, Morpheme.START]
            and (
                self._morphemes[last, Morpheme.KIND] <= Kind.NEGATION
                or self._morphemes[last, Morpheme.KIND] == Kind.USER
            )
            and (
                self._morphemes[following, Morpheme.KIND] <= Kind.NEGATION
                or self._morphemes[following, Morpheme.KIND] == Kind.USER
            )
        )

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _is_whole(self, row: cython.int, first: cython.int, last: cython.int) -> cython.bint:
        """Whether a rule has proposed all the members from first to last."""
        if self._proposals[row, Proposal.FIRST] != first or self._proposals[row, Proposal.LAST] != last:
            return False
        return last - first == (2 if self._proposals[row, Proposal.MIDDLE] else 1)

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _follows(
        self, row: cython.int, first: cython.int, last: cython.int, middle: cython.int
    ) -> cython.bint:
        if self._proposals[row, Proposal.FIRST] != first:
            return self._proposals[row, Proposal.FIRST] > first
        if self._proposals[row, Proposal.LAST] != last:
            return self._proposals[row, Proposal.LAST] > last
        return self._proposals[row, Proposal.MIDDLE] > middle

    @cython.cfunc
    @cython.inline
    def _reserve(self, rows: cython.int) -> cython.void:
        if rows > self._proposals.shape[0]:
            self._proposals = self.proposals = grown(self.proposals, rows)

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _move(self, source: cython.int, row: cython.int) -> cython.void:
        field: cython.int
        for field in range(4):
            self._proposals[row, field] = self._proposals[source, field]

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _write(
        self, row: cython.int, first: cython.int, last: cython.int, middle: cython.int, match: cython.int
    ) -> cython.void:
        self._proposals[row, Proposal.FIRST] = first
        self._proposals[row, Proposal.LAST] = last
        self._proposals[row, Proposal.MIDDLE] = middle
        self._proposals[row, Proposal.MATCH] = match
