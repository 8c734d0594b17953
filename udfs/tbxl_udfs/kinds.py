"""The released manuals import the kinds of cell from here. New code uses `tbxl.inputs.kinds`."""

from tbxl.inputs.kinds import *  # noqa: F403
