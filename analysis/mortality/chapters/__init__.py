"""The chapters of the report on feeding centres."""
