"""The Word report and its figures. No test opens Word: python-docx and the schemas stand in."""

import json
import re
import subprocess
import sys
import zipfile
from xml.etree import ElementTree

import docx
import pandas as pd
import pytest
from openxml_audit import FileFormat, OpenXmlValidator
from PIL import Image

import tbxl as library
from helpers import case, labelled, records
from tbxl_workbook import cli, saving

NATIONAL = [
    *(case("report/national.csv"), "--column", "stratum=Province", "--survey-year", "2025"),
    *("--earlier", case("report/earlier_surveys.csv"), "--project-to", "2030"),
]
WORDS = "site,igra\n" + "North,positive\nNorth,negative\nSouth,negative\nSouth,negative\n" * 10


def text_of(path):
    """All the text of a Word file or a workbook, hidden parts too."""
    with zipfile.ZipFile(path) as file:
        parts = (
            ElementTree.fromstring(file.read(n)) for n in file.namelist() if n.endswith(".xml")
        )
        return " ".join(text for part in parts for text in part.itertext())


def paragraphs(file, style):
    every = (p for p in file.paragraphs if p.style.name == style)
    return ["".join(p._p.xpath(".//w:t/text()")) for p in every]


def tables_of(file):
    """Each table's rows of text, without the letters of footnotes, by the words of its caption."""
    captions = [text.partition(". ")[2] for text in paragraphs(file, "Caption") if text[0] == "T"]
    rows = (
        [
            ["".join(cell.xpath("w:p/w:r[1]/w:t/text()")) for cell in row.tc_lst]
            for row in table._tbl.tr_lst
        ]
        for table in file.tables
    )
    return dict(zip(captions, rows, strict=True))


def table(tables, start):
    return next(rows for caption, rows in tables.items() if caption.startswith(start))


def printed(record, name, decimals, scale=100):
    value, lower, upper = (scale * record[name + end] for end in ("", " lower", " upper"))
    sign = "%" if scale == 100 else ""
    return f"{value:z.{decimals}f}{sign} ({lower:z.{decimals}f} to {upper:z.{decimals}f})"


def faults(path):
    return list(map(str, OpenXmlValidator(FileFormat.MICROSOFT_365).validate(path).errors))


@pytest.fixture(scope="module")
def national(tmp_path_factory):
    """The path of the report, and the tables that the same command prints as JSON."""
    path = tmp_path_factory.mktemp("national") / "report.docx"
    command = [sys.executable, "-m", "tbxl_workbook", "analyze", *NATIONAL, "--json", "-o", path]
    return path, json.loads(subprocess.check_output(command))


def test_its_numbers_are_those_of_json(national):
    path, results = national
    tables = tables_of(docx.Document(path))
    by_method = [
        labelled(results["Estimates"])[name] | {"Group": "All"}
        for name in ("Mixture", "Cut-off 10 mm")
    ]
    groups = [
        [r for r in records(results["Groups"]) if r["Method"] == each["Method"]]
        for each in by_method
    ]
    # Consent has one value among those who were read.
    pairs = [by_method, *(p for p in zip(*groups, strict=True) if p[0]["Grouping"] != "Consent")]
    expected = [
        [
            f"{count['Positive']:,.0f}/{main['Tested']:,.0f}",
            printed(main, "Prevalence", 1),
            printed(main, "Annual risk", 2),
        ]
        for main, count in pairs
    ]
    assert [row[1:4] for row in table(tables, "Prevalence and annual")[1:] if row[1]] == expected

    ratios = [r for r in records(results["Comparisons"]) if not r["Reference"]]
    for column, is_adjusted in ((1, False), (3, True)):
        expected = [
            printed(r, "Prevalence ratio", 2, 1) for r in ratios if r["Adjusted"] == is_adjusted
        ]
        assert [
            row[column] for row in table(tables, "Prevalence ratios") if "(" in row[column]
        ] == expected

    for row, record in zip(
        table(tables, "Annual risk in this")[1:4], records(results["Earlier surveys"]), strict=False
    ):
        changes = [printed(record, "Ratio", 2, 1), printed(record, "Annual decline", 1)]
        assert row[2:] == [printed(record, "Annual risk", 2), *changes, f"{record['p-value']:.3f}"]
    summary = " ".join(sentence for (sentence,) in results["Summary"][1:])
    # Word has a true minus sign where JSON has a hyphen.
    summary = summary.replace(" -", " \N{MINUS SIGN}")
    assert summary in " ".join(paragraphs(docx.Document(path), "Normal"))


def test_its_counts_are_those_of_the_file(national):
    people, tables = pd.read_csv(NATIONAL[0]), tables_of(docx.Document(national[0]))
    people["Read"], people["Tested"] = people["Induration mm"].notna(), people["Tested"] == "Yes"
    people["Positive"], people["Listed"] = people["Induration mm"] >= 10, 1
    schools = people.groupby("School")[["Listed", "Tested", "Read", "Read", "Positive"]].sum()
    rows = {
        row[0]: list(map(int, row[1:])) for row in table(tables, "People in each")[1:] if row[1]
    }
    assert rows == dict(zip(schools.index, schools.to_numpy().tolist(), strict=True))
    sizes = {
        float(row[0]): int(row[1].replace(",", "")) for row in table(tables, "People by the")[1:-1]
    }
    assert sizes == people["Induration mm"].value_counts().to_dict()
    coast = people[people["Province"] == "Coast"]
    parts = [f"{coast[step].sum():,} ({coast[step].mean():.1%})" for step in ("Tested", "Read")]
    assert ["Coast", f"{len(coast):,}", *parts] in table(tables, "Participation")
    in_json = {r["Group"]: r for r in records(national[1]["Participation"])}
    assert in_json["Coast"]["Read"] == coast["Read"].sum()


def test_it_is_valid_and_is_built_as_word_builds_one(national):
    path, file = national[0], docx.Document(national[0])
    assert faults(path) == []
    assert paragraphs(file, "Heading 1") == [
        "Summary",
        "Methods",
        "Results",
        "Limitations",
        "Annex",
    ]
    captions = paragraphs(file, "Caption")
    for word, count in (("Table", len(file.tables)), ("Figure", len(file.inline_shapes))):
        numbers = [text.partition(".")[0] for text in captions if text.startswith(word)]
        assert numbers == [f"{word} {n + 1}" for n in range(count)]
    body = file.element.body
    assert len(body.xpath('.//w:fldSimple[contains(@w:instr, "SEQ")]')) == len(captions)
    cited = {code.split()[1] for code in body.xpath(".//w:fldSimple/@w:instr") if "REF" in code}
    assert cited
    assert cited <= set(body.xpath(".//w:bookmarkStart/@w:name"))
    assert all(each._tbl.tr_lst[0].xpath("w:trPr/w:tblHeader") for each in file.tables)
    figures = " ".join(text for text in captions if text.startswith("Figure"))
    for subject in (
        "more, by BCG scar",
        "more, by Reader",
        "infection by Province",
        "each age",
        "over time",
    ):
        assert subject in figures
    assert "Consent" not in text_of(path)


def test_each_footnote_stands_under_the_table_that_has_its_letter(national):
    for each in docx.Document(national[0]).tables:
        marks = " ".join(each._tbl.xpath(".//w:r[w:rPr/w:vertAlign]/w:t/text()"))
        notes, following = set(), each._tbl.getnext()
        while following.xpath('w:pPr/w:pStyle[@w:val="TableNote"]'):
            notes |= set(following.xpath("w:r[1]/w:t/text()"))
            following = following.getnext()
        assert notes == set(re.findall(r"\w+", marks))


def test_words_with_no_ages_get_only_what_applies(tbxl):
    tbxl.ok("analyze", tbxl.write("f.csv", WORDS), "-o", "r.docx")
    file = docx.Document("r.docx")
    assert table(tables_of(file), "Prevalence by group")[0][1:] == [
        "Positive, n/N",
        "Positive",
        "Design effect",
    ]
    assert not re.search("Mean age|Annual risk|Induration|Trend", text_of("r.docx"))
    assert not re.search("risk ratio|log-log", text_of("r.docx"))
    assert len(file.inline_shapes) == 1


@pytest.mark.parametrize(
    ("language", "heading", "share"),
    [("fr", "Résumé", "25,0\xa0%"), ("es", "Resumen", "25,0\xa0%"), ("pt", "Resumo", "25,0%")],
)
def test_it_is_written_in_the_language_chosen(tbxl, language, heading, share):
    tbxl.ok("analyze", tbxl.write("f.csv", WORDS), "-o", "r.docx", "--language", language)
    text = " ".join(docx.Document("r.docx").element.body.xpath(".//w:t/text()"))
    assert heading in text
    assert share in text
    assert not re.search(r"\b(the|and|with|of)\b", text)


def test_a_list_of_surveys_needs_no_line_list(tbxl):
    arguments = "analyze", case("report/earlier_surveys.csv"), "-o", "r.docx", "--language", "fr"
    assert "had no effect" not in tbxl.ok(*arguments)
    # 1 - (1 - 1350 / 9000) ** (1 / 8) is 2.011%.
    assert "2,01\xa0%" in text_of("r.docx")
    assert len(docx.Document("r.docx").inline_shapes) == 1


def test_a_filled_template_gives_every_sheet_its_table_and_figure(tbxl):
    tbxl.ok("demo", "-o", "demo.xlsx", "--for", "values")
    results = tbxl.tables("demo.xlsx", "-o", "r.docx")
    file = docx.Document("r.docx")
    tables, figures = tables_of(file), " ".join(paragraphs(file, "Caption"))
    surveys = [r for r in records(results["Surveys"]) if r["ARTI lower"] != ""]
    shown = [row[-1] for row in table(tables, "Prevalence and annual risk of infection in each")]
    assert [cell for cell in shown if "(" in cell] == [printed(r, "ARTI", 2) for r in surveys]
    fitted = labelled(results["Age methods"])["likelihood"]
    assert table(tables, "Annual risk and its")[-1][1] == printed(fitted, "Annual risk", 2)
    assert table(tables, "Level of risk")[1][2] == f"{results['Areas'][1][2]:.3f}"
    ten_dam = labelled(results["BCG"])["Prevalence"]["Infected"]
    assert table(tables, "Prevalence of infection from")[1][2].startswith(f"{ten_dam:.1%}")
    converted = labelled(results["Paired"])["Conversion"]["Estimate"]
    assert table(tables, "Conversion and reversion")[1][1].startswith(f"{converted:.1%}")
    for subject in ("over time", "observed and fitted", "before BCG", "Conversion, in all"):
        assert subject in figures


def test_a_cohort_has_its_conversion(tbxl):
    rows = "site,igra baseline,igra month 12\n" + "A,negative,positive\nB,negative,negative\n" * 20
    tbxl.ok("analyze", tbxl.write("f.csv", rows), "--by", "site", "-o", "r.docx")
    file = docx.Document("r.docx")
    assert table(tables_of(file), "Conversion and reversion")[1][:2] == ["Conversion", "20/40"]
    assert any("Conversion, in all and by group" in text for text in paragraphs(file, "Caption"))


def test_a_users_text_stays_text(tbxl):
    names = [
        "</w:t><w:br/>&amp;",
        "$\\frac{1$ and $",
        "{0} {method}",
        "=1+1",
        "bell\x9f",
        "_x",
        "W" * 300,
    ]
    rows = "".join(
        f"{name},{result}\n" for name in names for result in ["positive", "negative"] * 5
    )
    path = tbxl.write("f.csv", "../$a$<b>,igra\n" + rows)
    tbxl.ok("analyze", path, "--by", "../$a$<b>", "-o", "r.docx", "--figures", "out")
    labels = {row[0] for row in table(tables_of(docx.Document("r.docx")), "Prevalence by group")}
    assert {name.replace("\x9f", "\ufffd") for name in names} <= labels
    assert faults(tbxl.folder / "r.docx") == []
    (drawing,) = tbxl.folder.rglob("*.svg")
    assert drawing == tbxl.folder / "out/figure-1-prevalence-by-a-b.svg"
    assert ElementTree.parse(drawing).getroot().tag.endswith("svg")


def test_figures_are_saved_for_print_and_none_is_replaced_unasked(tbxl):
    arguments = "analyze", tbxl.write("f.csv", WORDS), "--figures", "out"
    tbxl.ok(*arguments)
    with Image.open("out/figure-1-prevalence-by-site.png") as picture:
        assert picture.info["dpi"] == pytest.approx((300, 300), abs=0.01)
    assert "--force" in tbxl.refused(*arguments, "-o", "r.docx")
    assert not (tbxl.folder / "r.docx").exists()
    tbxl.ok(*arguments, "--force")


def test_an_existing_report_stays_and_a_failure_leaves_nothing(tbxl, monkeypatch):
    path, earlier = tbxl.write("f.csv", WORDS), tbxl.write("r.docx", "the earlier report")
    assert "--force" in tbxl.refused("analyze", path, "-o", earlier)
    assert "--for is for a workbook" in tbxl.refused(
        "analyze", path, "-o", "s.docx", "--for", "lite"
    )
    calls = iter([None, None, OSError(28, "No space left on device")])

    def fail_on_the_third_file(_):
        if error := next(calls):
            raise error

    monkeypatch.setattr(saving.os, "fsync", fail_on_the_third_file)
    assert "No space" in tbxl.refused("analyze", path, "-o", earlier, "--force", "--figures", "out")
    assert earlier.read_text() == "the earlier report"
    assert sorted(each.name for each in tbxl.folder.iterdir()) == ["f.csv", "r.docx"]


@pytest.mark.parametrize("output", [["r.docx"], ["r.xlsx", "--no-records"]])
def test_a_copy_for_others_leaves_out_the_child_with_hiv_and_json_does_not(tbxl, output):
    arguments = case("report/group_of_one.csv"), "--by", "hiv_status", "--force", "-o", *output
    groups = records(tbxl.tables(*arguments)["Groups"])
    assert [r["Tested"] for r in groups if r["Group"] == "positive"] == [1]
    assert not re.search(r"\b1/1\b|\b13\.5\b|hiv_status:", text_of(output[0]))
    tbxl.tables(*arguments, "--smallest-group", "1")
    assert "1/1" in text_of(output[0])


def test_a_retests_small_age_group_is_left_out_of_every_sheet(tbxl):
    rows = "age,first test,second test\n" + "3,0,0\n7,0,12\n7,0,0\n12,0,0\n12,0,15\n12,0,0\n" * 77
    path = tbxl.write("f.csv", rows + "50,0,14\n")
    for flags, is_there in ((["--for", "values"], True), (["--no-records"], False)):
        results = tbxl.tables(path, "--as", "retest", "-o", "r.xlsx", "--force", *flags)
        assert labelled(results["Paired by age"])["0-4"]["Pairs"] == 77
        sheets = pd.read_excel("r.xlsx", ["Retest results", "Workings"], header=None).values()
        assert any((sheet == 77).any(axis=None) for sheet in sheets) == is_there


def test_a_handful_of_people_in_all_is_warned_of(tbxl):
    path = tbxl.write("f.csv", "igra\npositive\nnegative\n")
    assert "could identify them" in tbxl.ok("analyze", path, "-o", "r.docx")


def test_earlier_surveys_are_chosen_by_area_and_kept_in_the_workbook(tbxl):
    path = tbxl.write("f.csv", "age,igra\n" + "7,positive\n7,negative\n7,negative\n" * 99)
    listed = "area,year,mean age,tested,infected\nNorth,2000,7.5,900,450\nSouth,2000,7.5,900,90\n"
    earlier = "--earlier", tbxl.write("before.csv", listed)
    assert "name one area" in tbxl.refused("analyze", path, *earlier, "--survey-year", "2020")
    earlier += "--earlier", "north"
    assert "--survey-year" in tbxl.refused("analyze", path, *earlier)
    results = tbxl.tables(path, *earlier, "--survey-year", "2020", "-o", "r.xlsx")
    ratio = (1 - (2 / 3) ** (1 / 7.5)) / (1 - 0.5 ** (1 / 7.5))
    assert records(results["Earlier surveys"])[0]["Ratio"] == pytest.approx(ratio)
    assert tbxl.tables("r.xlsx")["Earlier surveys"] == results["Earlier surveys"]
    assert records(tbxl.tables("r.xlsx", "--earlier", "South")["Earlier surveys"])[0]["Ratio"] > 1


def test_python_gives_the_figures_and_html():
    people = {
        "<i>site": ["<b>", "B"] * 20,
        "igra": [True, False, False, False] * 10,
        "age": [7] * 40,
    }
    found = library.survey_report(people, by="<i>site")
    ((name, figure),) = found.figures().items()
    assert name == "figure-1-risk-by-i-site"
    risks = [x for line in figure.axes[0].lines[:-1] for x in line.get_xdata()]
    assert sorted(risks) == pytest.approx([0, 1 - 0.5 ** (1 / 7.5)])
    page = found._repr_html_()
    assert "&lt;b&gt;" in page
    assert "<i>" not in page
    assert "data:image/png" in page


def test_a_workbook_imports_neither_matplotlib_nor_python_docx(tbxl):
    code = (
        f"import sys, {cli.__name__} as cli; cli.main(sys.argv[1:]); "
        "sys.exit(not {'matplotlib', 'docx'}.isdisjoint(sys.modules))"
    )
    arguments = "analyze", tbxl.write("f.csv", WORDS), "-o", "r.xlsx"
    assert subprocess.run([sys.executable, "-c", code, *arguments]).returncode == 0
    assert (tbxl.folder / "r.xlsx").exists()
