"""The largest inputs that we take. They keep every table addressable and in memory."""

NURSES = 10_000
SHIFTS = 32
SKILLS = 64
CONTRACTS = 256
WEEKS = 520
SHORTEST_RUN = 28  # The largest *minimum* run length: each day of it is an automaton state.
NUMBER = 100_000
NAME_LENGTH = 200
NESTING = 20
NURSE_STATES = 2_000_000  # Nurses times the states of the largest automaton.
