"""A blank workbook to type children into."""

from io import BytesIO

from analysis.intake.mapping import Kind
from analysis.intake.roles import ROLES, meanings_for

_COLUMNS = {
    "survey": """id cluster team sex birth_date visit_date age_months weight height position oedema muac stratum
        sampling_weight""",
    "mortality": "id centre sex age_months weight height oedema muac outcome",
    "screening": "id sex birth_date visit_date age_months height outcome",
}
_GUIDE = {
    "id": "Any number or name. Rows with the same one belong to the same child.",
    "cluster": "The cluster's number. Leave the column empty for a simple random sample.",
    "team": "The team that measured the child. Optional.",
    "centre": "The feeding centre's name.",
    "birth_date": "Best written as 2024-03-31.",
    "visit_date": "The day on which the child was measured.",
    "age_months": "Needed only where a date is unknown.",
    "weight": "In kilograms, such as 9.8.",
    "height": "In centimetres, such as 82.5.",
    "muac": "Mid-upper arm circumference in millimetres, such as 138. Optional.",
    "stratum": "Only for a stratified sample.",
    "sampling_weight": "Only if the children had unequal chances of being chosen.",
}
_ROWS = 20_000  # that get a drop-down list


def blank_template(kind: Kind) -> bytes:
    """An Excel workbook with the headings on one sheet, and what to put under them on another."""
    from xlsxwriter import Workbook

    file = BytesIO()
    with Workbook(file, {"in_memory": True}) as workbook:
        bold = workbook.add_format({"bold": True, "bottom": 1})
        date = workbook.add_format({"num_format": "yyyy-mm-dd"})
        children, guide = workbook.add_worksheet("Children"), workbook.add_worksheet("Guide")
        children.freeze_panes(1, 0)
        guide.write_row(0, 0, ("Column", "What to enter (leave a cell empty if it is not known)"), bold)
        guide.set_column(0, 0, 22)
        guide.set_column(1, 1, 80)
        for place, role in enumerate(_COLUMNS[kind].split()):
            heading = f"{role}_{ROLES[role].units[0]}" if ROLES[role].units else role
            children.set_column(place, place, 16, date if ROLES[role].form == "date" else None)
            children.write_string(0, place, heading, bold)
            if meanings := meanings_for(role, kind):
                children.data_validation(1, place, _ROWS, place, {"validate": "list", "source": list(meanings)})
            guide.write_row(place + 1, 0, (heading, _GUIDE.get(role) or f"One of: {', '.join(meanings)}."))
    return file.getvalue()
