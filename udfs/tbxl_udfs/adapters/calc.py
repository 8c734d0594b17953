"""The names by which LibreOffice Calc knows the add-in. Saved files hold them: never change one.

The add-in is `calc_shim` with `calc_blanks`, `calc_formulas` and `calc_pipe`, which run in
LibreOffice's own Python (3.8 or later, standard library only), and `calc_server`, in ours.
"""

SERVICE = "org.tbxl.Impl"
# In a file, a formula needs this before the function's name. In a cell it is typed without.
FORMULA_PREFIX = f"{SERVICE.upper()}."
# Text that is returned in an array does not match in COUNTIF or =. Users count the words that these
# functions return, so their declared return type is "any value" and not "array".
RETURNING_TEXT = ("IGRA_RESULT", "TSPOT_RESULT", "TABLE_VALUE")
