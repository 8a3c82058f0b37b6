"""The ingest processor on real nodes."""

import pytest

from tests.plugin.indices import bulk, create, field_of

pytestmark = pytest.mark.engine


def simulate(node, source, **options):
    body = {"pipeline": {"processors": [{"bokhap": options}]}, "docs": [{"_source": source}]}
    status, answer = node.send("POST", "_ingest/pipeline/_simulate", body)
    result = answer["docs"][0] if status == 200 else answer
    return result["doc"]["_source"] if "doc" in result else result["error"]["reason"]


@pytest.fixture
def piped_index(node, index_name):
    processor = {"fields": ["title", "text"], "ignore_missing": True}
    node.request("PUT", f"_ingest/pipeline/{index_name}", {"processors": [{"bokhap": processor}]})
    properties = {"title": field_of("components", copy_to="text"), "compounds": {"type": "keyword"}}
    create(node, index_name, settings={"default_pipeline": index_name}, properties=properties)
    return index_name


def test_compounds_are_distinct_and_replace_the_old_ones(node):
    source = {"a": {"b": ["정보 검색", None, 7, ["정보검색"]]}, "c.d": "품질 관리", "out": ["old"]}
    result = simulate(node, source, fields=["a.b", "c.d"], target_field="out")
    assert result == source | {"out": ["정보검색", "품질관리"]}


def test_texts_are_found_through_arrays_of_objects(node):
    parts = [{"b": {"c": "정보 검색"}}, {"n": 1}, [{"b.c": ["품질 관리"]}], None]
    source = {"a": parts, "a.b": [{"c": "도시 교통"}]}
    assert simulate(node, source, field="a.b.c")["compounds"] == ["정보검색", "품질관리", "도시교통"]
    assert simulate(node, source, field="a.0.b.c")["compounds"] == ["정보검색"]
    assert "field [a.x] is missing" in simulate(node, source, field="a.x")


def test_the_fingerprint_is_the_sidecars_also_without_any_text(node, analyzer):
    result = simulate(node, {"n": 1}, field="text", ignore_missing=True, fingerprint_field="made_by")
    assert result == {"n": 1, "compounds": [], "made_by": analyzer.fingerprint}


@pytest.mark.parametrize(
    ("source", "options", "cause"),
    [
        ({"n": 1}, {"field": "text"}, "field [text] is missing"),
        ({"text": {"a": "b"}}, {"field": "text"}, "field [text] must hold text"),
        ({"text": "a", "n": 1}, {"field": "text", "target_field": "n.inner"}, "[n.inner]"),
        ({"text": "a"}, {"field": "text", "profile": "nonesuch"}, "nonesuch"),
        ({"text": "a"}, {}, "[fields]"),
        ({"text": "a"}, {"field": "text", "target_field": "text"}, "would replace the text"),
    ],
)
def test_mistakes_are_named(node, source, options, cause):
    assert cause in simulate(node, source, **options)


def test_a_bad_document_fails_alone_and_the_rest_can_be_aggregated(node, piped_index):
    items = bulk(
        node, piped_index, {"1": "정보 검색", "2": {"text": {"a": "b"}}, "3": "정보검색", "4": "품질 관리"}
    )
    assert [item["status"] for item in items] == [201, 400, 201, 201]
    top = {"size": 0, "aggs": {"top": {"terms": {"field": "compounds"}}}}
    buckets = node.request("POST", f"{piped_index}/_search", top)["aggregations"]["top"]["buckets"]
    assert [(bucket["key"], bucket["doc_count"]) for bucket in buckets] == [("정보검색", 2), ("품질관리", 1)]
