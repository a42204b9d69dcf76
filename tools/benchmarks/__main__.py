"""Write book/speed.md and timings.md. If a figure misses its limit, fail, and leave them alone."""

import os
import sys
from pathlib import Path

ONE_CORE = dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"], "1")
ROOT = Path(__file__).resolve().parents[2]


def main() -> int:
    os.environ.update(ONE_CORE, SIMLAB_PROGRESS="off")  # before NumPy loads
    from simlab.course.copies import chapters
    from tools import machine
    from tools.benchmarks import races, report
    from tools.benchmarks.large_file import large_file
    from tools.benchmarks.large_study import large_study
    from tools.benchmarks.searches import searches

    tables = {
        "peers": report.beside_peers(races.MEANS),
        "queue": report.queue_overhead(),
        "other_statistics": report.beside_peers(races.OTHER_STATISTICS),
        "analyses": report.beside_peers(races.ANALYSES),
        "growth": report.growth(races.RACES),
        "large_study": large_study(),
        "large_file": large_file(),
        "searches": searches(),
        "start_up": report.start_up(),
        "course": report.course(chapters()),
    }
    hardware = machine.describe("simpy", "ciw", "arch", "salib", "matplotlib")
    misses = report.write_pages(tables, hardware, ROOT)
    print(f"Limits missed: {len(misses)}", *misses, sep="\n")
    return int(bool(misses))


if __name__ == "__main__":
    sys.exit(main())
