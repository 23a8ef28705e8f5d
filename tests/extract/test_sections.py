"""Where a grid's headings end, and what belongs to them."""

import pytest

from ballscrew.extract.facts.sidecar import Sidecar
from ballscrew.extract.pipeline import read_document
from ballscrew.read.grid import Document
from tests.extract.design_tables.tables import grid, table


def ratings_and_notes(text):
    outcome = read_document(Document((grid(text),)), Sidecar())
    notes = [note.rule for report in outcome.reports for note in report.notes]
    return table(outcome.rows, "model", "dynamic_load_n", "static_load_n"), notes


def test_headings_that_are_mostly_figures_are_not_taken_for_a_row():
    assert ratings_and_notes("""
    Model | Lead | 100 | 200 | 300 | 400 | Ca (kN) | C0a (kN)
    SFU1605-4 | 5 | 1.1 | 1.2 | 1.3 | 1.4 | 13.5 | 29.9
    SFU2005-4 | 5 | 1.5 | 1.6 | 1.7 | 1.8 | 15.2 | 38
    """) == ([("SFU1605-4", 13500, 29900), ("SFU2005-4", 15200, 38000)], [])


@pytest.mark.parametrize(
    ("units", "newtons"), [("mm | N | N", 1), (" | N | N", 1), ("мм | Н | Н", 1), ("mm | daN | daN", 10)]
)
def test_new_units_half_way_down_keep_the_words_above_them(units, newtons):
    rows, notes = ratings_and_notes(f"""
    Model | Lead | Dynamic load | Static load
    | mm | kN | kN
    SFU1605-4 | 5 | 13.5 | 29.9
    | {units}
    SFU2505-4 | 5 | {17000 // newtons} | {48000 // newtons}
    """)
    assert (rows, notes) == ([("SFU1605-4", 13500, 29900), ("SFU2505-4", 17000, 48000)], [])


def test_a_row_of_accuracy_classes_is_no_row_of_units():
    rows, _ = ratings_and_notes("""
    Model | Class | Class | Dynamic load | Static load
    | | | kN | kN
    SFU1605-4 | P | P | 13.5 | 29.9
    | N | N | |
    SFU2505-4 | P | P | 17 | 48
    """)
    assert rows == [("SFU1605-4", 13500, 29900), ("SFU2505-4", 17000, 48000)]


def test_a_cards_rows_may_each_have_their_own_cells_of_symbols_and_units():
    assert ratings_and_notes("""
    Model | SFU1605-4
    Lead | mm | 5
    Dynamic load | Ca | kN | 13.5
    Static load | C0a | kN | 29.9
    """) == ([("SFU1605-4", 13500, 29900)], [])
