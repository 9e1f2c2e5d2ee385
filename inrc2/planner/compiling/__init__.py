"""Compiles a ward into the engine's horizon problems, and reads their rosters back."""
