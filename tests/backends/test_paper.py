"""The worked examples of Wild's paper."""

import pytest

import allsat2
from allsat2_plugins.aii_paper.base import Base
from allsat2_plugins.aii_paper.renaming import rename_to_horn
from formulas import H_2
from harness import EXAMPLES, patterns
from oracles import members

F_1 = [[-1, 3], [-1, 4], [-2, 1], [-2, -4], [2, 4], [-3, 4], [-2]]

F_2 = [[-x if abs(x) in (6, 11, 12) else x for x in clause] for clause in H_2]

TABLE_1 = ["21020100", "22020000", "12020001", "20102000", "10102001"]
TABLE_3 = ["1110000000100", "0200000000000", "1200000000100", "0101000000011"]
TABLE_4 = ["0000010000110", "0100010000110", "0101010000101"]
TABLE_4 += ["1000010000010", "1100010000010", "1110010000010"]


def test_table_1_row_for_row():
    assert patterns(allsat2.solve(EXAMPLES / "ideals.cnf", backend="aii-paper")) == TABLE_1


@pytest.mark.parametrize("backend", ["aii-paper", "aii", "blocking"])
@pytest.mark.parametrize(
    ("formula", "rows"),
    [
        (F_1, ["0001", "0011", "1011"]),
        (EXAMPLES / "ideals.cnf", TABLE_1),
        (H_2, TABLE_3),
        (F_2, TABLE_4),
    ],
    ids=["F_1", "Table 1", "Table 3", "Table 4"],
)
def test_models(backend, formula, rows):
    assert members(patterns(allsat2.solve(formula, backend=backend))) == members(rows)


def test_the_base_of_section_4():
    horn = rename_to_horn(allsat2.Formula(H_2), lambda: None)
    base = Base(horn, lambda: None)
    assert horn.switched == set()
    assert [base.element_of[v] for v in (11, 12, 13, 8, 9, 10)] == [1, 4, 4, 6, 6, 6]
    assert base.doomed_filter == {6, 7}
    assert base.shelling() == [1, 2, 3, 4, 5]


def test_the_units_of_section_1():
    assert rename_to_horn(allsat2.Formula(F_1), lambda: None).forced == {-2, 4}
