import pytest

from analysis.errors import InputError
from tests.analysis.intake.sample_files import (
    as_text,
    as_workbook,
    assert_same,
    changed,
    rows_of,
    survey,
    with_ages,
    without,
)

CHILDREN = survey()
TOTALS = "row of totals or averages"


@pytest.mark.parametrize(
    ("row", "reason"),
    [
        (["Total", "", "", "", "", 480.2, 3500.1], TOTALS),
        (["", "", "Moyenne", "", "", 12.1, 88.0, "", "", 140], TOTALS),
        (["Max", 4, 2, "2024-01-01", "2025-03-14", 18.0, 110.0, 2, 2, 169], TOTALS),
        (["", "", "", "", "", round(sum(CHILDREN["weight"]), 1)], TOTALS),
        (["", "", "", "", "", sum(CHILDREN["weight"]) / 40, sum(CHILDREN["height"]) / 40], TOTALS),
        (["N", "", "", "", "", 40, 40], "note or summary"),
        (["Boys", 20], "note or summary"),
        (["e.g.", 1, "male", "2023-01-31", "2025-03-11", 9.5, 80, "lying", "no", 135], "note or summary"),
        (list(CHILDREN), "repeat of the header"),
        (["Source: district health office"], "note or summary"),
    ],
)
def test_a_last_row_that_is_no_child(files, row, reason):
    children = files.read([*rows_of(CHILDREN), row, [], [""] * 10])
    assert_same(children, CHILDREN)
    assert children.passed_over == {reason: 1}
    assert children.problems["row"].tolist() == [42]


def test_rows_keep_their_numbers_below_empty_rows_and_subtotals(files):
    rows = rows_of(CHILDREN)
    children = files.read([["Title"], [], *rows[:3], ["-"] * 10, ["Cluster 1 total", "", "", "", "", 25], *rows[3:]])
    assert children.frame["row"].tolist()[:4] == [4, 5, 8, 9]
    assert children.passed_over == {"empty row": 1, TOTALS: 1}


def test_children_whose_names_sound_like_totals_are_children(files):
    named = changed({"name": ["Ana"] * 40} | CHILDREN, "name", row3="Max", row4="Media Luna")
    assert len(files.read(changed(named, "muac", row3="", row4=""))) == 40


@pytest.mark.parametrize(
    "second",
    [
        ["", "", "1=boy, 2=girl"],
        ["(1)", "(2)", "(3)", "(4)", "(5)", "(6)"],
        ["", "", "", "kg", "cm", "months"],
        ["#id", "#loc", "#sex", "", "", "#age"],
    ],
)
def test_a_second_row_of_headings(files, second):
    rows = rows_of(without(with_ages("age"), "position", "oedema", "muac"))
    children = files.read([rows[0], second, *rows[1:]])
    assert children.frame["row"].tolist() == list(range(3, 43))
    assert children.columns["age_months"] == "age"


def test_a_file_with_no_header_loses_no_child(files):
    proposal = files.propose(rows_of(CHILDREN)[1:])
    assert proposal.rows == 40
    assert proposal.columns[0].name == "Column 1"
    assert proposal.questions


def test_an_absent_child_in_the_last_row_is_a_child(files):
    assert len(files.read([*rows_of(CHILDREN), [41, 4, "", "", "", "absent"]])) == 41


def test_tables_pasted_together_in_different_orders_are_refused(files):
    with pytest.raises(InputError, match="Row 42 repeats the headings in another order"):
        files.open(rows_of(CHILDREN) + [row[::-1] for row in rows_of(CHILDREN)])


def test_a_row_that_is_cut_short_is_listed(files):
    *rows, last = rows_of(CHILDREN)
    problems = files.read([*rows, last[:6]]).problems
    assert problems[["row", "problem"]].to_numpy().tolist() == [[41, "Fewer cells than the header has"]]


def test_units_under_the_headings_of_the_measurements_alone(files):
    names, *rows = rows_of(CHILDREN)
    units = {"weight": "(kg)", "height": "(cm)"}
    header = [[name * (name in units) for name in names], [units.get(name, name) for name in names]]
    assert_same(files.read(header + rows), CHILDREN)


def test_whole_lines_in_single_cells_are_split(files):
    lines = [[line] for line in as_text(rows_of(CHILDREN)).splitlines()]
    assert_same(files.read(lines), CHILDREN)
    assert_same(files.read(as_workbook({"Data": lines})), CHILDREN)
