"""Words that say nothing about a text's subject. Rules still see them; the streams do not."""

LIGHT_VERBS = frozenset(
    "하 되 있 없 않 같 대하 위하 의하 관하 통하 인하 따르 어떻 어떠하 그렇 이렇 그러 그러하 이러하 어쩌".split()
)
# Bound nouns and question words, which mecab-ko takes for nouns when it sees them without a sentence.
EMPTY_NOUNS = frozenset("것 수 등 및 때문 뿐 데 무엇 뭐 누구 어디 언제 얼마 몇 어떤 무슨 어느".split())
