"""The errors that the library raises on purpose."""

from collections.abc import Sequence


class ExactGiniError(Exception):
    """The base of every error that the library raises on purpose."""


class InputError(ExactGiniError, ValueError):
    """A value, table, file or option cannot be used.

    ``groups`` holds the numbers, from 1, of the groups at fault.
    """

    def __init__(self, message: str, *groups: int) -> None:
        super().__init__(message)
        self.groups = groups


class LimitError(InputError):
    """The input is beyond a stated limit."""


class NotFiniteError(InputError):
    """A value is infinite, or is no number, as after a division by zero."""


class NotApplicableError(ExactGiniError):
    """A method or rule does not cover this table."""


class UndecidableError(ExactGiniError):
    """The sign of an expression could not be decided rigorously."""


class CertificateError(ExactGiniError):
    """A certificate does not prove its bounds. ``condition`` names what fails."""

    def __init__(self, condition: str, detail: str) -> None:
        super().__init__(condition, detail)
        self.condition = condition

    def __str__(self) -> str:
        return f"{self.condition}: {self.args[1]}"


class PaperIndexError(ExactGiniError, IndexError):
    """An index is outside the range that the paper gives to a quantity."""


def quoted(text: object, most: int = 60) -> str:
    """Users' text for a message: in quotes, shortened, with control characters escaped."""
    shown = str(text)
    return repr(shown if len(shown) <= most else shown[: most - 1] + "…")


def listing(texts: Sequence[str], most: int) -> str:
    """The first few texts, for a message."""
    return ", ".join(texts if len(texts) <= most else [*texts[:most], "…"])
