"""The Django app: projects, datasets, runs and their pages. It holds no statistics."""
