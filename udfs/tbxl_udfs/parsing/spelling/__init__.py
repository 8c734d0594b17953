"""Numbers, sizes, ages and dates as people write them. Their readers take folded text."""

from tbxl_udfs.parsing.spelling.text import Unreadable, folded, is_total, label_key

__all__ = ["Unreadable", "folded", "is_total", "label_key"]
