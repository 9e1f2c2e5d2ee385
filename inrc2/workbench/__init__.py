"""The planner's browser page, and the small server behind it. `inrc2 open` starts it."""
