import os

from hypothesis import HealthCheck, settings

from nx_edgecomm._core.base import jit

# The test graphs are small, and would otherwise never reach the compiled kernels.
jit.always_compile()
os.environ["NX_EDGECOMM_QUIET"] = "1"  # some tests read standard error

# Seeded, and without a deadline: the first example pays for compilation.
settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=60,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")
