"""The estimate of error rates, as the web app runs it."""

from collections.abc import Mapping, Sequence
from functools import partial

import numpy as np

from analysis.comparison.pair import distinct
from analysis.findings import DEFAULT_SEED, Findings, Progress, no_progress
from analysis.misclassification.rates.cross_table import CrossTable
from analysis.misclassification.rates.measurement_error import simulate_errors
from analysis.misclassification.rates.options import MeasurementErrors, RateOptions
from analysis.misclassification.rates.report import Estimate, Onward, rates_report
from analysis.misclassification.rates.two_classifications import compare_classifications
from analysis.results import Results
from analysis.survey.sample import Sample


def estimate_error_rates(
    samples: Sequence[Sample],
    options: RateOptions,
    *,
    names: Sequence[str] = (),
    onward: Onward | None = None,
    seed: int = DEFAULT_SEED,
    progress: Progress = no_progress,
) -> Findings:
    """Estimate the rates in one survey, or in each of the two that a correction will compare."""
    names = names or [sample.children.name or "the survey" for sample in samples]
    groups = ("all",) if len(samples) == 1 else ("before", "after")
    named: Mapping[str, str] = dict(zip(groups, distinct((names[0], names[1])) if names[1:] else names, strict=True))
    rng = np.random.default_rng(seed)
    tables: list[CrossTable] = []
    for place, (group, sample) in enumerate(zip(groups, samples, strict=True)):
        if isinstance(options, MeasurementErrors):
            tables += simulate_errors(sample, group, options, rng, partial(_advance, progress, place, len(samples)))
        else:
            tables.append(compare_classifications(sample, group, options))
    results = Results(figure for table in tables for figure in table.figures())
    return Findings(results, partial(rates_report, Estimate(samples, named, options, tables, seed), onward))


def _advance(progress: Progress, place: int, surveys: int, share: float) -> None:
    progress(0.1 + 0.8 * (place + share) / surveys, "Adding errors and grading again")
