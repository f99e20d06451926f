"""The rough size of a child of each age. It tells units and missing-value codes apart, and scores no one."""

import numpy as np

from analysis.arrays import Floats

# About WHO's medians, midway between the sexes.
_MONTHS = (0, 1, 3, 6, 12, 24, 36, 60, 96, 120, 144, 180, 228)
_HEIGHTS = (49.5, 54, 60.5, 66.5, 75, 87, 95.5, 109.5, 127, 138, 150, 165, 170)
_WEIGHTS = (3.3, 4.3, 6.1, 7.6, 9.3, 11.8, 14.1, 18.3, 25.2, 31.5, 40, 54, 63)


def usual_height(months: Floats) -> Floats:
    return np.interp(months, _MONTHS, _HEIGHTS)


def usual_weight(months: Floats) -> Floats:
    return np.interp(months, _MONTHS, _WEIGHTS)


def usual_weight_for(height: Floats) -> Floats:
    return np.interp(height, _HEIGHTS, _WEIGHTS)
