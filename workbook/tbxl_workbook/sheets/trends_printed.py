"""The terminal's output for a list of surveys: a few rows in full, or a summary of many."""

from typing import Any

from tbxl.inputs.values.cells import is_refusal
from tbxl.wording.trends import DESIGN_ASSUMED, ONE_SURVEY
from tbxl_workbook.sheets.counts import HEADER, estimate, in_words, is_doubtful, records
from tbxl_workbook.writing.book import Book, Printed
from tbxl_workbook.writing.formulas import Area, is_number
from tbxl_workbook.writing.inputs import Inputs
from tbxl_workbook.writing.page import Page

Record = dict[str, Any]

# With more areas than the first number, only the second number of them are printed.
_MOST_IN_FULL, _OF_MANY = 25, 8
_MOST_SURVEYS, _MOST_NOTES = 12, 12
# With more areas than this, the summary sentence is printed.
_MOST_WITHOUT_SUMMARY = 3
# A note names at most this many of its places.
_MOST_PLACES = 4


def report(page: Page, inputs: Inputs, surveys: Area, trends: Area, summary: str) -> None:
    """Keep the tables and notes of the surveys and their trends for the terminal."""
    book = page.book
    listed = [row for row in records(surveys) if is_number(row["ARTI"])]
    areas = records(trends)
    if summary and len(areas) > _MOST_WITHOUT_SUMMARY:
        book.printed.append(Printed(summary))
    repeated = [area for area in areas if area["Surveys"] != 1]
    undated = not any(is_number(row["Survey year"]) for row in listed)
    if listed and (len(listed) <= _MOST_SURVEYS or (undated and repeated)):
        book.printed.append(_surveys(listed))
        shown = repeated
    else:
        shown = areas
    title = "Latest annual risk and its decline, by area"
    if len(shown) > _MOST_IN_FULL:
        shown = sorted(shown, key=lambda area: -(area["Surveys"] or 0))[:_OF_MANY]
        title = (
            f"The {_OF_MANY} areas with most surveys; all are in the workbook (-o) and in the "
            "output of --json"
        )
    if any(is_number(area["Latest risk"]) for area in shown):
        book.printed.append(_areas(title, shown))

    _row_notes(inputs, surveys)
    wanted = [a for a in areas if a in shown or is_doubtful(a["Note"]) or a["Latest risk"] == ""]
    _grouped(book, page.tab, [(area["Area"], area["Note"]) for area in wanted])
    if any(area["Surveys"] == 1 for area in shown) or (listed and not repeated):
        book.remark(page.tab, ONE_SURVEY())
    if any(row["Design effect assumed"] for row in listed):
        said = (
            "Blank design effects are taken as 1. For a cluster sample the confidence intervals "
            "are then too narrow."
        )
        book.remark(inputs.page.tab, said)


def _surveys(listed: list[Record]) -> Printed:
    """Return the table of each survey's prevalence and annual risk."""
    headings = "Area", "Year", "Age", "Prevalence (CI)", "Annual risk (CI)", ""
    rows = [
        [
            *(row[name] for name in ("Area", "Survey year", "Mean age")),
            estimate(row, "Prevalence", 1),
            estimate(row, "ARTI", 2),
            "doubtful" if is_doubtful(row["Note"]) else "",
        ]
        for row in listed
    ]
    return Printed("Annual risk of each survey", [(heading, "year") for heading in headings], rows)


def _areas(title: str, areas: list[Record]) -> Printed:
    """Return the table of each area's latest risk and decline."""
    headings = "Area", "Risk year", "Risk (CI)", "Decline", "Fitted decline (CI)", ""
    rows = [
        [
            area["Area"],
            area["Latest risk year"],
            in_words([area["Latest risk"], area["Risk lower"], area["Risk upper"]], 2),
            in_words([area["Annual decline"], "", ""], 2),
            in_words([area["Fitted decline"], area["Decline lower"], area["Decline upper"]], 1),
            "doubtful" if is_doubtful(area["Note"]) else "",
        ]
        for area in areas
    ]
    return Printed(title, [(heading, "year") for heading in headings], rows)


def _row_notes(inputs: Inputs, surveys: Area) -> None:
    """Keep the surveys' notes for the terminal, each with the numbers of its rows."""
    if not records(surveys):
        return
    origin, at = inputs.data.origin, surveys.cells[0].index("Note")
    notes = [
        (f"row {origin.rows[i] if origin else HEADER + 2 + i}", row[at])
        for i, row in enumerate(surveys.cells[1 : 1 + inputs.data.length])
        if row[0] and not is_refusal(row[at])
    ]
    _grouped(inputs.page.book, inputs.page.tab, notes)


def _grouped(book: Book, tab: str, notes: list[tuple[str, str]]) -> None:
    """Keep each distinct note once, with the places that have it. Doubts come first.

    Two notes that nearly every row has are removed here, because `report` gives them separately.
    """
    places: dict[str, list[str]] = {}
    for place, note in sorted(notes, key=lambda pair: not is_doubtful(pair[1])):
        if text := note.replace(DESIGN_ASSUMED(), "").replace(ONE_SURVEY(), "").strip():
            places.setdefault(text, []).append(place)
    for text, named in list(places.items())[:_MOST_NOTES]:
        more = f" and {len(named) - _MOST_PLACES} more" if len(named) > _MOST_PLACES else ""
        book.remark(f"{tab}, {', '.join(named[:_MOST_PLACES])}{more}", text)
    if len(places) > _MOST_NOTES:
        book.remark(
            tab,
            f"{len(places) - _MOST_NOTES} more notes are in the workbook (-o) and in the output "
            "of --json.",
        )
