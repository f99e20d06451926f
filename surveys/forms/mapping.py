"""The mapping page's fields. They carry the whole mapping, so the server keeps no draft between changes.

Names of columns and values of codes travel as JSON, which brings line breaks and spaces back unchanged.
"""

import json
from dataclasses import dataclass

import msgspec
from django.core.exceptions import BadRequest
from django.http import QueryDict

from analysis.intake import ROLES, UNIT_NAMES, meanings_for, roles_for
from analysis.intake.mapping import ColumnSummary, Kind, Mapping, Proposal, Question

NO_COLUMN = json.dumps("")
MOST_CODES = 60  # of one role: a column with more values is the wrong column


@dataclass(frozen=True)
class Code:
    field: str
    value: str
    rows: int
    meaning: str


@dataclass(frozen=True)
class RoleRow:
    role: str
    label: str
    noun: str  # the label, inside a sentence
    chosen: str  # the value of its column's option; "" while the role is left to the proposal
    column: ColumnSummary | None
    units: list[tuple[str, str]]  # with their names
    unit: str
    codes: list[Code]
    meanings: list[str]
    questions: list[Question]

    @property
    def in_use(self) -> bool:
        return bool(self.column or self.questions)


def option_value(name: str) -> str:
    return json.dumps(name)


def role_rows(proposal: Proposal, kind: Kind) -> list[RoleRow]:
    mapping, columns = proposal.mapping, {column.name: column for column in proposal.columns}
    rows = []
    for role in roles_for(kind):
        name, codes = mapping.columns.get(role), mapping.codes.get(role, {})
        values = list(proposal.values.get(role, {}).items())[:MOST_CODES]
        rows.append(
            RoleRow(
                role,
                ROLES[role].label,
                ROLES[role].noun,
                "" if name is None else option_value(name),
                columns.get(name or ""),
                [(unit, UNIT_NAMES[unit]) for unit in ROLES[role].units] if name else [],
                mapping.units.get(role, ""),
                [Code(f"code {role} {option_value(value)}", value, n, codes.get(value, "")) for value, n in values],
                list(dict.fromkeys([*meanings_for(role, kind), "missing"])) if values else [],
                [question for question in proposal.questions if question.role == role and question.about != "dates"],
            )
        )
    return rows


def posted_mapping(data: QueryDict, kind: Kind) -> Mapping:
    """What the user has said. A new column drops the old one's unit and codes, and a new sheet drops everything."""
    try:
        shown = msgspec.json.decode(data.get("shown", "{}"), type=Mapping)
        sheet = _name(data["sheet"]) if data.get("sheet") else shown.sheet
        if sheet != shown.sheet:
            return Mapping(sheet=sheet)
        return _with_answers(shown, data, kind)
    except msgspec.DecodeError as error:
        raise BadRequest("This is not a mapping.") from error


def _with_answers(shown: Mapping, data: QueryDict, kind: Kind) -> Mapping:
    columns = {role: _name(value) for role in roles_for(kind) if (value := data.get(f"column {role}"))}
    kept = {role for role, name in columns.items() if name == shown.columns.get(role)}
    taken = {name for role, name in columns.items() if name and role not in kept}
    for role in [role for role in kept if columns[role] in taken]:  # a column given a new role leaves its old one
        kept.remove(role)
        del columns[role]
    units = {role: unit for role, unit in shown.units.items() if role in kept}
    units |= {role: unit for role in kept if (unit := data.get(f"unit {role}"))}
    codes = {role: dict(codes) for role, codes in shown.codes.items() if role in kept}
    for field, meaning in data.dict().items():
        word, role, value = [*field.split(" ", 2), "", ""][:3]
        if word == "code" and role in kept and meaning:
            codes.setdefault(role, {})[_name(value)] = str(meaning)
    same_dates = all(columns.get(role) == shown.columns.get(role) for role in ("birth_date", "visit_date"))
    dates = (data.get("dates") or shown.dates) if same_dates else None
    return msgspec.convert(
        {"columns": columns, "units": units, "codes": codes, "dates": dates, "sheet": shown.sheet}, Mapping
    )


def _name(value: object) -> str:
    return msgspec.json.decode(str(value), type=str)
