import json
import shutil
from math import log2

import ir_measures
import pytest

from analyzer_service import Analyzer
from analyzer_service.evaluation.baselines import measure_baselines
from analyzer_service.evaluation.collections import open_collection
from analyzer_service.evaluation.experiment import P_SWEEP, Experiment
from analyzer_service.evaluation.measures import Judge
from analyzer_service.evaluation.report import render_report
from analyzer_service.evaluation.results import System
from analyzer_service.retrieval.ranking import Ranking
from tests.support import bokhap, skip_unless

RANKINGS = [Ranking("bm25"), Ranking("pnorm")]
NDCG = (1 + 1 + 1 / log2(3) + 0) / 4


def test_rows_runs_and_the_mean_over_collections(beir, tmp_path):
    other = shutil.copytree(beir, tmp_path / "other")
    (other / "qrels" / "test.tsv").write_text("q1\td1\t1\nq3\td4\t1\n")
    runs = tmp_path / "new" / "runs"
    done = bokhap("evaluate", beir, other, "--profile", "components", "--runs", runs, "--format", "jsonl")
    assert (done.returncode, done.stderr) == (0, "")
    rows = {(row["collection"], row["ranking"]): row for row in map(json.loads, done.stdout.splitlines())}
    assert list(rows) == [(name, ranking.name) for name in ("tiny", "other", "mean") for ranking in RANKINGS]
    tiny = rows["tiny", "bm25"]
    assert [tiny[name] for name in ("recall", "eleven_point_ap", "p_at_10")] == pytest.approx(
        [0.75, 0.625, 0.075]
    )
    assert (tiny["profile"], tiny["index_terms"], tiny["queries"]) == ("components", 6, 4)
    assert [rows[name, "bm25"]["ndcg_at_10"] for name in ("tiny", "mean")] == pytest.approx(
        [NDCG, (NDCG + 1) / 2]
    )
    assert tiny["p_values"]["recall"] is None
    assert rows["tiny", "pnorm"]["p_values"]["recall"] == 1

    assert len(list(runs.iterdir())) == 4
    run = ir_measures.read_trec_run(str(runs / "tiny.components.bm25.trec"))
    measure = ir_measures.nDCG @ 10
    assert ir_measures.calc_aggregate([measure], open_collection(beir).qrels, run)[measure] == pytest.approx(
        NDCG
    )


def test_the_table_and_the_report_put_a_baseline_first(beir, tmp_path):
    (tmp_path / "[b]nori.trec").write_text("q3 Q0 d3 1 1.0 nori\n")
    report = tmp_path / "new" / "report.html"
    done = bokhap(
        "evaluate", beir, "--baseline", tmp_path / "[b]nori.trec", "--report", report, env={"COLUMNS": "40"}
    )
    baseline, bm25, _ = (line.split() for line in done.stdout.splitlines()[3:6])
    assert baseline == ["[b]nori", "(baseline)", "0.2500", "0.2500", "0.2500", "0.0250", "–", "–"]
    assert bm25[:3] == ["default", "bm25", f"{NDCG:.4f}"]
    assert "no results for 3 of 4 queries" in done.stderr
    assert "<b>default bm25</b> wins 2, loses 1, ties 1" in report.read_text("utf-8")


def test_bad_input_stops_the_command_before_any_result(beir, tmp_path):
    done = bokhap("evaluate", beir, tmp_path / "absent")
    assert (done.returncode, done.stdout) == (2, "")
    assert done.stderr == f"bokhap: {tmp_path / 'absent'}: no such folder\n"


@pytest.mark.parametrize(
    ("name", "drop", "ndcg"),
    [("queries.tsv", None, 1), ("queries.tsv", False, 1 / log2(3)), ("topics.tsv", None, 1 / log2(3))],
)
def test_a_hit_with_the_id_of_its_query_is_dropped_as_in_beir(beir, tmp_path, name, drop, ndcg):
    (tmp_path / name).write_text("d4\t도시\nd1\t정보\n", "utf-8")
    (beir / "qrels" / "test.tsv").write_text("d4\td3\t1\nd1\td1\t1\n")
    (tmp_path / "old").write_text("d4 Q0 d4 1 2 n\nd4 Q0 d3 2 1 n\nd1 Q0 d1 1 1 n\n")
    collection = open_collection(beir, topics=tmp_path / name, drop_own_id=drop)
    baselines = measure_baselines([tmp_path / "old"], [collection], 10)["tiny"]
    outcomes = Experiment([Analyzer()], RANKINGS[:1]).compare(collection, baselines).outcomes
    # d1 is judged relevant to the query of that id, so it stays.
    found = [each.scores.by_query["ndcg_at_10"].tolist() for each in outcomes.values()]
    assert found == [pytest.approx([ndcg, 1])] * 2


def test_no_input_is_overwritten(beir, tmp_path):
    (tmp_path / "link").symlink_to(beir / "queries.jsonl")
    (run := tmp_path / "tiny.default.bm25.trec").write_text("q1 Q0 d1 1 1 n\n")
    for file, options in ((tmp_path / "link", ["--report"]), (run, ["--runs", tmp_path, "--baseline"])):
        before = file.read_bytes()
        done = bokhap("evaluate", beir, *options, file)
        assert (done.returncode, file.read_bytes()) == (2, before)
        assert f"{file}: it is one of the inputs" in done.stderr


def test_a_text_is_analysed_once_for_all_rankings_and_the_sweep(beir, monkeypatch):
    texts, analyze = [], Analyzer.analyze
    analyzer = Analyzer()
    monkeypatch.setattr(Analyzer, "analyze", lambda self, text: texts.append(text) or analyze(self, text))
    comparison = Experiment([analyzer], RANKINGS, sweep=P_SWEEP).compare(open_collection(beir))
    assert len(texts) == 4 + 4
    scores = comparison.outcomes[System("default", Ranking("pnorm"))].scores
    assert comparison.sweeps["default"][2] == scores.mean("ndcg_at_10")


@pytest.mark.browser
def test_the_report_in_a_browser(beir, tmp_path):
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    skip_unless(chromium, "Chromium is not installed")
    from playwright.sync_api import sync_playwright

    collection = open_collection(beir)
    silent = {"<i>old": Judge(collection.qrels).measure({})}
    comparison = Experiment([Analyzer()], RANKINGS, sweep=P_SWEEP).compare(collection, silent)
    path = tmp_path / "report.html"
    path.write_text(render_report([comparison], 100, {}), "utf-8")
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=chromium).new_page(
            viewport={"width": 360, "height": 700}
        )
        requests = []
        page.on("request", lambda request: requests.append(request.url))
        page.goto(path.as_uri())
        assert requests == [path.as_uri()]
        assert page.locator(".measures td").first.inner_text() == "<i>old (baseline)"
        assert "NOT 품질 <b>(" in page.locator("details[open]").inner_text()
        assert page.locator("figcaption").all_inner_texts() == [
            "Recall and precision",
            "Index terms and effectiveness",
            "Sweep over p",
        ]
        assert page.locator("figure").last.locator("svg[role=img] .mark").count() == len(P_SWEEP)
        assert page.evaluate("document.documentElement.scrollWidth") <= 360
