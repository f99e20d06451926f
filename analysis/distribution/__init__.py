"""The whole distribution of z-scores: the area between curves, and the minimum prevalence."""
