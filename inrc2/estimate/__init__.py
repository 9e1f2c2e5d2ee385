"""What the rest of the horizon will cost: the look-ahead, or the thesis's rule."""
