"""The rule template of Kwak et al. (2000, Table 5), and the rules that are written by hand."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from statistics import fmean
from typing import Self

from analyzer_service.compounds.symbols import ANY, yields_term


@dataclass(frozen=True, slots=True)
class Rule:
    """`front tag | sub-string tags | rear tag | synthesis positions`; positions count from 1."""

    front: str
    symbols: tuple[str, ...]
    rear: str
    positions: tuple[int, ...]
    precision: float | None = None
    frequency: int = 0
    seeds: int = 0
    example: str = ""

    def __str__(self) -> str:
        positions = " ".join(map(str, self.positions))
        return f"{self.front} | {' '.join(self.symbols)} | {self.rear} | {positions}"

    @classmethod
    def parse(cls, text: str) -> Self:
        front, symbols, rear, positions = text.split(" | ")
        rule = cls(front, tuple(symbols.split()), rear, tuple(map(int, positions.split())))
        if (
            len(rule.positions) not in (2, 3)
            or list(rule.positions) != sorted(set(rule.positions))
            or (rule.positions[0], rule.positions[-1]) != (1, len(rule.symbols))
            or not all(yields_term(rule.symbols[position - 1]) for position in rule.positions)
        ):
            raise ValueError(f"the synthesis positions of {text!r} do not fit its tags")
        return rule


def with_fallbacks(learned: Sequence[Rule]) -> list[Rule]:
    """Adds each pattern for any front and rear tag, with the mean precision of its rules.

    A corpus shows a pattern in few of its contexts, and never as a query has it, with nothing around it.
    """
    stands_for: defaultdict[Rule, list[Rule]] = defaultdict(list)
    for rule in learned:
        stands_for[Rule(ANY, rule.symbols, ANY, rule.positions)].append(rule)
    return [*learned, *(replace(rule, precision=_mean_precision(own)) for rule, own in stands_for.items())]


def _mean_precision(rules: Sequence[Rule]) -> float:
    return round(fmean([rule.precision or 0.0 for rule in rules], [rule.frequency for rule in rules]), 4)


def _rules(*texts: str) -> tuple[Rule, ...]:
    return tuple(map(Rule.parse, texts))


# The five patterns of Table 2. The first three give the spellings of one compound.
SPELLING_RULES = _rules(
    "* | N N | * | 1 2",  # 정보 검색
    "* | N JKG N | * | 1 3",  # 정보의 검색
    "* | N JKS N | Y | 1 3",  # 정보가 검색되는
    "* | N JKO N | Y | 1 3",  # 정보를 검색하는
)
MANUAL_RULES = SPELLING_RULES + _rules(
    "* | N Y ETM N | * | 1 4",  # 검색하는 시스템
    "* | N VCP ETM N | * | 1 4",  # 학생인 사람
)

# Seeds are nouns, so no learned rule joins a number to its neighbour.
NUMBER_RULES = _rules(
    "* | NUM UNIT | * | 1 2",  # 2.5톤
    "* | NUM N | * | 1 2",  # 2.5 톤
    "* | N NUM | * | 1 2",  # s24
    "* | UNIT N | * | 1 2",
    "* | UNIT NUM | * | 1 2",
    "* | UNIT UNIT | * | 1 2",
)
