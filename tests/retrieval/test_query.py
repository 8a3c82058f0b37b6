import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analyzer_service.errors import LimitError
from analyzer_service.limits import MAX_QUERY_CHARACTERS, MAX_QUERY_DEPTH
from analyzer_service.retrieval.query import And, Not, Or, QuerySyntaxError, Text, parse_query, wanted_texts

a, b, c = Text("가"), Text("나"), Text("다")


@pytest.mark.parametrize(
    "text", ["", "정보 검색", "1) 정보(검색", "가 and 나", "ANDROID NOTE", "가OR나", "AND, OR."]
)
def test_without_an_operator_it_is_all_free_text(text):
    assert parse_query(text) == Text(text)


@pytest.mark.parametrize(
    ("text", "tree"),
    [
        ("가 OR 나 AND 다", Or((a, And((b, c))))),
        ("(가 OR 나) AND 다", And((Or((a, b)), c))),
        ("(가)OR(나)다", Or((a, And((b, c))))),
        ("NOT 가 AND 나", And((Not(a), b))),
        ("가 NOT 나", And((a, Not(b)))),
        ("NOT NOT 가", Not(Not(a))),
        ("가\u3000OR\n나 OR 다", Or((a, b, c))),
        ("정보를 검색하는 OR 다", Or((Text("정보를 검색하는"), c))),
    ],
)
def test_precedence(text, tree):
    assert parse_query(text) == tree


@pytest.mark.parametrize(
    ("text", "cause", "position"),
    [
        ("AND 가", "missing before AND", 1),
        ("가 OR", "missing before the end", 5),
        ("가 OR OR 나", "missing before OR", 6),
        ("가 OR ()", r"missing before \)", 7),
        ("가 OR (나", "never closed", 6),
        ("가) OR 나", "closes nothing", 2),
    ],
)
def test_a_mistake_is_named_by_position(text, cause, position):
    with pytest.raises(QuerySyntaxError, match=f"{cause} at position {position} "):
        parse_query(text)


@pytest.mark.parametrize("nest", [lambda n: "(" * n + "가 OR 나" + ")" * n, lambda n: "NOT " * n + "가"])
def test_the_limit_on_nesting_is_exact(nest):
    assert not isinstance(parse_query(nest(MAX_QUERY_DEPTH)), Text)
    with pytest.raises(LimitError, match="nested deeper"):
        parse_query(nest(MAX_QUERY_DEPTH + 1))


def test_the_limit_on_length_is_exact():
    assert isinstance(parse_query("가" * MAX_QUERY_CHARACTERS), Text)
    with pytest.raises(LimitError, match="10,001 characters"):
        parse_query("가" * (MAX_QUERY_CHARACTERS + 1))


def test_text_under_not_is_not_wanted():
    assert wanted_texts(parse_query("가 NOT (나 NOT 다)")) == ["가", "다"]


def written(query):
    if isinstance(query, Text):
        return query.text
    if isinstance(query, Not):
        return f"(NOT {written(query.child)})"
    return "(" + f" {type(query).__name__.upper()} ".join(map(written, query.children)) + ")"


@settings(max_examples=600)
@given(
    st.lists(
        st.sampled_from(["AND", " AND ", " OR ", "NOT ", "(", ")", " ", "가", "나 ", "\0", "😀", "\ud800"])
    )
)
def test_any_text_is_refused_by_position_or_parses_to_a_tree_that_reads_back(pieces):
    text = "".join(pieces)
    try:
        tree = parse_query(text)
    except QuerySyntaxError as error:
        assert error.position == len(text) + 1 or text[error.position - 1] in "()AO"
    else:
        assert parse_query(written(tree)) == tree
        assert written(tree).count("가") == text.count("가")
