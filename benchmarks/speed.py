"""Speed, index size and memory beside Nori and Kiwi, on miracl-lead. Run it on a quiet machine."""

import argparse
import os
import platform
import signal
from importlib.metadata import version

from benchmarks import nori, speed_analysis, speed_engine, speed_memory
from benchmarks.report import Report
from benchmarks.speed_workload import add_workload_options, read_workload

PARTS = {"analysis": speed_analysis.measure, "engine": speed_engine.measure, "memory": speed_memory.measure}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.speed", description=__doc__)
    add_workload_options(parser)
    parser.add_argument("--part", action="append", choices=PARTS, help="may be repeated; default: all")
    options = parser.parse_args()
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that the node is removed
    workload, report = read_workload(options), Report()
    print(
        f"{len(workload.texts):,} documents, {sum(map(len, workload.texts)):,} characters; "
        f"{os.cpu_count()} {platform.machine()} cores; Python {platform.python_version()}, "
        f"Nori of Lucene {nori.LUCENE_VERSION}, Kiwi {version('kiwipiepy')}.\n"
    )
    for name in options.part or PARTS:
        PARTS[name](workload, report)
    report.summarize()


if __name__ == "__main__":
    main()
