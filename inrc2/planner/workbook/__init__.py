"""The planner's workbook: reading it as people save it, and writing into it."""
