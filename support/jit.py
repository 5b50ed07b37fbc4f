"""Compiling with Numba, and a cache on disk that is never stale.

Numba's own cache watches only the file that defines a function. Here, compiled code is filed under
a digest of every source file in and below the kernel's folder, the tool versions and the processor.
So a kernel may call anything there, and nothing outside it.
"""

import hashlib
import inspect
import logging
import os
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import llvmlite
import numba
from numba.core import caching, compiler, config
from numba.core.runtime.nrt import rtsys
from platformdirs import user_cache_path

_Function = TypeVar("_Function", bound=Callable[..., Any])
_log = logging.getLogger("polaraut.compile")


def kernel(function: _Function) -> _Function:
    """Compile a function that Python calls: on first use, cached, and without holding the GIL."""
    dispatcher: Any = numba.njit(nogil=True, error_model="numpy")(function)
    if not getattr(config, "DISABLE_JIT", False):
        dispatcher._cache = _Cache(function)
    return cast(_Function, dispatcher)


def inline(function: _Function) -> _Function:
    """Compile a function that only kernels call, into each of its callers."""
    options: Any = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "forceinline": True}
    return cast(_Function, numba.njit(error_model="numpy", **options)(function))


def cache_root() -> Path:
    """The folder that holds compiled kernels. Deleting it is always safe."""
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    return Path(chosen, "polaraut") if chosen else user_cache_path("polaraut")


@cache
def _source_digest(folder: Path) -> str:
    digest = hashlib.sha256(f"{sys.version} {numba.__version__} {llvmlite.__version__}".encode())
    digest.update(Path(__file__).read_bytes())
    for path in sorted(folder.rglob("*.py")):
        name = path.relative_to(folder).as_posix()
        digest.update(name.encode() + hashlib.sha256(path.read_bytes()).digest())
    return digest.hexdigest()[:20]


class _Cache(caching.NullCache):
    """One file for each kernel, signature and processor.

    A file's name decides its content and Numba writes it by an atomic rename, so processes may
    fill the cache at the same time. A cache that cannot be read or written costs a compilation.
    """

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = function
        # Read now: the files on disk may have changed by the time of the first call.
        self._digest = _source_digest(Path(inspect.getfile(function)).parent)

    @property
    def cache_path(self) -> str:  # pyright: ignore[reportIncompatibleMethodOverride]
        return str(cache_root() / self._digest)

    def _entry(self, signature: Any, codegen: Any) -> tuple[caching.IndexDataCacheFile, str]:
        key = repr((self._function.__module__, signature, codegen.magic_tuple()))
        name = f"{self._function.__name__}-{hashlib.sha256(key.encode()).hexdigest()[:20]}"
        return caching.IndexDataCacheFile(self.cache_path, name, self._digest), key

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        rtsys.initialize(target_context)  # a full refresh would import the compiler's libraries
        file, key = self._entry(sig, target_context.codegen())
        with suppress(Exception):  # whatever is wrong with the file, compiling is the remedy
            if payload := file.load(key):
                return compiler.CompileResult._rebuild(target_context, *payload)
        _log.info("compiling %s", self._function.__name__)
        return None

    def save_overload(self, sig: Any, cres: Any) -> None:
        file, key = self._entry(sig, cres.codegen)
        with suppress(OSError):
            Path(self.cache_path).mkdir(parents=True, exist_ok=True)
            file.flush()  # replaces an index that could not be read
            file.save(key, cres._reduce())
