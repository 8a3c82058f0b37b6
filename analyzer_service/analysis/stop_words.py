"""Words that say nothing about a text's subject. Rules still see them."""


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


LIGHT_VERBS = _words(
    "하 되 있 없 않 같 대하 위하 의하 관하 통하 인하 따르 어떻 어떠하 그렇 이렇 그러 그러하 이러하 어쩌"
)
STOP_WORDS = _words(
    "것 및 때문 뿐 데 무엇 뭐 누구 어디 언제 얼마 몇 어떤 무슨 어느 어떻게 왜 얼마나 또 또한 더 잘 "
    "그 저 그녀 너 저희 이것 그것 저것 여기 거기 이런 그런 "
    "이곳 그곳 누가 몇몇 부터 까지 아니한 관한 위한 의한"
)
# Mostly grammar, but each is also a noun that someone may look for (등, the back). They join no compound.
BOUND_NOUNS = _words("수 등 나 내 우리 이 못 각 한 때 경우 바 만큼 듯 다른 모든")
