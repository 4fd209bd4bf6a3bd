"""A table from print: without a file, the options hold the figures themselves."""

import re
from itertools import zip_longest
from typing import Any

import typer

from ..errors import quoted
from ..reading.grid import Grid, column_number
from ..reading.options import EDGES, ERRORS, INCOMES, flag, named
from ..reading.words.numerals import is_number

_PLACE = re.compile(r"row (\d+), column ([A-Z]+)")


class TypedFigures:
    """``grid`` has a column for each option that lists figures, and ``options`` point at those."""

    def __init__(self, given: Any) -> None:
        said = named(given)
        roles = [x for x in (*INCOMES, "population") if x in said]
        roles = roles or [x for x in EDGES if x in said][:1]
        if not roles:
            raise typer.BadParameter(
                "give a FILE, or figures as in --mean 10,20,30,45,95, or --example china-urban"
            )
        columns = {x: _listed(x, said[x]) for x in [*roles, *(x for x in ERRORS if x in said)]}
        for role, texts in columns.items():
            if len(texts) != len(columns[roles[0]]):
                counts = f"{len(columns[roles[0]])} figures, and {flag(role)} has {len(texts)}"
                raise typer.BadParameter(f"{flag(roles[0])} has {counts}; give one for each group")
        self._flags = [flag(x) for x in columns]
        self.grid = Grid([tuple(self._flags), *zip_longest(*columns.values())], "the options", ",")
        self.options = given | {x: flag(x) for x in columns}
        self.options["tables"] = given["tables"] or "columns"
        self.options["by"] = given["by"] or ["none"]
        if said.keys().isdisjoint(INCOMES):
            self.options["mean"] = "none"
        if "population" not in said and "group" not in said:
            self.options["population"] = "none"
        for role in EDGES:
            if role in said and role not in columns:
                self.options[role] = ",".join(_listed(role, said[role]))

    def placed(self, message: str) -> str:
        """A message, with each address of a cell given as a place in an option."""

        def place(cell: re.Match[str]) -> str:
            return f"figure {int(cell[1]) - 1} of {self._flags[column_number(cell[2])]}"

        return _PLACE.sub(place, message).replace(
            "--sort.", "--sort. Type no thousands separators."
        )


def _listed(role: str, text: str) -> list[str]:
    """The figures in an option's text, or an error if one is no figure."""
    texts = [x.strip() or "-" for x in text.split(",")]
    has_two_kinds_of_comma = re.search(r",\s", text) and re.search(r"\d,\d{3}\b", text)
    if has_two_kinds_of_comma or any(re.fullmatch(r"0\d\d(\.\d*)?", x) for x in texts):
        raise typer.BadParameter(f"{flag(role)}: leave out thousands separators, as in 8331,22349")
    for x in texts:
        if x != "-" and not is_number(x):
            raise typer.BadParameter(
                f"{flag(role)} has {quoted(x)}, which is no figure; type numbers, or give a FILE"
            )
    return ["" if x == "-" else x for x in texts] if role in EDGES else texts
