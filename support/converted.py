"""The annotation of a dataclass's field that ``__post_init__`` converts.

A field ``crc: Converted[CRC, str]`` holds a ``CRC``, and the constructor also takes a ``str``. At
run time, the annotation is just ``CRC``.
"""

from typing import TYPE_CHECKING, Any, Generic, TypeVar

_Kept = TypeVar("_Kept")
_Given = TypeVar("_Given")

MYPY = False  # mypy alone takes this name as true

if not MYPY:

    class Converted(Generic[_Kept, _Given]):
        """To a type checker, a descriptor that is set with either type and gives the first."""

        def __class_getitem__(cls, types: tuple[Any, Any]) -> Any:
            return types[0]

        if TYPE_CHECKING:

            def __get__(self, instance: object, owner: object = None) -> _Kept: ...
            def __set__(self, instance: object, value: _Kept | _Given) -> None: ...

else:
    # mypy ignores a descriptor on a field without a default, so there the constructor is unchecked.
    from typing_extensions import TypeAliasType

    Converted = TypeAliasType("Converted", _Kept | Any, type_params=(_Kept, _Given))  # pyright: ignore
