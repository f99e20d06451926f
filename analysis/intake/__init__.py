"""Read a file as it is: file -> table -> proposed mapping -> clean children and their problems."""

from analysis.intake.cleaning import clean, read_children
from analysis.intake.limits import MAX_BYTES, MAX_COLUMNS, MAX_ROWS
from analysis.intake.notes import describe
from analysis.intake.opening import open_table
from analysis.intake.proposal import propose
from analysis.intake.roles import ROLES, UNIT_NAMES, meanings_for, roles_for
from analysis.intake.table import Table
from analysis.intake.template import blank_template

__all__ = [
    "MAX_BYTES",
    "MAX_COLUMNS",
    "MAX_ROWS",
    "ROLES",
    "UNIT_NAMES",
    "Table",
    "blank_template",
    "clean",
    "describe",
    "meanings_for",
    "open_table",
    "propose",
    "read_children",
    "roles_for",
]
