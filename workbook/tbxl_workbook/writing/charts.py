"""Native charts in one style, bound to cells."""

from functools import partial
from typing import Any

from tbxl_workbook.model import Target
from tbxl_workbook.writing import styles
from tbxl_workbook.writing.formulas import (
    Area,
    Constant,
    distance,
    is_number,
    or_space,
    when_number,
)
from tbxl_workbook.writing.page import Page

ROW_PIXELS = 20
# XlsxWriter needs 360 to mean 0 degrees. With no angle given, crowded labels are slanted.
_NO_ROTATION = 360
# The format hides labels over 100%, because an empty chart invents an axis up to 1200%.
PERCENT = '[>1]"";[<0]-0.0#%;0.0#%'
UNSEEN: dict[str, Any] = {"line": {"none": True}, "marker": {"type": "none"}}
HIDDEN_AXIS = {"visible": False, "min": 0, "max": 1, "major_gridlines": {"visible": False}}
WHOLE_PERCENT = '[>1]"";0%'


def font(size: float = 10, bold: bool = False, colour: str = "#404040") -> dict[str, Any]:
    """Return the XlsxWriter options for a chart's font."""
    return {"name": styles.FONT, "size": size, "bold": bold, "color": colour}


def axis(
    name: str, number_format: str = "General", lines: bool = False, **more: Any
) -> dict[str, Any]:
    """Return the options for an axis. With ``lines``, it has gridlines."""
    return {
        "name": name,
        "name_font": font(),
        "num_font": font(9) | {"rotation": _NO_ROTATION},
        "num_format": number_format,
        "line": {"color": "#A6A6A6"},
        "label_position": "low",
        "major_gridlines": {"visible": lines, "line": {"color": "#E5E5E5", "width": 0.5}},
        **more,
    }


def bars(colour: str, gap: int = 25) -> dict[str, Any]:
    """Return the options for a series drawn as bars."""
    return {"fill": {"color": colour}, "border": {"none": True}, "gap": gap}


def line(colour: str, dashed: bool = False, width: float = 1.75) -> dict[str, Any]:
    """Return the options for a series drawn as a line without markers."""
    drawn = {"color": colour, "width": width, "dash_type": "dash" if dashed else "solid"}
    return {"line": drawn, "marker": {"type": "none"}}


def dots(colour: str, size: int = 6) -> dict[str, Any]:
    """Return the options for a series drawn as points without a line."""
    marker = {
        "type": "circle",
        "size": size,
        "fill": {"color": colour},
        "border": {"color": colour},
    }
    return {"line": {"none": True}, "marker": marker}


def named(colour: str, points: int, at: int) -> dict[str, Any]:
    """Return the options that write a series' name beside its point number ``at``.

    This replaces a legend, which would list the unused series too.
    """
    labels = [None if point == at else {"delete": True} for point in range(points)]
    look = {"series_name": True, "position": "above", "font": font(colour=colour)}
    return {"data_labels": look | {"custom": labels}}


def whiskers(page: Page, estimates: Area) -> dict[str, Any]:
    """Return error bars from three columns: an estimate, its lower and its upper limit."""
    rows = (estimates.part(row) for row in range(len(estimates.cells)))
    reach = page.book.cells(
        [[distance(row.down(0), row.down(side)) for side in (1, 2)] for row in rows]
    )
    return error_bars(reach.down(0), reach.down(1))


def error_bars(below: Area, above: Area) -> dict[str, Any]:
    """Return the options for error bars whose lengths are in these cells."""
    return {
        "type": "custom",
        "minus_values": f"={below.address}",
        "plus_values": f"={above.address}",
        "line": {"color": styles.NAVY, "width": 0.75},
    }


def _write_unwrapped(chart: Any, usual: Any, rotation: int | None, is_horizontal: bool) -> None:
    """Write a label's text properties with wrapping off, or else call the ``usual`` writer."""
    if rotation is None and not is_horizontal:
        chart._xml_empty_tag("a:bodyPr", [("wrap", "none")])
    else:
        usual(rotation, is_horizontal)


def _numbers(area: Area) -> list[float | None]:
    return [cell if is_number(cell) else None for cell in _as_stored(area)]


def _as_stored(area: Area) -> list[Any]:
    return [cell for row in area.cells for cell in row]


class Chart:
    """A chart whose series are bound to cells.

    ``kind`` is "column" or "scatter". Line charts are avoided, because LibreOffice would draw a gap
    in them as 0.
    """

    def __init__(
        self, page: Page, kind: str, title: str | None, subtype: str | None = None
    ) -> None:
        self.page, self.kind = page, kind
        self.chart = page.book.xlsx.add_chart(
            {"type": kind} | ({"subtype": subtype} if subtype else {})
        )
        title_options = {"name": title, "name_font": font(11, True, styles.NAVY)}
        self.chart.set_title(title_options if title else {"none": True})
        # A chart whose title is a cell has no frame, so it is invisible while it has no points.
        self.chart.set_chartarea({"border": {"color": styles.RULE} if title else {"none": True}})
        self.chart.show_blanks_as("gap")
        self.chart.show_na_as_empty_cell()
        self.chart.show_hidden_data()
        self._lines: Any = None
        self._series = 0
        self._unlisted: list[int] = []

    def add(
        self, name: str | Area, x: Area, y: Area, look: dict[str, Any], listed: bool = True
    ) -> None:
        """Add a series, which is in the legend if ``listed``.

        On a column chart, a series without a fill is drawn as a line over the columns.
        """
        owner = self.chart
        if self.kind == "column" and "fill" not in look:
            self._lines = self._lines or self.page.book.xlsx.add_chart({"type": "line"})
            owner = self._lines
        label = name if isinstance(name, str) else f"={name.address}"
        series: dict[str, Any] = {
            "name": label,
            "categories": f"={x.address}",
            "values": f"={y.address}",
        }
        # By default, XlsxWriter stores a range with a gap in it as text, and the gap as 0.
        series["values_data"] = _numbers(y)
        series["categories_data"] = _numbers(x) if self.kind == "scatter" else _as_stored(x)
        series["name_data"] = None if isinstance(name, str) else _as_stored(name)
        owner.add_series(series | look)
        if not listed:
            self._unlisted.append(self._series)
        self._series += 1

    def title_from(self, cell: Area, x: Area, y: Area) -> None:
        """Take the title from a cell, so that it follows the language and the data.

        LibreOffice does not update a title, but it does update the name of a series. So in
        LibreOffice the title is the label of an invisible point, at ``x`` and ``y``.
        """
        text = self.page.book.cells([[or_space(cell)]])
        look, letters = dict(UNSEEN), font(10, True, styles.NAVY)
        if self.page.book.target is Target.LIBREOFFICE:
            look["data_labels"] = {"series_name": True, "position": "above", "font": letters}
        else:
            self.chart.set_title(
                {"name": f"={text.address}", "data": [text.value], "name_font": letters}
            )
        self.add(text, x, y, look, listed=False)

    def label(self, text: Area, x: Area, y: Area, position: str) -> None:
        """Write a cell's text beside an invisible point."""
        name = self.page.book.cells([[or_space(text)]])
        labels = {"series_name": True, "position": position, "font": font(9)}
        self.add(name, x, y, UNSEEN | {"data_labels": labels}, listed=False)

    def rules(self, places: Area, length: float, look: dict[str, Any], upright: bool) -> None:
        """Draw a line from an axis at each of ``places``, as an invisible point's error bar."""
        book, rows = self.page.book, range(len(places.cells))
        zeros = book.plot(book.cells([[when_number(places.part(i), Constant(0))] for i in rows]))
        bar = {"type": "fixed", "value": length, "direction": "plus", "end_style": 0}
        bars = {"y_error_bars" if upright else "x_error_bars": bar | {"line": look["line"]}}
        ends = (book.plot(places), zeros) if upright else (book.zeroed(zeros), book.plot(places))
        self.add(" ", *ends, UNSEEN | bars, listed=False)

    def ticks(self, names: Area, places: Area, upright: bool) -> None:
        """Label an axis that runs from 0 to 1. If the names are empty, nothing is drawn."""
        along, zero = self.page.book.zeroed(places), self.page.book.cells([[0]])
        for i in range(len(names.cells)):
            if upright:
                self.label(names.part(i), along.part(i), zero, "below")
            else:
                self.label(names.part(i), zero, along.part(i), "left")

    def keep_labels_whole(self) -> None:
        """Stop the labels of points from wrapping.

        By default LibreOffice wraps them to a fifth of the chart's height, and XlsxWriter has no
        option to prevent it.
        """
        labelled = self._lines or self.chart
        labelled._write_a_body_pr = partial(_write_unwrapped, labelled, labelled._write_a_body_pr)

    def extend_axis(self, x: Area, upper_limits: Area) -> None:
        """Add an invisible series at the upper limits, so that the axis includes them.

        LibreOffice ignores error bars when it scales an axis. On a column chart, call this first,
        because the legend lists columns before lines.
        """
        unseen = {"fill": {"none": True}, "overlap": 100} if self.kind == "column" else UNSEEN
        self.add(" ", x, self.page.book.plot(upper_limits), unseen, listed=False)

    def place(
        self,
        at: tuple[int, int],
        size: tuple[int, int],
        x: dict[str, Any],
        y: dict[str, Any],
        legend: bool = True,
    ) -> None:
        """Insert the chart at (row, column), with a ``size`` of (rows, columns)."""
        if self._lines:
            self.chart.combine(self._lines)
        self.chart.set_x_axis(x)
        self.chart.set_y_axis(y)
        self.chart.set_legend(
            {"position": "bottom", "font": font(9), "delete_series": self._unlisted}
            if legend
            else {"none": True}
        )
        width = self.page.pixels(at[1], size[1]) - 6
        self.chart.set_size({"width": width, "height": size[0] * ROW_PIXELS - 6})
        self.page.sheet.insert_chart(*at, self.chart, {"object_position": 2, "y_offset": 3})
