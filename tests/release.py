"""Release 0.1.0, taken from the history, so that tests see what it really writes."""

import subprocess
import sys
import tarfile

import pytest

from localnode.engines import CHECKOUT
from tests.support import skip_unless

RELEASE = "093c4bc"


@pytest.fixture(scope="session")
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


@pytest.fixture
def run_release(release):
    def run(*arguments):
        command = [sys.executable, "-m", "analyzer_service", *arguments]
        return subprocess.run(command, env=release, capture_output=True, encoding="utf-8", check=True).stdout

    return run
