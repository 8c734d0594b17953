"""Reads Stata, SPSS and SAS transport files, whose codes and variables carry labels."""

import re
from collections import Counter
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from tbxl.core.text import folded, label_text
from tbxl.inputs.values.cells import is_blank
from tbxl.inputs.values.vocabulary import MISSING, WORDS
from tbxl_workbook.errors import Refused
from tbxl_workbook.importing.files import limits
from tbxl_workbook.importing.source import Source, Tab

_ANSWERS = (WORDS["yes"] | WORDS["no"] | WORDS["positive"] | WORDS["negative"]) - WORDS["not read"]


def read(path: Path, encoding: str | None) -> Source:
    """Read a Stata, SPSS or SAS transport file, with labels in place of labelled codes."""
    columns, meta = _load(path, encoding)
    cells = []
    for name, values in columns.items():
        shown = {value: value for value in set(values) if not is_blank(value)}
        if meta.readstat_variable_types.get(name) == "float":
            # Stata's float holds 0.0817 as 0.08169999718.
            shown = {value: float(str(np.float32(value))) for value in shown}
        if meta.file_format == "xport":
            # IBM's floating point holds 0 as 5e-79, and 0.35 a hair too low.
            shown = {v: float(f"{round(v, 30):.14g}") if isinstance(v, float) else v for v in shown}
        shown |= _labels(set(shown), meta.variable_value_labels.get(name, {}))
        cells.append(list(map(shown.get, values)))
    rows = [list(columns), *map(list, zip(*cells, strict=True))]
    labels = [label_text(meta.column_names_to_labels.get(name)) for name in columns]
    return Source([Tab(rows, labels=labels, place=f"{path.name} (the names being row 1)")])


def _load(path: Path, encoding: str | None) -> tuple[dict[str, Any], Any]:
    """Return the file's columns and metadata from pyreadstat, checking the size limits."""
    try:
        import pyreadstat
    except ImportError as error:
        raise Refused(
            f"{path.name} needs an optional package. In the folder that you installed tbxl from, "
            'run pip install ".[formats]". '
            "Or export the data as CSV."
        ) from error
    with path.open("rb") as file:
        readers = {b"$FL": pyreadstat.read_sav, b"HEA": pyreadstat.read_xport}
        load: Any = readers.get(file.read(3), pyreadstat.read_dta)
    options = {"encoding": encoding, "output_format": "dict"}
    try:
        _, meta = load(str(path), metadataonly=True, **options)
        # SAS files, and some of SPSS, do not say how many rows they have.
        rows, width = meta.number_rows or 0, meta.number_columns
        limits.check_extent(path.name, rows + 1, width, rows * width)
        most_rows = limits.MOST_CELLS // max(width, 1) + 1
        columns, meta = load(str(path), row_limit=most_rows, **options)
        rows = max(map(len, columns.values()), default=0)
        limits.check_extent(path.name, rows + 1, width, rows * width)
    except (UnicodeError, pyreadstat.ReadstatError) as error:
        if not re.search("encod|codec", str(error)):
            raise
        raise Refused(
            f"{path.name} has text in another encoding. Name it, as in --encoding cp1252."
        ) from error
    return columns, meta


def _labels(codes: set[Any], labels: Mapping[Any, str]) -> dict[Any, Any]:
    """Return the text that replaces each labelled code."""
    # Stata's numlabel writes "1. Positive".
    texts = {
        code: re.sub(rf"^{re.escape(label_text(code))} ?[.=:)] +(?=\D)", "", labels[code].strip())
        for code in codes
        if labels.get(code, "").strip()
    }
    if len(texts) < len(codes):
        # Among measurements, "No reaction" for 0 and "80 or more" for 80 only describe the number.
        texts = {
            code: text
            for code, text in texts.items()
            if folded(text) in MISSING
            or (code and label_text(code) not in re.findall(r"\d+", text))
        }
    if len(codes) - len(texts) > 2:
        # The labels of a yes / no question were attached to a measurement: 1 mm is not "Yes".
        texts = {code: text for code, text in texts.items() if folded(text) not in _ANSWERS}
    # Add the code to a repeated label, so that two schools with the same name stay separate.
    uses = Counter(map(folded, texts.values()))
    return {
        code: text
        if uses[folded(text)] == 1 or folded(text) in MISSING
        else f"{text} ({label_text(code)})"
        for code, text in texts.items()
    }
