"""Simulated surveys, for the demo, the tests and the benchmarks. They hold no real child."""

import numpy as np
import pandas as pd

from analysis.arrays import Floats, Ints
from analysis.children import children_frame
from analysis.growth.reference import Body
from analysis.growth.who import WHO


def clustered_normal(cluster: Ints, correlation: float, rng: np.random.Generator) -> Floats:
    """Standard normal values with this correlation within clusters."""
    shared = rng.standard_normal(int(cluster.max()) + 1)[cluster]
    return np.sqrt(correlation) * shared + np.sqrt(1 - correlation) * rng.standard_normal(len(cluster))


def measurement_at(index: str, frame: pd.DataFrame, z: Floats) -> Floats:
    """The measurement that gives each child about this z-score on WHO's standards."""
    curve = WHO.curve(index, Body.of(frame))
    return curve.median * (1 + curve.power * curve.variation * z) ** (1 / curve.power)


def simulate_survey(
    clusters: int = 30,
    per_cluster: int = 30,
    *,
    haz: float = -1.3,
    whz: float = -0.5,
    correlation: float = 0.08,
    seed: int = 0,
) -> pd.DataFrame:
    """A clean field spreadsheet of children of 6 to 59 months, whose mean z-scores are about `haz` and `whz`."""
    rng = np.random.default_rng(seed)
    size = clusters * per_cluster
    cluster = np.repeat(np.arange(clusters), per_cluster)
    boy, months = rng.integers(0, 2, size), np.round(rng.uniform(6, 59.9, size), 1)
    frame = children_frame(sex=pd.Categorical.from_codes(boy, pd.Index(["female", "male"])), age_months=months)
    stature = haz + 1.1 * clustered_normal(cluster, correlation, rng)
    frame["height"] = np.round(np.clip(measurement_at("haz", frame, stature), 55, 120), 1)
    build = whz + clustered_normal(cluster, correlation, rng)
    arm = 0.65 * build + 0.25 * stature + 0.55 * rng.standard_normal(size)
    return pd.DataFrame(
        {
            "id": np.arange(1, size + 1),
            "district": np.array(["Hills", "Lakeside", "Plains"])[cluster * 3 // clusters],
            "cluster": cluster + 1,
            "team": cluster % 5 + 1,
            "sex": np.array(["f", "m"])[boy],
            "age_months": months,
            "weight": np.round(measurement_at("whz", frame, build), 1),
            "height": frame["height"],
            "oedema": np.where(rng.random(size) < 0.003, "y", "n"),
            "muac": np.round(10 * measurement_at("acz", frame, arm)).astype(int),
        }
    )
