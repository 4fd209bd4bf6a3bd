import random
import re
from itertools import accumulate

import pytest
import sympy as sp
from support import ROOT

import exactgini as eg
from exactgini import GroupedData as G
from exactgini import quantities as q
from exactgini.render.backends import tex

p, t = sp.symbols("p t")
LABELS = [r"R&D 50% a_b #1 $x$ \input{x} ~^", "Côte Łódź ß 中国 ε", "[a]", '(b) <|>"`--', "W" * 150]
URBAN = eg.examples("china-urban")
RESULT = eg.bounds(URBAN[2008])
COUNTS = eg.BracketData([4, 0, 4, 2], [10, 10, 20], cap=50, median=12, means={1: 3})


def long_result(groups):
    rng = random.Random(0)
    means = list(accumulate(rng.randint(1, 10**12) for _ in range(groups)))
    return eg.bounds(G.from_means([rng.randint(500, 1500) for _ in means], means))


OBJECTS = {
    "table": lambda: URBAN[2008],
    "tables": lambda: URBAN,
    "result": lambda: RESULT,
    "results": lambda: {year: eg.bounds(data) for year, data in URBAN.items()},
    "long certificate": lambda: long_result(60),
    "long fraction": lambda: long_result(1500),
    "labels": lambda: dict.fromkeys(LABELS, RESULT),
    "many labels": lambda: {f"{x} {i}": RESULT for x in LABELS for i in range(3)},
    "series": lambda: q.vertices(RESULT.data, RESULT.slopes),
    "infinity": lambda: q.B(eg.example("mehran-2")),
    "map": lambda: q.right_map(G.symbolic(3), 2),
    "trace": lambda: eg.bounds(URBAN[2003], "recursive").trace,
    "extremal": lambda: RESULT.extremal,
    "finite": lambda: RESULT.finite_population("1e-9"),
    "outer": lambda: eg.outer_bounds([1, 1], [(1, 2), 3]),
    "counts": lambda: eg.explain(COUNTS),
    "tables of counts": lambda: dict.fromkeys(LABELS[:2], COUNTS),
    "open counts": lambda: eg.explain(eg.BracketData([5, 3, 2], [10, 20])),
    "counts figure": lambda: eg.plot_lorenz(COUNTS),
    "measure": lambda: eg.measures.top_share(URBAN[2008], "1%"),
    "symbolic measure": lambda: eg.measures.quantile(G.symbolic(3), "1/2"),
    "band": lambda: eg.plot_lorenz(RESULT, band=True),
    "irrational": lambda: eg.explain(G.from_curve(p + (1 - p) * sp.log(1 - p), p, 5)),
    "square roots": lambda: eg.bounds(G.from_curve(1 - sp.sqrt(1 - p), p, 10)),
    "generic 2": lambda: eg.explain(G.symbolic(2)),
    "generic 4": lambda: eg.bounds(G.symbolic(4)),
    "five shares": lambda: eg.bounds(G.from_shares([1] * 5, sp.symbols("s1:6"))),
    "family": lambda: eg.bounds(
        G.from_means([2, 1, 3, 1, 2], [1 + i * t + i**3 * t**3 for i in range(5)])
    ),
    "odd symbol": lambda: eg.bounds(G.from_lorenz([("3/4", sp.Symbol("a&b%"))])),
    "symbolic rule": lambda: eg.apply_rule("mehran", G.symbolic(3)),
    "lorenz": lambda: eg.plot_lorenz(RESULT),
    "decomposition": lambda: eg.plot_decomposition(RESULT, 4),
    "trend": lambda: eg.plot_trend({LABELS[0]: dict.fromkeys(LABELS[:4], RESULT)}, LABELS[1]),
}


@pytest.mark.filterwarnings("ignore:no installed font")
@pytest.mark.parametrize("name", OBJECTS)
def test_each_object_compiles_inside_the_margins_and_shows_in_jupyter(name, compile_tex):
    x = OBJECTS[name]()
    assert compile_tex(eg.latex(x, standalone=True)) >= 1
    if hasattr(x, "figure"):
        assert x._repr_png_().startswith(b"\x89PNG")
    elif not isinstance(x, dict):
        assert x._repr_markdown_().count("$") % 2 == 0
        assert str(x)


@pytest.mark.parametrize(
    "command",
    [
        "bounds --example china-rural --rounding",
        "bounds --example china-urban --exact --rounding",
        "bounds --example china-urban --digits 200",
        "explain --example china-urban --select year=2008",
        "explain --example china-rural --select year=2007 --exact",
        "verify lemma-5",
        "reproduce",
        "reproduce --exact",
        "counterexample mehran",
    ],
)
def test_each_command_compiles(cli, compile_tex, command):
    run = cli(*command.split(), "--format", "latex", "--standalone")
    assert run.status == 0
    assert compile_tex(run.out) >= 1


def test_a_long_table_breaks_across_pages(cli, compile_tex):
    text = "name,q1,q2\n" + "".join(f"row {i},{i or 'x'},900\n" for i in range(200))
    assert compile_tex(cli("bounds", "-", "--mean", "q*", "--standalone", stdin=text).out) > 2


def test_fragments_compile_with_the_packages_that_they_name(compile_tex):
    formulas = [long_result(300).upper, eg.bounds(G.symbolic(3)).upper, q.fine_upper(G.symbolic(6))]
    parts = [rf"\[ {eg.latex(x)} \]" for x in formulas]
    parts += [path.read_text("utf-8") for path in sorted(ROOT.glob("paper_examples/*.tex"))]
    packages = set(re.findall(r"^% (\\usepackage.*)", "\n".join(parts), re.M))
    assert compile_tex(tex.standalone("\n\n".join(parts), "\n".join(sorted(packages)))) > 4


def test_the_papers_notation():
    text = eg.latex(eg.explain(eg.example("mehran-2")))
    assert all(
        x in text
        for x in (
            r"\beta_i^*",
            r"\widetilde{GU}",
            r"\Delta^{(2)}",
            r"\infty",
            "pmatrix",
            r"\toprule",
        )
    )
    assert eg.latex(eg.bounds(G.from_lorenz([("3/4", t)])).upper).startswith(r"\begin{cases}")


def test_labels_are_escaped():
    text = eg.latex({"a&b%c_d#e$f\\g{h~i^j": RESULT})
    assert r"a\&b\%c\_d\#e\$f\textbackslash{}g\{h\textasciitilde{}i\textasciicircum{}j" in text
    record = eg.from_json(eg.to_json({"<b>$x$|": RESULT}))[0]
    assert not set("<>") & set(re.sub("</?span>", "", record._repr_markdown_()))
    figure = eg.plot_trend({r"$\bad{$": RESULT}).figure()
    figure.draw_without_rendering()
    assert figure.axes[0].get_xticklabels()[0].get_text() == r"\$\bad{\$"


def area(points):
    return abs(sum(a[0] * b[1] - a[1] * b[0] for a, b in zip(points, [*points[1:], points[0]]))) / 2


def test_the_shaded_areas_are_half_of_delta():
    result = eg.bounds(eg.example("mehran-1"), "recursive")
    figures = [(eg.plot_lorenz(result), result.delta)]
    figures += [(eg.plot_decomposition(result, b.j), b.value) for b in result.trace.branches]
    for figure, delta in figures:
        shaded = sum(area(shape.points) for shape in figure.shapes if shape.kind == "area")
        assert 2 * shaded == pytest.approx(float(delta), abs=1e-7)


def test_four_generic_groups_fit_one_page(compile_tex):
    assert compile_tex(eg.latex(eg.bounds(G.symbolic(4)), standalone=True)) == 1


def test_one_band_of_a_trend_does_not_hide_another():
    series = {name: {1: RESULT, 2: RESULT} for name in ("a", "b")}
    assert eg.latex(eg.plot_trend(series)).count("fill opacity=0.25") == 2
    assert "fill=giniaccent!25!white" in eg.latex(eg.plot_lorenz(RESULT, band=True))


def test_a_branch_is_the_equation_of_lemmas_4_and_5():
    text = " ".join(str(eg.explain(eg.example("mehran-1"))).split())
    assert "(Δ^(2))* = 1/(250/3) + (1/4)/(225/46) = 3/250 + 23/450 = 71/1125." in text
    assert "Δ* = max(4/75, 71/1125, 19/360, 183/4625) = 71/1125." in text
    assert "the Lorenz points (3/4, 9/46), (1, 1)" in text
    for groups in ("1 to 2", "3 to 4", "1 to 3", "2 to 4"):
        assert text.count(f"Algorithm 1 on groups {groups} ") == 1
