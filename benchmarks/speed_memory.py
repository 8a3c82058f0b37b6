"""The resident memory of one sidecar worker as the input grows tenfold."""

import random
import sys

from benchmarks.report import Goal, Report
from benchmarks.speed_workload import (
    MEGABYTE,
    NEW_WORD_SHARE,
    Connection,
    Workload,
    batches,
    encode,
    with_new_words,
    workers_of,
)
from localnode import Sidecar

PASSES = 10
_TEXTS_A_REQUEST = 100


def measure(workload: Workload, report: Report) -> None:
    chance = random.Random(0)
    with Sidecar(workers=1) as sidecar:
        connection, (worker,) = Connection(sidecar.port), workers_of(sidecar.pid)
        peaks = [worker.memory_info().rss / MEGABYTE]
        private = [worker.memory_full_info().uss / MEGABYTE]
        for number in range(PASSES):
            peak = 0
            for texts in batches(workload.texts, _TEXTS_A_REQUEST):
                texts = [with_new_words(text, chance) for text in texts] if number else texts
                connection.post("/v1/streams", encode({"texts": texts}))
                peak = max(peak, worker.memory_info().rss)
            peaks.append(peak / MEGABYTE)
            private.append(worker.memory_full_info().uss / MEGABYTE)
            print(f"pass {number + 1} of {PASSES}: {peaks[-1]:.0f} MB", file=sys.stderr)
    report.table(
        "Peak resident memory of a sidecar worker, shared pages included, in each pass over the texts. "
        f"From the second pass on, {NEW_WORD_SHARE:.0%} of the words are changed into new ones.",
        ["pass", "at start", *map(str, range(1, PASSES + 1))],
        [["peak MB", *map(round, peaks)], ["of it private, at the end", *map(round, private)]],
    )
    report.goals += [
        Goal("memory of each further worker, MB", max(private), at_most=100),
        Goal("the same at ten times the input, × at once the input", max(peaks) / peaks[1], at_most=1.25),
    ]
