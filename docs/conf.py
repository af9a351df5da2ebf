"""Build the site with: python -m sphinx -W docs docs/_build/html"""

import os
import re

import nx_edgecomm

project = "nx-edgecomm"
release = nx_edgecomm.__version__
extensions = [
    "myst_nb",
    "numpydoc",
    "sphinx.ext.autodoc",
    "sphinx.ext.autosummary",
    "sphinx.ext.mathjax",
    "sphinx.ext.viewcode",
]
templates_path = ["_templates"]
exclude_patterns = ["_build", "_templates", "**/.ipynb_checkpoints"]
html_theme = "furo"
html_title = project
html_show_copyright = False

autodoc_typehints = "none"
default_role = "code"
# Some file systems would take this class and the function significance for one file.
autosummary_filename_map = {"nx_edgecomm.Significance": "nx_edgecomm.Significance-class"}
numpydoc_show_class_members = False
myst_enable_extensions = ["deflist", "dollarmath"]
myst_heading_anchors = 3

# Each build runs the notebooks, outside the checkout.
nb_execution_mode = "force"
nb_execution_in_temp = True
nb_execution_raise_on_error = True
nb_execution_show_tb = True
nb_execution_timeout = 300
nb_output_stderr = "warn"
os.environ["NX_EDGECOMM_QUIET"] = "1"


def hide_private_arguments(app, what, name, *_):
    """Users construct only streams. Other classes are returned by functions."""
    if what == "class" and name != "nx_edgecomm.EdgeStream":
        return "", None
    return None


def escape_initials(app, what, name, item, options, lines):
    """A reference that starts with an initial would become an item of a lettered list."""
    lines[:] = [re.sub(r"^(\s*[A-Z])\. ", r"\1\\. ", line) for line in lines]


def setup(app):
    app.connect("autodoc-process-docstring", escape_initials)
    app.connect("autodoc-process-signature", hide_private_arguments)
