"""Benchmarks of the web app, on real processes and through Chromium."""
