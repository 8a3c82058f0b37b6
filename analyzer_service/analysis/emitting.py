"""The hot loop: one pass over a text's morphemes gives components, bigrams and what the rules match."""

from collections.abc import Iterable

from analyzer_service.analysis.morphemes import TO_NOUN, Morphemes
from analyzer_service.analysis.streams import Stream
from analyzer_service.compounds.matcher import RuleMatcher
from analyzer_service.compounds.rules import Rule
from analyzer_service.compounds.symbols import END

# A compound's first, last and middle noun as places in the components (0 for no middle), and its rules.
Proposal = tuple[int, int, int, tuple[Rule, ...]]


def emit(words: Iterable[Morphemes], matcher: RuleMatcher) -> tuple[Stream, list[Proposal], Stream]:
    """Components, proposals in the order of the text, and bigrams.

    This runs for every morpheme of every text, so it is one flat function on local names.
    """
    terms: list[str] = []
    starts: list[int] = []
    ends: list[int] = []
    pair_terms: list[str] = []
    pair_starts: list[int] = []
    pair_ends: list[int] = []
    members: list[int] = []
    proposals: list[Proposal] = []
    state = matcher.start
    position = run = run_end = 0
    run_term = ""
    for word in words:
        for width, symbol, term, member, pairs, link in word:
            state = state[symbol]
            if state.matches:
                for first, last, middle, rules in state.matches:
                    proposals.append((members[first], members[last], middle and members[middle], rules))
            end = position + width
            if member:
                members.append(len(terms))
                if run & link:
                    pair_terms.append(run_term[-1] + term[0])
                    pair_starts.append(run_end - 1)
                    pair_ends.append(position + 1)
                if pairs:
                    start = position
                    for pair in pairs:
                        pair_terms.append(pair)
                        pair_starts.append(start)
                        pair_ends.append(start + 2)
                        start += 1
                elif width > 1 or not link:  # one syllable alone is no bigram
                    pair_terms.append(term)
                    pair_starts.append(position)
                    pair_ends.append(end)
                run, run_term, run_end = link & TO_NOUN, term, end
            elif run:
                run = link if run_end == position else 0
            if term:
                terms.append(term)
                starts.append(position)
                ends.append(end)
            position = end
        position += 1
    for first, last, middle, rules in state[END].matches:
        proposals.append((members[first], members[last], middle and members[middle], rules))
    proposals.sort()
    return Stream(terms, starts, ends), proposals, Stream(pair_terms, pair_starts, pair_ends)
