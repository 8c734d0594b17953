"""The ``tbxl`` process. It is short-lived, so it does without what only a long one needs."""

import gc
import os
import sys
from importlib.util import LazyLoader, find_spec, module_from_spec

# scipy imports all that numpy lists. These take a tenth of a short run, and tbxl uses neither.
_UNUSED = ("f2py", "testing")


def run() -> int:
    # A workbook is a great many small objects, none of them garbage.
    gc.disable()
    # tbxl's matrices are small, so numpy's other threads would only spin.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Once so large a block is freed, glibc keeps freed arrays for reuse: half the page faults.
    bytes(30 << 20)
    _put_off_unused_modules()
    from tbxl_workbook.cli import main

    status = main()
    # Python would still look through them all as it exits.
    gc.freeze()
    return status


def _put_off_unused_modules() -> None:
    import numpy

    for name in _UNUSED:
        spec = None if f"numpy.{name}" in sys.modules else find_spec(f"numpy.{name}")
        if spec and spec.loader:
            spec.loader = LazyLoader(spec.loader)
            sys.modules[spec.name] = vars(numpy)[name] = module_from_spec(spec)
            spec.loader.exec_module(sys.modules[spec.name])


if __name__ == "__main__":
    raise SystemExit(run())
