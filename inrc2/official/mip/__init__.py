"""The competition's problem as a mixed-integer program (MIP), for any solver."""

from inrc2.official.mip.model import write_mip
from inrc2.official.mip.solution import read_mip_solution

__all__ = ["read_mip_solution", "write_mip"]
