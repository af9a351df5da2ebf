"""A core that compiles at once, for tests that need an empty cache."""

import shutil
from pathlib import Path

from nx_edgecomm._core.base import jit


def write_core(root, value):
    """Write a small core, whose kernel calls a helper in another folder."""
    for folder in ("", "base", "walks", "louvain"):
        (root / "core" / folder).mkdir(exist_ok=True, parents=True)
        (root / "core" / folder / "__init__.py").touch()
    base = Path(jit.__file__).parent
    for path in (base / "jit.py", base / "processes.py", *base.glob("compile_*.py")):
        shutil.copy(path, root / "core" / "base")
    (root / "core/walks/outer.py").write_text(
        "from ..base.jit import kernel\nfrom ..louvain.inner import value\n"
        "@kernel\ndef answer():\n    return value()\n"
    )
    (root / "core/louvain/inner.py").write_text(
        f"from ..base.jit import helper\n@helper\ndef value():\n    return {value}\n"
    )
