import pytest

from tests.support import bokhap
from tests.training.sample import LINES, SEEDS


@pytest.fixture(scope="session")
def sample(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sample")
    (folder / "corpus.txt").write_text("\n".join(LINES), encoding="utf-8")
    (folder / "seeds.tsv").write_text("".join(f"{a}{b}\t{a} {b}\n" for a, b in SEEDS), encoding="utf-8")
    return folder


@pytest.fixture(scope="session")
def training(sample):
    """The finished command; its model is in `sample / "model"`."""
    options = ["--seeds", sample / "seeds.tsv", "--out", sample / "model", "--credit", "Our own manuals"]
    return bokhap("train", "--corpus", sample / "corpus.txt", *options, env={"PYTHONHASHSEED": "1"})


@pytest.fixture(scope="session")
def model(sample, training):
    assert training.returncode == 0, training.stderr
    return sample / "model"
