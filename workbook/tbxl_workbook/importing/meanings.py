"""What the numbers in a column of results stand for: a measure, or codes."""

from collections import Counter
from dataclasses import replace

from tbxl import measures
from tbxl.report.codes import CODE_SETTINGS
from tbxl.roles import ROLES
from tbxl_udfs import kinds
from tbxl_udfs.cells import label_text
from tbxl_udfs.parsing.results import RESULT
from tbxl_udfs.recognition import describe
from tbxl_udfs.recognition import words as known
from tbxl_udfs.recognition.contents import Contents, Scale, figure, side_of
from tbxl_udfs.recognition.names import namer_of
from tbxl_workbook.importing.questions import Question, settings_option
from tbxl_workbook.importing.request import Request
from tbxl_workbook.importing.table import Table

# With fewer different values, the cells alone do not show what they measure.
_FEWEST_VALUES = 10
_MOST_CODES = 3
_VERDICT = {"result", "status", "outcome", "bin", "binary", "5", "10", "15"}


def settled(table: Table, request: Request) -> Request:
    """The request, with the settings that a heading and its cells agree on. Others are asked."""
    role = next((role for role in ("result", "first") if role in table.cells), None)
    said = {"measure", "threshold", *CODE_SETTINGS["result"]} & request.settings.keys()
    settings = {}
    if role and not said:
        contents = table.header.columns[table.positions[role]].contents
        words = namer_of(tuple(ROLES.values())).words(table.title(role))
        if contents.scale is not Scale.CODES:
            settings = _measure(table, role, contents, words, request)
        elif role == "result" and "cutoff" not in request.settings:
            settings = _result_codes(table, words)
    is_usual_scar = "scar" in table.cells and table.positions["scar"] not in table.guessed
    if is_usual_scar and request.settings.keys().isdisjoint(CODE_SETTINGS["scar"]):
        _ask_for_scar_codes(table)
    return replace(request, settings={**request.settings, **settings})


def _measure(
    table: Table, role: str, contents: Contents, words: frozenset[str], request: Request
) -> dict[str, str]:
    if not contents.is_numeric:
        return {}
    if {"tb", "1"} <= words or {"tb", "2"} <= words:
        table.remarks.append(
            f'"{table.heading(role)}" is one of two antigen tubes. Anybody who is positive only in '
            "the other is counted as negative."
        )
    heading, apparent = table.heading(role), measures.apparent_measure(contents.numbers)
    measure = measures.named_in(table.title(role))
    is_blood = bool(words & known.BLOOD_TEST) and words.isdisjoint(known.SKIN_TEST)
    if is_blood and apparent == measures.IU_PER_ML and len(contents.tally) >= _FEWEST_VALUES:
        measure = measure or apparent
    if measure == measures.MILLIMETRES or "cutoff" in request.settings:
        return {}
    if measure:
        table.remarks.append(f'"{heading}" is read as {measure}.')
        return {"measure": measure}
    # Whole spot counts look like millimetres, and only their heading tells.
    if is_blood or apparent != measures.MILLIMETRES:
        likeliest = measures.SPOTS if apparent == measures.MILLIMETRES else apparent
        raise Question(
            f'{table.header.tab.place}: "{heading}" holds {describe(table.cells[role])}. They look '
            f"like {likeliest} and not mm. What do they measure?",
            [
                settings_option(
                    f"{each}, positive from {measures.USUAL_THRESHOLD[each]:g}", measure=each
                )
                for each in sorted(measures.MEASURES, key=lambda each: each != likeliest)
            ],
        )
    return {}


def _result_codes(table: Table, words: frozenset[str]) -> dict[str, str]:
    codes, heading = _codes(table, "result"), table.heading("result")
    reading = RESULT.read(list(set(table.cells["result"])))
    if not (reading.faults or RESULT.typed(reading).codes) or not 2 <= len(codes) <= _MOST_CODES:
        return {}
    is_verdict = words & _VERDICT and words & (known.SKIN_TEST | known.BLOOD_TEST)
    if sorted(codes) == ["0", "1"] and (words & known.POSITIVE or (is_verdict and codes[0] == "0")):
        table.remarks.append(f'In "{heading}", 1 is read as positive and 0 as negative.')
        return {"positive": "1", "negative": "0"}
    if list(map(side_of, sides := sorted(codes, key=side_of))) == ["<", ">"]:
        table.remarks.append(f'In "{heading}", "{sides[1]}" is read as positive.')
        return {"negative": sides[0], "positive": sides[1]}
    # Most people are negative, and fewest have no result.
    commonest, second, *rare = codes
    pairs = [(second, commonest), (commonest, second)]
    pairs.sort(key=lambda pair: pair[0] != "1")
    options = [
        settings_option(
            f"{positive} is positive, {negative} negative"
            + "".join(f", {code} indeterminate" for code in rare),
            positive=positive,
            negative=negative,
            **dict.fromkeys(["indeterminate"] if rare else [], codes[-1]),
        )
        for positive, negative in pairs
    ]
    raise Question(
        f'{table.header.tab.place}: "{heading}" holds only {", ".join(sorted(codes))}, which look '
        "like codes and not mm. Which is which?",
        options,
    )


def _ask_for_scar_codes(table: Table) -> None:
    if sorted(_codes(table, "scar")) == ["1", "2"]:
        raise Question(
            f'{table.header.tab.place}: "{table.heading("scar")}" holds 1 and 2. Which is a scar?',
            [
                settings_option(f"{yes} is a scar, and {no} is none", scar_yes=yes, scar_no=no)
                for yes, no in ("12", "21")
            ],
        )


def _codes(table: Table, role: str) -> list[str]:
    """The values that several people share, the commonest first; or none, if one is a slip."""
    tally: Counter[str] = Counter()
    for cell, times in Counter(table.cells[role]).items():
        reading = RESULT.read([cell])
        if reading.faults or not reading.blank[0]:
            number = kinds.NUMBER.read([cell])
            is_number = not number.blank[0]
            tally[label_text(float(number.values[0]) if is_number else cell)] += times
        if len(tally) > _MOST_CODES:
            return []
    has_slip = any(times == 1 and figure(code) is None for code, times in tally.items())
    return [] if has_slip else [code for code, _ in tally.most_common()]
