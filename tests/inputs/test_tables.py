import csv
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from analyzer_service.errors import InputError
from analyzer_service.inputs.decoding import read_lines
from analyzer_service.inputs.rows import ColumnNames
from analyzer_service.inputs.tables import table_rows

COLUMNS = {"id": ("번호",), "title": (), "text": ()}
ROWS = [{"id": "1", "title": "정보", "text": "정보 검색"}, {"id": "2", "title": "", "text": "품질 관리"}]


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("tables") / "table"

    def read(text, columns=COLUMNS, optional=("title",), **options):
        path.write_text(text, "utf-8")
        return list(table_rows(read_lines(path), path, ColumnNames(columns, optional), **options))

    return read


@pytest.mark.parametrize(
    "text",
    [
        "id,title,text\n1,정보,정보 검색\n2,,품질 관리\n",
        "ID ;Title;TEXT\n1;정보;정보 검색\n2;;품질 관리",
        "text|title|번호\n정보 검색|정보|1\n품질 관리||2\n",
        '"id", "title", "text"\n"1", "정보" , "정보 검색"\n"2", "", "품질 관리" \n',
        "문서 목록,,\n작성일,2024-03-01,\n,,\nid,title,text\n1,정보,정보 검색\n\n,,\n  \n2,,품질 관리\n,,\n",
        "sep=;\nid;title;text;\n1; 정보 ;정보 검색;\n2;;품질 관리;\n",
        "1\t정보\t정보 검색\n2\t\t품질 관리\n",
        "문서 목록\n\n1,정보,정보 검색\n2,,품질 관리\n",
        "```csv\nid,title,text\n1,정보,정보 검색\n2,,품질 관리\n```\n",
    ],
)
def test_the_same_table_however_it_is_saved(read, text):
    assert [row.values for row in read(text)] == ROWS


def test_other_columns_are_kept_and_lines_count_from_the_top_of_the_file(read):
    rows = read('목록\nid,Year,text\n1,2020,"첫 줄\n\n""둘째"" 줄"\n2,2021,끝\n')
    assert rows == [
        (3, {"id": "1", "text": '첫 줄\n\n"둘째" 줄'}, {"Year": "2020"}),
        (6, {"id": "2", "text": "끝"}, {"Year": "2021"}),
    ]


def test_a_skipped_title_is_reported(read, caplog):
    read("문서 목록\n1\t정보\n2\t품질\n")
    assert "line 1: skipped as a title: '문서 목록'" in caplog.text


def test_an_optional_column_may_be_absent_without_a_header(read):
    assert read("1\t정보, 검색, 품질\n")[0].values == {"id": "1", "text": "정보, 검색, 품질"}


@pytest.mark.parametrize("header", ["", "id\ttext\n"])
def test_quotes_in_a_tsv_file_that_quotes_nothing(read, header):
    texts = ['"정보" 검색', '"닫지 않은 따옴표', "가운데", '길이 5"']
    rows = read(header + "".join(f"{number}\t{text}\n" for number, text in enumerate(texts)))
    assert [row.values["text"] for row in rows] == texts


def test_white_space_separates_only_when_asked_to(read):
    assert read("a  b c\n", ["x", "y", "z"], whitespace=True)[0].values == {"x": "a", "y": "b", "z": "c"}
    with pytest.raises(InputError, match="line 1: expected the columns x, y, z"):
        read("a  b c\n", ["x", "y", "z"])


def test_tabs_and_spaces_may_be_mixed(read):
    rows = read("q1 0\td1\t1\nq2 0\td2\t1\n", ["q", "i", "d", "g"], ["i"], whitespace=True)
    assert rows[1].values == {"q": "q2", "i": "0", "d": "d2", "g": "1"}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id,text\n1,정보\n2,정보, 검색\n", "line 3: expected 2 cells, found 3.*quote a cell"),
        ("id,text\n1,정보\n2\n", "line 3: expected 2 cells, found 1"),
        ('id,text\n1,"정보\n2,검색\n', "line 2: a quoted cell is not closed"),
        ("title,text\n정보,검색\n", "line 1: the header has no column id: 'title,text'"),
        ("id,text,text\n1,정보,검색\n", "line 1: the header has 'text' twice"),
        ("a,b,c,d\n1,2,3,4\n", "line 1: .*4 columns and no header"),
    ],
)
def test_a_broken_table_is_named_by_line(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


cells = st.text('가나 a,;|\t"\n', max_size=8).map(str.strip)


@given(
    st.lists(st.tuples(cells, cells), max_size=4),
    st.sampled_from(",;\t"),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
)
def test_what_a_csv_writer_wrote_is_read_back(read, pairs, separator, quoting):
    rows = [(f"d{number}", *pair) for number, pair in enumerate(pairs)]
    written = io.StringIO()
    csv.writer(written, delimiter=separator, quoting=quoting).writerows([tuple(COLUMNS), *rows])
    assert [tuple(row.values.values()) for row in read(written.getvalue())] == rows
