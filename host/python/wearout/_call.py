"""Python's arguments as those of the command, which then checks them."""

import os
from collections.abc import Iterator, Mapping
from typing import Any

from . import _config, _frames, _native
from ._values import is_list, word

# The options that name files.
_FILES = ("evidence", "output")


def call(
    command: str, config: object, log: object = None, *, truth: object = None, **options: object
) -> tuple[str, str, list[str], _native.Asked | None]:
    """Gives the text of a command, its JSON, its warnings and what it has read."""
    arguments = [command]
    dicts: list[tuple[str, list[tuple[str, str]]] | None] = []
    for name, given in (("config", config), ("truth", truth)):
        if isinstance(given, Mapping):
            dicts.append((name, list(_config.lines(name, given))))
            continue
        dicts.append(None)
        if given is not None:
            arguments.append(f"--{name}={_path(given, f'{name} must be a path or a dict')}")
    for name, value in options.items():
        if value is not None:
            arguments += [f"--{name.replace('_', '-')}={text}" for text in _texts(name, value)]

    arguments.append("--")
    logs = [] if log is None else list(_logs(log))
    if log is not None and not logs:
        raise ValueError("log is empty; check the pattern, or give None for the prior's answer")
    nameless = sum(name is None and _frames.is_frame(one) for name, one in logs)
    defaults = (f"frame {n}" if nameless > 1 else "frame" for n in range(1, nameless + 1))
    frames = []
    for index, (own_name, one) in enumerate(logs):
        if _frames.is_frame(one):
            frames.append((index, _frames.table(own_name or next(defaults), one)))
        # A frame's word only keeps its place among the files.
        arguments.append(one if isinstance(one, str) else "frame")
    return _native.call(arguments, dicts[0], dicts[1], frames)


def _path(value: object, wanted: str) -> str:
    if not isinstance(value, str | bytes | os.PathLike):
        raise TypeError(f"{wanted}, not {type(value).__name__}")
    return os.path.expanduser(os.fsdecode(value))


def _texts(name: str, value: object) -> list[str]:
    """What an option is given, for each time that it would be typed."""
    values = value if is_list(value) else [value]
    if name in _FILES:
        return [_path(one, f"{name} must be a path") for one in values]
    return [",".join(map(word, values))]


def _logs(log: object) -> Iterator[tuple[str | None, Any]]:
    """Each path and each frame, the latter after its name if it has one."""
    if _frames.is_frame(log):
        yield None, log
    elif isinstance(log, Mapping):
        for name, frame in log.items():
            if not _frames.is_frame(frame):
                raise TypeError(
                    f"log[{name!r}] must be a pandas or polars frame, not {type(frame).__name__}; "
                    "a dict gives frames their names, so put columns in a DataFrame, and paths "
                    "in a list"
                )
            yield word(name) or None, frame
    elif is_list(log) and not hasattr(log, "read"):
        for each in log:
            yield from _logs(each)
    else:
        yield None, _path(log, "log must be paths, or frames of pandas or polars")
