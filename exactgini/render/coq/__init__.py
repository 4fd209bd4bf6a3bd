"""This package writes theorems for Coq, about the bounds of a table or from a user's statement."""

from typing import Any

from ...certificates.records import as_records
from . import results


def to_coq(x: Any) -> str:
    """Return the text of one file for plain ``coqc``, with all definitions and proofs it needs.

    ``x`` is a result, a list or dict of results, or a verdict or supremum that has certificates.

    >>> import exactgini as eg
    >>> text = to_coq(eg.verify_statement(lambda t: t.lower <= t.upper, groups=[2]))
    >>> print(text[text.rindex("Theorem") :].partition("Proof.")[0].strip())
    Theorem statement_for_2 : forall t, papers t -> k t = 1%nat ->
      GL t <= GU t.
    """
    if {kind.__name__ for kind in type(x).__mro__} & {"Verdict", "Supremum"}:
        from . import statements  # only now, as it loads sympy

        return statements.source(x)
    return results.source(as_records(x))
