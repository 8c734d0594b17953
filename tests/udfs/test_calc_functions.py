"""Every cell function gives in LibreOffice Calc what it gives in Python."""

import copy

import pytest

from calc_checks import area, as_calc_holds, as_rows, lay_out
from tbxl.inputs.values.cells import is_refusal
from tbxl_udfs import FUNCTIONS

each_function = pytest.mark.parametrize("function", FUNCTIONS.values(), ids=FUNCTIONS)


def changes(arguments):
    """The arguments with one cell altered, in every way in turn."""
    for position, argument in enumerate(arguments):
        for row, cells in enumerate(as_rows(argument)):
            for column, cell in enumerate(cells):
                others = [cell + 1, cell / 2] if isinstance(cell, float) else ["7", "1950", "x"]
                for other in others:
                    rows = copy.deepcopy(as_rows(argument))
                    rows[row][column] = other
                    changed = rows if isinstance(argument, list) else other
                    yield [*arguments[:position], changed, *arguments[position + 1 :]]


def telling_change(function, arguments):
    """A change that moves the result, if possible without a refusal."""
    before = function(*arguments)
    refused = None
    for changed in changes(arguments):
        after = function(*changed)
        if after != before and not is_refusal(as_rows(after)[0][0]):
            return changed
        if after != before:
            refused = refused or changed
    return refused


def typed_call(book, function, arguments, sheet):
    """Type the call on a new sheet, over as many cells as its result needs."""
    references = [f"$Sheet1.{address}" for address in lay_out(book, arguments)]
    formula = f"={function.name}({';'.join(references)})"
    result = function(*arguments)
    book.add_sheet(sheet)
    (book.enter_array if isinstance(result, list) else book.enter)(
        f"{sheet}!{area(result)}", formula
    )


@each_function
def test_example_follows_its_inputs(book, function):
    arguments = as_calc_holds(function.example)
    typed_call(book, function, arguments, "First")
    before = as_rows(function(*arguments))
    assert not is_refusal(before[0][0])
    assert book.read_sheet("First") == before
    if not arguments:
        return

    changed = telling_change(function, arguments)
    assert changed, "no change of one cell moves this example's result"
    after = as_rows(function(*changed))
    lay_out(book, changed)
    height, width = min(len(before), len(after)), min(len(before[0]), len(after[0]))
    overlap = [row[:width] for row in after[:height]]
    assert book.read(f"First!{area(overlap)}") == overlap

    typed_call(book, function, changed, "Second")
    book.recalculate()
    assert book.read_sheet("Second") == after


@each_function
def test_empty_cells_are_blank_in_every_position(book, function):
    example = as_calc_holds(function.example)
    example += [None] * (len(function.arguments) - len(example))
    for position, argument in enumerate(example):
        # An argument that is blank already is tried below.
        if argument is not None and not isinstance(argument, list):
            arguments = [*example[:position], None, *example[position + 1 :]]
            typed_call(book, function, arguments, f"Blank{position}")
            assert book.read_sheet(f"Blank{position}") == as_rows(function(*arguments))
    typed_call(book, function, example, "All")
    assert book.read_sheet("All") == as_rows(function(*example))


@each_function
def test_wizard_has_the_help(calc, function):
    summary, arguments = calc.wizard(function.name)
    assert summary == function.help
    assert [(name, text.removesuffix(" Required.")) for name, text in arguments] == [
        (argument.name, argument.help) for argument in function.arguments
    ]
