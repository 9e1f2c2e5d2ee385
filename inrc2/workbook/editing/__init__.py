"""Small changes to the sheets that a planner fills in, as the browser page makes them."""
