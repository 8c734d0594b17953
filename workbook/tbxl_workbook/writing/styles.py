"""The look of the workbook. A style is a list of these names, applied from left to right."""

from functools import cache
from typing import Any

NAVY = "#1F3A5F"
BLUE = "#2E75B6"
PALE_BLUE = "#BDD3E9"
ORANGE = "#C55A11"
GREEN = "#3A7D44"
PURPLE = "#7B5AA6"
GREY = "#666666"
PALE = "#EEF2F7"
RULE = "#D9D9D9"
RED = "#B3261E"
SERIES = (NAVY, ORANGE, GREEN, PURPLE, BLUE, GREY)
# The tab colour for each choice on Start.
TABS = (NAVY, ORANGE, GREEN, PURPLE, "#1B8A9B", GREY)
FONT = "Calibri"
INPUT_FILL: dict[str, Any] = {"bg_color": "#FFFBE6", "border": 1, "border_color": RULE}
DOUBTFUL: dict[str, Any] = {"italic": True, "font_color": RED}
_TYPED = "#14329B"

_STYLES: dict[str, dict[str, Any]] = {
    "title": {"font_size": 16, "bold": True, "font_color": NAVY},
    "section": {"font_size": 12, "bold": True, "font_color": NAVY},
    "lead": {"font_size": 11},
    "quiet": {"font_color": GREY},
    "warning": {"font_color": RED},
    # Colour is reserved for what must not be missed: a doubt, and the source of the data.
    "note": {"font_color": "#404040"},
    "source": {"font_color": "#7A4B00"},
    "panel": {"bg_color": PALE, "valign": "vcenter", "indent": 1},
    "link": {"font_color": BLUE, "underline": 1},
    "code": {"font_color": NAVY, "font_name": "Consolas"},
    "strong": {"bold": True},
    "wrap": {"text_wrap": True, "valign": "top"},
    "unwrapped": {"text_wrap": False},
    "left": {"align": "left"},
    "indent": {"align": "left", "indent": 1},
    "right": {"align": "right"},
    "centre": {"align": "center"},
    "shrink": {"shrink": True},
    "heading": {"bold": True, "font_color": "#FFFFFF", "bg_color": NAVY, "text_wrap": True},
    "input_heading": {"bold": True, "bg_color": "#F2DE9B", "text_wrap": True},
    "typed": {"font_color": _TYPED},
    "input": INPUT_FILL | {"font_color": _TYPED},
    "diagonal": {"bg_color": "#F9EDC0"},
    "ruled": {"bottom": 1, "bottom_color": RULE},
    "general": {},
    "text": {"num_format": "@", "align": "left"},
    "label": {"align": "left"},
    "count": {"num_format": "#,##0"},
    "0.0": {"num_format": "#,##0.0"},
    "0.00": {"num_format": "0.00"},
    "0.000": {"num_format": "0.000"},
    "0.0000": {"num_format": "0.0000"},
    "year": {"num_format": "0.0"},
    "date": {"num_format": "yyyy-mm-dd"},
    "0%": {"num_format": "0%"},
    "0.0%": {"num_format": "0.0%"},
    "0.00%": {"num_format": "0.00%"},
    "0.000%": {"num_format": "0.000%"},
}


@cache
def properties(style: str) -> dict[str, Any]:
    """Return the XlsxWriter format properties of a style, such as "input count right"."""
    merged: dict[str, Any] = {"font_name": FONT, "font_size": 10, "valign": "vcenter"}
    for name in style.split():
        merged |= _STYLES[name]
    return merged
