"""Adds today's public names to tests/fixtures/released.json, so that the tests protect them."""

import json
import subprocess
import sys

from environment import ROOT

sys.path.append(str(ROOT / "tests/support"))
import public_face

RELEASED = ROOT / "tests/fixtures/released.json"


def main() -> None:
    # Otherwise a broken promise would be recorded as the new one.
    if subprocess.call([sys.executable, "-m", "pytest", "-q", "tests/test_promises.py"], cwd=ROOT):
        sys.exit("A released name has changed. Restore it first.")
    before, now = json.loads(RELEASED.read_bytes()), public_face.described()
    for name, released in before["cell functions"].items():
        # The first example stays, since its result is what was promised.
        now["cell functions"][name] = released | {
            "arguments": now["cell functions"][name]["arguments"]
        }
    RELEASED.write_text(json.dumps(now, indent=1) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
