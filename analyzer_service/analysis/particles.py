"""The particles that follow a noun, for words of which mecab-ko's dictionary knows too little."""

from collections.abc import Iterator

_FINALS, _FINAL_RIEUL = 28, 8

_COPULA = ["다", "며", "고", "라는", "라고", "라고도", "란", "나", "랑", "든지"]
_PAST_COPULA = ["다", "고", "던", "으며", "으나", "지만", "는데"]
_ALWAYS = ["의", "도", "만", "만을", "만이", "만의", "처럼", "마다", "조차"]
_FULL_COPULA = ["이다", "이며", "이고", "이자", "이지만", "이기도", "입니다", "인가", "인가요"]


def _with_markers(*cases: str) -> Iterator[str]:
    for case in cases:
        topic = "은" if (ord(case[-1]) - ord("가")) % _FINALS else "는"
        yield from (case + marker for marker in ("", topic, "도", "만", "의"))


_COMMON = {
    *_ALWAYS,
    *_FULL_COPULA,
    *_with_markers("에", "에서", "에게", "에게서", "한테", "까지", "부터", "보다", "에서부터"),
}
_RO = set(_with_markers("로", "로서", "로써", "로부터"))
# Alone, these are more often the end of a name (카트리나, 아만다) than a particle.
_NAME_ENDINGS = {"다", "며", "고", "란", "나", "랑"}
_AFTER_VOWEL = frozenset(
    {"는", "를", "가", *_COMMON, *_RO, *_with_markers("와"), *_COPULA, *("였" + end for end in _PAST_COPULA)}
    - _NAME_ENDINGS
)
_AFTER_CONSONANT = frozenset(
    {"은", "을", "이", *_COMMON, *_with_markers("과"), *("으" + case for case in _RO)}
    | {*("이" + end for end in _COPULA), *("이었" + end for end in _PAST_COPULA)}
)
_AFTER_RIEUL = frozenset({*_AFTER_CONSONANT, *_RO} - {"으" + case for case in _RO})
_BY_FINAL = [
    {0: _AFTER_VOWEL, _FINAL_RIEUL: _AFTER_RIEUL}.get(final, _AFTER_CONSONANT) for final in range(_FINALS)
]

PARTICLES = _AFTER_VOWEL | _AFTER_CONSONANT
_LAST_SYLLABLES = frozenset(particle[-1] for particle in PARTICLES)
_LONGEST = max(map(len, PARTICLES))


def is_particle(rest: str, previous: str) -> bool:
    """Whether `rest` is a particle in the form that it takes after the syllable `previous`."""
    return rest in _BY_FINAL[(ord(previous) - 0xAC00) % _FINALS]


def particle_start(run: str) -> int:
    """Where the longest particle at the end of `run` starts, leaving two syllables; else its length."""
    size = len(run)
    if run[-1] in _LAST_SYLLABLES:
        for start in range(max(2, size - _LONGEST), size):
            if run[start:] in PARTICLES and is_particle(run[start:], run[start - 1]):
                return start
    return size
