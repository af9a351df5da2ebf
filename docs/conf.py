"""Build the site with: python -m sphinx -W docs docs/_build/html"""

import os

import nx_edgecomm

project = "nx-edgecomm"
release = nx_edgecomm.__version__
extensions = ["myst_nb", "numpydoc", "sphinx.ext.autodoc", "sphinx.ext.mathjax"]
exclude_patterns = ["_build", "**/.ipynb_checkpoints"]
html_theme = "furo"
html_title = project
html_show_copyright = False

autodoc_typehints = "none"
numpydoc_show_class_members = False
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3

# Each build runs the notebooks, outside the checkout.
nb_execution_mode = "force"
nb_execution_in_temp = True
nb_execution_raise_on_error = True
nb_execution_show_tb = True
nb_execution_timeout = 300
nb_output_stderr = "warn"
os.environ["NX_EDGECOMM_QUIET"] = "1"
