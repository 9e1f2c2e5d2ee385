"""The general plan: its model, its scorer, its readers, and planning, repairing and continuing."""
