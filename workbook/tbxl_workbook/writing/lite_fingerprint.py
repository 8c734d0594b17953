"""Formulas that notice any change to the inputs of the template for xlwings Lite."""

from math import ceil

from tbxl_workbook.writing.formulas import Area, Corner, fixed
from tbxl_workbook.writing.sheet import HiddenSheet

# Excel joins at most 32,767 characters, so cells are checked in chunks. The chunks of a whole
# sheet hold 16 million characters.
_CELLS_A_CHUNK, _CHUNKS_OF_A_SHEET = 500, 512
# The row numbers of this empty column give the positions of the characters in a text.
_NUMBERING = "$ZZ:$ZZ"


def write_sums(workings: HiddenSheet, given: Area | Corner, rows: str, columns: str) -> None:
    """Write a checksum for each chunk of an input, in the second column of Workings.

    A change to any character changes the checksum. ``rows`` and ``columns`` are the cells that hold
    the input's size.
    """
    name = given.name
    if isinstance(given, Corner):
        chunks = _CHUNKS_OF_A_SHEET
    else:
        chunks = ceil(len(given.cells) * len(given.cells[0]) / _CELLS_A_CHUNK)
    each = f"ROUNDUP({rows}/{chunks},0)"
    for chunk in range(chunks):
        row, top = workings.next_row, f"{chunk}*{each}"
        cells = f"INDEX({name},{top}+1,1):INDEX({name},MIN({top}+{each},{rows}),{columns})"
        text = f'IF({top}<{rows},_xlfn.TEXTJOIN("|",FALSE,{_as_text(cells)}),"")'
        joined = workings.array(row, fixed(text, ""), 1, 1)
        places = f"ROW(INDEX({_NUMBERING},1):INDEX({_NUMBERING},LEN({{0}})+1))"
        letters = f'IFERROR(_xlfn.UNICODE(MID({{0}}&"|",{places},1)),1)'
        weighted = f"SUM({letters}*SIN({places}+{row}*SQRT(2)))"
        workings.array(row, fixed(weighted, 0, joined), 1, 1, column=1)
        workings.next_row += 1


def _as_text(cells: str) -> str:
    """Return a formula for the text of each cell, which is the same in any regional settings.

    The decimal mark and the words for TRUE and FALSE depend on those settings.
    """
    number = f'SUBSTITUTE((0+{cells})&"",MID(1.5&"",2,1),".")'
    other = f'IF(ISBLANK({cells}),"",{number})'
    return f'IFERROR(IF(ISTEXT({cells}),{cells},{other}),"#")'
