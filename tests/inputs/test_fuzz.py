"""Damaged files: a reader gives well-formed records or an InputError that names the file."""

import gzip
import random

import pytest

from analyzer_service.errors import InputError
from analyzer_service.evaluation.topics import read_topics
from analyzer_service.evaluation.trec import read_qrels, read_run
from analyzer_service.inputs.documents import read_documents
from tests.inputs.samples import FILES, TEXTS

SPLINTERS = [
    *(bytes([byte]) for byte in b'\0\t\n\r "\\,;|:[]{}<>&-09\x80\xc3\xff'),
    *(
        b"\xef\xbb\xbf",
        b"\xff\xfe",
        b"\\ud800",
        b"null",
        b"1e999",
        b"nan",
        b"<top>",
        b"\xe2\x80\xa8",
        b"\x1f\x8b",
        b"id",
    ),
]


def document_ids(path):
    return [each.id for each in read_documents(path)]


def surviving_ids(path):
    return [each.id for each in read_documents(path, on_error=lambda error: None)]


JSON_LINES = (
    '{"_id": "d1", "title": "정보", "text": "정보 검색"}\n{"_id": "d2", "text": "품질", "tags": [1, {}]}\n'
)
CSV = 'id,title,text\nd1,정보,"정보, ""검색""\n체계"\nd2,,품질\n'
SAMPLES = {
    "json lines": (document_ids, JSON_LINES),
    "json lines, going on": (surviving_ids, JSON_LINES),
    "json": (document_ids, '[\n {"id": 1, "text": "정보"},\n {"id": 2, "text": "품질"}\n]'),
    "csv": (document_ids, CSV),
    "csv, going on": (surviving_ids, CSV),
    "tsv": (document_ids, 'd1\t"정보" 검색\nd2\t품질\n'),
    "topics": (
        read_topics,
        "<top>\n<num> Number: 1\n<title> 정보\n</top>\n<topic number='2'><query>품질</query>",
    ),
    "qrels": (read_qrels, "q1 0 d1 1\nq1 0 문서 0\nq2 0 d2 2\n"),
    "beir qrels": (read_qrels, "query-id\tcorpus-id\tscore\nq1\td1\t1\n"),
    "run": (read_run, "q1 Q0 d1 1 2.5 x\nq1 Q0 문서 2 1e-3 x\n"),
    "any columns": (document_ids, "분류,질문,답변\n결제,환불 방법,전화로\n결제,카드 변경,앱에서\n"),
    **{name: (surviving_ids, text) for name, text in TEXTS.items()},
    **{name: (document_ids, FILES[name]) for name in ("docs.xlsx", "docs.parquet")},
}


def damaged(text, chance):
    encoding = chance.choice(["utf-8"] * 6 + ["cp949", "utf-16", "utf-16-le"])
    data = bytearray(text.encode(encoding) if isinstance(text, str) else text)
    if chance.random() < 0.05:
        data = bytearray(gzip.compress(data, mtime=0))
    for _ in range(chance.randint(1, 4)):
        start = chance.randrange(len(data) + 1)
        end = start + chance.choice([0, 0, 1, 1, 5, 200])
        data[start:end] = chance.choice(
            [b"", chance.choice(SPLINTERS), chance.choice(SPLINTERS), data[:start]]
        )
    return data


@pytest.mark.parametrize("kind", SAMPLES)
def test_damaged_files(tmp_path, kind):
    reader, text = SAMPLES[kind]
    path, chance = tmp_path / "file", random.Random(kind)
    outcomes = set()
    for _ in range(100 if kind in FILES else 500):
        path.write_bytes(damaged(text, chance))
        try:
            ids = list(reader(path))
        except InputError as error:
            assert str(error.path).startswith(str(path))
            assert str(error).isprintable()
            outcomes.add("refused")
        else:
            assert ids and all(ids) and len(set(ids)) == len(ids)
            outcomes.add("read")
    assert outcomes == {"read", "refused"}
