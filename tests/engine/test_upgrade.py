"""An index that release 0.1.0 wrote, with its own `setup` and its own sidecar, under today's code."""

import subprocess
import sys
import tarfile

import pytest

from localnode import Node, Sidecar
from localnode.engines import CHECKOUT
from tests.engine.samples import DOCUMENTS, SPELLINGS, analysis, bulk, found, mapping
from tests.nodes import runnable
from tests.support import skip_unless

pytestmark = pytest.mark.engine

RELEASE = "093c4bc"
# The release's sidecar alone has this entry, so the fingerprints differ even if nothing else has changed.
ENTRY = "정보검색엔진"


@pytest.fixture(scope="module")
def release(tmp_path_factory):
    """The environment in which `python -m analyzer_service` is the release."""
    folder = tmp_path_factory.mktemp("release")
    archive = folder / "release.tar"
    wanted = ("analyzer_service", "es_config", "index_templates")
    command = ["git", "archive", "--output", archive, RELEASE, *wanted]
    skip_unless(subprocess.run(command, cwd=CHECKOUT).returncode == 0, "the checkout lacks its git history")
    with tarfile.open(archive) as files:
        files.extractall(folder, filter="data")
    return {"PYTHONPATH": str(folder), "PYTHONSAFEPATH": "1"}


def test_it_answers_shows_its_drift_and_is_mended_by_reindex(cli, release, tmp_path):
    def run_release(*arguments):
        command = [sys.executable, "-m", "analyzer_service", *arguments]
        return subprocess.run(command, env=release, capture_output=True, encoding="utf-8", check=True).stdout

    (tmp_path / "words.txt").write_text(ENTRY, encoding="utf-8")
    with (
        Sidecar(["--user-dictionary", tmp_path / "words.txt"], env=release) as sidecar,
        Node(runnable("opensearch-2"), sidecar.url) as node,
    ):
        run_release("setup", "--engine", node.url)
        own = {
            "filter": {"noise": {"type": "stop", "stopwords": ["연구"]}},
            "analyzer": {"own": {"tokenizer": "bokhap_components", "filter": ["noise"]}},
        }
        (template,) = node.request("GET", "_index_template/bokhap")["index_templates"]
        title = template["index_template"]["template"]["mappings"]["properties"]["title"] | {
            "search_analyzer": "own"
        }
        node.request(
            "PUT", "bokhap-old", {"settings": {"analysis": own}, "mappings": {"properties": {"title": title}}}
        )
        bulk(node, "bokhap-old", [*DOCUMENTS, {"_id": "entry", "text": ENTRY}])
        assert mapping(node, "bokhap-old")["text"]["analyzer"] == "bokhap"
        sidecar.arguments, sidecar.env = [], {}
        sidecar.restart()

        at = ("--engine", node.url, "--index", "bokhap-old")
        phrase = {"match_phrase": {"text": "정보의 검색"}}
        assert found(node, "bokhap-old", phrase) == set(SPELLINGS)
        for ranking in ("bm25", "pnorm"):
            rows = cli("search", "정보 검색", *at, "--ranking", ranking, "--format", "jsonl").rows
            assert set(SPELLINGS) <= {row["id"] for row in rows}
        (drifted,) = [
            row for row in cli("status", *at, "--format", "jsonl", code=1).rows if row["state"] != "ok"
        ]
        assert (drifted["state"], drifted["detail"][:18]) == ("drifted", "11 of 11 documents")

        cli(*drifted["remedy"].split("`")[1].split()[1:])
        cli("status", *at)
        assert found(node, "bokhap-old", phrase) == {*SPELLINGS, "entry"}
        fields = mapping(node, "bokhap-old")
        for name, searched_with in (
            ("text", "bokhap_search"),
            ("bokhap_all", "bokhap_search"),
            ("title", "own"),
        ):
            assert (fields[name]["analyzer"], fields[name]["search_analyzer"]) == (
                "bokhap_index",
                searched_with,
            )
        assert analysis(node, "bokhap-old")["analyzer"]["own"] == own["analyzer"]["own"]
        assert "genitive" in run_release("search", "정보검색", *at)
