"""This module holds ``Figure``, a drawing that users can save or show."""

import io
import warnings
from pathlib import Path
from typing import Any

from ..errors import InputError, NotApplicableError, quoted
from .backends import pgfplots
from .drawing import Drawing
from .files import write_atomically

FORMATS = ("png", "svg", "pdf", "tex")


class Figure(Drawing):
    """This class holds a plot, which you can ``save``, pass to ``latex``, or draw with
    ``figure()``.
    """

    def figure(self) -> Any:
        """Return the plot as a new matplotlib ``Figure``."""
        try:
            from .backends.matplotlib_figure import draw
        except ModuleNotFoundError:
            raise NotApplicableError(
                'images need matplotlib: pip install matplotlib (the extra "plot"). '
                "A file that ends in .tex, or --format latex, works without it."
            ) from None
        except ValueError as error:
            raise NotApplicableError(
                f"matplotlib cannot start; unset MPLBACKEND ({error})"
            ) from None
        return draw(self)

    def save(self, path: str | Path) -> None:
        """Write PNG, SVG, PDF, or pgfplots source (``.tex``), by the file's ending."""
        write_atomically(Path(path), [self.encode(format_of(Path(path)))])

    def encode(self, kind: str, standalone: bool = False) -> bytes:
        if kind == "tex":
            return (pgfplots.render(self, standalone).rstrip() + "\n").encode()
        out = io.BytesIO()
        figure = self.figure()
        with warnings.catch_warnings():  # drawing has said it once
            warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not")
            figure.savefig(out, format=kind, dpi=130)
        return out.getvalue()

    def _repr_png_(self) -> bytes:
        return self.encode("png")


def format_of(path: Path) -> str:
    kind = path.suffix.lower().lstrip(".")
    if kind not in FORMATS:
        raise InputError(f"{quoted(path.name)} must end in .png, .svg, .pdf or .tex")
    return kind
