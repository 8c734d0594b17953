"""Excel's error cells, as COM passes them."""

# COM passes an error cell as an int: this base plus Excel's code for the error. Ordinary numbers
# always arrive as floats.
_ERROR_BASE = 0x800A0000 - 2**32
_ERRORS = {
    2000: "#NULL!",
    2007: "#DIV/0!",
    2015: "#VALUE!",
    2023: "#REF!",
    2029: "#NAME?",
    2036: "#NUM!",
    2042: "#N/A",
    2043: "#GETTING_DATA",
    2045: "#SPILL!",
    2046: "#CONNECT!",
    2047: "#BLOCKED!",
    2048: "#UNKNOWN!",
    2049: "#FIELD!",
    2050: "#CALC!",
}


def error_text(cell: object) -> str | None:
    """Return the error as Excel shows it, or None if the cell holds no error."""
    if type(cell) is int and 0 <= cell - _ERROR_BASE <= 0xFFFF:
        return _ERRORS.get(cell - _ERROR_BASE, "#ERROR!")
    return None
