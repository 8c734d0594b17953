"""Rewrites sections of scripts/validation/README.md: those named, or all of them."""

import re
import sys
from importlib import import_module

from environment import ROOT

PAGE = ROOT / "scripts/validation/README.md"
SECTIONS = (
    "published",
    "against_survey",
    "against_svyglm",
    "against_mixtools",
    "headline",
    "by_group",
    "unlike",
    "silent_misses",
    "bias",
    "coverage",
    "false_alarms",
    "trends",
    "two_tests",
    "cohorts",
    "conversion",
    "measures",
)


def rendered(name: str) -> str:
    module = import_module(f"validation.{name}")
    command = f"From `python scripts/validate.py {name}`."
    return f"## {module.HEADING}\n\n{command}\n\n{module.section()}\n"


def main(names: list[str]) -> None:
    if not set(names) <= set(SECTIONS):
        sys.exit(f"Name any of these sections: {', '.join(SECTIONS)}.")
    fresh = {name: rendered(name) for name in names or SECTIONS}
    written = re.split(r"\n(?=## )", PAGE.read_text(encoding="utf-8"))
    # The introduction is not generated.
    parts = written[:1]
    for name in SECTIONS:
        parts += (
            [fresh[name]] if name in fresh else [p for p in written if f"validate.py {name}`" in p]
        )
    PAGE.write_text("\n".join(parts), encoding="utf-8")


if __name__ == "__main__":
    main(sys.argv[1:])
