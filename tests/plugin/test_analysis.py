"""The tokenizer and the token filter on real nodes."""

from itertools import accumulate

import pytest

from analyzer_service.analysis.streams import STREAM_NAMES, Role
from analyzer_service.limits import MAX_TEXT_CHARACTERS
from tests.plugin.indices import bulk, create, field_of, fill, pnorm, search, with_synonyms

pytestmark = pytest.mark.engine

SPELLINGS = {
    "joined": "품질관리",
    "spaced": "품질 관리",
    "genitive": "품질의 관리",
    "verb": "품질을 관리하는 부서",
}
OTHERS = {
    "reversed": "관리 품질",
    "city": "도시교통",
    "city alone": "도시 계획",
    "array": ["😀 첫 자료", "둘째 자료의 정보검색"],
    "emoji": "😀😀 사진 😀 압축 방법",
}


@pytest.fixture(scope="module")
def index(node, module_index):
    create(node, module_index)
    fill(node, module_index, SPELLINGS | OTHERS)
    return module_index


def analyse(node, text, **chain):
    tokens = node.request("POST", "_analyze", {"text": text, **chain})["tokens"]
    assert [token["position"] for token in tokens] == list(range(len(tokens)))
    return [(token["token"], token["start_offset"], token["end_offset"]) for token in tokens]


def in_utf16(text, tokens):
    def units(offset):
        return len(text[:offset].encode("utf-16-le")) // 2

    return [(term, units(start), units(end)) for term, start, end in tokens]


def marks(node, name, query, identifier):
    return search(node, name, query, highlight={"fields": {"text": {}}})[identifier]["highlight"]["text"]


@pytest.mark.parametrize("stream", STREAM_NAMES)
def test_tokenizer_and_filter_give_the_analyzers_stream(node, analyzer, stream):
    text = '😀 정보를 검색하는 "시스템"\\ 𠀀 ＡＢＣ 품질 관리'
    expected = in_utf16(text, getattr(analyzer.analyze(text), stream).without(Role.ALTERNATIVE))
    ours = {"type": "bokhap", "stream": stream}
    assert expected
    assert analyse(node, text, tokenizer=ours) == expected
    words = "정보 검색 시스템"
    after_standard = analyse(node, words, tokenizer="standard", filter=[ours])
    assert after_standard == list(getattr(analyzer.analyze(words), stream).without(Role.ALTERNATIVE))


@pytest.mark.parametrize(("side", "left_out"), [("index", ()), ("search", (Role.ALTERNATIVE, Role.WEAK))])
def test_a_word_has_one_position_on_both_sides(node, analyzer, side, left_out):
    text = "자켓과 컨텐츠는 무엇이 어떻게 다른가 3천만 원 정보 검색"
    stream = analyzer.analyze(text).components
    counts = accumulate(role != Role.ALTERNATIVE for role in stream.roles)
    expected = [
        (term, count - 1)
        for term, role, count in zip(stream.terms, stream.roles, counts, strict=True)
        if role not in left_out
    ]
    answer = node.request("POST", "_analyze", {"text": text, "tokenizer": {"type": "bokhap", "side": side}})
    assert [(token["token"], token["position"]) for token in answer["tokens"]] == expected


def test_a_tokenizer_may_name_a_profile(node):
    compounds = {"type": "bokhap", "stream": "compounds"}
    assert analyse(node, "정보 검색", tokenizer=compounds) == [("정보검색", 0, 5)]
    assert analyse(node, "정보 검색", tokenizer=compounds | {"profile": "components"}) == []


@pytest.mark.parametrize(
    ("settings", "text", "cause"),
    [
        ({"stream": "trigrams"}, "정보", "[trigrams]"),
        ({"side": "query"}, "정보", "[query]"),
        ({"profile": "nonesuch"}, "정보", "nonesuch"),
        ({}, "a" * (MAX_TEXT_CHARACTERS + 1), f"{MAX_TEXT_CHARACTERS:,}"),
    ],
    ids=["stream", "side", "profile", "length"],
)
def test_what_no_retry_mends_is_a_400_that_names_the_cause(node, settings, text, cause):
    status, answer = node.send(
        "POST", "_analyze", {"tokenizer": {"type": "bokhap", **settings}, "text": text}
    )
    assert status == 400
    assert cause in answer["error"]["reason"]


def test_an_index_that_names_a_sidecar_the_node_lacks_says_so(node, index_name):
    create(node, index_name, settings={"bokhap.sidecar": "other"})
    (item,) = bulk(node, index_name, {"1": "정보"})
    assert (item["status"], "[bokhap.sidecars.other.url]" in item["error"]["reason"]) == (503, True)
    node.request("PUT", f"{index_name}/_settings", {"bokhap.sidecar": None})
    fill(node, index_name, {"1": "정보"})


def test_no_setting_of_a_request_can_name_another_sidecar(node, sidecar):
    elsewhere = f"{sidecar.url}/nothing-here"
    assert analyse(node, "정보", tokenizer={"type": "bokhap", "url": elsewhere}) == [("정보", 0, 2)]
    assert node.send("PUT", "_cluster/settings", {"persistent": {"bokhap.url": elsewhere}})[0] == 400


@pytest.mark.parametrize("phrase", ["품질관리", "품질의 관리", "품질을 관리하는"])
def test_a_phrase_finds_every_spelling(node, index, phrase):
    assert search(node, index, {"match_phrase": {"text": phrase}}).keys() == SPELLINGS.keys()


def test_operator_and_works_across_spellings(node, index):
    assert search(node, index, {"match": {"text": {"query": "도시의 교통", "operator": "and"}}}).keys() == {
        "city"
    }


@pytest.mark.parametrize("query", [lambda text: {"match": {"text": text}}, pnorm], ids=["match", "pnorm"])
def test_highlights_hold_in_arrays_and_after_emoji(node, index, query):
    assert marks(node, index, query("검색"), "array") == ["둘째 자료의 정보<em>검색</em>"]
    assert marks(node, index, query("압축"), "emoji") == ["😀😀 사진 😀 <em>압축</em> 방법"]


def test_synonyms_build_and_match_across_spellings(full_node, full_index):
    text = field_of("components", search_analyzer="searching")
    create(full_node, full_index, analysis=with_synonyms(), properties={"text": text})
    fill(full_node, full_index, {"control": "품질을 관리하는", "assurance": "품질보증", "other": "보증 관리"})
    for query in ("품질관리", "품질 보증"):
        assert search(full_node, full_index, {"match": {"text": query}}).keys() == {"control", "assurance"}


@pytest.mark.parametrize("side", ["index", "search"])
def test_a_synonym_rule_is_read_flat_whatever_the_side(full_node, full_index, side):
    analysis = with_synonyms("sided", synonyms=["정보 무엇 자켓 컨텐츠 검색, 품질"])
    create(
        full_node, full_index, analysis=analysis | {"tokenizer": {"sided": {"type": "bokhap", "side": side}}}
    )
    answer = full_node.request("POST", f"{full_index}/_analyze", {"analyzer": "searching", "text": "품질"})
    assert {"정보", "검색", "품질"} < {token["token"] for token in answer["tokens"]}


def test_highlights_hold_after_html_strip(full_node, full_index):
    analysis = {"analyzer": {"html": {"char_filter": ["html_strip"], "tokenizer": "components"}}}
    create(full_node, full_index, analysis=analysis, properties={"text": field_of("html")})
    fill(full_node, full_index, {"page": "<b>😀 정보</b> &amp; 품질관리 부서"})
    marked = marks(full_node, full_index, {"match": {"text": "관리"}}, "page")
    assert marked == ["<b>😀 정보</b> &amp; 품질<em>관리</em> 부서"]
