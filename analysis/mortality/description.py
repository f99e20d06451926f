"""The children of each centre (the paper's Table 1), and those whose outcome is unknown beside the rest."""

from collections.abc import Mapping
from math import nan

import numpy as np

from analysis.arrays import Floats, Mask
from analysis.mortality.admissions import Admissions
from analysis.results import Figure, Results
from analysis.sampling.grouping import Grouping

SMALLEST_EXPECTED_COUNT = 5  # for the chi-square test; below it, Fisher's exact test


def add_description(results: Results, admissions: Admissions, measures: Mapping[str, Floats]) -> None:
    """`measures` are age, the indices and the risk, for every child in the file."""
    unused = ~admissions.followed & ~admissions.unknown
    for grouping in admissions.groupings():
        where, codes = (grouping.by, grouping.groups), grouping.codes
        admitted = np.bincount(codes)
        for statistic, members in (("followed", admissions.followed), ("unknown", admissions.unknown)):
            results.add_groups("admissions", statistic, *where, n=admitted, estimate=np.bincount(codes, members))
        results.add_groups("admissions", "left_out", *where, n=admitted, estimate=np.bincount(codes, unused))
        died = np.bincount(codes, unused & admissions.everyone.died)
        results.add_groups("deaths", "left_out", *where, n=np.bincount(codes, unused), estimate=died)
        _describe(results, admissions, measures, grouping, admissions.followed)


def add_defaulters(results: Results, admissions: Admissions, measures: Mapping[str, Floats]) -> None:
    from scipy.stats import mannwhitneyu  # slow to import

    known, unknown, everyone = admissions.followed, admissions.unknown, admissions.everyone
    if not unknown.any():
        return
    grouping = Grouping("outcome", ("known", "unknown"), unknown.astype(np.int64))
    _describe(results, admissions, measures, grouping, known | unknown)
    # A test says something about the smaller group, so that group's size is its `n`.
    for name, values in measures.items():
        one, other = (values[members & ~np.isnan(values)] for members in (known, unknown))
        if (n := min(len(one), len(other))) and np.ptp(np.append(one, other)) > 0:
            p = float(mannwhitneyu(one, other, method="asymptotic").pvalue)
            results.add(Figure(name, "difference_p", "outcome", "unknown", n, p))
    stayed, left = (everyone.oedema[members & everyone.oedema_recorded] for members in (known, unknown))
    if n := min(len(stayed), len(left)):
        results.add(Figure("oedema", "difference_p", "outcome", "unknown", n, _shares_p(stayed, left)))


def _shares_p(one: Mask, other: Mask) -> float:
    from scipy.stats import chi2_contingency, fisher_exact

    table = np.array([np.bincount(cases, minlength=2) for cases in (one, other)])
    if not table.sum(axis=0).all():
        return nan
    test = chi2_contingency(table, correction=False)
    return float(fisher_exact(table).pvalue if test.expected_freq.min() < SMALLEST_EXPECTED_COUNT else test.pvalue)


def _describe(
    results: Results, admissions: Admissions, measures: Mapping[str, Floats], grouping: Grouping, among: Mask
) -> None:
    oedema = np.where(admissions.everyone.oedema_recorded, 100.0 * admissions.everyone.oedema, np.nan)
    for name, values in {"oedema": oedema, **measures}.items():
        known = among & ~np.isnan(values)
        if not known.any():
            continue
        codes, size = grouping.codes[known], len(grouping.groups)
        n = np.bincount(codes, minlength=size)
        mean = np.bincount(codes, values[known], size) / np.where(n > 0, n, np.nan)
        statistic = "percent" if name == "oedema" else "mean"
        results.add_groups(name, statistic, grouping.by, grouping.groups, n=n, estimate=mean)
        if name != "oedema":
            sd = np.sqrt(np.bincount(codes, (values[known] - mean[codes]) ** 2, size) / np.where(n > 1, n - 1, np.nan))
            results.add_groups(name, "sd", grouping.by, grouping.groups, n=n, estimate=sd)
