"""Regenerate the values that `mudline verify` calls "Computed"."""

import argparse
import sys
from collections.abc import Sequence

from independent.catalogue import SOLVERS, differences, regenerated, write


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m independent", description=__doc__)
    names = ", ".join(SOLVERS)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"{names}; all if none is named")
    parser.add_argument("--check", action="store_true", help="compare, and write nothing")
    options = parser.parse_args(arguments)
    if unknown := [name for name in options.names if name not in SOLVERS]:
        parser.error(f"there is no solver '{unknown[0]}'; choose from {names}")

    stale = False
    for name in options.names or SOLVERS:
        record = regenerated(name)
        changed = differences(name, record)
        error = max(case["error"] for case in record["cases"].values())
        print(f"{name}: {len(record['cases'])} cases, which refining moves by {error:g} at most")
        for case in changed:
            print(f"  {'differs' if options.check else 'changed'}: {case}")
        stale |= bool(changed)
        if not options.check:
            write(name, record)
    return int(stale and options.check)


if __name__ == "__main__":
    sys.exit(main())
