import pytest

from analyzer_service.errors import InputError
from analyzer_service.evaluation.baselines import measure_baselines
from analyzer_service.evaluation.collections import open_collection, with_distinct_names
from analyzer_service.evaluation.topics import read_topics
from analyzer_service.evaluation.trec import read_qrels, read_run

TREC_TOPICS = """질의 목록
<top>
<num> Number: 1
<title> Topic: 정보
  검색
<desc> Description:
정보를 찾는 방법
</top>
<TOP><NUM>2</NUM><TITLE>R&amp;D < 품질</TITLE><DESC>관리</DESC></TOP>
"""


@pytest.fixture
def saved(tmp_path):
    def save(text, name="file", encoding="cp949"):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return tmp_path / name

    return save


@pytest.mark.parametrize(
    "text",
    [
        TREC_TOPICS,
        '<?xml version="1.0"?>\n<topics><topic number="1"><query>정보 검색</query></topic>\n'
        "<topic number='2'><query><![CDATA[R&D < 품질]]></query></topic></topics>",
        '{"_id": "1", "text": "정보 검색"}\n{"qid": 2, "query": "R&D < 품질"}\n',
        "1\t정보 검색\n2\tR&D < 품질\n",
        "질의 목록\nQuery ID,Query\n1,정보 검색\n2,R&D < 품질\n",
    ],
    ids=["sgml", "xml", "jsonl", "tsv", "csv"],
)
def test_topics_in_every_format(saved, text):
    assert read_topics(saved(text)) == {"1": "정보 검색", "2": "R&D < 품질"}


def test_character_data_keeps_its_brackets(saved):
    assert read_topics(saved("<topic id='1'><title><![CDATA[[속보] <b>]]></title>")) == {"1": "[속보] <b>"}


def test_another_field_of_a_topic(saved):
    assert read_topics(saved(TREC_TOPICS), "desc") == {"1": "정보를 찾는 방법", "2": "관리"}
    with pytest.raises(InputError, match="line 2: the topic has no <narr>"):
        read_topics(saved(TREC_TOPICS), "narr")


@pytest.mark.parametrize(
    "text",
    [
        "q1 0 문서 2\nq1 0 d2 -1\n",
        "q1\tQ0\t문서\t2.0\r\n\r\nq1\t0\td2\t0\r\nq1\t0\td2\t0\r\n",
        "적합성 판정\nq1  0  문서  2\nq1  0  d2  0\n",
        "judgements of the team\nq1 0 문서 2\nq1 0 d2 0\n",
        "Query-ID\tCorpus-ID\tScore\nq1\t문서\t2\nq1\td2\t0\n",
        "doc_id,relevance,qid\n문서,2,q1\nd2,0,q1\n",
        "q1\t문서\t2\nq1\td2\t0\n",
        '{"query-id": "q1", "corpus-id": "문서", "score": 2}\n'
        '{"query-id": "q1", "corpus-id": "d2", "score": 0}',
        "# qid iter docno rel\nq1 0 문서 2 # sure\n  #q1 0 d3 1\n# one, two, three\nq1 0 d2 0\n",
        "#docid\tqid\trel\n문서\tq1\t2\nd2\tq1\t0\n",
    ],
    ids=range(10),
)
def test_qrels_in_every_format(saved, text):
    assert read_qrels(saved(text)) == {"q1": {"문서": 2, "d2": 0}}


@pytest.mark.parametrize(
    "text",
    [
        "# run of May\nq1 Q0 d#1 1 2.5 x 0.9 more\nq1 Q0 d2 2 1 x\n",
        "q1 Q0 d#1 1 2.5 x\nq1 Q0 d2 2 1 x a, b, c\n",
        "q1\tQ0\td#1\t1\t2.5\tx\ta passage\nq1\tQ0\td2\t2\t1\tx\tanother\n",
    ],
    ids=range(3),
)
def test_what_follows_the_tag_of_a_run_is_ignored(saved, text):
    assert read_run(saved(text)) == {"q1": {"d#1": 2.5, "d2": 1}}


def test_ids_are_matched_as_numbers_where_that_is_plain(saved, caplog):
    collection = open_collection(
        None,
        documents=saved("id,text\n007,정보\n8,품질\n08,관리\n", "docs.csv"),
        topics=saved("<top><num> Number: 051 <title> 정보 </top>", "topics"),
        qrels=saved("51 0 7 1\n51 0 8 1\n", "qrels"),
    )
    assert (collection.topics, collection.qrels) == ({"51": "정보"}, {"51": {"007": 1, "8": 1}})
    assert "its '051' is '51'" in caplog.text
    scores = measure_baselines([saved("051 Q0 7 1 2 n\n051 Q0 08 2 1 n\n", "n")], [collection], 10)
    assert scores["docs"]["n"].mean("recall") == 0.5


@pytest.mark.parametrize(
    ("reader", "text", "message"),
    [
        (read_topics, "1\t정보\n1\t검색\n", "line 2: the id '1' is repeated; it was first used on line 1"),
        (read_topics, "<top><num>1<title>가\n</top>\n<top><title>나", "line 3: the query has no id"),
        (read_topics, "1\t" + "가" * 10_001, "line 1: the query has 10,001 characters"),
        (read_qrels, "q1 0 d1 yes\nq1 0 d2 1\n", "line 1: the score 'yes' is not a number"),
        (read_qrels, "q1 0 d1 1\nq1 0 d2 0.5\n", "line 2: the grade 0.5 is not a whole number"),
        (read_qrels, "q1 0 d1 1\nq1 0 d1 2\n", "line 2: 'd1' already has the grade 1"),
        (read_qrels, "q1 0 d1 1\nq1 0 d2\nq1 0 d3 1\n", "line 2: expected 4 cells, found 3"),
        (read_qrels, "q1 0 d1\nq1 0 d2 1\nq1 0 d3 1\n", "line 1: expected 4 cells, found 3"),
        (read_qrels, "q1\td1\nq1\td2\t1\nq1\td3\t1\n", "line 1: expected 3 cells, found 2"),
        (read_run, "q1 Q0 d1 1 2 x\nq1 Q0 d1 2 1 x\n", "line 2: 'd1' is repeated"),
        (read_run, "q1 Q0 d1 1 nan x\n", "line 1: the score 'nan' is not a number"),
        (read_run, "q1\td1\t1\nq1\td2\t2\n", "line 1: expected the columns"),
        (read_run, "\n", "no results"),
    ],
    ids=range(13),
)
def test_a_fault_is_named_by_line(saved, reader, text, message):
    with pytest.raises(InputError, match=message):
        reader(saved(text))


def test_a_beir_folder(beir):
    collection = open_collection(beir)
    assert (collection.name, collection.size, list(collection.topics)) == (
        "tiny",
        4,
        ["q1", "q2", "q3", "q4"],
    )
    assert collection.qrels["q2"] == {"d%202": 1}


def test_another_split(beir):
    (beir / "qrels" / "dev.tsv").write_text("q1\td3\t1\n")
    assert len(open_collection(beir).qrels) == 4
    assert open_collection(beir, split="dev").qrels == {"q1": {"d3": 1}}


def test_trec_files_in_a_folder_or_one_by_one(tmp_path, saved, caplog):
    files = {
        "documents": saved("id,text\nd1,정보\n", "docs.csv"),
        "topics": saved(TREC_TOPICS, "topics.1-2.txt"),
        "qrels": saved("1 0 d1 1\n1 0 d9 1\n7 0 d1 1\n", "qrels.1-2.txt"),
    }
    for collection in (open_collection(tmp_path), open_collection(None, **files)):
        assert (collection.topics, collection.qrels) == ({"1": "정보 검색"}, {"1": {"d1": 1, "d9": 1}})
    assert "are left out: '7'" in caplog.text
    assert "count as missed: 'd9'" in caplog.text


@pytest.mark.parametrize(
    ("qrels", "message"),
    [
        ("1\td1\t1\n", "none of its query ids, such as '1', is in .* like 'q1'"),
        ("q1\t1\t1\n", "none of its document ids, such as '1', is in .* like 'd1'"),
        ("q1\td1\t0\n", "no document is relevant"),
    ],
)
def test_files_that_do_not_belong_together(beir, saved, qrels, message):
    with pytest.raises(InputError, match=message):
        open_collection(beir, qrels=saved(qrels))


def test_a_baseline_is_cut_to_the_depth_and_scores_zero_where_it_is_silent(beir, saved):
    lines = [f"q1 Q0 x{rank} {rank} {20 - rank} n\n" for rank in range(10)] + [
        "q1 Q0 d1 11 1 n\nq2 Q0 d%202 1 1 n\n"
    ]
    scores = measure_baselines([saved("".join(lines), "nori.trec")], [open_collection(beir)], 10)
    assert scores["tiny"]["nori"].by_query["recall"].tolist() == [0, 1, 0, 0]


def test_among_several_collections_a_baseline_goes_by_its_name(beir, saved):
    collections = with_distinct_names([open_collection(beir)] * 2)
    scores = measure_baselines([saved("q1 Q0 d1 1 1 n\n", "tiny-2.nori.trec")], collections, 10)
    assert {name: list(runs) for name, runs in scores.items()} == {"tiny": [], "tiny-2": ["nori"]}
    with pytest.raises(InputError, match=r"as in tiny\.nori\.trec"):
        measure_baselines([saved("q1 Q0 d1 1 1 n\n", "nori.trec")], collections, 10)
