"""The reference scorer: plain Python that shares nothing with the search but the weights."""

from inrc2.official.scoring.history import next_history
from inrc2.official.scoring.rules import Score, Violation
from inrc2.official.scoring.scorer import score

__all__ = ["Score", "Violation", "next_history", "score"]
