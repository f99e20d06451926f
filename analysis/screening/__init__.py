"""Screening for growth disorders by likelihood ratio (van Buuren 2007)."""
