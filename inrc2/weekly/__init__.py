"""The weekly solver: it sees one week, estimates the rest, and searches."""
