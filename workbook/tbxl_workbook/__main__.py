"""The entry point of the ``tbxl`` process, with speed settings that suit a short run."""

import gc
import os
import sys
from importlib.util import LazyLoader, find_spec, module_from_spec

# scipy imports every module that numpy lists. These two take a tenth of a short run, and tbxl uses
# neither.
_UNUSED = ("f2py", "testing")


def run() -> int:
    """Tune the process for a short run, run the command, and return its exit status."""
    # A workbook has very many small objects and no garbage, so collecting would only waste time.
    gc.disable()
    # tbxl's matrices are small, so extra threads would only waste processor time.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # After a block this large is freed, glibc reuses freed arrays. That halves the page faults.
    bytes(30 << 20)
    _defer_unused_modules()
    from tbxl_workbook.cli import main

    status = main()
    # Without this, Python would still scan every object as it exits.
    gc.freeze()
    return status


def _defer_unused_modules() -> None:
    """Make the numpy modules in `_UNUSED` load only on first use."""
    import numpy

    for name in _UNUSED:
        spec = None if f"numpy.{name}" in sys.modules else find_spec(f"numpy.{name}")
        if spec and spec.loader:
            spec.loader = LazyLoader(spec.loader)
            sys.modules[spec.name] = vars(numpy)[name] = module_from_spec(spec)
            spec.loader.exec_module(sys.modules[spec.name])


if __name__ == "__main__":
    raise SystemExit(run())
