"""The competition: its model, file formats, reference scorer, and its rules as arrays."""
