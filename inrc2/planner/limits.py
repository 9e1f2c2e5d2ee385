"""The largest plans that we take."""

DAYS = 366
STAFF = 2000
SHIFTS = 40
SKILLS = 60
DAYS_OFF = 20  # Kinds.
POSTS = 12  # One person's rows in Staff.
CLOCK_ROWS = 100  # Of Demand by the time of day.
SHORTEST_RUN = 28
WEIGHT = 10_000  # Far enough below the cost of a hard rule.
HOUSE_RULES = 200  # Rows of each of the sheets Limits, Sequences and Together.
WINDOW_DAYS = 186  # Six months.
SEQUENCE_DAYS = 21
REST_HOURS = 336
STATES = 10_000  # Of one person's automaton, on one day.
# The people × days that one row may look at, over all its windows or shifts.
LOOKS = 5_000_000
