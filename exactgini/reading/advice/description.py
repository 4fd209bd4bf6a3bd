"""One line on what a reading takes as what."""

from ...errors import quoted
from ..audit import own_gini
from ..reading import Reading
from ..trial import Trial

_ROLES = {
    "mean": "mean incomes",
    "total": "total incomes",
    "share": "income shares",
    "population": "the groups' sizes",
    "edge": "upper limits",
    "lower_edge": "lower limits",
    "overall_mean": "the overall mean",
}


def of(trial: Trial) -> str:
    reading = trial.reading
    data = next(x.table.data for x in trial.sample if x.table.error is None)
    parts = [f"takes {taken(reading)}"]
    if data:
        parts.append(f"{data.k + 1:,} groups")
    if reading.options.get("sort"):
        parts.append("sorted by income")
    if reading.is_nested:
        parts.append("some groups lie inside others")
    if reading.options["floor"] is None:
        parts.append("incomes may be negative")
    if own_gini.tally(trial).compared:
        parts.append(str(own_gini.tally(trial)))
    return "; ".join(parts)


def taken(reading: Reading) -> str:
    areas = {role: area for role, area in reading.areas.items() if role in _ROLES}
    return ", ".join(
        f"{quoted(reading.spelled(x))} as {_what(reading, r)}" for r, x in areas.items()
    )


def _what(reading: Reading, role: str) -> str:
    if role == "edge" and reading.role == "population":
        return "their brackets"
    is_running = (
        "income" in reading.kinds if role in reading.leads else reading.kinds.get(role) == "p"
    )
    what = "counts of people" if role == reading.role == "population" else _ROLES[role]
    if not is_running:
        return what
    return f"running sums of {what}" + (" from the top" if reading.options.get("from_top") else "")
