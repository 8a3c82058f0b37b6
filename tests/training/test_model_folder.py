import json
import shutil

import pytest

from analyzer_service import Analyzer, InputError
from analyzer_service.model.folder import FORMAT_VERSION, MANIFEST, SHIPPED, open_model, seal, staged_model


@pytest.fixture
def copy(tmp_path):
    return shutil.copytree(SHIPPED, tmp_path / "model")


def test_the_shipped_model_is_small_and_has_no_pickle():
    files = [path for path in SHIPPED.rglob("*") if path.is_file()]
    assert sum(path.stat().st_size for path in files) < 30_000_000
    assert {path.suffix for path in files} == {".json", ".jsonl", ".xz", ".npz", ".npy"}


@pytest.mark.parametrize("name", [MANIFEST, *open_model().manifest["files"]])
def test_a_damaged_or_missing_file_is_named(copy, name):
    path = copy / name
    path.write_bytes(path.read_bytes()[:-20])
    for _ in range(2):
        with pytest.raises(InputError, match=path.name):
            Analyzer(model=copy)
        path.unlink(missing_ok=True)


def test_a_newer_format_is_refused(copy):
    (copy / MANIFEST).write_text(json.dumps({"format_version": FORMAT_VERSION + 1}))
    with pytest.raises(InputError, match=f"format version {FORMAT_VERSION + 1}.*upgrade"):
        Analyzer(model=copy)


def test_a_failed_training_leaves_the_old_model(copy):
    with pytest.raises(KeyboardInterrupt), staged_model(copy) as folder:
        (folder / "half").write_text("written")
        raise KeyboardInterrupt
    assert open_model(copy).fingerprint == open_model().fingerprint
    assert list(copy.parent.iterdir()) == [copy]


def test_a_finished_training_replaces_the_old_model(copy):
    with staged_model(copy) as folder:
        (folder / "new").write_text("written")
        seal(folder, {}, [])
    assert list(open_model(copy).manifest["files"]) == ["new"]
    assert list(copy.parent.iterdir()) == [copy]


def test_a_folder_with_other_files_is_never_replaced(copy):
    (copy / "notes.txt").write_text("mine")
    with pytest.raises(InputError, match=r"notes\.txt"), staged_model(copy):
        pass
    assert (copy / "notes.txt").read_text() == "mine"
