"""Makes a long run of random rule files:  python tests/random_run.py FIRST_SEED COUNT"""

import sys
from collections import Counter

import random_amendments
import random_rules

if __name__ == "__main__":
    first, count = map(int, sys.argv[1:])
    totals = Counter()
    for seed in range(first, first + count):
        for hold in (random_rules.hold, random_amendments.hold):
            try:
                hold(seed, totals)
            except AssertionError as failure:
                totals["FAILED"] += 1
                print(failure, flush=True)
        totals["seeds"] += 1
        if totals["seeds"] % 250 == 0 or totals["seeds"] == count:
            print(dict(totals), flush=True)
    sys.exit(bool(totals["FAILED"]))
