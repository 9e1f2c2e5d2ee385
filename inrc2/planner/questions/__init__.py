"""What a planner asks about a roster that stands: who could swap, why, and who could step in."""
