"""A cache of compiled kernels on disk, which is never stale and heals itself.

Numba's own cache watches only the file that defines a function. Here, compiled code is filed under
a digest of the kernel's module and of all that this imports from in and below its folder, of the
tools' versions and settings, and of the processor. So a kernel may call anything that an import
statement brings from there, and nothing outside it.
"""

import hashlib
import inspect
import logging
import os
import pickle
import secrets
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import llvmlite
import numba
from platformdirs import user_cache_path

from .digests import folder_digest
from .sources import module_digest

config: Any = vars(numba)["config"]
_log = logging.getLogger("polaraut.compile")

# Numba's settings that change no machine code. Any other that is set makes a cache of its own.
_IDLE_SETTINGS = {
    "NUMBA_CACHE_DIR",
    "NUMBA_DISABLE_JIT",
    "NUMBA_NUM_THREADS",
    "NUMBA_THREADING_LAYER",
}
# These may also come from a configuration file, or be set in Python.
_CODE_SETTINGS = "OPT", "BOUNDSCHECK", "LOOP_VECTORIZE", "SLP_VECTORIZE", "DEBUGINFO_DEFAULT"
_CHECKSUM_BYTES = 32


def cache_root() -> Path:
    """The folder that holds compiled kernels. Deleting it is always safe."""
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    return Path(chosen, "polaraut") if chosen else user_cache_path("polaraut")


def cache_folder(sources: str) -> Path:
    """Where the kernels that have this digest of their sources go, under Numba's settings now."""
    named = sorted(name for name in os.environ.keys() - _IDLE_SETTINGS if name.startswith("NUMBA_"))
    settings = [(name, os.environ[name]) for name in named]
    settings += [(name, repr(getattr(config, name, None))) for name in _CODE_SETTINGS]
    tools = sys.version, numba.__version__, llvmlite.__version__
    return cache_root() / hashlib.sha256(repr((sources, tools, settings)).encode()).hexdigest()[:20]


def source_digest(function: Callable[..., Any]) -> str:
    """A digest of all the sources that a kernel may use, and of how it is compiled."""
    here = Path(__file__)
    compiling = folder_digest(here.parent, "jit.py") + folder_digest(here.parent, here.name)
    return compiling + module_digest(Path(inspect.getfile(function)))


class KernelCache:
    """One file for each kernel, signature and processor, with a checksum in front.

    It stands in for the cache of a Numba dispatcher, which is private to Numba: making one raises
    ImportError or AttributeError where the parts that it needs are gone. A file appears by an
    atomic rename, so processes may fill the cache at the same time. A file that is damaged, or a
    cache that cannot be read or written, costs a compilation.
    """

    def __init__(self, function: Callable[..., Any]) -> None:
        from numba.core.compiler import CompileResult
        from numba.core.runtime.nrt import rtsys
        from numba.core.serialize import dumps

        self._rebuild, self._reduce = CompileResult._rebuild, CompileResult._reduce
        self._start_runtime, self._dumps = rtsys.initialize, dumps
        # Read now: the files on disk may have changed by the time of the first call.
        self._function, self._sources = function, source_digest(function)

    @property
    def cache_path(self) -> str:
        return str(cache_folder(self._sources))

    def _file(self, signature: Any, codegen: Any) -> Path:
        key = repr((self._function.__module__, signature, codegen.magic_tuple()))
        name = f"{self._function.__name__}-{hashlib.sha256(key.encode()).hexdigest()[:20]}.nbc"
        return Path(self.cache_path, name)

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        with suppress(Exception):  # whatever is wrong, compiling is the remedy
            file = self._file(sig, target_context.codegen())
            content = file.read_bytes()
            checksum, payload = content[:_CHECKSUM_BYTES], content[_CHECKSUM_BYTES:]
            if checksum == _checksum(file, payload):
                self._start_runtime(target_context)  # a full refresh imports the compiler's parts
                return self._rebuild(target_context, *pickle.loads(payload))
        _log.info("compiling %s", self._function.__name__)
        return None

    def save_overload(self, sig: Any, cres: Any) -> None:
        with suppress(Exception):
            file, payload = self._file(sig, cres.codegen), self._dumps(self._reduce(cres))
            file.parent.mkdir(parents=True, exist_ok=True)
            draft = file.with_name(f".{secrets.token_hex(8)}.tmp")
            try:
                draft.write_bytes(_checksum(file, payload) + payload)
                draft.replace(file)
            finally:
                draft.unlink(missing_ok=True)

    def flush(self) -> None:
        """Nothing: a file's name decides its content, so none is ever out of date."""


def _checksum(file: Path, payload: bytes) -> bytes:
    return hashlib.sha256(file.name.encode() + payload).digest()
