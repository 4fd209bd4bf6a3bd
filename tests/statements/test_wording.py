"""What a verdict says of a user's statement, on a screen and in LaTeX."""

import pytest
import sympy as sp
from statement_examples import TRUE, width
from sympy import Rational as R

import exactgini as eg
from exactgini import quantities as q
from exactgini.render.backends import tex_prose


def shown(x):
    return " ".join(str(x).split())


def test_tables_that_are_excused_show_as_a_hypothesis():
    verdict = eg.verify_statement(lambda t: all([t.upper / t.lower >= 1, t.lower > 0]), groups=[2])
    scope = "proved for 2 groups, except where it divides by zero, which raises an error;"
    assert verdict.strength.startswith(scope)
    assert "if GL ≠ 0, then" in shown(verdict)
    assert "~ (GL t = 0) ->" in eg.to_coq(verdict).rpartition("Theorem")[2]


def test_a_divisor_that_is_never_zero_excuses_nothing():
    for statement, given in [
        (lambda t: t.L[1] / t.p[1] <= 1, None),
        (lambda t: t.upper / t.lower >= 1, lambda t: t.lower > 0),
    ]:
        verdict = eg.verify_statement(statement, groups=[2], given=given)
        assert verdict.strength.startswith("proved for 2 groups; by certificates")


def test_a_split_without_a_value_excuses_its_table():
    def statement(t):
        return width(t) <= q.dual(t.data, [t.p[1] * t.beta[1] / t.beta[1], 1])

    assert "except where it divides by zero" in eg.verify_statement(statement, groups=[2]).strength


def test_different_things_have_different_names():
    def duals(t):
        return q.dual(t.data, [0, 1]) < q.dual(t.data, [t.p[1], 1])

    text = shown(eg.verify_statement(duals, groups=[2]))
    assert "D_a < D_b" in text or "D_b < D_a" in text
    assert "be D at the splits (0, 1)" in text and "be D at the splits (p_1, 1)" in text
    own, other = sp.Symbol("GL"), sp.Symbol("GL", positive=True)
    text = shown(eg.verify_statement(lambda t: t.lower <= 1 + own**2 + other, groups=[2]))
    assert "GL′ be a real number" in text and "GL′′ be a real number" in text


def documented(t):
    r"""For $n \ge 2$ equal groups, $n^2 W \le n$. It costs $5 & $10, not $\input{x}$."""
    return width(t) <= R(1, 5)


def test_a_page_of_pasted_verdicts(compile_tex):
    fifths = {"population": [1] * 5}
    proved = eg.latex(eg.verify_statement(documented, name="50% & more", **fifths))
    for part in (r"\begin{proposition}[{50\% \& more}]", r"\begin{proof}", r"$n^2 W \le n$"):
        assert part in proved
    assert r"\$5 \& \$10" in proved and r"\input" not in proved and "t.data" not in proved
    assert "The gaps" in proved
    refuted = eg.latex(eg.verify_statement(lambda t: width(t) <= R(1, 6), **fifths))
    assert r"\begin{counterexample}" in refuted and "The left side is" in refuted
    with_cases = eg.latex(eg.verify_statement(TRUE["Pietra"], groups=[2]))
    assert "Case 1" in with_cases and "Case 2" in with_cases
    unproved = eg.latex(eg.verify_statement(lambda t: t.upper <= 1.5, groups=[2], seconds=1))
    assert r"\begin{conjecture}" in unproved and r"\begin{proof}" not in unproved
    small = eg.supremum(lambda t: width(t) * R(4, 99), **fifths)
    assert r"\frac{4}{495} \approx 0.008081" in eg.latex(small)
    table = eg.latex({"a_b": small, "50, 40, 10": eg.supremum(width, population=[50, 40, 10])})
    assert r"a\_b" in table and "0.152786" in table and "0.152787" in table
    whole = eg.latex(small, standalone=True)
    parts = [proved, refuted, with_cases, unproved, table, r"\end{document}"]
    assert compile_tex(whole.replace(r"\end{document}", "\n".join(parts))) <= 4


@pytest.mark.parametrize(
    ("text", "is_mathematics"),
    [
        (r"\frac{g_0}{n^{2}} \le \sqrt{x_i^2}", True),
        (r"\sum_{i=1}^n h_i", True),
        (r"x^2^3", False),
        (r"x_1_2", False),
        (r"x^", False),
        (r"^^5cinput", False),
        (r"{x", False),
        (r"x}", False),
        (r"\frac{1}", False),
        (r"\write18{x}", False),
        (r"5%", False),
        (r"a & b", False),
    ],
)
def test_only_plain_mathematics_in_a_docstring_is_set(text, is_mathematics):
    assert (tex_prose.written(f"${text}$", lambda x: "") != "") is is_mathematics
