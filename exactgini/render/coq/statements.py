"""This module writes a proved statement or a supremum as theorems, in one file that plain ``coqc``
accepts.
"""

import warnings
from typing import Any

from ...errors import CertificateError, NotApplicableError
from ...research import coq
from ...statements.checking.checker import Theorem
from ...statements.checking.formula import TRUE, Node, has, implies, nodes
from ...statements.checking.second_tables import Built
from ...statements.printing import claims
from ...statements.printing.names import Names
from ...statements.printing.proofs import let
from ...statements.supremum import Supremum
from . import every_k, named_conditions
from .certificates import Script
from .results import comment
from .terms import CoqTerms, number, wrapped

_OF_TWO_TABLES = ("joining", "known_width", "knowing_nothing", "knowing_more")
_LONG = 200_000
"""A theorem whose proof has more characters than this gets a warning that coqc may be slow.

With 400,000 characters, coqc took 88 s; with 45,000, it took 4 s.
"""
_SLOW = "This proof has long polynomials, so coqc may take minutes."
_OPENING = """\
(** A theorem on the bounds of the Gini coefficient, written by exactgini. To check it, save this
    file under a name such as statement.v and run: coqc statement.v

    Read the theorems at the end, and the definitions that they use, which stand before "The
    proofs". Coq checks all the rest. A table has k + 1 groups, and x / 0 is 0. *)"""


def source(x: Any) -> str:
    """Return one Coq file with the theorems of a verdict or supremum, and the lemmas they need."""
    try:
        x.check()
    except CertificateError as error:
        raise NotApplicableError(f"there is no proof to give to Coq: {error.args[1]}") from None
    if getattr(x, "general", None):
        proved = every_k.theorem("statement", x.general)
        whole = [
            _OPENING,
            coq.whole_source("EveryK"),
            "(** * The result *)",
            comment(x.name),
            proved,
        ]
        return "\n\n".join(whole) + "\n"
    if isinstance(x, Supremum):
        theorems = [each.theorem for each in x.enclosures]
        name, title = "upper_end", f"The supremum is at most {x.upper}."
    else:
        theorems, name, title = list(x.theorems), "statement", x.name
    used = {fact.name for one in theorems for own in one.certificates if own for fact in own.facts}
    library = coq.whole_source("Facts" if used.isdisjoint(_OF_TWO_TABLES) else "TwoTables")
    texts = [theorem(f"{name}_for_{one.shape.groups}", one) for one in theorems]
    opening = _OPENING
    if max(map(len, texts)) > _LONG:
        warnings.warn(_SLOW, stacklevel=3)
        opening += "\n\n" + comment(_SLOW)
    return "\n\n".join([opening, library, "(** * The result *)", comment(title), *texts]) + "\n"


def _sizes(one: Theorem) -> tuple[list[str], list[str]]:
    """Return the Coq hypotheses that fix the sizes, and the steps that name them ``Sizes``."""
    if not one.shape.population:
        return [], []
    shares = [number(x)[0] for x in one.shape.shares]
    if len(set(shares)) == 1 < len(shares):
        return ["equal_sizes t ->"], ["intros Sizes."]
    stated = " /\\ ".join(f"h t {i} = {x}" for i, x in enumerate(shares, 1))
    return [f"{stated} ->"], ["intros Sizes."]


def theorem(name: str, one: Theorem) -> str:
    """Return the Coq text of the theorem for one shape of table, with its proof."""
    symbols = [x for x in nodes([one.formula]) if x.op == "symbol"]
    variables = {x: f"x{i}" for i, x in enumerate(symbols, 1)}
    labels = (x.label for x in nodes([one.formula]) if isinstance(x.label, Built))
    tables = {x: f"t{i}" for i, x in enumerate(dict.fromkeys(labels), 2)}
    named = (x for x in nodes([one.formula]) if x.op == "name")
    shares = [x for x in named if x.label.quantity.endswith("_share")]
    lets = {x: f"{x.label.quantity}_{i}" for i, x in enumerate(shares, 1)}
    names: dict[Any, str] = {**variables, **tables, **lets}
    terms, (premises, start) = CoqTerms(names), _sizes(one)
    if has([one.formula], "slope"):
        premises.append("forall slope, feasible t slope ->")
        start.append("intros slope Feasible.")
    for variable in ["split"] * has([one.formula], "split") + list(variables.values()):
        premises.append(f"forall {variable} : {'nat -> R' if variable == 'split' else 'R'},")
        start.append(f"intros {variable}.")
    for table, own in tables.items():
        columns = f"(listed {terms.listed(table.sizes)}) (listed {terms.listed(table.means)})"
        premises.append(f"let {own} := plain_table {table.k} {columns} in")
        start.append(f"intros {own}.")
    for x, own in lets.items():
        premises.append(f"let {own} := {terms(x.args[0])} in")
        start.append(f"intros {own}.")
    k, plain = one.shape.groups - 1, named_conditions.PlainStatement(one, names)
    lines = [*_in_words(one), *(comment(f"{own} is {x.label}") for x, own in variables.items())]
    lines.append(f"Theorem {name} : forall t, papers t -> k t = {k}%nat ->")
    lines += [wrapped(x, "  ") for x in [" ".join(premises), f"{plain.text}."] if x]
    lines += ["Proof.", f"  refine (by_columns {k} _ _); intros sizes means t P. {' '.join(start)}"]
    for i, (claim, certificate, algebra) in enumerate(one.checked(), 1):
        statement = implies(one.hypothesis, claim)
        lines += [wrapped(f"assert (C{i} : {terms(statement)}).", "  "), "  {"]
        script = Script(statement, certificate, algebra, names)
        lines += [*(wrapped(x, "    ") for x in script.lines()), "  }"]
    ending = [*plain.steps(), _gathered(one)]
    return "\n".join([*lines, *(wrapped(x, "  ") for x in ending), "Qed."])


def _in_words(one: Theorem) -> list[str]:
    """Return a Coq comment with the statement as the verdict shows it, square roots included.

    The comment is in a list, which is empty if the formula is too long to show.
    """
    ((_, formula, definitions, *_),) = claims.wordings([(one.shape, one.formula)], [Names()])
    text = "".join(map(str, [*let(definitions), " The claim: ", formula, "."])).replace("$", "")
    return [wrapped(comment(text.strip()), "")] if formula else []


def _gathered(one: Theorem) -> str:
    """Return the last Coq step of a theorem's proof, which joins the proved claims."""

    def proof(i: int, claim: Node) -> str:
        return f"C{i}" if one.hypothesis is TRUE or claim is TRUE else f"(C{i} H)"

    *rest, found = (proof(i, x) for i, x in enumerate(one.claims, 1))
    for x in reversed(rest):
        found = f"(conj {x} {found})"
    return f"exact {found}." if one.hypothesis is TRUE else f"intros H; exact {found}."
