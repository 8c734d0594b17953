import pytest

import validate
from validation import published

FIGURES = [figure for source in published.SOURCES.values() for figure in source()]


@pytest.mark.parametrize("figure", FIGURES, ids=[figure.what for figure in FIGURES])
def test_a_figure_agrees_unless_the_paper_slips(figure):
    assert figure.agrees != bool(figure.slip)


def test_the_page_is_current():
    assert validate.rendered("published") in validate.PAGE.read_text(encoding="utf-8")
