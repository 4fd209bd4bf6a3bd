"""Tell from a table's words and signs whether its figures are head counts, fractions or percent."""

from collections.abc import Iterable

from ...arithmetic import Number, ratio
from ..cut.raw_table import RawTable
from ..grid import Percentage, Series
from ..reading import Reading, SizeKind
from ..words import vocabulary
from ..words.numerals import Numerals


def nearest_whole(shares: Iterable[Number]) -> Number:
    """Return 1 if these shares can be fractions, and else 100."""
    return 1 if max(shares, default=0) <= ratio(21, 20) else 100


class Units:
    """This class tells the units of one table's columns. ``Reader`` sets its three attributes."""

    reading: Reading
    numerals: Numerals
    table: RawTable

    def title(self, series: Series, i: int) -> str:
        """Return the header over cell ``i`` of a series, or "" for one typed in an option."""
        columns = series.area.columns if series.area else ()
        return self.reading.header[columns[min(i, len(columns) - 1)]] if columns else ""

    def whole_of(self, role: str) -> Number | None:
        """Return 1 or 100, the whole of a role's figures if they are shares, and otherwise None.

        A percent sign or the word "percent" makes it 100. Other shares are fractions of 1, unless
        one is too large for that.
        """
        series = self.table.series_of.get(role)
        if series is None or not self.calls_shares(role):
            return None
        if any(isinstance(x, Percentage) for x in series.texts):
            return 1  # a workbook stores 2.6% as 0.026
        if self.has_percent_signs(role) or vocabulary.PERCENT.search(self.unit_title(role)):
            return 100
        return nearest_whole(self.numerals.readable(series))

    def has_percent_signs(self, role: str) -> bool:
        return any("%" in x or isinstance(x, Percentage) for x in self.table.series_of[role].texts)

    def unit_title(self, role: str) -> str:
        """Return the nearest text that says whether running totals are shares or head counts."""
        if not self.reading.is_running:
            return ""
        own = self.title(self.table.series_of[role], 0)
        if role != "population":
            return own
        texts = own, *self.table.labels.values(), *self.reading.meaning.size_titles
        return next((x for x in texts if vocabulary.speaks_of_a_unit(x)), "")

    def calls_shares(self, role: str) -> bool:
        """Tell whether words, percent signs or options say that a role's figures are shares.

        A sum that is near 1 or 100 does not count.
        """
        series, meaning = self.table.series_of.get(role), self.reading.meaning
        if series is None or role not in ("share", "population"):
            return False
        if self.has_percent_signs(role):
            return True
        if role == "share":
            return not meaning.shares_are_guessed
        return meaning.sizes is SizeKind.SHARES or vocabulary.speaks_of_shares(
            self.unit_title(role)
        )
