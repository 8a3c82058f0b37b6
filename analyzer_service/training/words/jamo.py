"""A Hangul syllable as its initial, vowel and final."""

INITIALS = "ㄱㄲㄴㄷㄸㄹㅁㅂㅃㅅㅆㅇㅈㅉㅊㅋㅌㅍㅎ"
VOWELS = "ㅏㅐㅑㅒㅓㅔㅕㅖㅗㅘㅙㅚㅛㅜㅝㅞㅟㅠㅡㅢㅣ"
FINALS = ("", *"ㄱㄲㄳㄴㄵㄶㄷㄹㄺㄻㄼㄽㄾㄿㅀㅁㅂㅄㅅㅆㅇㅈㅊㅋㅌㅍㅎ")


def split(syllable: str) -> tuple[str, str, str]:
    rest, final = divmod(ord(syllable) - 0xAC00, len(FINALS))
    initial, vowel = divmod(rest, len(VOWELS))
    return INITIALS[initial], VOWELS[vowel], FINALS[final]


def join(initial: str, vowel: str, final: str) -> str:
    return chr(
        0xAC00
        + (INITIALS.index(initial) * len(VOWELS) + VOWELS.index(vowel)) * len(FINALS)
        + FINALS.index(final)
    )


def with_final(word: str, final: str) -> str:
    initial, vowel, _ = split(word[-1])
    return word[:-1] + join(initial, vowel, final)


def with_vowel(word: str, vowel: str) -> str:
    initial, _, final = split(word[-1])
    return word[:-1] + join(initial, vowel, final)
