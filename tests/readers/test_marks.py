import openpyxl
import pytest

from tbfem import InputError
from tbfem.readers.marks import read_marks


def read(path):
    return read_marks(path, ["H", "p"], None, None)


@pytest.mark.parametrize(
    "content",
    [
        "mark,H (m),p (kPa)\nSüd,3.5,1.25\nB,4,2\n".encode("cp1252"),
        "Job 12\n\nMARK;H [m];p [kPa]\r\nSüd;3,5;1,25\r\n;;\r\nB;4;2\r\nTotal;7,5;\r\n".encode("utf-8-sig"),
        "mark\tH\tp\n\tm\tkPa\nSüd\t3.5\t1.25\nB\t4\t2\n".encode("utf-16"),
        "sep=;\nmark;H;p\nSüd;3,5 m;1,25 kPa\nmark;H;p\nB;4 m;2 kPa\n".encode(),
        "Mark\np_kPa,Mark,H in m\n1.25,Süd,3.5\n2,B,4\n".encode(),
    ],
)
def test_a_table_reads_the_same_however_it_was_saved(content, write):
    assert [(row.mark, row.values, row.fault) for row in read(write(content, "t.csv")).rows] == [
        ("Süd", {"H": "3.5 m", "p": "1.25 kPa"}, None),
        ("B", {"H": "4 m", "p": "2 kPa"}, None),
    ]


@pytest.mark.parametrize("first", ["A", "m", "M2", "N"])
def test_no_mark_is_lost_for_having_no_numbers(first, write):
    table = read(write(f"mark,section\n{first},deep\nB,deep\nmark,section\nC,slim\n", "t.csv"))
    assert [row.mark for row in table.rows] == [first, "B", "C"]


def test_a_second_table_in_other_units_is_refused(write):
    with pytest.raises(InputError, match="row 3 has other headings"):
        read(write("mark,H (mm)\nA,3000\nmark,H (m)\nB,9\n", "t.csv"))


def test_a_merged_cell_serves_every_row_that_it_covers(tmp_path):
    book = openpyxl.Workbook()
    for row in (["Marks of level 3"], ["mark", "H (m)", "p (kPa)"], [101, 5, 1], [102, None, 2], [103, None, 3]):
        book.active.append(row)
    book.active.merge_cells("A1:C1")
    book.active.merge_cells("B3:B4")
    book.save(tmp_path / "t.xlsx")
    table = read(tmp_path / "t.xlsx")
    assert [(row.mark, row.values.get("H")) for row in table.rows] == [("101", "5 m"), ("102", "5 m"), ("103", None)]
    assert table.notes == ("merged cells give their values to row 4.",)
