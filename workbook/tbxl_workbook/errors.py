"""The one error that the command reports without a traceback."""


class Refused(Exception):
    """Input or a call that tbxl rejects. The message gives the place, value and remedy."""
