"""An object of the command's JSON, whose keys are also attributes."""

import functools
import typing
from collections.abc import Iterable
from typing import Any, TypeVar

R = TypeVar("R", bound="Record")

# A longer list shows only its length.
_SHOWN_ITEMS = 6


class Record(dict[str, Any]):
    """An object of the command's JSON. It is a dict, and each key is also an attribute.

    The attribute of a key that this answer does not have is None, or an empty list.
    """

    def to_dict(self) -> dict[str, Any]:
        """A copy in plain dicts and lists, as `json.loads` gives it."""
        return {key: _plain(value) for key, value in self.items()}

    # A type checker should know only the keys that each class declares.
    if not typing.TYPE_CHECKING:

        def __getattr__(self, key):
            if key in self:
                return self[key]
            if key not in _hints(type(self)):
                message = f"{type(self).__name__!r} object has no attribute {key!r}"
                raise AttributeError(message, name=key, obj=self)
            return [] if typing.get_origin(_hints(type(self))[key]) is list else None

        def __setattr__(self, key, value):
            # It would hide the key, which `to_dict` and a frame would still have as it was.
            if not key.startswith("_"):
                raise AttributeError(f"{key!r} cannot be set; change a copy from to_dict()")
            super().__setattr__(key, value)

    def __dir__(self) -> Iterable[str]:
        return {*super().__dir__(), *_hints(type(self))}

    def __repr__(self) -> str:
        def shown(value: object) -> str:
            if isinstance(value, list) and len(value) > _SHOWN_ITEMS:
                return f"[... {len(value)} items]"
            return repr(value)

        keys = ", ".join(f"{key}={shown(value)}" for key, value in self.items())
        return f"{type(self).__name__}({keys})"


def typed(kind: type[R], json: dict[str, Any]) -> R:
    """`json` as a record of a `kind`, with each object in it as the kind that is declared there."""
    record = kind(json)
    for key, inner in _nested(kind):
        value = record.get(key)
        if isinstance(value, list):
            record[key] = [typed(inner, item) for item in value]
        elif value is not None:
            record[key] = typed(inner, value)
    return record


def _plain(value: object) -> object:
    if isinstance(value, Record):
        return value.to_dict()
    return [_plain(item) for item in value] if isinstance(value, list) else value


@functools.cache
def _hints(kind: type) -> dict[str, Any]:
    hints = typing.get_type_hints(kind)
    return {key: hint for key, hint in hints.items() if not key.startswith("_")}


@functools.cache
def _nested(kind: type) -> list[tuple[str, type[Record]]]:
    """The keys that hold records, alone or in a list, with the kind of those."""
    return [
        (key, inner)
        for key, hint in _hints(kind).items()
        for inner in typing.get_args(hint) or [hint]
        if isinstance(inner, type) and issubclass(inner, Record)
    ]
