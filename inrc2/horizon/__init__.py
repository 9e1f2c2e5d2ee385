"""The horizon engine: it rosters many weeks at once, and bounds their cost."""
