"""The work that a machine gets for each second, until `inrc2 calibrate` has measured it."""

from inrc2._core.processor import instruction_sets

# benchmarks/engine_speed.py measures plain C's. NEON's is a guess, as its vectors are half as wide.
_WORK_RATES = {"plain": 0.3, "neon": 0.6, "avx2": 1.0, "avx512": 1.0}


def usual_work_rate() -> float:
    return _WORK_RATES[instruction_sets()[-1]]
