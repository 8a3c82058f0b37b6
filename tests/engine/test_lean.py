import pytest

from tests.engine.samples import DOCUMENTS, QUERIES, SPELLINGS, bulk, found, mapping, sources

pytestmark = pytest.mark.engine


def test_a_lean_index_finds_and_marks_what_a_full_one_does(cli, node, index_name, own_templates):
    full, lean = f"{index_name}-full", f"{index_name}-lean"
    for index, options in ((full, ()), (lean, ("--lean",))):
        cli("setup", "--engine", node.url, "--pattern", f"{index}*", *options)
        bulk(node, index, DOCUMENTS)
    assert "bokhap_all" not in mapping(node, lean)
    assert {each["index_options"] for each in mapping(node, lean)["text"]["fields"].values()} == {"freqs"}
    assert sources(node, lean) == sources(node, full)
    assert found(node, lean, {"match_phrase": {"text": "정보의 검색"}}) == set(SPELLINGS)
    cli("status", "--engine", node.url, "--index", lean)

    def search(index, query, ranking):
        options = ("--ranking", ranking, "--size", 20, "--format", "jsonl")
        rows = cli("search", query, "--engine", node.url, "--index", index, *options).rows
        return {row["id"]: (row["title_spans"], row["text_spans"]) for row in rows}

    # "apart" has 품질 in its title and 관리 in its text.
    for query in (*QUERIES, "품질 관리 AND 회의"):
        assert search(lean, query, "bm25") == search(full, query, "bm25"), query
    assert search(lean, "정보검색", "pnorm") == search(full, "정보검색", "pnorm")
    assert set(list(search(lean, "정보검색", "bm25"))[:5]) == set(SPELLINGS)
    for ranking in ("bm25", "pnorm"):
        assert next(iter(search(lean, "버스 교통", ranking))) == "title-only"


def test_an_index_becomes_lean_and_stays_so_whatever_its_template(cli, node, bokhap_index_name):
    at = ("--engine", node.url, "--index", bokhap_index_name)
    cli("setup", "--engine", node.url)
    bulk(node, bokhap_index_name, DOCUMENTS)
    full = mapping(node, bokhap_index_name)
    for options in (("--lean",), ()):
        cli("reindex", *at, *options)
        fields = mapping(node, bokhap_index_name)
        assert "bokhap_all" not in str(fields)
        assert fields["title"]["fields"]["bigram"]["index_options"] == "freqs"
        assert found(node, bokhap_index_name, {"term": {"compounds": "정보검색"}}) == set(SPELLINGS)
    cli("reindex", *at, "--no-lean")
    assert mapping(node, bokhap_index_name) == full
