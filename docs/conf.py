"""Sphinx's settings for the site that `make docs` builds."""

from typing import NewType

import numpy.typing

import inrc2

# Or the reference would spell out the long union that this name stands for.
numpy.typing.ArrayLike = NewType("ArrayLike", object)

project = "inrc2"
release = inrc2.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]

myst_heading_anchors = 3  # So that a link to a heading works here as it does in the repository.
autodoc_member_order = "bysource"
autodoc_typehints = "description"
autodoc_typehints_description_target = "documented"
napoleon_google_docstring = False
napoleon_use_ivar = True
default_role = "code"

html_theme = "furo"
html_title = f"inrc2 {release}"
html_show_copyright = False
