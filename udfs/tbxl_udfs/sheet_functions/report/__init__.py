"""The functions behind the Setup and Report sheets."""

from tbxl_udfs.sheet_functions.report import first_format, setup, whole

__all__ = ["first_format", "setup", "whole"]
