"""The height at which each rule refers, by age: Table I of van Buuren (2007), for any references and limits."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analysis.arrays import Floats
from analysis.screening.likelihood import TALLER, Normal, diseased_side, log_likelihood_ratio, referral_height
from analysis.screening.references import Span
from analysis.screening.rules import Disease, Rules


@dataclass(frozen=True)
class Limits:
    """One rule at each age. Where it refers nobody or everybody, the height is infinite and has no SDS or LLR."""

    height: Floats  # c
    side: Floats  # children SHORTER or TALLER than this are referred
    sds: Floats  # d
    llr: Floats  # e
    sensitivity: Floats  # fractions
    specificity: Floats


@dataclass(frozen=True)
class ReferralTable:
    disease: Disease
    sex: str
    months: Floats
    healthy: Normal
    diseased: Normal
    limits: dict[str, Limits]  # by rule


def referral_tables(rules: Rules) -> list[ReferralTable]:
    """A table for each disease and sex."""
    return [
        referral_table(rules, disease, sex, table_ages(span, rules.options.table_step_months))
        for disease in rules.diseases
        for sex, span in disease.spans.items()
    ]


def referral_table(rules: Rules, disease: Disease, sex: str, months: Floats) -> ReferralTable:
    healthy, diseased = rules.healthy.at(sex, months), disease.reference.at(sex, months)
    by_llr = referral_height(rules.options.llr_limit, healthy, diseased)
    by_sds = healthy.mean - disease.side * rules.options.sds_limit * healthy.sd
    limits = {
        "llr": _limits(by_llr, diseased_side(healthy, diseased), healthy, diseased),
        "sds": _limits(by_sds, np.full(len(months), float(disease.side)), healthy, diseased),
    }
    return ReferralTable(disease, sex, months, healthy, diseased, limits)


def table_ages(span: Span, step: int) -> Floats:
    """The round ages within a span, and its two ends."""
    first, last = span
    ages = np.arange(0, last, step) if step else np.append([6, 18], np.arange(0, last, 12))
    return np.unique([first, *ages[(ages > first) & (ages < last)], last]).astype(np.float64)


def _limits(height: Floats, side: Floats, healthy: Normal, diseased: Normal) -> Limits:
    finite = np.where(np.isfinite(height), height, np.nan)
    sds, llr = healthy.z(finite), log_likelihood_ratio(finite, healthy, diseased)
    return Limits(height, side, sds, llr, diseased.share_beyond(height, side), 1 - healthy.share_beyond(height, side))


def referral_frame(rules: Rules) -> pd.DataFrame:
    """referral_table.csv: a row for each disease, sex, rule and age."""
    return pd.concat(
        [
            pd.DataFrame(
                {
                    "disease": table.disease.name,
                    "sex": table.sex,
                    "rule": rule,
                    "age_months": table.months,
                    "refer": np.select(
                        [np.isfinite(limits.height), limits.side * limits.height > 0],
                        [np.where(limits.side == TALLER, "above", "below"), "nobody"],
                        "everybody",
                    ),
                    "height": np.where(np.isfinite(limits.height), limits.height, np.nan),
                    "sds": limits.sds,
                    "llr": limits.llr,
                    "sensitivity": 100 * limits.sensitivity,
                    "specificity": 100 * limits.specificity,
                }
            ).round(6)
            for table in referral_tables(rules)
            for rule, limits in table.limits.items()
        ],
        ignore_index=True,
    )
