import pytest

from analyzer_service.analysis.words.numerals import NUMERALS


@pytest.mark.parametrize(
    ("numeral", "rest", "value"),
    [
        ("천구백팔십칠", "", 1987),
        ("만 이천", "", 12_000),
        ("1조 2,345억", "", 1_234_500_000_000),
        ("2.5만", "", 25_000),
        ("1만 5000", "", 15_000),
        ("5 천", "", 5000),
        ("100만", " 200만", 1_000_000),
        ("1만", " 2천만", 10_000),
        ("1천", "2천", 1000),
        ("3천", " 5", 3000),
        ("1억", " 3", 100_000_000),
        ("이", "삼천", 2),
        ("0만", "", 0),
    ],
)
def test_the_longest_number_and_its_value(numeral, rest, value):
    assert NUMERALS[numeral + rest] == (len(numeral), str(value))
