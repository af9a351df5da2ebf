"""The decorators that every compiled function goes through.

Compiling takes seconds, and even loading Numba takes longer than a small graph does. So a kernel
starts as plain Python, and is compiled only once that pays: see compile_policy.py. Both forms come
from one source and give one result. Numba is imported inside the functions that need it.
"""

import gc
import hashlib
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache, update_wrapper
from importlib import resources
from pathlib import Path
from threading import Lock
from types import FunctionType
from typing import Any, TypeVar, cast

import numpy as np

from .compile_notice import notice
from .compile_policy import Policy
from .compile_team import current_team

Function = TypeVar("Function", bound=Callable[..., Any])
Signature = tuple[Any, ...]  # Numba's type of each argument

# Kernels never allocate, so they need no reference counts, which cost more than the arithmetic.
_OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}

# For each helper, as plain Python calls it: the function to compile, and whether to inline it.
_helpers: dict[Callable[..., Any], tuple[Callable[..., Any], bool]] = {}
_kernels: set[Any] = set()  # the compiled forms
_first_compilation = Lock()  # two threads must not both start to watch the compiler

_JIT_IS_OFF = os.environ.get("NUMBA_DISABLE_JIT", "0") not in ("", "0")
policy = Policy("python" if _JIT_IS_OFF else "when it pays")


def always_compile() -> None:
    """Compile every kernel from now on, unless NUMBA_DISABLE_JIT forbids it."""
    if policy.mode == "when it pays":
        policy.mode = "compiled"


def expect_work(steps: int) -> None:
    """Announce kernel calls that take far more steps than their arrays have items."""
    policy.expect(steps)


class Kernel:
    """A function over arrays, which runs as plain Python or compiled."""

    def __init__(self, function: Callable[..., Any]) -> None:
        update_wrapper(self, function)
        self.function = function
        self.is_new = True  # until it first runs compiled

    def __call__(self, *arguments: Any) -> Any:
        if not _numba_is_off() and policy.wants_compiled(self, arguments):
            if self.is_new:
                return self._first_call(arguments)
            return _compile_kernel(self.function)(*arguments)

        with np.errstate(all="ignore"):  # compiled code wraps round and overflows in silence
            result = self.function(*arguments)
        return _as_python(result)

    def _first_call(self, arguments: tuple[Any, ...]) -> Any:
        """Load or compile the kernel, and run it."""
        self.is_new = False
        with _collector_paused():
            self._share_work()
            return _compile_kernel(self.function)(*arguments)

    def _share_work(self) -> None:
        """Start the assistants if the cache lacks this kernel, and wait if one is compiling it."""
        team = current_team()
        if team is None:
            return
        folder = _cache_folder(self.function)
        if folder is not None and not self.is_cached():
            team.start(folder)
        team.wait_for(self.full_name())

    def compile_for(self, signature: Signature) -> None:
        """Compile the kernel without running it."""
        dispatcher: Any = _compile_kernel(self.function)
        dispatcher.compile(signature)

    def code_size(self) -> int:
        """Return the bytes of code in the kernel and its helpers, a guide to its compile time."""
        return sum(len(function.__code__.co_code) for function in _with_helpers(self.function))

    def full_name(self) -> str:
        """Return a name that no other kernel has, nor this one from other sources."""
        return f"{self.function.__module__}.{self.function.__name__}.{_source_digest()}"

    def is_cached(self) -> bool:
        """Return whether an earlier process has compiled this kernel. This imports Numba."""
        return _is_cached(self.function)


def kernel(function: Function) -> Function:
    """Mark a function that Python calls. Compiled, it is cached until any core source changes."""
    return cast(Function, Kernel(function))


def helper(function: Function) -> Function:
    """Mark a function that kernels call. It is compiled into each of them."""
    _helpers[function] = (function, True)
    return function


def large_helper(function: Function) -> Function:
    """Mark a helper so large that a copy at each of its calls would take long to compile."""
    _helpers[function] = (function, False)
    return function


def hint(function: Function) -> Function:
    """Mark a helper that only prefetches. Plain Python gains nothing from that, and skips it."""

    def skip(*_: Any) -> None:
        pass

    _helpers[skip] = (function, True)
    return cast(Function, skip)


def prefetch(array: Any, index: Any) -> None:
    """Start to load an item that a kernel will soon need. It cannot fail."""


def signature_of(arguments: tuple[Any, ...]) -> Signature:
    """Return the types for which a call with these arguments is compiled."""
    import numba

    return tuple(map(numba.typeof, arguments))


def _with_helpers(function: Callable[..., Any]) -> set[Callable[..., Any]]:
    """Return a function and every helper that it reaches."""
    reached = {function}
    for name in function.__code__.co_names:
        value = function.__globals__.get(name)
        if isinstance(value, FunctionType) and value in _helpers:
            reached |= _with_helpers(_helpers[value][0])
    return reached


def _numba_is_off() -> bool:
    """Return whether the program has set numba.config.DISABLE_JIT, which it may do at any time."""
    config = sys.modules.get("numba.core.config")
    return bool(getattr(config, "DISABLE_JIT", False))


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Numba makes many lasting objects. Searching them for garbage takes a tenth of its time."""
    if not gc.isenabled():  # perhaps by another thread, which may enable it at any moment
        yield
        return
    try:
        gc.disable()
        yield
    finally:
        gc.enable()


def _as_python(result: Any) -> Any:
    """Turn NumPy's scalars into Python's, as a compiled function returns them."""
    if isinstance(result, tuple):
        return tuple(map(_as_python, result))
    return result.item() if isinstance(result, np.generic) else result


@cache
@_collector_paused()
def _compile_kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """Return the compiled form of a kernel, with a cache on disk if one can be kept."""
    import numba

    with _first_compilation:
        _watch_compiler()
    linked = _link(function)
    dispatcher: Any = numba.njit(nogil=True, **_OPTIONS)(linked)
    _kernels.add(dispatcher)
    if _source_digest():
        # Numba watches only the kernel's own file, but names the cache after __qualname__.
        linked.__qualname__ = _cache_name(function)
        with suppress(RuntimeError, OSError, ValueError):  # no folder for a cache
            dispatcher._cache = _forgiving_cache()(linked)  # noqa: SLF001  (Numba has no hook)
    return cast(Callable[..., Any], dispatcher)


def _cache_name(function: Callable[..., Any]) -> str:
    """Return a name for this kernel, from these sources and this version of Numba."""
    import numba

    module = function.__module__.rpartition(".")[2]
    name = f"{module}_{function.__name__}_{_source_digest()}_{numba.__version__}"
    return name.replace(".", "_")


def _cache_folder(function: Callable[..., Any]) -> str | None:
    """Return the folder in which Numba caches a kernel, if there is one."""
    dispatcher: Any = _compile_kernel(function)
    return None if _numba_is_off() else dispatcher.stats.cache_path


@cache
def _is_cached(function: Callable[..., Any]) -> bool:
    """Return whether the cache has a file for a kernel. Loading it would take far longer."""
    folder = _cache_folder(function)
    return folder is not None and any(Path(folder).glob(f"*.{_cache_name(function)}-*.nbi"))


@cache
def _watch_compiler() -> None:
    """Have Numba tell the notice when it compiles one of our kernels."""
    from numba.core import event

    class Watcher(event.Listener):
        def on_start(self, compiling: Any) -> None:
            if compiling.data["dispatcher"] in _kernels:
                notice.start()

        def on_end(self, compiling: Any) -> None:
            if compiling.data["dispatcher"] in _kernels:
                notice.stop()

    event.register("numba:compile", Watcher())


@cache
def _compile_helper(function: Callable[..., Any], inline: bool) -> Any:
    """Return the compiled form of a helper."""
    import numba

    options: dict[str, Any] = {"no_cpython_wrapper": True, "forceinline": inline, **_OPTIONS}
    return numba.njit(**options)(_link(function))


def _link(function: Any) -> FunctionType:
    """Return a copy of a function that calls the compiled forms of its helpers."""
    names = dict(function.__globals__)
    for name in function.__code__.co_names:
        value = names.get(name)
        if value is prefetch:
            names[name] = _compile_prefetch()
        elif isinstance(value, FunctionType) and value in _helpers:
            names[name] = _compile_helper(*_helpers[value])
    return FunctionType(function.__code__, names, function.__name__, function.__defaults__)


@cache
def _source_digest() -> str:
    """Return a hash of all sources of the core, also in a zip file. Without sources it is empty."""
    core = sys.modules[__name__.rsplit(".", 2)[0]]
    sources = b"".join(_read_sources(resources.files(core)))
    return hashlib.sha256(sources).hexdigest()[:12] if sources else ""


def _read_sources(folder: Any) -> Iterator[bytes]:
    """Yield the Python files in a folder and below it, in order of name."""
    for path in sorted(folder.iterdir(), key=str):
        if path.name.endswith(".py"):
            yield path.read_bytes()
        elif path.name != "__pycache__" and path.is_dir():
            yield from _read_sources(path)


@cache
def _forgiving_cache() -> Any:
    """Return a kind of Numba's cache whose failures cost only a new compilation."""
    from numba.core.caching import FunctionCache

    class ForgivingCache(FunctionCache):
        def load_overload(self, signature: Any, context: Any) -> Any:
            try:
                return super().load_overload(signature, context)
            except Exception:  # a damaged pickle can raise anything
                with suppress(OSError):
                    self.flush()  # so that the new compilation can be saved
                return None

        def save_overload(self, signature: Any, compiled: Any) -> None:
            with suppress(Exception):  # a full disk, or damage that could not be flushed
                super().save_overload(signature, compiled)

    return ForgivingCache


@cache
def _compile_prefetch() -> Any:
    """Return prefetch() as the processor's own instruction."""
    import numba
    from llvmlite import ir
    from numba.core import cgutils
    from numba.extending import intrinsic

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
        address = builder.bitcast(builder.gep(data, [arguments[1]]), cgutils.voidptr_t)
        read, keep, is_data = map(cgutils.int32_t, (0, 3, 1))
        form = ir.FunctionType(ir.VoidType(), [address.type, *[cgutils.int32_t] * 3])
        hint = builder.module.declare_intrinsic("llvm.prefetch", [address.type], form)
        builder.call(hint, [address, read, keep, is_data])
        return context.get_dummy_value()

    def typed(typing_context: Any, array: Any, index: Any) -> Any:
        return numba.void(array, index), generate

    return intrinsic(typed)
