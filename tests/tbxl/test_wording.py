"""All that can reach the Report exists in each language."""

import pkgutil
import re
from importlib import import_module
from string import Formatter

import pandas as pd
import pytest

import tbxl
from helpers import case, shared
from tbxl import notes, wording
from tbxl_udfs.cells import LONGEST_TEXT

MODULES = [import_module(f"tbxl.wording.{m.name}") for m in pkgutil.iter_modules(wording.__path__)]
DECLARED = {w.code: w for m in MODULES for w in vars(m).values() if isinstance(w, notes.Wording)}


def fields(text):
    return sorted((name, form) for _, name, form, _ in Formatter().parse(text) if name)


def test_no_language_lacks_a_wording_or_one_of_its_fields():
    assert len(DECLARED) > 150
    for code, declared in DECLARED.items():
        assert set(declared.texts) == set(notes.LANGUAGES), code
        for text in declared.texts.values():
            assert fields(text) == fields(declared.texts["en"]), code
        assert len(declared.texts["en"]) <= LONGEST_TEXT + 40, code


def untranslated(text):
    """The English that stands in a note: a wording with one language, or a plain sentence."""
    if isinstance(text, list | tuple):
        return [found for each in text for found in untranslated(each)]
    if not isinstance(text, notes.Note):
        return [text] if isinstance(text, str) and re.search(r"[a-z]{2} [a-z]{2}", text) else []
    lacking = [text.code] if "fr" not in text.wording.texts else []
    return lacking + untranslated(list(text.values.values()))


@pytest.mark.parametrize(
    ("name", "rows", "roles"),
    [
        (
            "data/nhanes-2011-tb.csv",
            None,
            {"result": "TBDRUIND", "age": "RIDAGEYR", "by": "DMDBORN4"},
        ),
        (
            "data/nhanes-2011-tb.csv",
            40,
            {"result": "TBDRUIND", "age": "RIDAGEYR", "by": "SDMVSTRA"},
        ),
        (
            "data/nhanes-2011-tb.csv",
            400,
            {"result": "TBDRUIND", "nil": "LBXTBN", "antigen": "LBXTBA"},
        ),
        ("estimates/bcg_reactions.csv", None, {}),
        ("estimates/skewed_reactions.csv", None, {"mode": 12}),
    ],
)
def test_a_report_with_many_warnings_holds_no_english(name, rows, roles):
    data = pd.read_csv((shared if name.startswith("data/") else case)(name), nrows=rows)
    report = tbxl.survey_report(data, **{"result": data.columns[-1], **roles})
    lines = [line for table in report.paper_tables.values() for line in table]
    texts = [report.summary, report.warnings, report.methods]
    assert not untranslated(
        [*texts, *(line.cells for line in lines), *(line.notes for line in lines)]
    )


@pytest.mark.parametrize(
    ("language", "phrases"),
    [
        ("fr", ["risque annuel d'infection", "12,5 %", "8 000"]),
        ("es", ["riesgo anual de infección", "12,5 %"]),
        ("pt", ["risco anual de infeção", "12,5%"]),
    ],
)
def test_sentences_have_the_fields_terms_and_decimal_commas(language, phrases):
    data = {"r": ["pos", "neg"], "n": [1000, 7000], "age": [7, 7]}
    report = tbxl.survey_report(data, result="r", count="n", age="age", language=language)
    printed = " ".join(str(report).split())
    assert all(phrase in printed for phrase in phrases)
    assert report.estimates.to_frame()["Method"].tolist() == ["Positive result"]
