"""The kinds of rule. Each module holds a kind's data, and its two methods.

`evaluate` finds and words a roster's violations, in plain Python. `compile` puts the rule into the
engine's tables. Each has its own logic for what violates the rule, and a brute-force test holds one
against the other. They do share the rule's *parameters*: limits after leave, targets, fair shares,
windows, and what each shift is worth. Brute force cannot check those, so they have tests of
their own.
"""
