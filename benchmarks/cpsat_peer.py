"""The peer that a Python user would pick instead: an OR-Tools CP-SAT model of the week.

It has every rule exactly, the thesis's estimate of S6 and S7, one worker, and the official flags:

    inrc2 bench late --solver "python benchmarks/cpsat_peer.py" --outDir out/cpsat
"""

import argparse
import os
import sys
import time

os.environ["OPENBLAS_NUM_THREADS"] = "1"

from cpsat_model import RosterModel

from inrc2.cli.argv import normalise
from inrc2.official.formats import read_instance, write
from inrc2.official.model import Roster
from inrc2.weekly.budget import nominal_limit


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for flag in ("--sce", "--his", "--week", "--sol", "--cusIn", "--cusOut"):
        parser.add_argument(flag, required=not flag.startswith("--cus"))
    parser.add_argument("--rand", type=int, default=1)
    parser.add_argument("--timeout", type=float)
    flags = parser.parse_args(normalise(["solve", *sys.argv[1:]])[1:])
    instance = read_instance(flags.sce, flags.his, [flags.week])
    timeout = flags.timeout or nominal_limit(len(instance.scenario.nurses))
    rosters = RosterModel(instance).solve(0.97 * timeout - 0.35 - time.process_time(), flags.rand)
    empty = Roster(instance.scenario.name, instance.history.week, ())
    write(rosters[0] if rosters else empty, flags.sol)
    sys.exit(0 if rosters else 1)


if __name__ == "__main__":
    main()
