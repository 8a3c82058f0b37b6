import subprocess
import sys
import unicodedata

import pytest

from analyzer_service.limits import MAX_TEXT_CHARACTERS
from tests.support import bokhap


def test_segment_gives_one_line_for_each_line():
    result = bokhap(
        "segment", stdin="정보검색시스템\n\n대학교\r\n" + unicodedata.normalize("NFD", "품질관리")
    )
    assert (result.returncode, result.stdout) == (0, "정보 검색 시스템\n\n대학교\n품질 관리\n")


def test_segment_takes_a_method_and_a_user_dictionary(tmp_path):
    dictionary = tmp_path / "userdict_ko.txt"
    dictionary.write_text("# ours\n품질관리\n", encoding="utf-8")
    result = bokhap(
        "segment", "--method", "reverse", "--user-dictionary", dictionary, stdin="품질관리뮤렐리아\n"
    )
    assert result.stdout == "품질관리 뮤렐 리아\n"


def test_space_reads_cp949():
    result = subprocess.run(
        [sys.executable, "-m", "analyzer_service", "space"],
        input="오늘은날씨가좋다.\r\n".encode("cp949"),
        capture_output=True,
        check=True,
    )
    assert result.stdout.decode() == "오늘은 날씨가 좋다.\n"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["space", "--method", "reverse"], "bigram-3"),
        (["segment", "--model", "nowhere"], "no such model folder"),
    ],
)
def test_a_bad_option_is_named(arguments, message):
    result = bokhap(*arguments, stdin="")
    assert (result.returncode, result.stdout) == (2, "")
    assert message in result.stderr


def test_a_line_past_the_limit_is_refused_after_the_good_ones():
    result = bokhap("segment", stdin="품질관리\n" + "가" * (MAX_TEXT_CHARACTERS + 1))
    assert (result.returncode, result.stdout) == (2, "품질 관리\n")
    assert "standard input, line 2: the line is longer than the limit" in result.stderr
