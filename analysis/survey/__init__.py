"""The analysis of one survey: its sample, prevalence, distributions and report."""
