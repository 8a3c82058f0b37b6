import csv
import gzip
import json
import os
import tracemalloc
import unicodedata

import pytest

from analyzer_service.errors import InputError, LimitError
from analyzer_service.inputs.documents import Document, read_documents
from analyzer_service.inputs.formats import json_values
from analyzer_service.limits import MAX_TEXT_CHARACTERS

RECORDS = [{"_id": "1", "title": "정보", "text": "정보 검색"}, {"_id": "2", "text": "품질 관리"}]
DOCUMENTS = [Document("1", "정보", "정보 검색"), Document("2", "", "품질 관리")]


def json_lines(records):
    return "".join(json.dumps(each, ensure_ascii=False) + "\n" for each in records)


def nfd(text):
    return unicodedata.normalize("NFD", text)


@pytest.fixture
def read(tmp_path):
    def read(text, name="docs", **options):
        (tmp_path / name).write_text(text, "utf-8")
        return list(read_documents(tmp_path / name, **options))

    return read


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("docs", json_lines(RECORDS)),
        ("docs.JSONL", "문서 목록\n\n" + json_lines(RECORDS) + "  \n"),
        ("docs.jsonl", "```json\n" + json_lines(RECORDS) + "```\n"),
        ("docs", json.dumps(RECORDS)),
        ("docs.json", json.dumps(RECORDS, indent=2)),
        ("docs.json", json.dumps({"count": 2, "documents": RECORDS}, indent=2)),
        ("docs.json", json.dumps(json.loads(nfd(json.dumps(RECORDS, ensure_ascii=False))))),
        ("docs.json", "".join(json.dumps(each, indent=2) for each in RECORDS)),
        (
            "docs",
            '{"ID": 1, "Title": "정보", "body": ["정보 검색"]}\n'
            '{"id": 2.0, "title": NaN, "contents": "품질 관리"}',
        ),
        (
            "docs",
            '{"_id": "1", "_source": {"title": "정보", "text": "정보 검색"}}\n' + json_lines(RECORDS[1:]),
        ),
        ("docs.csv", "[보고서] 문서 목록\n번호,제목,본문\n1,정보,정보 검색\n2,,품질 관리\n"),
        ("docs.tsv", nfd("1\t정보\t정보 검색\n2\t\t품질 관리\n")),
    ],
    ids=range(12),
)
def test_every_format_gives_the_same_documents(read, name, text):
    assert read(text, name) == DOCUMENTS


def test_other_fields_are_kept_as_they_are(read):
    [document] = read('{"id": "x", "_id": "1", "text": "정보", "year": 2020, "tags": ["가", {"나": null}]}')
    assert document == Document("1", "", "정보", {"id": "x", "year": 2020, "tags": ["가", {"나": None}]})


@pytest.mark.parametrize(
    ("text", "document", "warning"),
    [
        (
            '{"id": 1, "title": "정보"}',
            Document("1", "정보", ""),
            "line 1: the first document with no text",
        ),
        ("1\t정보", Document("1", "", "정보"), "the id is 'column 1'; the text is 'column 2'"),
    ],
)
def test_a_doubtful_reading_comes_with_a_warning(read, caplog, text, document, warning):
    assert read(text) == [document]
    assert warning in caplog.text


def test_a_line_break_parts_title_and_text():
    assert [each.full_text for each in DOCUMENTS] == ["정보\n정보 검색", "품질 관리"]


def test_text_may_be_in_fields_of_other_names(read):
    assert read("id,body\n1,정보", require_text=False, keep=["body"]) == [
        Document("1", "", "", {"body": "정보"})
    ]
    assert read('{"id": 1, "memo": "정보"}', require_text=False) == [Document("1", "", "", {"memo": "정보"})]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ('{"text": "정보"}', "the record has no id"),
        ('{"id": "3", "memo": "정보"}', "the record has no text; its fields are 'id, memo'"),
        ('{"id": " ", "text": "정보"}', "the id is empty"),
        ('{"id": 1, "text": "정보"}', "the id '1' is repeated; it was first used on line 1"),
        ('{"id": "3", "text": {"ko": "정보"}}', "the field 'text' must be text"),
        ('{"id": "3", "text": "정보', "broken JSON"),
        ('{"id": "3", "text": "정보"', "broken JSON"),
        ('{"id": "3", "text":', "broken JSON"),
        ('["3", "정보"]', "expected a JSON object"),
        ("[" * 200_000, "the JSON is nested too deeply"),
    ],
    ids=lambda value: value[:24],
)
def test_a_bad_record_is_named_by_line_and_can_be_passed_over(read, line, message):
    text = f"{json_lines(RECORDS[:1])}\n{line}\n{json_lines(RECORDS[1:])}"
    with pytest.raises(InputError, match=f"docs, line 3: {message}"):
        read(text)
    errors = []
    assert read(text, on_error=errors.append) == DOCUMENTS
    assert [error.line for error in errors] == [3]


def test_a_table_goes_on_after_a_bad_row(read):
    errors = []
    text = 'id,title,text\n1,정보,정보 검색\n7,a,b,c\n8,,"open\n2,,품질 관리\n'
    assert read(text, on_error=errors.append) == DOCUMENTS
    assert [error.line for error in errors] == [3, 4]


def test_a_quote_that_opens_on_every_row_is_not_followed_to_the_end_each_time(read, monkeypatch):
    lines, reader = [], csv.reader
    monkeypatch.setattr(
        csv,
        "reader",
        lambda given, **options: reader((lines.append(each) or each for each in given), **options),
    )
    assert len(read("id,text\n1,정보\n" + 'a","b\n' * 1000, on_error=lambda error: None)) == 1
    assert len(lines) < 50 * 1000


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no documents"),
        ("[]", "no documents"),
        ("id,text\n", "no documents"),
        (json.dumps(RECORDS)[:-1], "not closed"),
    ],
)
def test_an_empty_or_cut_file_is_refused(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_the_limit_on_text_is_exact(read):
    assert len(read(json_lines([{"id": 1, "text": "a" * MAX_TEXT_CHARACTERS}]))) == 1
    with pytest.raises(LimitError, match="line 1: the document has 2,000,001 characters"):
        read(json_lines([{"id": 1, "text": "a" * (MAX_TEXT_CHARACTERS + 1)}]))


def test_an_endless_record_is_refused(read, monkeypatch):
    monkeypatch.setattr(json_values, "MAX_RECORD_CHARACTERS", 1000)
    with pytest.raises(LimitError, match="line 1: the record is longer"):
        read('{"id": 1, "text": "' + "a " * 200_000)


def test_a_json_array_on_one_line_is_streamed(tmp_path):
    path = tmp_path / "docs.json"
    path.write_text(json.dumps([{"id": number, "text": "정보 " * 1000} for number in range(600)]))
    tracemalloc.start()
    try:
        assert sum(len(each.text) for each in read_documents(path)) == 600 * 2999
        assert tracemalloc.get_traced_memory()[1] < path.stat().st_size / 5
    finally:
        tracemalloc.stop()


def test_a_folder_of_text_files(tmp_path, caplog):
    (tmp_path / "b").mkdir()
    (tmp_path / "a.v2.TXT").write_bytes("정보\r\n검색\r\n".encode("cp949"))
    (tmp_path / "b" / nfd("품질.txt.gz")).write_bytes(gzip.compress("품질".encode("utf-16")))
    (tmp_path / os.fsdecode("회의.md".encode("cp949"))).write_text("회의", "utf-8")
    (tmp_path / ".DS_Store").write_bytes(b"\0")
    (tmp_path / "photo.png").write_bytes(b"\x89PNG")
    found = [(each.id, each.text) for each in read_documents(tmp_path)]
    assert found == [("a.v2", "정보\n검색"), ("b/품질", "품질"), ("회의", "회의")]
    assert "skipped 1 of its files for their type, such as 'photo.png'" in caplog.text


def test_a_folder_of_record_files(tmp_path):
    (tmp_path / "README.md").write_text("About")
    (tmp_path / "1.jsonl").write_text(json_lines(RECORDS[:1]), "utf-8")
    (tmp_path / "2.csv").write_text("id,text\n2,품질 관리\n", "utf-8")
    assert list(read_documents(tmp_path)) == DOCUMENTS
    (tmp_path / "3.csv").write_text("id,text\n1,again\n")
    with pytest.raises(InputError, match=r"3\.csv, line 2: .* first used in .*1\.jsonl, line 1"):
        list(read_documents(tmp_path))


def test_a_beir_folder_gives_its_corpus(tmp_path):
    (tmp_path / "corpus.jsonl.gz").write_bytes(gzip.compress(json_lines(RECORDS).encode()))
    (tmp_path / "queries.jsonl").write_text('{"_id": "q1", "text": "a"}')
    assert list(read_documents(tmp_path)) == DOCUMENTS
