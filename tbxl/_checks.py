"""The first release's manual imports the array types from here. New code uses `tbxl.typing`."""

from tbxl.checks import *  # noqa: F403
from tbxl.typing import *  # noqa: F403
