"""workbook/tbxl-no-install.xlsx: four functions for a computer that allows no Python or macros."""
