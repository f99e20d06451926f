"""A project at a glance: its surveys over time and side by side, made from their snapshots alone."""
