"""Three smaller models from the same line of papers. The INRC-II solver never imports them."""
