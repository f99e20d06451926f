"""WHO's prevalence table of the Nigerian national survey by state, against R's survey package and svy.

All three start from scored children in memory, and build their own design. The whole command,
which is raced against R's table alone, starts from the file.
"""

import shutil
import subprocess
from dataclasses import replace
from importlib.metadata import version
from importlib.util import find_spec
from itertools import repeat
from pathlib import Path
from statistics import median
from typing import Any

import numpy as np
import pandas as pd

from analysis import Mapping, SurveyOptions, read_children
from analysis.results import Results
from analysis.sampling.estimates import Domains
from analysis.sampling.grouping import Grouping
from analysis.survey.groups import chosen_groupings, standard_groupings
from analysis.survey.prevalence import CUTOFFS, add_prevalence
from analysis.survey.sample import Sample, draw_sample
from benchmarks.speed.measuring import Bench

TOLERANCE = 0.001  # percentage points or z-units; R finds its limits by iteration


def prevalence_table(bench: Bench, path: Path) -> None:
    print("\nWHO's prevalence table of nigeria_national.csv, by state")
    if not path.exists():
        return bench.judge(f"{path} is absent: name its folder with --surveys", met=False)
    children = read_children(path, given=Mapping(columns={"stratum": "state"}), keep=["state"])
    sample = draw_sample(children, SurveyOptions(by=("state",)))
    ours, results = bench.timed(lambda: _table(replace(sample)), 15)  # the copy has no design yet
    scored = _scored(sample)
    _against_svy(bench, scored, results, ours)
    if not shutil.which("Rscript"):
        return bench.judge("R is not installed (on Debian: r-cran-survey)", met=False)
    scored.to_csv(bench.folder / "scored.csv", index=False)
    files = [Path(__file__).with_suffix(".R"), bench.folder / "scored.csv", bench.folder / "table.csv"]
    release, wall, cpu = subprocess.check_output(["Rscript", *files], text=True).split()
    peer, theirs = f"R survey {release}", float(cpu if bench.cpu else wall)
    _agree(bench, peer, pd.read_csv(files[2]), results)
    bench.race(peer, theirs, ours, 200)

    print("\nThe whole of `anthroweb analyse` on that file, without the PDF")
    options = ("--map", "stratum=state", "--by", "state", "--no-pdf")
    return bench.race("R's table alone", theirs, median(bench.analyse(path, *options)[0] for _ in range(5)), 10)


def _groupings(sample: Sample) -> list[Grouping]:
    return [*standard_groupings(sample), *chosen_groupings(sample)]


def _table(sample: Sample) -> Results:
    results = Results()
    add_prevalence(results, sample, [Domains(sample.design, grouping) for grouping in _groupings(sample)])
    return results


def _scored(sample: Sample) -> pd.DataFrame:
    """What the peers are given: the design, the groups, and a column `indicator.statistic` for each variable."""
    columns: dict[str, Any] = {name: sample.frame[name].astype(str).to_numpy() for name in ("cluster", "stratum")}
    columns |= {"weight": 1.0} | {each.by: np.array(each.groups)[each.codes] for each in _groupings(sample)}
    for index in sample.indices:
        z = columns[f"{index}.mean"] = sample.z(index)
        for name, cutoff in CUTOFFS.items():
            columns[f"{index}.{name}"] = (z < cutoff if cutoff < 0 else z > cutoff) + 0 * z
    stunted, whz = columns["haz.below_2"], {"wasted": "whz.below_2", "overweight": "whz.above_2"}
    return pd.DataFrame(columns | {f"haz_whz.stunted_{name}": stunted * columns[other] for name, other in whz.items()})


def _against_svy(bench: Bench, scored: pd.DataFrame, results: Results, ours: float) -> None:
    """svy has no SD, and gives each group its own degrees of freedom, so only estimates and errors are compared."""
    if not find_spec("svy"):
        return bench.judge('svy is not installed: pip install ".[bench]"', met=False)
    import polars
    import svy

    means = [name for name in scored.columns if name.endswith(".mean")]
    shares = [name for name in scored.columns if "." in name and name not in means]
    data = polars.DataFrame(scored.to_dict("list")).fill_nan(None)

    def table() -> list[tuple[str, str, Any]]:
        estimation: Any = svy.Sample(data, svy.Design(stratum="stratum", psu="cluster", wgt="weight")).estimation
        found: list[tuple[str, str, Any]] = []
        for by in ("all", "age_group", "sex", "age_group_sex", "state"):
            for estimate, names in ((estimation.mean, means), (estimation.prop, shares)):
                found += zip(names, repeat(by), estimate(names, by=by, drop_nulls=True))
        return found

    theirs, estimates = bench.timed(table, 3)
    rows = [
        {"variable": name, "by": by, "group": row[by], "estimate": row["est"], "se": row["se"]}
        for name, by, estimate in estimates
        for row in estimate.to_polars().to_dicts()
        if float(row.get(name, 1)) == 1
    ]
    _agree(bench, f"svy {version('svy')}", pd.DataFrame(rows), results)
    return bench.race(f"svy {version('svy')}", theirs, ours, 10)


def _agree(bench: Bench, peer: str, table: pd.DataFrame, results: Results) -> None:
    """At 0% and 100% we give the exact binomial limit where the peers give none, so those limits are passed over."""
    gaps = []
    for row in table.to_dict("records"):
        index, statistic = row["variable"].split(".")
        figure, scale = results.get(index, statistic, row["by"], row["group"]), 1 if statistic == "mean" else 100
        fields = ("estimate", "se") if figure.estimate in (0, 100) else ("estimate", "se", "low", "high")
        gaps += [getattr(figure, field) - scale * row[field] for field in fields if field in row]
        if statistic == "mean" and "sd" in row:
            gaps.append(results.get(index, "sd", row["by"], row["group"]).estimate - row["sd"])
    furthest = np.abs(gaps).max()
    bench.judge(f"{len(gaps):,} figures agree with {peer} to {furthest:.1g}", met=furthest < TOLERANCE)
