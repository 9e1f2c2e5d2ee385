"""The exported model under HiGHS. It knows all weeks, and suits small instances only.

python examples/exported_mip.py n005w4_0_1-2-3-3
"""

import sys
import tempfile
from pathlib import Path

import highspy

import inrc2


def solve(instance, seconds=600.0):
    """Returns the best rosters found, and HiGHS's lower bound on their cost."""
    with tempfile.TemporaryDirectory() as folder:
        model, solution = Path(folder, "model.mps"), Path(folder, "model.sol")
        inrc2.write_mip(instance, model)

        highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("time_limit", seconds)
        highs.setOptionValue("mip_rel_gap", 0.0)
        highs.readModel(str(model))
        highs.run()
        highs.writeSolution(str(solution), 0)

        return inrc2.read_mip_solution(instance, solution), highs.getInfo().mip_dual_bound


if __name__ == "__main__":
    instance = inrc2.named_instance(sys.argv[1])
    rosters, bound = solve(instance)
    print(f"The roster costs {inrc2.score(instance, rosters).total}, and the bound is {bound:.0f}.")
