"""The command line that both fuzzers share: SECONDS [FIRST_SEED]."""

import itertools
import sys
import time
import traceback


def fuzz(trial):
    stop, first = time.monotonic() + float(sys.argv[1]), int((*sys.argv, 0)[2])
    faults = 0
    for seed in itertools.takewhile(lambda _: time.monotonic() < stop, itertools.count(first)):
        began = time.process_time()
        try:
            trial(seed)
            assert time.process_time() - began < 5, "slow"
        except Exception:
            faults += 1
            print(f"Seed {seed}: {traceback.format_exc(limit=-3)}", flush=True)
    print(f"{seed - first + 1} files, {faults} faults")
    sys.exit(bool(faults))
