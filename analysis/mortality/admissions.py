"""From a file's rows to the admissions that are analysed."""

from dataclasses import dataclass, fields
from typing import Self

import numpy as np
import pandas as pd

from analysis.arrays import Floats, Ints, Mask
from analysis.children import Children
from analysis.errors import InputError
from analysis.mortality.options import MortalityOptions
from analysis.mortality.plausibility import POSSIBLE_BMI, USUAL_BMI, bmi_outside, impossible_height
from analysis.mortality.published import published_risk
from analysis.sampling.grouping import Grouping

NO_CENTRE = "Centre not recorded"
NO_OUTCOME = "No outcome recorded"
UNKNOWN_OUTCOME = "Outcome unknown (defaulted or transferred)"


@dataclass(frozen=True)
class Cohort:
    """Some admissions, as the models see them."""

    weight: Floats
    height: Floats
    months: Floats
    oedema: Mask  # a blank counts as no oedema
    oedema_recorded: Mask
    centre: Ints
    died: Mask

    def __len__(self) -> int:
        return len(self.died)

    def __getitem__(self, chosen: Mask | Ints) -> Self:
        return type(self)(*(getattr(self, field.name)[chosen] for field in fields(self)))

    @property
    def deaths(self) -> int:
        return int(self.died.sum())

    @property
    def risk(self) -> Floats:
        return published_risk(self.weight, self.height, self.oedema)


@dataclass(frozen=True)
class Admissions:
    """Every array covers the whole file."""

    children: Children
    options: MortalityOptions
    everyone: Cohort
    centres: Grouping  # a file with no centres is one group, by "all"
    left_out: "pd.Categorical[str]"  # each child's first reason not to be followed, so that the reasons' counts add up
    scored: Mask  # of the chosen ages, with a weight and height that can be believed
    followed: Mask  # scored, and known to have died or survived
    unknown: Mask  # scored, and defaulted or transferred
    impossible: Mask
    unusual: Mask  # scored, though the weight is extreme for the height

    @property
    def has_oedema(self) -> bool:
        return bool(self.everyone.oedema_recorded[self.followed].any())

    def groupings(self) -> list[Grouping]:
        """Everyone, and the centres if the file has them."""
        return [self.centres] if self.centres.by == "all" else [Grouping.everyone(len(self.everyone)), self.centres]


def admit(children: Children, options: MortalityOptions) -> Admissions:
    _check_columns(children)
    weight, height, months = (children.numbers(name) for name in ("weight", "height", "age_months"))
    youngest, oldest = options.ages
    odd_height, odd_weight = impossible_height(height, months), bmi_outside(weight, height, POSSIBLE_BMI)
    reasons = {str(reason): children.where("excluded", reason) for reason in children.frame["excluded"].cat.categories}
    reasons |= {
        f"Younger than {youngest} months": months < youngest,
        f"Older than {oldest} months": months >= oldest + 1,
        "No usable weight": ~(weight > 0),
        "No usable height": ~(height > 0),
        "Impossible height": odd_height,
        "Impossible weight for the height": odd_weight,
    }
    scored = ~np.any(list(reasons.values()), axis=0)
    reasons[NO_OUTCOME] = children.frame["outcome"].isna().to_numpy()
    reasons[UNKNOWN_OUTCOME] = children.where("outcome", "unknown")
    codes = np.select(list(reasons.values()), list(range(len(reasons))), -1)
    left_out = pd.Categorical.from_codes(codes, pd.Index(list(reasons)))
    if (codes >= 0).all():
        counts = "; ".join(f"{reason}: {n:,}" for reason, n in left_out.value_counts().items() if n)
        message = f"No child is left to analyse ({counts}). Check the ages, the units and the outcome's codes."
        raise InputError(message, "--ages, --unit or --code")
    centres = _centres(children)
    oedema, recorded = children.where("oedema", "yes"), children.frame["oedema"].notna().to_numpy()
    return Admissions(
        children,
        options,
        Cohort(weight, height, months, oedema, recorded, centres.codes, children.where("outcome", "died")),
        centres,
        left_out,
        scored,
        followed=codes < 0,
        unknown=scored & reasons[UNKNOWN_OUTCOME],
        impossible=(odd_height & (height > 0)) | odd_weight,
        unusual=scored & bmi_outside(weight, height, USUAL_BMI),
    )


def _check_columns(children: Children) -> None:
    for role in ("weight", "height", "outcome"):
        if not children.has(role):
            message = f"The risk of death needs each child's weight, height and outcome, and there is no {role}."
            raise InputError(message, f"--map {role}=COLUMN")
    if children.frame["outcome"].isin(["yes", "no"]).any():
        message = "The outcome is given as yes or no. Say which value means died, and which survived."
        raise InputError(message, "--code outcome:VALUE=died")


def _centres(children: Children) -> Grouping:
    """Children with a blank centre make a centre of their own, so that their deaths are not lost."""
    if not children.has("centre"):
        return Grouping.everyone(len(children))
    named = Grouping.of("centre", children.frame["centre"])
    if (named.codes >= 0).all():
        return named
    groups = tuple(dict.fromkeys((*named.groups, NO_CENTRE)))
    return Grouping("centre", groups, np.where(named.codes < 0, groups.index(NO_CENTRE), named.codes))
