import gzip
import json

import pytest

DOCUMENTS = {"d1": "정보 검색", "d 2": "품질 관리", "d3": "도시 교통", "d4": "도시"}
# The first two queries find their document first, q3 finds its own second, and q4 finds nothing.
QUERIES = {"q1": "정보검색", "q2": "NOT 품질 <b>(", "q3": "도시", "q4": "바다", "unjudged": "정보"}
QRELS = "query-id\tcorpus-id\tscore\nq1\td1\t1\nq2\td 2\t1\nq3\td3\t1\nq4\td4\t1\n"


def json_lines(texts):
    return "".join(json.dumps({"_id": name, "text": text}) + "\n" for name, text in texts.items())


@pytest.fixture
def beir(tmp_path):
    folder = tmp_path / "tiny"
    (folder / "qrels").mkdir(parents=True)
    (folder / "corpus.jsonl.gz").write_bytes(gzip.compress(json_lines(DOCUMENTS).encode()))
    (folder / "queries.jsonl").write_text(json_lines(QUERIES))
    (folder / "qrels" / "test.tsv").write_text(QRELS)
    return folder
