"""Parts of the engines' query language that reach an analyzer or a similarity by unusual ways."""

import pytest

from analyzer_service.engine.layout.bodies import index_body
from analyzer_service.engine.layout.fields import Layout
from tests.plugin.indices import create, field_of, fill, pnorm, search

pytestmark = pytest.mark.engine

PATTERNS = [
    *({"query_string": {"query": text, "default_field": "text"}} for text in ("G?laxy", "GAL*", "GALAXI~1")),
    *({"simple_query_string": {"query": text, "fields": ["text"]}} for text in ("GAL*", "GALAXI~1")),
    {"intervals": {"text": {"prefix": {"prefix": "GAL"}}}},
]


@pytest.mark.parametrize("chain", ["template", "filter"])
def test_a_pattern_with_capitals_matches(node, index_name, chain):
    if chain == "template":
        body = index_body(Layout())
        del body["settings"]["index"]["final_pipeline"]
        node.request("PUT", index_name, body)
    else:
        analysis = {"analyzer": {"after": {"tokenizer": "standard", "filter": ["bokhap"]}}}
        create(node, index_name, analysis=analysis, properties={"text": field_of("after")})
    fill(node, index_name, {"phone": "Galaxy 품질", "other": "품질"})
    assert [list(search(node, index_name, query)) for query in PATTERNS] == [["phone"]] * len(PATTERNS)


def test_stored_pnorm_queries_are_percolated(full_node, full_index):
    stored = {
        "match": {"match": {"text": "정보"}},
        "both": pnorm("정보 AND 검색", p="inf"),
        "lacking": pnorm("정보 AND 품질", p="inf"),
        "partly": pnorm("정보 AND 품질"),
        "absent": pnorm("품질"),
        "not absent": pnorm("NOT 품질"),
        "or not": pnorm("도시 OR NOT 품질"),
    }
    create(full_node, full_index, properties={"stored": {"type": "percolator"}})
    fill(full_node, full_index, {name: {"stored": query} for name, query in stored.items()})
    one = {"text": "정보의 검색과 정보"}
    for documents in ([one], [one, {"text": "검색"}]):
        found = search(full_node, full_index, {"percolate": {"field": "stored", "documents": documents}})
        assert found.keys() == {"match", "both", "partly", "not absent", "or not"}
