from collections.abc import Sequence
from typing import final

from ._frames import Table

__all__ = ["Asked", "__version__", "call", "command"]
__version__: str

@final
class Asked:
    def report(self) -> str: ...

def call(
    arguments: Sequence[str],
    config: tuple[str, list[tuple[str, str]]] | None,
    truth: tuple[str, list[tuple[str, str]]] | None,
    frames: Sequence[tuple[int, Table]],
) -> tuple[str, str, list[str], Asked | None]: ...
def command(arguments: Sequence[str]) -> int: ...
