"""Lets an object print itself in the terminal and in Jupyter."""

from importlib import import_module


class Printable:
    """Defers to the render layer, which is loaded on first use and never at import."""

    __slots__ = ()

    def __str__(self) -> str:
        return str(import_module("exactgini.render").as_text(self))

    def _repr_markdown_(self) -> str:
        return str(import_module("exactgini.render").as_markdown(self))
