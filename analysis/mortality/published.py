"""The optimal ratio of weight to height, and the risk model that Prudhon and others published in 1997."""

import numpy as np
from scipy.special import expit

from analysis.arrays import Floats, Mask

AGES = (6, 59)  # months: the children that the model was made from
POWER = 1.74
INTERCEPT = 20.63
SLOPE = -9.99
OEDEMA = 1.36
FORMULA = f"logit(risk) = {INTERCEPT} − {-SLOPE} × ln(kg / m^{POWER}) + {OEDEMA} × oedema"
SOURCE = "Prudhon and others, 1997 (PubMed 9368812)"


def weight_to_height(weight: Floats, height: Floats, power: float = POWER) -> Floats:
    """kg / m^power, from kg and cm. A power of 2 gives the BMI."""
    return np.where(weight > 0, weight, np.nan) / (np.where(height > 0, height, np.nan) / 100) ** power


def published_risk(weight: Floats, height: Floats, oedema: Mask) -> Floats:
    """The chance, 0 to 1, that a child admitted in this state dies in treatment: 0.094 for 6 kg at 75 cm."""
    return expit(INTERCEPT + SLOPE * np.log(weight_to_height(weight, height)) + OEDEMA * oedema)
