"""Settings for Sphinx."""

from onell import __version__ as release  # noqa: F401

project = "onell"
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
html_theme = "furo"
# So that a line of 100 columns fits without scrolling.
html_theme_options = {"light_css_variables": {"code-font-size": "74%"}}
html_show_copyright = False
myst_heading_anchors = 3
default_role = "literal"
autodoc_member_order = "bysource"
autodoc_typehints = "none"
autodoc_default_options = {"members": True}
napoleon_use_ivar = True
