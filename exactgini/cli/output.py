"""Results to standard output or a file; notes and progress to standard error."""

import os
import sys
import time
from collections import Counter
from collections.abc import Callable, Container, Iterable, Iterator, Mapping, Sequence, Sized
from contextvars import ContextVar
from pathlib import Path
from typing import Annotated, Any, TypeVar

import typer

from .. import limits
from ..reading import WARNING
from ..render.backends import terminal
from ..render.document import Block

T = TypeVar("T")

_PANEL = "Output"
_PATIENCE_SECONDS = 0.5
_MOST = {"note": 12, "warning": 100}
typed_options: ContextVar[Container[str | None]] = ContextVar("typed_options", default=())
"""The names of the options that the user typed."""

Output = Annotated[
    Path | None,
    typer.Option(
        "--output", "-o", help="Write to this file, whole or not at all.", rich_help_panel=_PANEL
    ),
]
Standalone = Annotated[
    bool,
    typer.Option("--standalone", help="LaTeX as a whole document.", rich_help_panel=_PANEL),
]
Digits = Annotated[
    int,
    typer.Option(
        min=0, max=limits.DISPLAY_DIGITS, help="Places after the point.", rich_help_panel=_PANEL
    ),
]
Exact = Annotated[
    bool, typer.Option("--exact", help="Fractions, not decimals.", rich_help_panel=_PANEL)
]
Midpoint = Annotated[
    bool,
    typer.Option(
        "--midpoint", help="Add one figure, with its greatest error.", rich_help_panel=_PANEL
    ),
]
FORMAT = typer.Option(
    "--format", "-f", help="By default, from the ending of --output.", rich_help_panel=_PANEL
)

_NOT_TEXT = (".xlsx", ".xls", ".ods", ".pdf", ".docx", ".png")
_IDLE = {"json": ("digits", "midpoint", "summary"), "coq": ("digits", "midpoint", "standalone")}
_BY_ENDING = {".json": "json", ".csv": "csv", ".tex": "latex", ".v": "coq"}


def choose_format(
    given: str | None, allowed: Sequence[str], output: Path | None, standalone: bool
) -> str:
    if output and output.suffix.lower() in _NOT_TEXT:
        raise typer.BadParameter(f"this command writes text, not {output.suffix}; try .csv or .tex")
    implied = _BY_ENDING.get(output.suffix.lower() if output else "", "")
    implied = "latex" if standalone and not (implied == "coq" and "coq" in allowed) else implied
    chosen = given or (implied if implied in allowed else "table")
    if standalone and chosen not in ("latex", "coq"):
        raise typer.BadParameter("--standalone goes with --format latex")
    _tell_of_unused_options(chosen)
    return chosen


def _tell_of_unused_options(chosen: str) -> None:
    """Warn of the options for output that have no effect in this format."""
    typed = typed_options.get()
    for name in _IDLE.get(chosen, ()):
        if name in typed:
            tell("warning", f"--{name} was not used, as it has no effect on {chosen}")


def tell(kind: str, message: str) -> None:
    print(f"{kind}: {terminal.safe(message)}", file=sys.stderr)


class Notes:
    """Each note once. One that concerns only some of the tables says which, or how many."""

    def __init__(self) -> None:
        self._counts: Counter[tuple[str, ...]] = Counter()
        self._owners: dict[tuple[str, ...], Mapping[str, str]] = {}

    def add(self, labels: Mapping[str, str], notes: tuple[str, ...]) -> None:
        self._counts[notes] += 1
        self._owners[notes] = labels

    def tell(self, *common: str) -> None:
        """Print each note and warning once, with the tables that it is about."""
        tables = self._counts.total()
        counts, owners = Counter(dict.fromkeys(common, tables)), dict[str, str]()
        for notes, count in self._counts.items():
            counts.update(dict.fromkeys(notes, count))
            owners |= dict.fromkeys(notes, describe(self._owners[notes]))
        shown: Counter[str] = Counter()
        for note, count in counts.items():
            kind = "warning" if note.startswith(WARNING) else "note"
            scope = f"{count:,} tables" if count > 1 else owners.get(note, "")
            if scope and count < tables and scope not in note:
                note = f"{note} ({scope})"
            shown[kind] += 1
            if shown[kind] <= _MOST[kind]:
                tell(kind, note.removeprefix(WARNING))
        for kind, more in (shown - Counter(_MOST)).items():
            tell(kind, f"and {more:,} more {kind}s; --select shows one table's")


def describe(labels: Mapping[str, str]) -> str:
    return ", ".join(f"{name}={value}" for name, value in list(labels.items())[:5])


def write(content: str | bytes, output: Path | None) -> None:
    if isinstance(content, str):
        text = content if content.endswith("\n") else content + "\n"
        encoding = sys.stdout.encoding if output is None and sys.stdout.isatty() else "utf-8"
        content = text.encode(encoding, "backslashreplace")
    write_parts([content], output)


def write_parts(parts: Iterable[bytes], output: Path | None) -> None:
    if output is None or str(output) == "-":
        sys.stdout.buffer.writelines(parts)
        sys.stdout.buffer.flush()
    else:
        from ..render.files import write_atomically

        write_atomically(output, parts)


def write_page(blocks: Iterable[Block], kind: str, standalone: bool, output: Path | None) -> None:
    if kind == "latex":
        from ..render.backends import tex

        write(tex.page(blocks, standalone), output)
    else:
        write(terminal.render(blocks), output)


def protect(source: str | None, output: Path | None) -> None:
    """Refuse to write over the input, under any of its names."""
    if source is None or output is None or not os.path.isfile(output):
        return
    try:
        read = os.fstat(sys.stdin.fileno()) if source == "-" else os.stat(source)
    except (AttributeError, OSError):  # standard input may be closed
        return
    if os.path.samestat(read, output.stat()):
        raise typer.BadParameter("--output would overwrite the input; choose another file")


def progress(label: str, total: int | None = None) -> Callable[[Iterable[Any]], Iterator[Any]]:
    """A bar on a terminal, once the work has lasted long enough to need one."""

    def track(items: Iterable[T]) -> Iterator[T]:
        size = len(items) if isinstance(items, Sized) else total
        rest, start = iter(items), time.monotonic()
        for done, item in enumerate(rest, 1):
            yield item
            if time.monotonic() - start > _PATIENCE_SECONDS:
                from rich.console import Console
                from rich.progress import Progress

                with Progress(console=Console(stderr=True), transient=True) as bar:
                    task = bar.add_task(label, total=size, completed=done)
                    for later in rest:
                        yield later
                        bar.advance(task)

    return track if sys.stderr.isatty() else iter
