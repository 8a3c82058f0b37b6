import os
import subprocess
import sys
from itertools import permutations

import numpy as np
import pytest

from analyzer_service.errors import InputError
from analyzer_service.segmentation.methods import (
    SegmentMethod,
    SpaceMethod,
    load_segment_method,
    load_space_method,
)
from analyzer_service.segmentation.splitter import load_splitter
from analyzer_service.segmentation.storage import FORMAT_VERSION
from analyzer_service.training.segmentation.all_methods import train
from analyzer_service.training.segmentation.splitter.spans import span_probabilities

NOUNS = [
    "정보",
    "검색",
    "품질",
    "교통",
    "시스템",
    "도서관",
    "환경",
    "기술",
    "산업",
    "프로그램",
    "안전",
    "교육",
]
UNSEEN = ("도서관", "품질")
COMPOUNDS = [pair for pair in permutations(NOUNS, 2) if pair != UNSEEN]
LINES = [f"우리는 {first}과 {second}을 함께 배웠다." for first, second in COMPOUNDS]

NAME = "양기팔"
TEAM_LINES = [
    f"어제 {NAME}이 벨로티카를 샀다.",
    f"{NAME}은 벨로티카가 좋다고 했다.",
    f"우리는 {NAME}을 만났다.",
    "정보검색을 하는것이 품질관리의 시작이고 벨로티카서버는 빠르다.",
] * 5


@pytest.fixture(scope="module")
def from_nothing(tmp_path_factory):
    folder = tmp_path_factory.mktemp("scratch")
    train(lambda: LINES, COMPOUNDS, folder, None)
    return folder


@pytest.fixture(scope="module")
def on_shipped(tmp_path_factory, shipped):
    folder = tmp_path_factory.mktemp("team")
    train(lambda: TEAM_LINES, [("아르", "바이트"), ("칼데", "노바"), ("정보검색",)], folder, shipped)
    return folder


@pytest.mark.parametrize("method", SegmentMethod)
def test_every_splitter_learns_to_split_a_compound_it_has_not_seen(from_nothing, method):
    assert load_segment_method(method, from_nothing)("".join(UNSEEN)) == list(UNSEEN)


@pytest.mark.parametrize("method", SpaceMethod)
def test_every_spacer_learns_to_space_a_sentence_it_has_not_seen(from_nothing, method):
    sentence = "우리는 도서관과 품질을 함께 배웠다."
    assert load_space_method(method, from_nothing)(sentence.replace(" ", "")) == sentence


def test_another_process_writes_the_same_bytes(from_nothing, tmp_path):
    script = (
        "import pathlib, sys; from analyzer_service.training.segmentation.all_methods import train;"
        f"train(lambda: {LINES!a}, {COMPOUNDS!a}, pathlib.Path(sys.argv[1]), None)"
    )
    subprocess.run(
        [sys.executable, "-c", script, tmp_path], check=True, env=os.environ | {"PYTHONHASHSEED": "7"}
    )
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == {
        path.name: path.read_bytes() for path in from_nothing.iterdir()
    }


def test_a_teams_text_adds_its_names(shipped, on_shipped):
    before, after = load_splitter(shipped), load_splitter(on_shipped)
    assert (before.frequency("벨로티카"), after.frequency("벨로티카")) == (0, 10)
    assert after.split(NAME) == [NAME]
    assert after.split("벨로티카서버") == ["벨로티카", "서버"]
    assert "벨로티카를" in load_space_method(SpaceMethod.DEFAULT, on_shipped)("나는벨로티카를샀다.").split()


def test_a_teams_careless_spacing_is_not_learned(on_shipped):
    split = load_splitter(on_shipped).split
    assert [split("정보검색"), split("품질관리")] == [["정보", "검색"], ["품질", "관리"]]
    assert (
        load_space_method(SpaceMethod.DEFAULT, on_shipped)("운동을하는것이좋다.") == "운동을 하는 것이 좋다."
    )


def test_a_teams_list_overrides_the_shipped_splitter(on_shipped):
    split = load_splitter(on_shipped).split
    assert [split("아르바이트"), split("칼데노바")] == [["아르", "바이트"], ["칼데", "노바"]]


@pytest.mark.parametrize("method", SegmentMethod)
def test_every_splitter_keeps_what_the_base_knew(on_shipped, method):
    assert load_segment_method(method, on_shipped)("손해배상책임") == ["손해", "배상", "책임"]


@pytest.mark.parametrize(("lines", "compounds"), [(LINES, []), ([], COMPOUNDS)])
def test_training_from_nothing_needs_text_and_compounds(tmp_path, lines, compounds):
    with pytest.raises(InputError, match="needs text, and compounds"):
        train(lambda: lines, compounds, tmp_path, None)


def test_span_probabilities_are_those_of_the_paths():
    starts, ends = np.array([0, 0, 1]), np.array([1, 2, 2])
    probabilities = span_probabilities(np.log([[2.0, 4.0, 3.0]]), starts, ends)
    assert probabilities[0] == pytest.approx([0.6, 0.4, 0.6])


def test_a_missing_damaged_or_newer_file_is_named(from_nothing, tmp_path):
    path = tmp_path / "splitter.npz"
    with pytest.raises(InputError, match=r"splitter\.npz: the model lacks this file"):
        load_splitter(tmp_path)
    path.write_bytes((from_nothing / path.name).read_bytes()[:500])
    with pytest.raises(InputError, match="damaged"):
        load_splitter(tmp_path)
    np.savez(path, version=FORMAT_VERSION + 1)
    with pytest.raises(InputError, match="upgrade bokhap"):
        load_splitter(tmp_path)
