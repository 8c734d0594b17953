"""The kinds of cell, re-exported because the released manuals import them from here.

New code uses `tbxl.inputs.kinds`.
"""

from tbxl.inputs.kinds import *  # noqa: F403
