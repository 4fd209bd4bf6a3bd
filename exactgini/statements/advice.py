"""This module tells a user what to change for each reason why a statement was not proved."""

_PLAIN = "write it with arithmetic on the table's quantities, or it can only be checked"
_BY_START = {
    "the time ran out": "allow more with seconds=, take fewer groups, or fix population=",
    "no certificate was found, and z3 could not": "more time will not help; try fewer groups",
    "its polynomials are too long": "more time will not help; try fewer groups or population=",
    "it has too many branches": "write sp.Max, sp.Piecewise or sp.Implies in place of if",
    "it branches on a symbol": "write sp.Implies or sp.Piecewise in place of if",
    "it catches exceptions": "take out each try and with",
    "it keeps state": "let it change nothing outside itself",
    "it tests": "compare with == alone",
    "it uses float": "compare the exact values, with constants from sp.Rational",
    "it computes with a value": "rule that out with given=, as t.condition does for $B_i$",
    "its second table may": "rule that out with given=",
    "it states nothing": "let it return a relation between the table's quantities",
    "the function and the formula": "the fault is exactgini's; please report it",
    "by a fault": "nothing that you change need help; please report it",
}


def with_advice(obstacle: str) -> str:
    """Return the reason why there is no proof, followed by advice on what to change.

    A reason that contains a semicolon already has its advice, and is returned unchanged.
    """
    if ";" in obstacle:
        return obstacle
    reason = obstacle.rpartition(", since ")[2]
    advice = next((x for start, x in _BY_START.items() if reason.startswith(start)), _PLAIN)
    return f"{obstacle}; {advice}"
