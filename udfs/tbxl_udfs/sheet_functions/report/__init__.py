"""The functions behind the Setup and Report sheets."""
