"""Spells names, text and signatures in VBA.

A module is stored in a Windows code page and read in the user's, so ours are pure ASCII.
"""

import unicodedata
from importlib.resources import files

from tbxl_udfs import CellFunction

# Excel refuses a longer description of a function or an argument.
LONGEST_HELP = 255
# Long text is split into pieces, because a line of VBA holds at most 1,023 characters.
_PIECE = 500

# The reserved identifiers of [MS-VBAL] 3.3.5.2, and `application`, which the wrappers use.
_RESERVED = """
    abs addressof and any application array as attribute boolean byref byte byval call case cbool
    cbyte ccur cdate cdbl cdec cdecl cint circle clng clnglng clngptr close const csng cstr
    currency cvar cverr date debug decimal declare defbool defbyte defcur defdate defdbl defdec
    defint deflng deflnglng deflngptr defobj defsng defstr defvar dim do doevents double each else
    elseif empty end endif enum eqv erase event exit false fix for friend function get global gosub
    goto if imp implements in input inputb int integer is lbound len lenb let like lineinput local
    lock long longlong longptr loop lset me mod new next not nothing null on open option optional
    or paramarray preserve print private pset public put raiseevent redim rem resume return rset
    scale seek select set sgn shared single spc static stop string sub tab then to true type typeof
    ubound unlock until variant wend while with withevents write xor
"""
_SIGNS = str.maketrans({"−": "-", "–": "-", "—": "-", "×": "x", "±": "+/-", "≥": ">=", "≤": "<="})


def source(file_name: str) -> str:
    """Return the text of a file in the folder ``vba`` beside this module."""
    return (files(__package__) / "vba" / file_name).read_text(encoding="ascii")


def parameters(function: CellFunction) -> list[str]:
    """Return the arguments' names, which Excel shows, adding ``_`` to any that VBA would refuse."""
    taken = {*_RESERVED.split(), function.name.lower()}
    return [f"{a.name}_" if a.name.lower() in taken else a.name for a in function.arguments]


def opening(function: CellFunction, names: list[str]) -> str:
    """Return the first lines of a wrapper whose parameters have these names.

    Insert Function shows the description. It does not list a Private function, though a cell and
    Application.Run can call one.
    """
    scope = "Private" if function.is_for_template else "Public"
    declared = (
        f"Optional {name}" if argument.optional else name
        for argument, name in zip(function.arguments, names, strict=True)
    )
    plain = unicodedata.normalize("NFKD", function.help.translate(_SIGNS))
    letters = "".join(letter for letter in plain if not unicodedata.combining(letter))
    description = clipped(letters.encode("ascii", "replace").decode()).replace('"', '""')
    return (
        f"{scope} Function {function.name}({', '.join(declared)})\n"
        f'Attribute {function.name}.VB_Description = "{description}"\n'
    )


def clipped(text: str) -> str:
    """Shorten text to the length that Excel allows for a description."""
    return text if len(text) <= LONGEST_HELP else text[: LONGEST_HELP - 3] + "..."


def literal(text: str) -> str:
    """Return a VBA expression, in ASCII, for any text.

    Other characters are written as ``|`` and four hex digits, which the add-in's ``Unescaped``
    reads.
    """
    data = text.encode("utf-16-be", "surrogatepass")
    units = (int.from_bytes(data[at : at + 2]) for at in range(0, len(data), 2))
    escaped = "".join(chr(u) if 32 <= u < 127 and chr(u) != "|" else f"|{u:04X}" for u in units)
    pieces = [escaped[at : at + _PIECE] for at in range(0, len(escaped), _PIECE)] or [""]
    quoted = " & _\n        ".join('"' + piece.replace('"', '""') + '"' for piece in pieces)
    return f"Unescaped({quoted})" if "|" in escaped else quoted


def stored(code: str) -> str:
    """Return a module with Windows line endings, as VBA stores it."""
    return code.replace("\n", "\r\n")
