"""The extensions that promise a format, so that no file is written under a misleading name."""

from collections.abc import Sequence

from .. import InputError

_FORMATS = {
    "data": "csv json jsonl yaml yml toml xml ini alist mtx pc",
    "binary data": "npy npz mat h5 hdf5 pkl pickle pt parquet feather rds db sqlite sqlite3",
    "workbooks and archives": "xlsx xls ods zip gz bz2 xz tar 7z",
    "programs": "c cc cpp cxx cu h hh hpp hxx cs java js ts go rs py ipynb m jl r f90 sh",
    "algebra systems": "g gap gi gd sage mag magma",
    "hardware": "vhd vhdl v vh sv svh coe mif mem hex",
    "documents and pictures": "tex tikz html htm doc docx rtf pdf svg eps png jpg jpeg gif",
}
_CLAIMED = {f".{name}" for names in _FORMATS.values() for name in names.split()}


def promises_format(extension: str, besides: Sequence[str]) -> bool:
    """Whether an extension promises a format other than these."""
    return extension.lower() in _CLAIMED.difference(besides)


def check_extension(extension: str, content: str, honoured: Sequence[str]) -> None:
    """Refuse an extension that promises a format in which this content is not written.

    One that promises none, such as ``.txt``, ``.out`` or none at all, suits any content.

    >>> check_extension(".out", "an ensemble", [".json"])
    """
    if promises_format(extension, honoured):
        choices = " or ".join(filter(None, [", ".join(honoured[:-1]), honoured[-1]]))
        raise InputError(f"cannot write {content} as {extension}: end the name in {choices}")
