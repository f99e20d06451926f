"""A million children from the command line, with the PDF, beside a tenth as many."""

import pandas as pd

from analysis.simulation import simulate_survey
from benchmarks.speed.measuring import Bench

PER_CLUSTER = 25
MOST_SECONDS, MOST_GIGABYTES, MOST_GROWTH = 60, 2, 12


def a_million_children(bench: Bench) -> None:
    for design, dropped in (("in clusters", []), ("without clusters", ["cluster"])):
        print(f"\n1,000,000 children {design}, from the command line with the PDF")
        (small_time, small_memory), (time, memory) = (_run(bench, size, dropped) for size in (100_000, 1_000_000))
        analysed = pd.read_csv(bench.folder / "out/results.csv").query("statistic == 'smart_score' and by == 'all'")
        bench.judge(f"{analysed['n'].item():,.0f} children analysed", met=analysed["n"].item() == 1_000_000)
        bench.judge(f"{time:.1f} s (target {MOST_SECONDS})", met=time <= MOST_SECONDS)
        bench.judge(f"{memory:.2f} GB (target {MOST_GIGABYTES})", met=memory <= MOST_GIGABYTES)
        bench.judge(
            f"{time / small_time:.1f} times the {small_time:.1f} s and {memory / small_memory:.1f} times the "
            f"{small_memory:.2f} GB of 100,000 (target {MOST_GROWTH})",
            met=max(time / small_time, memory / small_memory) <= MOST_GROWTH,
        )


def _run(bench: Bench, size: int, dropped: list[str]) -> tuple[float, float]:
    path = bench.folder / "survey.csv"
    simulate_survey(size // PER_CLUSTER, PER_CLUSTER).drop(columns=dropped).to_csv(path, index=False)
    return bench.analyse(path)
