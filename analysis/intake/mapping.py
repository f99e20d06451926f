"""What a file's columns mean, and what is still in doubt. These are stored as JSON: add fields, never rename them."""

from typing import Literal

from msgspec import Struct

Kind = Literal["survey", "mortality", "screening"]
DateOrder = Literal["dmy", "mdy"]


class Mapping(Struct, kw_only=True, forbid_unknown_fields=True):
    """How to read a file. What a mapping leaves unsaid, `propose` fills in."""

    columns: dict[str, str] = {}  # role -> column; "" says that the role has no column
    codes: dict[str, dict[str, str]] = {}  # role -> value in the file -> meaning; any value may mean "missing"
    units: dict[str, str] = {}  # role -> unit
    dates: DateOrder | None = None
    sheet: str | None = None


class Question(Struct, kw_only=True):
    """Something that the data cannot settle."""

    about: Literal["column", "code", "unit", "dates", "sheet"]
    role: str = ""
    text: str  # for any user: it names no command-line option
    option: str  # the command-line option that answers it


class ColumnSummary(Struct, kw_only=True):
    name: str
    label: str = ""
    examples: list[str] = []


class Proposal(Struct, kw_only=True):
    """A mapping for the user to confirm, with all that a page needs to show and change it."""

    mapping: Mapping
    questions: list[Question] = []
    columns: list[ColumnSummary] = []
    values: dict[str, dict[str, int]] = {}  # coded role -> value in the file -> how many rows have it
    sheets: list[str] = []
    preview_columns: list[str] = []
    preview: list[list[str]] = []  # the first rows; each starts with its row number in the spreadsheet
    rows: int = 0
    notes: list[str] = []
    warnings: list[str] = []
