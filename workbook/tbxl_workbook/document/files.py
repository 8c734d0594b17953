"""Builds the contents of the Word report and of the figure files."""

from functools import cache
from pathlib import Path

import matplotlib.style
from matplotlib.figure import Figure

from tbxl.report.document import drawing
from tbxl.report.document.parts import Document
from tbxl.report.document.plots import Plot
from tbxl_workbook import progress
from tbxl_workbook.output import check_free

# These are the resolutions of the figures, in dots per inch.
_PRINT_DPI, _WORD_DPI = 300, 200


def figure_files(document: Document, folder: Path, force: bool) -> dict[Path, bytes]:
    """Return each figure as a PNG and an SVG file, under its caption."""
    paths = {
        folder / f"{name}.{kind}": plot
        for name, plot in document.named_plots.items()
        for kind in ("png", "svg")
    }
    for path in paths:
        check_free(path, force)
    progress.show("Drawing the figures")

    @cache
    def drawn(plot: Plot) -> Figure:
        return drawing.draw(plot, document.say, titled=True)

    # The user's own settings of matplotlib must not change the figures.
    with matplotlib.style.context("default"):
        return {
            p: drawing.saved(drawn(plot), p.suffix[1:], _PRINT_DPI) for p, plot in paths.items()
        }


def word_file(document: Document) -> bytes:
    """Return the Word report."""
    from tbxl_workbook.document import word

    def picture(plot: Plot) -> bytes:
        return drawing.saved(drawing.draw(plot, document.say), "png", _WORD_DPI)

    progress.show("Writing the Word report")
    with matplotlib.style.context("default"):
        return word.content(document, picture)


def warnings_on(document: Document) -> list[str]:
    """Return a warning if the figures show boxes in place of some letters."""
    if letters := drawing.lacking_letters(document.plots):
        return [
            f'Warning: no font on this computer has the letters "{letters[:10]}", so the figures '
            "show boxes for them. Install a font that has them, or rename the groups with --label."
        ]
    return []
