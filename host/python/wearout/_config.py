"""A dict as the lines of a configuration file."""

import datetime
import re
from collections.abc import Iterator, Mapping
from typing import Any

from ._values import is_list, plain, word

_UNQUOTABLE = re.compile('["\\\\\x00-\x1f\x7f\ud800-\udfff]')
_KINDS = "a number, a string, a date, True, False or a list of those"


def lines(name: str, table: Mapping[Any, object], path: str = "") -> Iterator[tuple[str, str]]:
    """Each line of TOML, after what a message calls it: `config["costs"]["repair"]`.

    A key whose value is None is left out.
    """
    # TOML has a table's own values before the tables in it.
    for key, value in sorted(table.items(), key=lambda item: isinstance(item[1], Mapping)):
        quoted = _quoted(word(key))
        place = f"{name}[{quoted if isinstance(key, str) else word(key)}]"
        if isinstance(value, Mapping):
            yield place, f"[{path}{quoted}]"
            yield from lines(place, value, f"{path}{quoted}.")
        elif value is not None:
            yield place, f"{quoted} = {_toml(place, value)}"


def _toml(place: str, given: object) -> str:
    value = plain(given)
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        return word(value)
    if isinstance(value, str | datetime.date | datetime.time):
        return _quoted(word(value))
    if is_list(value):
        return f"[{', '.join(_toml(place, item) for item in value)}]"
    remedy = "a number in time_unit" if isinstance(value, datetime.timedelta) else _KINDS
    raise ValueError(f"{place}: {given!r} cannot stand in a configuration; give {remedy}")


def _quoted(text: str) -> str:
    def escape(match: re.Match[str]) -> str:
        code = ord(match[0])
        # Half a character is no Unicode, so it is spelt as it is in a frame's cell.
        return f"\\u{code:04x}" if code < 0xD800 else f"\\\\u{code:04x}"

    return f'"{_UNQUOTABLE.sub(escape, text)}"'
