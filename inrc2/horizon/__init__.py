"""The horizon engine: it rosters many days at once, and bounds their cost.

`problem.py` states the problem. `engine.py` searches it by an augmented Lagrangian heuristic, and
`branch_and_price.py` bounds it. `search.py` shares the work between the two.
"""
