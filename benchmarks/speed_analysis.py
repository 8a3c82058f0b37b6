"""Characters a second on one thread: bokhap's three streams beside Nori and Kiwi."""

import multiprocessing
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor

from benchmarks import nori
from benchmarks.report import Goal, Report
from benchmarks.speed_workload import Workload

# Kiwi would need several minutes for everything. It keeps no cache, so an even sample gives its speed.
KIWI_SAMPLE_SIZE = 1_000


def _time(analyse: Callable[[str], int], texts: Sequence[str]) -> nori.Timing:
    wall, cpu = time.perf_counter(), time.process_time()
    tokens = sum(map(analyse, texts))
    return nori.Timing(time.perf_counter() - wall, time.process_time() - cpu, tokens)


def _time_bokhap(texts: Sequence[str]) -> nori.Timing:
    from analyzer_service import Analyzer

    analyzer = Analyzer()
    return _time(lambda text: sum(map(len, analyzer.analyze(text))), texts)


def _time_kiwi(texts: Sequence[str]) -> nori.Timing:
    from kiwipiepy import Kiwi

    kiwi = Kiwi(num_workers=0)
    kiwi.tokenize("사전은 처음 부를 때 읽는다")
    return _time(lambda text: len(kiwi.tokenize(text)), texts)


def _in_new_process(timer: Callable[[Sequence[str]], nori.Timing], texts: Sequence[str]) -> nori.Timing:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(timer, texts).result()


def measure(workload: Workload, report: Report) -> None:
    texts = workload.texts
    sample = texts[:: max(1, len(texts) // KIWI_SAMPLE_SIZE)]
    runs = {
        "Nori": (texts, nori.time_analysis(texts)),
        "bokhap": (texts, _in_new_process(_time_bokhap, texts)),
        "Kiwi": (sample, _in_new_process(_time_kiwi, sample)),
    }
    speeds, rows = {}, []
    for name, (analysed, timing) in runs.items():
        characters = sum(map(len, analysed))
        speeds[name] = characters / timing.seconds
        counts = (characters, timing.tokens, speeds[name], characters / timing.cpu_seconds)
        rows.append([name, *(f"{count:,.0f}" for count in counts), f"{speeds[name] / speeds['Nori']:.2f}"])
    report.table(
        "Analysis on one thread. bokhap starts with empty caches; Nori's JIT is warm; Kiwi takes a sample.",
        ["analyzer", "characters", "tokens", "characters a second", "a CPU second", "× Nori"],
        rows,
    )
    report.goals.append(Goal("analysis, × Nori", speeds["bokhap"] / speeds["Nori"], at_least=0.5))
