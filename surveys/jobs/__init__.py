"""Runs as jobs: queued, claimed by a worker, published whole or not at all, and recovered when lost."""
