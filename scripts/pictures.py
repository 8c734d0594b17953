"""Makes the pictures of the manual, with LibreOffice."""

import subprocess
import sys
import tempfile
from pathlib import Path

from environment import LIBREOFFICE, ROOT, install_debian
from tbxl_workbook import cli
from tbxl_workbook.examples import WHO_SURVEYS

sys.path.append(str(ROOT / "tests/support"))
import calc_harness

PICTURES = ROOT / "docs/pictures"
# For each picture: words that identify its printed page, and the area to crop, as left, top, width
# and height in pixels.
PAGES = {
    "setup": ("Setup: your columns", (50, 80, 1660, 680)),
    "report": ("Survey of tuberculosis infection", (50, 80, 1660, 635)),
}
# The index of the histogram among the charts of the Report.
_HISTOGRAM = 2


def main() -> None:
    """Analyse the examples, and save the pictures in docs/pictures."""
    install_debian([*LIBREOFFICE, "poppler-utils", "fonts-crosextra-carlito"])
    with tempfile.TemporaryDirectory() as folder, calc_harness.start() as calc:
        report, surveys = Path(folder, "report.xlsx"), Path(folder, "surveys.xlsx")
        cli.main(["analyze", str(WHO_SURVEYS), "-o", str(surveys), "--for", "values"])
        with calc.open(surveys) as book:
            book.save_chart("Trends", 0, PICTURES / "trend.png")

        children = str(ROOT / "docs/simulated-children.csv")
        flags = ["--missing", "99", "--by", "Stratum", "--survey-year", "2025", "--for", "values"]
        cli.main(["analyze", children, *flags, "-o", str(report)])
        with calc.open(report) as book:
            book.save_chart("Report", _HISTOGRAM, PICTURES / "histogram.png", pixels=600)
            printed = book.save(report.with_suffix(".pdf"))
        pages = subprocess.check_output(["pdftotext", printed, "-"], text=True).split("\f")
        for name, (words, part) in PAGES.items():
            number = next(n for n, page in enumerate(pages, 1) if words in page)
            options = ["-png", "-r", "150", "-singlefile", "-f", str(number)]
            for flag, pixels in zip(("-x", "-y", "-W", "-H"), part, strict=True):
                options += [flag, str(pixels)]
            subprocess.run(["pdftoppm", *options, printed, PICTURES / name], check=True)


if __name__ == "__main__":
    main()
