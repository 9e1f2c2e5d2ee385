"""The modules compiled from ext/. They trust their arguments: `inrc2.problem` makes them."""
