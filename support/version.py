"""The version of the installed package."""

from functools import cache
from importlib.metadata import version


@cache
def package_version() -> str:
    """The installed version of polaraut."""
    return version("polaraut")
