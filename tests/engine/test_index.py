import pytest

from tests.engine.samples import DOCUMENTS, everything_in, found, sources, write_documents

pytestmark = pytest.mark.engine


def test_each_rejected_document_is_named_and_the_rest_go_in(cli, node, index_name, tmp_path):
    path = write_documents(
        tmp_path / "documents.jsonl",
        [
            {"_id": "good", "text": "정보검색", "year": 2020},
            {"_id": "mistyped", "text": "정보", "year": "작년\x1b[31m"},
            {"_id": "x" * 600, "text": "정보"},
            {"text": "정보"},
            {"_id": "chemistry", "text": "정보", "compounds": ["H2O"]},
            {"_id": 'odd "id"\n/', "text": "품질\ud800 관리\x00"},
            {"_id": "empty", "text": ""},
        ],
    )
    finished = cli("index", path, "--engine", node.url, "--index", index_name, code=2)
    assert finished.out == f"Indexed 3 documents into {index_name}, rejected 4.\n"
    causes = {2: "year", 3: "512 bytes", 4: "no id", 5: "would be overwritten"}
    lines = sorted(finished.err.splitlines())
    for (number, cause), line in zip(causes.items(), lines, strict=True):
        assert line.startswith(f"bokhap: {path}, line {number}: ")
        assert cause in line
    assert "\x1b" not in finished.err
    stored = sources(node, index_name)
    assert set(stored) == {"good", 'odd "id"\n/', "empty"}
    assert stored["good"]["year"] == 2020


def test_indexing_twice_makes_no_duplicates(cli, node, bokhap_index_name, documents_file):
    cli("setup", "--engine", node.url)
    for _ in range(2):
        cli("index", documents_file, "--engine", node.url, "--index", bokhap_index_name)
    assert len(sources(node, bokhap_index_name)) == len(DOCUMENTS)


def test_a_profile_belongs_to_the_index(cli, node, bokhap_index_name, documents_file):
    cli("setup", "--engine", node.url)
    command = ("index", documents_file, "--engine", node.url, "--index", bokhap_index_name)
    cli(*command, "--profile", "components")
    assert found(node, bokhap_index_name, {"match": {"text.compound": "정보검색"}}) == set()
    assert found(node, bokhap_index_name, {"term": {"compounds": "정보검색"}}) == set()
    assert "bokhap reindex --profile manual" in cli(*command, "--profile", "manual", code=2).err
    assert "leave out --no-plugin" in cli(*command, "--no-plugin", code=2).err
    assert "bokhap serve" in cli(*command, "--user-dictionary", documents_file, code=2).err


def test_a_file_that_breaks_off_keeps_what_came_before(cli, node, index_name, tmp_path):
    path = tmp_path / "cut.json"
    path.write_text(
        '[{"id": 1, "text": "정보"},\n{"id": 2, "text": "검색"},\n{"id": 3, "te', encoding="utf-8"
    )
    finished = cli("index", path, "--engine", node.url, "--index", index_name, code=2)
    assert "Indexed 2 documents" in finished.out
    assert "line 3" in finished.err
    node.request("POST", f"{index_name}/_refresh")
    assert set(sources(node, index_name)) == {"1", "2"}


def test_bad_input_makes_no_index(cli, node, index_name, documents_file, tmp_path):
    before = everything_in(node)
    cli("index", tmp_path / "missing.jsonl", "--engine", node.url, "--index", index_name, code=2)
    for name in ("Capitals", "two,names", "star*", ".."):
        cli("index", documents_file, "--engine", node.url, "--index", name, code=2)
    assert everything_in(node) == before
