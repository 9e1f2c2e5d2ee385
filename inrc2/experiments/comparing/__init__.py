"""Whether solvers really differ: two of them, or many against the first."""
