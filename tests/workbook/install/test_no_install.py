"""The LAMBDAs of tbxl-no-install.xlsx against the library. No Excel has calculated them.

IronCalc calculates them all. pyOpenVBA's engine, written apart from it, takes the fixed cases too.
"""

import re
import zipfile

import ironcalc
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pyopenvba.apps.excel import ExcelApplication
from scipy.special import stdtr, stdtrit
from xlsxwriter.utility import xl_range

from helpers import ROOT, down
from no_install import workbook
from no_install.lambdas import LAMBDAS, as_stored
from tbxl.inputs.values.cells import is_refusal
from tbxl_udfs import FUNCTIONS
from tbxl_udfs.cells import Cells

OMITTED = ...


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    path = tmp_path_factory.mktemp("no-install") / "tbxl-no-install.xlsx"
    path.write_bytes(workbook.content())
    return path


def laid_out(name, arguments):
    """The cells as {(row, column): value}, counted from 1, and a formula that refers to them."""
    cells, addresses, left = {}, [], 0
    for argument in arguments:
        if argument is OMITTED:
            addresses.append("")
            continue
        block = Cells.of(argument, name)
        for row, line in enumerate(block.rows(), 1):
            cells |= {(row, column): cell for column, cell in enumerate(line, left + 1)}
        addresses.append(xl_range(0, left, block.height - 1, left + block.width - 1))
        left += block.width
    typed = {place: cell for place, cell in cells.items() if cell is not None}
    return typed, f"={name}({','.join(addresses)})"


@pytest.fixture(scope="module")
def in_ironcalc(path):
    """Calculates on a new sheet, and gives the first ``height`` cells of the answer."""
    model = ironcalc.load_from_xlsx(str(path), "en", "UTC")
    model.add_sheet("Own")
    model.delete_sheet(0)
    empty = model.to_bytes()

    def calculate(name, *arguments, height=1):
        model, (cells, formula) = ironcalc.load_from_bytes(empty), laid_out(name, arguments)
        writers = {str: model.update_cell_with_text, bool: model.update_cell_with_bool}
        for place, cell in cells.items():
            writers.get(type(cell), model.update_cell_with_number)(0, *place, cell)
        model.set_user_input(0, 1, 26, formula)
        model.evaluate()
        return [model.get_cell_value(0, row + 1, 26) for row in range(height)]

    return calculate


@pytest.fixture(scope="module")
def in_pyopenvba(path):
    def calculate(name, *arguments, height=1):
        excel, (cells, formula) = ExcelApplication.open(path), laid_out(name, arguments)
        sheet = excel.workbook.vba_get("Worksheets").vba_get("Add")
        for place, cell in cells.items():
            sheet.vba_get("Cells", place).vba_set(
                "Value", f"'{cell}" if type(cell) is str else cell
            )
        sheet.vba_get("Range", ["Z1"]).vba_set("Formula2", formula)
        return [sheet.vba_get("Cells", [row + 1, 26]).vba_get("Value2") for row in range(height)]

    return calculate


@pytest.fixture(params=["in_ironcalc", "in_pyopenvba"])
def calculate(request):
    return request.getfixturevalue(request.param)


def check(calculate, name, *arguments, error=1e-12):
    """The same number as the library, or a refusal where it refuses."""
    expected = Cells.of(FUNCTIONS[name](*(None if a is OMITTED else a for a in arguments)), name)
    found = calculate(name, *arguments, height=expected.height)
    for cell, due in zip(found, expected.flat, strict=True):
        assert is_refusal(cell) if is_refusal(due) else cell == pytest.approx(due, 1e-9, error)


def rows_of(*cells):
    """Columns of equal length, of which the last may be left out."""
    rows = st.lists(st.tuples(*cells), min_size=1, max_size=12)
    columns = rows.map(lambda found: [down(column) for column in zip(*found, strict=True)])
    return columns | columns.map(lambda found: [*found[:-1], OMITTED])


def steps(low, high, step):
    return st.integers(round(low / step), round(high / step)).map(lambda n: round(n * step, 9))


SIZES = st.sampled_from([0, 0, 3, 4.5, 5, 12, 17, 18]) | steps(0, 30, 0.5)
COUNTS = st.integers(0, 500) | steps(0, 9, 0.1)


@given(rows_of(steps(-0.01, 1.01, 1e-5), steps(0, 90, 0.01), steps(0, 0.6, 0.001)))
def test_arti(in_ironcalc, columns):
    check(in_ironcalc, "ARTI", *columns)


@given(rows_of(steps(0, 0.2, 1e-4), steps(1940, 2030, 0.05), steps(0.1, 900, 0.1)))
def test_trend_slope(in_ironcalc, columns):
    check(in_ironcalc, "TREND_SLOPE", *columns)


@given(rows_of(SIZES, COUNTS), steps(10, 25, 0.5))
def test_nyboe_infected(in_ironcalc, columns, mode):
    check(in_ironcalc, "NYBOE_INFECTED", *columns, mode)


@given(rows_of(SIZES, SIZES, COUNTS), st.just(OMITTED) | steps(0, 10, 1))
def test_ten_dam_prevalence(in_ironcalc, columns, small):
    check(in_ironcalc, "TEN_DAM_PREVALENCE", *columns, small)


SIDES = st.sampled_from(["lower", "upper", "Upper"])
EFFECTS = st.just(OMITTED) | steps(0.5, 5, 0.1)
LEVELS = st.just(OMITTED) | steps(0.8, 0.99, 0.01)


@given(
    SIDES, rows_of(steps(-0.01, 1.01, 1e-3), steps(0, 90, 0.01), COUNTS, steps(0, 5, 0.1)), LEVELS
)
def test_arti_limit(in_ironcalc, side, columns, level):
    check(in_ironcalc, "ARTI_LIMIT", side, *columns, level)


@given(SIDES, rows_of(steps(0, 0.2, 1e-4), steps(1940, 2030, 5), steps(0.1, 900, 0.1)), LEVELS)
def test_trend_slope_limit(in_ironcalc, side, columns, level):
    # The oldest scipy that tbxl allows finds a quantile of t only to about 1e-8.
    is_exact = abs(stdtr(3, stdtrit(3, 0.9)) - 0.9) < 1e-14
    check(
        in_ironcalc, "TREND_SLOPE_LIMIT", side, *columns, level, error=1e-12 if is_exact else 1e-6
    )


@given(SIDES, rows_of(SIZES, COUNTS), steps(10, 25, 0.5), EFFECTS, LEVELS)
def test_nyboe_infected_limit(in_ironcalc, side, columns, mode, effect, level):
    check(in_ironcalc, "NYBOE_INFECTED_LIMIT", side, *columns, mode, effect, level)


@given(SIDES, rows_of(SIZES, SIZES, COUNTS), st.just(OMITTED) | steps(0, 10, 1), EFFECTS, LEVELS)
def test_ten_dam_prevalence_limit(in_ironcalc, side, columns, small, effect, level):
    check(in_ironcalc, "TEN_DAM_PREVALENCE_LIMIT", side, *columns, small, effect, level)


BEFORE, AFTER, PEOPLE = down([0, 18, 18, 18]), down([12, 17, 18, 20]), down([90, 2, 3, 5])


@pytest.mark.parametrize(
    "call",
    [
        ("ARTI_LIMIT", "lower", down([0, 0.08, 1]), 6.5, 900),
        ("TREND_SLOPE_LIMIT", "upper", down([0.04, 0.03, 0.01]), down([1950, 1960, 1980])),
        ("NYBOE_INFECTED_LIMIT", "lower", down([0, 17, 18]), down([9, 2, 1]), 17),
        ("TEN_DAM_PREVALENCE_LIMIT", "lower", BEFORE, AFTER, PEOPLE),
        ("TEN_DAM_PREVALENCE", AFTER, BEFORE, PEOPLE),
        ("ARTI", 0.08, 6),
        ("ARTI", down([0, 1e-6, 0.08, 0.9999, 1]), 6.5, 0.25),
        ("ARTI", 0.3, down([0.5, 80]), down([0.999, 0])),
        ("TREND_SLOPE", [[0.041, 0.013]], [[1949.2, 1979.6]]),
        ("NYBOE_INFECTED", down([0, 17, 18]), down([9, 2, 1]), 17.5),
        ("TEN_DAM_PREVALENCE", BEFORE, AFTER, PEOPLE),
    ],
)
def test_single_cells_rows_and_extremes(calculate, call):
    check(calculate, *call)


PAIR, RISKS, YEARS = down([0, 18]), down([0.04, 0.01]), down([1950, 1980])


@pytest.mark.parametrize(
    ("call", "blamed"),
    [
        (("ARTI", None, 6), "prevalence"),
        (("ARTI", down([None, 0.08]), 6), "prevalence"),
        (("ARTI", 8.17, 6), "prevalence"),
        (("ARTI", True, 6), "prevalence"),
        (("ARTI", "0.08", 6), "prevalence"),
        (("ARTI", 0.08, "5-9"), "age"),
        (("ARTI", 0.08, 45786), "age"),
        (("ARTI", 0.08, 6, None), "reversion"),
        (("ARTI", RISKS, [[6, 7]]), "give ranges"),
        (("ARTI", RISKS, down([6, 7, 8])), "give ranges"),
        (("ARTI_LIMIT", "low", 0.08, 6, 900), "side"),
        (("ARTI_LIMIT", "lower", 0.08, 6, None), "tested"),
        (("ARTI_LIMIT", "lower", 0.08, 6, 900, 1, 95), "level"),
        (("TREND_SLOPE_LIMIT", "lower", RISKS, YEARS), "risks: an interval needs three"),
        (("NYBOE_INFECTED_LIMIT", "lower", PAIR, down([9, 1])), "mode"),
        (("TREND_SLOPE", RISKS, down([1950, None])), "years"),
        (("TREND_SLOPE", RISKS, down([18264, 29221])), "years"),
        (("TREND_SLOPE", RISKS, [[1950, 1980]]), "years"),
        (("TREND_SLOPE", RISKS, YEARS, down([1, None])), "weights"),
        (("TREND_SLOPE", down([4.1, 1.3]), YEARS), "risks"),
        (("NYBOE_INFECTED", PAIR, down([9, 1])), "mode"),
        (("NYBOE_INFECTED", PAIR, down([9, 1]), None), "mode"),
        (("NYBOE_INFECTED", PAIR, down([9, None]), 17), "counts"),
        (("NYBOE_INFECTED", down([None, 0, 18]), OMITTED, 17), "sizes"),
        (("NYBOE_INFECTED", down([0, 0, 99]), OMITTED, 17), "sizes"),
        (("NYBOE_INFECTED", down([0.02, 0.35, 9.1]), OMITTED, 5), "sizes"),
        (("TEN_DAM_PREVALENCE", [["mm", 0], [0, 5]]), "second"),
        (("TEN_DAM_PREVALENCE", PAIR, down([12, None])), "second"),
        (("TEN_DAM_PREVALENCE", down(["Before", 0]), PAIR), "first"),
        (("TEN_DAM_PREVALENCE", PAIR, PAIR, PAIR, None), "small"),
    ],
)
def test_blanks_and_all_but_plain_numbers_are_refused(calculate, call, blamed):
    (cell,) = calculate(*call)
    assert cell.startswith(f"#TBXL! {blamed}")


@pytest.mark.parametrize("name", LAMBDAS)
def test_the_arguments_are_the_add_ins_and_excel_can_hold_the_formula(name):
    arguments = FUNCTIONS[name].usage.removeprefix(f"{name}(").removesuffix(")")
    assert LAMBDAS[name].startswith(f"LAMBDA({arguments}, LET(")
    stored = as_stored(LAMBDAS[name])
    assert len(stored) < 8192
    assert max(map(len, re.findall(r'"([^"]*)"', stored))) < 255


def test_the_sheet_calculates_to_its_stored_values(path):
    stored = openpyxl.load_workbook(path, data_only=True)
    written = openpyxl.load_workbook(path)
    assert (written.sheetnames, set(written.defined_names)) == ([workbook.TAB], set(LAMBDAS))
    model = ironcalc.load_from_xlsx(str(path), "en", "UTC")
    model.evaluate()
    formulas = [cell for row in written.active for cell in row if cell.data_type == "f"]
    # As an ordinary formula, Excel would show a call as =@ARTI(...).
    assert all(any(f"={name}(" in cell.value.text for cell in formulas) for name in LAMBDAS)
    with zipfile.ZipFile(path) as file:
        assert file.read("xl/worksheets/sheet1.xml").count(b' cm="1"') == len(formulas)
    for cell in formulas:
        due = stored.active[cell.coordinate].value
        assert model.get_cell_value(0, cell.row, cell.column) == pytest.approx(due, 1e-9)


def test_the_committed_file_is_current(path):
    def contents(file):
        book = openpyxl.load_workbook(file)
        names = {name: defined.value for name, defined in book.defined_names.items()}
        return names, [[getattr(cell, "text", cell) for cell in row] for row in book.active.values]

    assert contents(ROOT / "workbook/tbxl-no-install.xlsx") == contents(path), "Run generate.py"


@pytest.mark.parametrize("locale", ["fr", "es"])
@pytest.mark.parametrize(
    ("formula", "risk"),
    [("=ARTI(8%; 6)", 1 - 0.92 ** (1 / 6)), ("=ARTI(8,17%; 6,5)", 1 - 0.9183 ** (1 / 6.5))],
)
def test_the_manuals_first_formula_with_decimal_commas(path, locale, formula, risk):
    assert f"`{formula}`" in (ROOT / "docs/setup.md").read_text(encoding="utf-8")
    model = ironcalc.load_from_xlsx(str(path), locale, "UTC")
    model.set_user_input(0, 1, 26, formula)
    model.evaluate()
    assert model.get_cell_value(0, 1, 26) == pytest.approx(risk)
