from analyzer_service.analysis.mecab import Mecab, Reading
from analyzer_service.analysis.morphemes import Morpheme, Morphemes, function_word, noun
from analyzer_service.analysis.nouns import NounSplitter
from analyzer_service.analysis.stop_words import LIGHT_VERBS
from analyzer_service.compounds.symbols import UNIT, VERB, VERBALISER
from analyzer_service.memo import Memo

_NOMINAL = frozenset({"NNG", "NNP", "NNBC", "NR", "XR", "XPN", "UNKNOWN"})
_RENAMED = {"VV": VERB, "VA": VERB, "XSV": VERBALISER, "XSA": VERBALISER}


class HangulTagger:
    def __init__(self, mecab: Mecab, nouns: NounSplitter) -> None:
        self._mecab, self._nouns = mecab, nouns
        self.after_noun = Memo(lambda run: self._convert(mecab.parse("x" + run)[1:]), capacity=30_000)
        self.after_number = Memo(lambda run: self._convert(mecab.parse("1" + run)[1:]), capacity=30_000)

    def tag(self, run: str) -> Morphemes:
        return self._convert(self._mecab.parse(run))

    def _convert(self, readings: list[Reading]) -> Morphemes:
        morphemes: list[Morpheme] = []
        for surface, tag, inner in readings:
            if tag == "NNBC":
                morphemes.append(noun(surface, UNIT))
            elif tag in _NOMINAL:
                morphemes += self._nouns.morphemes[surface]
            else:
                width = len(surface)
                for word, part, *_ in [p.split("/") for p in inner.split("+")] if inner else [[surface, tag]]:
                    part = _RENAMED.get(part, part)
                    term = word if part == VERB and width and word not in LIGHT_VERBS else ""
                    morphemes.append(function_word(part, word, width, term))
                    width = 0
        return tuple(morphemes)
