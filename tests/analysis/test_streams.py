from analyzer_service import Analysis, Stream
from analyzer_service.analysis.streams import Role

COMPONENTS = Stream(
    ["무엇", "걷", "걸", "길"], [0, 3, 3, 6], [2, 4, 4, 7], bytes([Role.WEAK, 0, Role.ALTERNATIVE, 0])
)
COMPOUNDS = Stream(["3월", "산책길", "산책길"], [0, 3, 7], [2, 6, 10], bytes([Role.RANKING_ONLY, 0, 0]))
ANALYSIS = Analysis(COMPONENTS, COMPOUNDS, Stream())


def test_a_query_has_neither_alternatives_nor_weak_words():
    assert ANALYSIS.as_query() == Analysis(Stream(["걷", "길"], [3, 6], [4, 7]), COMPOUNDS, Stream())


def test_keywords_are_distinct_and_leave_out_what_only_ranks():
    assert ANALYSIS.keywords() == ["산책길"]
