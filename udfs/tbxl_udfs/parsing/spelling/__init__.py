"""Numbers, sizes, ages and dates as people write them. Their readers take folded text."""

from tbxl.text import folded, label_key
from tbxl_udfs.parsing.spelling.text import Unreadable, is_total

__all__ = ["Unreadable", "folded", "is_total", "label_key"]
