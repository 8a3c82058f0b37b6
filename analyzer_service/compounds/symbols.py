"""The alphabet of rules. A symbol is a tag, with the word in angle brackets where it is lexicalised.

Tags are mecab-ko's, except for those named here, which merge tags that it does not tell apart reliably.
"""

NOUN = "N"  # common and proper nouns, roots, words in other scripts
NUMBER = "NUM"
UNIT = "UNIT"  # a counter after a number: 톤, 개월
VERB = "V"  # verb and adjective stems
VERBALISER = "Y"  # 하, 되 or 시키 after a noun
END = "END"  # a sentence end, a line break, or either edge of the text
ANY = "*"

MEMBER_TAGS = frozenset({NOUN, NUMBER, UNIT})
SCOPE_ENDS = frozenset({END, "EC", "EF"})

# A word that denies the link between the nouns around it (Kwak et al., Table 6).
NEGATIVE_WORDS = frozenset(
    {"제외", "배제", "제거", "금지", "반대", "거부", "결여", "상실", "부족", "무관"}
    | {"없", "없이", "않", "못", "못하", "안", "아니", "아니하", "말", "빼", "잃", "외", "말고", "대신"}
)


def lexicalised(tag: str, word: str) -> str:
    return f"{tag}<{word}>"


def tag_of(symbol: str) -> str:
    return symbol.partition("<")[0]


def is_negative(symbol: str) -> bool:
    return symbol.partition("<")[2][:-1] in NEGATIVE_WORDS


def yields_term(symbol: str) -> bool:
    """Whether a compound can take this morpheme in. Every such morpheme is a component."""
    return tag_of(symbol) in MEMBER_TAGS
