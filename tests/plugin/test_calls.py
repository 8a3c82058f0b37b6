"""How often a node calls its sidecar."""

import pytest

from tests.plugin.calls import counted
from tests.plugin.indices import bulk, create, field_of, fill, search, with_synonyms

pytestmark = pytest.mark.engine

COUNT = 500


@pytest.mark.parametrize("piped", [True, False], ids=["pipeline", "none"])
def test_a_text_is_analysed_once_for_every_field_and_shares_its_call(node, sidecar, index_name, piped):
    processor = {"bokhap": {"fields": ["title", "text"]}}
    node.request("PUT", f"_ingest/pipeline/{index_name}", {"processors": [processor]})
    properties = {"title": field_of("components", copy_to="text"), "code": {"type": "keyword"}}
    create(node, index_name, properties=properties)
    documents = {
        n: {"title": f"{index_name} 제목 {n}", "code": f"c{n}", "text": f"{index_name} 정보 검색 {n}"}
        for n in range(COUNT)
    }
    with counted(sidecar) as work:
        fill(node, index_name, documents, "refresh=true" + f"&pipeline={index_name}" * piped)
    assert work.texts == 2 * COUNT
    assert work.calls < (COUNT / 2 if piped else 20)

    query = {
        "multi_match": {"query": f"{index_name} 검색", "fields": ["text", "text.*"], "type": "most_fields"}
    }
    with counted(sidecar) as work:
        assert len(search(node, index_name, query)) == COUNT
    assert work.texts == 1


@pytest.mark.parametrize("in_a_file", [False, True], ids=["inline", "file"])
def test_synonym_rules_share_calls(full_node, full_index, sidecar, in_a_file):
    mark = full_index[-8:]
    rules = [f"정보 {mark} {n}, 품질 {mark} {n} => 도시 {n}{mark}" for n in range(10_000)]
    (full_node.home / "config" / full_index).write_text("\n".join(["# rules", *rules]), encoding="utf-8")
    analysis = with_synonyms(synonyms_path=full_index) if in_a_file else with_synonyms(synonyms=rules)
    with counted(sidecar) as work:
        create(full_node, full_index, analysis=analysis)
    assert work.texts >= 3 * len(rules)
    assert work.calls < 200
    chain = {"analyzer": "searching", "text": f"품질 {mark} 9999"}
    assert full_node.request("POST", f"{full_index}/_analyze", chain)["tokens"][0]["token"] == "도시"


def test_reading_ahead_goes_through_arrays_and_updates_and_past_bad_documents(node, sidecar, index_name):
    create(node, index_name, properties={"parts": {"properties": {"body": field_of("components")}}})

    def document(n, word):
        return {"parts": [{"body": [f"{index_name} {word} {n} {m}" for m in "ab"], "n": n}, {"n": 0}]}

    with counted(sidecar) as work:
        documents = {n: document(n, "정보") for n in range(100)} | {50: {"parts": 7}}
        statuses = [item["status"] for item in bulk(node, index_name, documents)]
        updates = [[{"update": {"_id": n}}, {"doc": document(n, "품질")}] for n in range(50)]
        node.request("POST", f"{index_name}/_bulk?refresh=true", [line for pair in updates for line in pair])
    assert statuses == [201] * 50 + [400] + [201] * 49
    assert work.texts == 2 * (99 + 50)
    assert work.calls < 20
    assert search(node, index_name, {"match": {"parts.body": "품질"}}).keys() == set(map(str, range(50)))
