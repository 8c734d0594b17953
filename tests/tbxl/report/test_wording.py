"""All that can reach the Report exists in each language."""

import re

import pandas as pd
import pytest

import tbxl
import translations
from helpers import ROOT, case, shared
from tbxl.core import notes
from tbxl.core._translated import TEXTS
from tbxl_udfs.cells import LONGEST_TEXT


@pytest.mark.parametrize("language", translations.languages())
def test_no_entry_is_missing_stale_or_ill_formed(language):
    assert translations.faults(translations.catalogue(language)) == []


def test_each_kind_of_faulty_entry_is_found():
    french = translations.catalogue("fr")
    entries = {message.context: message for message in french}
    entries["who"].string = "Sur {inscrits} personnes"
    entries["in_clusters"].flags.add("fuzzy")
    entries["in_all_rounds"].string = ""
    entries["at_mean_age"].string = "{age:.1f ans"
    french.add("Old English", "Vieux", context="gone")
    assert [fault.split(" each")[0] for fault in translations.faults(french)] == [
        *("at_mean_age: keep", "gone: stale", "in_all_rounds: missing", "in_clusters: stale"),
        "who: keep",
    ]


def test_a_wording_fits_a_cell():
    english = [message.id for message in translations.english()]
    assert len(english) > 150
    assert max(map(len, english)) <= LONGEST_TEXT + 40


def test_notes_are_worded_in_one_place():
    declaring = r"(?<![\w.])(?<!def )(remark|warning|doubt)\(\s*\""
    paths = [p for p in (ROOT / "tbxl").rglob("*.py") if re.search(declaring, p.read_text("utf-8"))]
    assert {path.parent.name for path in paths if path.name != "notes.py"} == {"wording"}


def untranslated(text):
    """The English that stands in a note: a wording with one language, or a plain sentence."""
    if isinstance(text, list | tuple):
        return [found for each in text for found in untranslated(each)]
    if not isinstance(text, notes.Note):
        return [text] if isinstance(text, str) and re.search(r"[a-z]{2} [a-z]{2}", text) else []
    lacking = [] if text.code in (*TEXTS, "text") else [text.code]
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
    texts = [report.summary, report.warnings, report.methods, report.limitations]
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
