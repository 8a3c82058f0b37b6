import pytest

from tests.engine.samples import DOCUMENTS, SPELLINGS, bulk, definition, found, sources

pytestmark = pytest.mark.engine


def test_after_setup_plain_requests_just_work(cli, node, bokhap_index_name, analyzer):
    index = bokhap_index_name
    first = cli("setup", "--engine", node.url).out
    assert node.engine.name in first.lower()
    assert cli("setup", "--engine", node.url).out == first
    bulk(node, index, DOCUMENTS)

    for spelling in list(SPELLINGS.values())[:4]:
        assert found(node, index, {"match_phrase": {"text": spelling}}) == set(SPELLINGS)
    assert found(node, index, {"match": {"title": "도시의"}}) == {"title-only"}
    assert found(node, index, {"match": {"text": "도시"}}) == {"both"}
    assert found(node, index, {"term": {"compounds": "정보검색"}}) == set(SPELLINGS)
    assert {each["bokhap_fingerprint"] for each in sources(node, index).values()} == {analyzer.fingerprint}

    # Discover names no field for bare words.
    assert "bigram-only" in found(node, index, {"match": {"text.bigram": "정보검색"}})
    bare = {"multi_match": {"query": "정보검색", "type": "best_fields", "lenient": True}}
    assert found(node, index, bare) == {*SPELLINGS, "both"}


def test_other_fields_and_patterns(cli, node, index_name, own_templates):
    options = ("--field", "제목", "--field", "article.body", "--compounds-field", "nouns")
    cli("setup", "--engine", node.url, "--pattern", f"{index_name}-*", *options)
    old = f"{index_name}-old"
    bulk(node, old, [{"_id": "1", "제목": "도시의 교통", "article": {"body": ["품질을 관리하는", "정보"]}}])
    assert found(node, old, {"match_phrase": {"article.body": "품질관리"}}) == {"1"}
    (hit,) = cli("search", "정보 도시", "--engine", node.url, "--index", old, "--format", "jsonl").rows
    assert (hit["title"], hit["title_spans"]) == ("도시의 교통", [[0, 2]])
    assert [hit["text"][start:end] for start, end in hit["text_spans"]] == ["정보"]

    # A second set-up with other fields leaves the first index its pipeline.
    cli("setup", "--engine", node.url, "--pattern", f"{index_name}-*", "--field", "summary")
    bulk(node, old, [{"_id": "2", "제목": "정보의 검색"}])
    nouns = {name: set(source["nouns"]) for name, source in sources(node, old).items()}
    assert nouns == {"1": {"도시교통", "품질관리"}, "2": {"정보검색"}}


def test_a_template_of_the_user_is_not_silently_switched_off(cli, node, index_name, own_templates):
    node.request("PUT", f"_index_template/{index_name}", {"index_patterns": [f"{index_name}-a*"]})
    setup = ("setup", "--engine", node.url, "--pattern", f"{index_name}-*")
    assert f"the template {index_name} already serves" in cli(*setup, code=1).err
    cli(*setup, "--priority", "7")


def test_the_remedy_for_a_missing_pipeline_leaves_the_templates_alone(cli, node, index_name):
    at = ("--engine", node.url, "--index", index_name)
    cli("setup", "--engine", node.url)
    bulk(node, index_name, [{"_id": "1", "abstract": "정보"}])
    cli("reindex", *at, "--field", "abstract")
    pipeline = definition(node, index_name)["settings"]["index"]["final_pipeline"]
    node.request("DELETE", f"{index_name}-v1")
    # Elasticsearch will not delete a pipeline that an index has.
    node.request("PUT", f"_ingest/pipeline/{pipeline}", {"processors": []})
    before = node.request("GET", "_index_template")
    (remedy,) = filter(None, (row["remedy"] for row in cli("status", *at, "--format", "jsonl").rows))
    cli(*remedy.split("`")[1].split()[1:])
    assert {row["state"] for row in cli("status", *at, "--format", "jsonl").rows} == {"ok"}
    assert node.request("GET", "_index_template") == before
