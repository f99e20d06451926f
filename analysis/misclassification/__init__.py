"""Misclassification: its effect on a change in prevalence, the correction, and estimates of its rates."""
