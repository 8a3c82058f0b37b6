import pytest

from tests.engine.nori.definitions import CASES, DOCUMENTS, korean, match, text
from tests.engine.samples import bulk, definition, everything_in, found, mapping

pytestmark = pytest.mark.engine


def templates(node):
    return [node.send("GET", api)[1] for api in ("_index_template", "_component_template", "_template")]


def compose(node, name, **more):
    """The template's own analyzer names a tokenizer of the component, and a field one of its analyzers."""
    parts = {"tokenizer": {"own": {"type": "nori_tokenizer"}}, "analyzer": {"ko": korean(tokenizer="own")}}
    node.request("PUT", "_component_template/korean", {"template": {"settings": {"analysis": parts}}})
    template = {
        "settings": {"analysis": {"analyzer": {"plain": korean("lowercase", tokenizer="own")}}},
        "mappings": {"properties": {"title": text("ko"), "body": text("plain")}},
    }
    body = {"index_patterns": [f"{name}*"], "composed_of": ["korean"], "template": template, **more}
    node.request("PUT", f"_index_template/{name}", body)


@pytest.mark.parametrize("legacy", [False, True])
def test_a_rollover_alias_moves_with_its_templates_and_goes_on_rolling(cli, nori_node, name, at, legacy):
    node = nori_node
    if legacy:
        node.request("PUT", f"_template/{name}", {"index_patterns": [f"{name}*"], **CASES["discard"].body()})
    else:
        compose(node, name)
    before = templates(node)
    node.request("PUT", f"{name}-000001", {"aliases": {name: {"is_write_index": True}}})
    for document in DOCUMENTS[:2]:
        bulk(node, name, [document])
        node.request("POST", f"{name}/_rollover")
    node.request("PUT", f"{name}-000001/_block/write")
    cli("migrate", *at)
    assert node.send("PUT", f"{name}-000001/_doc/late", {})[0] == 403
    assert node.request("POST", f"{name}/_rollover")["new_index"] == f"{name}-v2-000004"
    bulk(node, name, DOCUMENTS[2:])
    assert "nori" not in str(node.request("GET", name)).replace("nori_index", "")
    assert found(node, name, match("title.compound", "품질관리")[0]) == {"quality"}
    assert found(node, f"{name}-000001", match("title", "정보의")[0]) == {"search"}
    rows = cli("search", "품질 OR 정보", *at, "--format", "jsonl").rows
    assert {row["id"] for row in rows} == {"quality", "search"}
    cli("status", *at)

    assert f"{name}-v2-000004 stays" in cli("migrate", *at, "--undo").out
    assert templates(node) == before
    assert "bokhap" not in str(mapping(node, f"{name}-000001"))
    assert found(node, name, {"match_all": {}}) == {"search", "phone", "quality"}


def test_a_component_that_another_template_shares_moves_only_with_it(cli, nori_node, name):
    compose(nori_node, f"{name}-a")
    compose(nori_node, f"{name}-b")
    before = templates(nori_node)
    command = ("migrate", "--engine", nori_node.url, "--index")
    assert f"Add {name}-b* to --index" in cli(*command, f"{name}-a*", code=2).err
    assert templates(nori_node) == before
    cli(*command, f"{name}-a*,{name}-b*")
    bulk(nori_node, f"{name}-b", DOCUMENTS)
    assert "nori" not in str(definition(nori_node, f"{name}-b"))
    assert found(nori_node, f"{name}-b", match("body.compound", "정보검색")[0]) == {"search"}


def test_a_data_stream_rolls_over_and_names_what_keeps_nori(cli, nori_node, name, at):
    def write(id_):
        document = {"@timestamp": "2026-01-01", "title": "정보의 검색"}
        nori_node.request("PUT", f"{name}/_create/{id_}?refresh=true", document)

    compose(nori_node, name, data_stream={})
    write("old")
    assert f"until they are deleted: .ds-{name}-000001." in cli("migrate", *at).out
    cli("migrate", *at)
    write("new")
    assert found(nori_node, name, match("title", "검색")[0]) == {"old", "new"}
    assert found(nori_node, name, match("title.compound", "정보검색")[0]) == {"new"}
    assert {row["id"] for row in cli("search", "검색", *at, "--format", "jsonl").rows} == {"old", "new"}
    cli("migrate", *at, "--undo")
    assert len([each for each in everything_in(nori_node) if name in each]) == 3
    assert "bokhap" not in str(definition(nori_node, f".ds-{name}-000003"))


def test_setup_carries_the_template_that_it_outranks(cli, nori_node, name):
    template = CASES["chain"].body() | {"aliases": {f"{name}-all": {}}}
    nori_node.request(
        "PUT", f"_index_template/{name}", {"index_patterns": [f"{name}-a*"], "template": template}
    )
    setup = ("setup", "--engine", nori_node.url, "--field", "body", "--pattern")
    refused = cli(*setup, f"{name}-*", "--priority", 7, code=1).err
    assert f"--pattern '{name}-a*' --priority 8" in refused
    assert f"with a copy of the template {name}" in cli(*setup, f"{name}-a*", "--priority", 8).out
    cli(*setup, f"{name}-*", "--priority", 7)
    bulk(nori_node, f"{name}-a1", DOCUMENTS)
    for query, ids in (*CASES["chain"].finds, match("compounds", "정보검색", "search")):
        assert found(nori_node, f"{name}-all", query) == ids
