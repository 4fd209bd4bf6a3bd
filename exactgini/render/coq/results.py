"""This module writes the bounds of tables as theorems, in one file that plain ``coqc`` accepts."""

import re
from collections.abc import Iterable, Sequence

from ... import limits
from ...arithmetic import Number, exact
from ...arithmetic.digits import short
from ...arithmetic.working import fraction
from ...certificates.bracket_result import BracketBounds
from ...certificates.pooled_bounds import PooledBounds
from ...certificates.records import NO_TABLE, Record
from ...certificates.result import Bounds, solution
from ...errors import NotApplicableError
from ...model.grouped_data import working
from ...research import coq
from ..backends.terminal import safe

_OPENING = """\
(** Optimal bounds on the Gini coefficient, written by exactgini. To check them, save this file
    under a name such as bounds.v and run: coqc bounds.v

    Read the definitions down to [rational_table], and the theorems at the end.
    Coq checks all that lies between. *)"""


def comment(text: str) -> str:
    """Return text as a Coq comment, escaped so that it cannot end the comment or open anything."""
    inert = re.sub(r'"|(?<=\()\*|\*(?=\))', lambda m: f"\\x{ord(m[0]):02x}", safe(text))
    return f"(* {inert} *)"


def _number(x: object) -> str:
    return short(x).replace("/", " # ")


def _list(values: Iterable[object]) -> str:
    inside = "; ".join(map(_number, values))
    return f"[{inside}]%Q" if inside else "(@nil Q)"


def _option(x: object) -> str:
    return "None" if x is None else f"(Some ({_number(x)})%Q)"


def _real(x: Number) -> str:
    rational = fraction(x)
    return f"({rational.numerator} / {rational.denominator})"


def _theorem(name: str, result: Bounds) -> str:
    """Return the Coq theorem that a table has the given bounds, proved by their certificate."""
    data, table = result.data, working(result.data)
    limits.require(data.k + 1, limits.COQ_GROUPS, "groups in a table for Coq", "Save it as JSON.")
    edges = "; ".join(
        f"({i}%nat, ({_number(a)}, {_number(b)})%Q)" for i, (a, b) in table.edge_pairs().items()
    )
    slopes, splits = solution(result).proof
    mu, people = exact(data.mu), table.scaled.p[-1] * table.units[0]
    return f"""\
Theorem {name} : optimal_bounds
  (rational_table
    (* sizes *) {_list(data.population)}
    (* means *) {_list(data.means)}
    (* floor *) {_option(data.floor)} (* cap *) {_option(data.cap)} (* edges *) [{edges}])
  (* lower *) {_real(exact(result.lower))}
  (* upper *) {_real(exact(result.upper))}.
Proof.
  certificate
    {_list(slope * mu for slope in slopes)}
    {_list(split * people for split in splits)}.
Qed."""


def source(records: Sequence[Record]) -> str:
    """Return the text of one Coq file with the checker and a theorem for each result."""
    parts = [_OPENING, coq.checker_source(), "(** * The results *)"]
    for number, record in enumerate(records, 1):
        labels = ", ".join(f"{name}: {text}" for name, text in record.labels.items())
        lines = [comment(labels)] if labels else []
        if isinstance(record.bounds, BracketBounds | PooledBounds):
            raise NotApplicableError(
                "Coq's checker covers tables of means; save counts as JSON, and pools too"
            )
        if record.bounds:
            lines.append(_theorem(f"result_{number}", record.bounds))
        else:
            reason = record.error or NO_TABLE
            lines.append(comment(f"Result {number} has no theorem: {reason}"))
        parts.append("\n".join(lines))
    return "\n\n".join(parts) + "\n"
