"""The hot loop: one pass over a text's morphemes gives components, bigrams and compound candidates."""

from collections.abc import Iterable
from typing import NamedTuple

from analyzer_service.analysis.morphemes import Morphemes
from analyzer_service.analysis.streams import Stream, Token
from analyzer_service.compounds.matcher import Match, RuleMatcher
from analyzer_service.compounds.symbols import END


class Proposal(NamedTuple):
    start: int
    end: int
    nouns: tuple[str, ...]
    match: Match


def emit(words: Iterable[Morphemes], matcher: RuleMatcher) -> tuple[Stream, list[Proposal], Stream]:
    components, bigrams = Stream(), Stream()
    members: list[Token] = []
    proposals: list[Proposal] = []
    state = matcher.start
    position = 0
    joined = False

    def propose() -> None:
        for match in state.matches:
            found = [members[i] for i in match.members]
            proposals.append(Proposal(found[0].start, found[-1].end, tuple(t.term for t in found), match))

    for word in words:
        for width, symbol, term, member, pairs in word:
            state = state[symbol]
            if state.matches:
                propose()
            if term:
                components.terms.append(term)
                components.starts.append(position)
                components.ends.append(position + width)
            if member:
                if joined:
                    bigrams.terms.append(members[-1].term[-1] + term[0])
                    bigrams.starts.append(members[-1].end - 1)
                    bigrams.ends.append(position + 1)
                members.append(Token(term, position, position + width))
                for i, pair in enumerate(pairs):
                    bigrams.terms.append(pair)
                    bigrams.starts.append(position + i)
                    bigrams.ends.append(position + i + len(pair))
            joined = member or (joined and symbol == "JKG<의>")
            position += width
        position += 1
    state = state[END]
    propose()
    proposals.sort(key=lambda proposal: proposal[:2])
    return components, proposals, bigrams
