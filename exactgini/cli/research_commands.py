"""verify, reproduce and counterexample."""

from typing import Annotated, Literal

import typer

from ..errors import InputError
from ..render import page
from ..render.document import Paragraph, Style
from ..research.rules import RULES
from . import output as out

Format = Annotated[Literal["table", "json", "latex"] | None, out.FORMAT]


def _write(x: object, chosen: str, style: Style, standalone: bool, output: out.Output) -> None:
    if chosen == "json":
        from ..render import reports

        out.write(reports.to_json(x), output)
    else:
        out.write_page(page(x, style), chosen, standalone, output)


def verify(
    name: Annotated[
        list[str] | None,
        typer.Argument(metavar="[NAME]", help="One claim, such as lemma-2, shown in full."),
    ] = None,
    seed: Annotated[int, typer.Option(help="Fixes the random tables.")] = 0,
    coq: Annotated[
        bool, typer.Option("--coq", help="Compile the formal proofs too; needs Coq.")
    ] = False,
    summary: Annotated[
        bool, typer.Option("--summary", help="One line for each claim, without the proofs.")
    ] = False,
    kind: Format = None,
    standalone: out.Standalone = False,
    output: out.Output = None,
) -> None:
    """Check the paper's theorems and lemmas by machine, and say how firmly each holds.

    \b
    exactgini verify
    exactgini verify --coq --summary
    exactgini verify theorem-3
    exactgini verify --standalone --output proofs.tex
    """
    from ..render.pages import theorems as pages
    from ..research import theorems
    from ..research.theorems.verdicts import Verdicts

    chosen = out.choose_format(kind, ("json", "latex"), output, standalone)
    if name:
        try:
            verdicts = Verdicts([theorems.verify(" ".join(name), seed=seed, coq=coq)])
        except InputError as error:
            raise typer.BadParameter(str(error)) from None
    else:
        verdicts = theorems.verify(seed=seed, coq=coq, progress=out.progress("Verifying"))
    if summary and chosen != "json":
        out.write_page(pages.summary(verdicts), chosen, standalone, output)
    else:
        _write(verdicts[0] if name else verdicts, chosen, Style(), standalone, output)
    if not all(verdict.holds for verdict in verdicts):
        raise typer.Exit(1)


def reproduce(
    kind: Format = None,
    exact: out.Exact = False,
    digits: out.Digits = 6,
    standalone: out.Standalone = False,
    output: out.Output = None,
) -> None:
    """Recompute the paper's Section 5 and Tables 3 and 4, and set printed beside exact.

    \b
    exactgini reproduce
    exactgini reproduce --standalone --output audit.tex
    """
    from ..research.paper import audit

    chosen = out.choose_format(kind, ("json", "latex"), output, standalone)
    _write(audit.reproduce(), chosen, Style(digits, exact), standalone, output)


def counterexample(
    rule: Annotated[str, typer.Argument(metavar="RULE", help=f"One of {', '.join(RULES)}.")],
    worst: Annotated[
        bool, typer.Option("--worst", help="The largest shortfall, not the first.")
    ] = False,
    budget: Annotated[int, typer.Option(min=1, help="How many small tables to try.")] = 20_000,
    groups: Annotated[
        int | None, typer.Option(min=2, help="Only tables of this many groups.")
    ] = None,
    kind: Format = None,
    exact: out.Exact = False,
    digits: out.Digits = 6,
    standalone: out.Standalone = False,
    output: out.Output = None,
) -> None:
    """Search for a table of whole numbers on which a published rule gives no valid bound.

    \b
    exactgini counterexample silber
    exactgini counterexample mehran --worst --budget 5000
    """
    from ..research.counterexamples import find_counterexample

    if rule not in RULES:
        raise typer.BadParameter(f"RULE must be one of {', '.join(RULES)}")
    chosen = out.choose_format(kind, ("json", "latex"), output, standalone)
    progress = out.progress("Searching", budget)
    found = find_counterexample(rule, worst=worst, budget=budget, groups=groups, progress=progress)
    if found is None and chosen != "json":
        text = f"The rule is right on each of the first {budget:,} tables that it applies to."
        out.write_page([Paragraph(text)], chosen, standalone, output)
    else:
        _write(found, chosen, Style(digits, exact), standalone, output)
