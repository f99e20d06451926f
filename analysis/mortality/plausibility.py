"""Weights and heights that cannot be believed.

Survey flags will not do: a weight-for-height below −5 is real in a feeding centre, and those are the children who die.
These limits are far wider, and need neither the child's sex nor a reference.
"""

import numpy as np

from analysis.arrays import Floats, Mask
from analysis.growth.who import STANDARDS_END_MONTHS
from analysis.mortality.published import weight_to_height

HEIGHT_CM = (40, 130)  # under five or of unknown age
TALLEST_OLDER_CM = 200
POSSIBLE_BMI = (7, 25)  # about 45% and 155% of a young child's median weight for height
USUAL_BMI = (9, 20)  # outside these a child is kept, and the main figures are also given without


def impossible_height(height: Floats, months: Floats) -> Mask:
    tallest = np.where(months >= STANDARDS_END_MONTHS, TALLEST_OLDER_CM, HEIGHT_CM[1])
    return (height < HEIGHT_CM[0]) | (height > tallest)


def bmi_outside(weight: Floats, height: Floats, limits: tuple[int, int]) -> Mask:
    bmi = np.round(weight_to_height(weight, height, 2), 9)
    return (bmi < limits[0]) | (bmi > limits[1])
