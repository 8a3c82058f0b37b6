import os
import pty
import subprocess
import sys
from contextlib import suppress

import pytest

from analyzer_service.cli.commands import COMMANDS, load_command
from tests.support import bokhap


def test_help_gives_each_summary_whole():
    shown = " ".join(bokhap("-h", env={"COLUMNS": "60"}).stdout.split())
    for name in COMMANDS:
        summary = " ".join(load_command(name).help.partition("\n\n")[0].split())
        assert f"{name} {summary}".replace("-", "").replace(" ", "") in shown.replace("-", "").replace(
            " ", ""
        )


@pytest.mark.parametrize(
    "arguments", [["--help"], *([name, "-h"] for name in ("search", "serve", "evaluate", "pairs"))]
)
def test_help_loads_no_heavy_library(arguments):
    done = bokhap(*arguments, env={"PYTHONPROFILEIMPORTTIME": "1"})
    assert "Usage: bokhap" in done.stdout
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "typer" in imported
    assert not imported & {"numpy", "scipy", "elasticsearch", "flask", "pyarrow", "openpyxl", "lemminflect"}


@pytest.mark.parametrize(
    ("arguments", "advice"),
    [(["analyse"], "Did you mean 'analyze'?"), (["search", "--doc", "x"], "--docs"), (["zzz"], "No such")],
)
def test_a_slip_gets_a_suggestion(arguments, advice):
    done = bokhap(*arguments)
    assert done.returncode == 2
    assert advice in done.stderr


@pytest.mark.parametrize(
    ("typed", "offered"), [("bokhap se", "search serve setup segment"), ("bokhap space --me", "--method")]
)
def test_the_shell_completes_commands_and_options(typed, offered):
    env = {"_BOKHAP_COMPLETE": "complete_bash", "COMP_WORDS": typed, "COMP_CWORD": str(typed.count(" "))}
    assert bokhap(env=env).stdout.split() == offered.split()


def test_a_file_option_that_is_repeated_in_vain_says_so(tmp_path):
    (tmp_path / "b").write_text("품질관리", "utf-8")
    done = bokhap("segment", "--input", tmp_path / "a", "--input", tmp_path / "b")
    assert done.stdout == "품질 관리\n"
    assert "--input was given 2 times, and only the last is used" in done.stderr


@pytest.mark.parametrize(
    ("command", "text", "result"),
    [("segment", "품질관리\n정보검색", "품질 관리\n정보 검색\n"), ("space", "날씨가좋다", "날씨가 좋다\n")],
)
def test_a_text_may_be_an_argument_or_a_file(tmp_path, command, text, result):
    (tmp_path / "text").write_text(text, "cp949")
    assert bokhap(command, text).stdout == result
    assert bokhap(command, "--input", tmp_path / "text").stdout == result
    assert "not both" in bokhap(command, text, "--input", tmp_path / "text").stderr


def test_progress_goes_to_a_terminal_and_not_into_the_output(tmp_path):
    (tmp_path / "text").write_text("품질관리\n" * 3, "utf-8")
    screen, terminal = pty.openpty()
    command = [sys.executable, "-m", "analyzer_service", "segment", "--input", tmp_path / "text"]
    env = {**os.environ, "TERM": "xterm"}
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=terminal, env=env) as child:
        os.close(terminal)
        shown = b""
        with os.fdopen(screen, "rb", buffering=0) as output, suppress(OSError):  # Linux ends it with an error
            while chunk := output.read(4096):
                shown += chunk
        assert child.stdout.read().decode() == "품질 관리\n" * 3
    assert b"Lines" in shown
