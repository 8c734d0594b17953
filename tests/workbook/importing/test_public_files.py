"""The headings of public files, over invented rows. Some lose columns that play no part."""

import pytest

from invented import as_csv
from tbxl_workbook import importing
from tbxl_workbook.errors import Refused
from tbxl_workbook.importing.request import Request

LINE_LISTS = {
    "hannahrickman/qiareach, igra_cleaned.csv": (
        "pid_an=serial; sex=sex; age_cat=age group; bcg_ind=yes or no; bcgage_cat=text; "
        "currentweight_ind=yes or no; hivstatus_binary=other word; muac=kg; QFTP_result=word; "
        "QFTP_TB1=tb1; QFTP_TB2=tb2; QFTP_mitogen=mitogen; QFTP_nil=nil; QIAreach_QFT=other word",
        {"sex": "sex", "age": "age_cat", "scar": "bcg_ind", "result": "QFTP_result"},
    ),
    "mmparker/tbdiag, test.qfts": (
        "nil=nil; tb=tb1; mito=mitogen; lab.result=word",
        {"result": "lab.result"},
    ),
    "mmparker/tbdiag, test.tspots": (
        "nil=0 or 1; panel.a=spots; panel.b=spots; mito=adult age; lab.result=word",
        {"result": "lab.result"},
    ),
    "a curation script's cohort of progressors": (
        "TBStatus=text; Bin=few; Age=age; Gender=sex; PreviousTB=yes or no; TST=mm; QFT_GIT=word; "
        "Progression=other word",
        {"age": "Age", "sex": "Gender", "result": "TST", "igra": "QFT_GIT"},
    ),
    "a curation script's GSE41055": (
        "Gender=sex; Age=age; sputum_culture=other word; TST=mm; QFT_GIT=word; TBStatus=text",
        {"age": "Age", "sex": "Gender", "result": "TST", "igra": "QFT_GIT"},
    ),
    "an analysis script's ltbi_data.csv": (
        "infected=flag; bar_hours=few; school_hours=few",
        {"result": "infected"},
    ),
    "an analysis script's table of mothers' and their own IGRAs": (
        "sample_id=id; Maternal_IGRA=other word; IGRA_status=word",
        {"result": "IGRA_status"},
    ),
}
RISKS = {
    "petedodd/LTBIest, ARIinputdata.csv": (
        "iso3,year,ari,E,lari,type\nAAA,1960,0.03,0.5,-3.5,TST survey\n",
        "fraction",
    ),
    "aschwalbc/MtbInf, ari_cauthen.csv": (
        "iso3,year,ari,n,age\nAAA,1960,3,1200,5-9(7.5)\n",
        "percent",
    ),
}


@pytest.mark.parametrize(("columns", "expected"), LINE_LISTS.values(), ids=LINE_LISTS)
def test_line_lists_need_no_flags(tbxl, columns, expected):
    filled, _ = importing.read(tbxl.write("f.csv", as_csv(columns)), Request())
    headings = filled["people"].headings
    assert {role: name for role, name in headings.items() if "group" not in role} == expected


@pytest.mark.parametrize(("text", "units"), RISKS.values(), ids=RISKS)
def test_risks_need_their_units(tbxl, text, units):
    path = tbxl.write("f.csv", text)
    with pytest.raises(Refused, match=rf"fractions.\n  --units {units} "):
        importing.read(path, Request())
    assert importing.read(path, Request(units=units))[0]["surveys"].columns["risk"] == [0.03]


def test_the_classes_of_one_survey_are_not_its_infected(tbxl):
    """The sheet that a script for risk-weighted prevalences reads, with a sample size added."""
    headings = "location_name,sex,year_start,year_end,age_start,age_end,ind_bin_low,cases"
    rows = "".join(
        f"A,Both,2001,2002,5,9,{mm},{n},900\n" for mm, n in ((0, 700), (5, 50), (10, 150))
    )
    with pytest.raises(Refused, match="rows 2 to 4"):
        importing.read(tbxl.write("f.csv", f"{headings},sample_size\n{rows}"), Request())
