"""Read a file as it is: file -> table -> proposed mapping -> clean children and their problems.

Each step has one module to start from, which calls the others:

1. `opening` gives a `Table` of text, through `formats`, `header` and `stray_rows`.
2. `proposal` gives a `Mapping` and its questions. `choose_columns` weighs the `candidates` that `names` and `evidence`
   allow, `choose_units` settles units and the order of dates, and `codes` what each code means.
3. `cleaning` gives `Children`, through `ages`, `measurements` and `labels`, which list each repair in `problems`.

The words of the four languages are in `vocabulary` and `code_words`.
"""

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
