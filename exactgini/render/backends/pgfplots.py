"""This module writes a drawing as pgfplots source for LaTeX."""

from ..drawing import COLOURS, Drawing
from . import tex, tex_lines

_PREAMBLE = "\\usepackage{pgfplots}\n\\pgfplotsset{compat=1.16}\n"
_STYLES = {
    "line": "thick, draw=%s, mark=none",
    "marked": "thick, color=%s, mark=*, mark size=1.2pt",
    "dashed": "dashed, draw=%s, mark=none",
    "area": "draw=none, fill=%s, fill opacity=0.25, area legend",
    "opaque": "draw=none, fill=%s!25!white, area legend",
}


def render(drawing: Drawing, standalone: bool) -> str:
    return tex.standalone(_picture(drawing), _PREAMBLE) if standalone else _picture(drawing)


def _picture(drawing: Drawing) -> str:
    """Return a drawing as a LaTeX ``tikzpicture`` environment."""
    options = [
        r"width=0.8\linewidth",
        r"height=0.8\linewidth" if drawing.square else r"height=0.55\linewidth",
        "axis lines*=left",
        "enlargelimits=0.04",
        "scaled ticks=false",
        "tick label style={/pgf/number format/fixed, /pgf/number format/precision=4}",
        "x tick label style={/pgf/number format/1000 sep={}}",
        f"xlabel={{{tex_lines.line(drawing.x_label)}}}",
        f"ylabel={{{tex_lines.line(drawing.y_label)}}}",
        "legend cell align=left",
        "legend style={draw=none, fill=none}",
        "legend pos=north west"
        if drawing.square
        else "legend style={at={(0,1.02)}, anchor=south west}",
    ]
    if drawing.title:
        options.append(f"title={{{tex_lines.line(drawing.title)}}}")
    if drawing.ticks:
        options += [
            "xtick={" + ",".join(f"{x:g}" for x, _ in drawing.ticks) + "}",
            "xticklabels={" + ",".join(f"{{{tex_lines.line(x)}}}" for _, x in drawing.ticks) + "}",
            "x tick label style={rotate=45, anchor=east}",
        ]
    lines = [
        r"% \usepackage{pgfplots}",
        r"\noindent" + tex_lines.SHRINK_TO_FIT + r"{\begin{tikzpicture}",
    ]
    used = dict.fromkeys(shape.colour for shape in drawing.shapes)
    lines += [rf"\definecolor{{gini{name}}}{{HTML}}{{{COLOURS[name]}}}" for name in used]
    lines.append("\\begin{axis}[\n  " + ",\n  ".join(options) + "]")
    for shape in drawing.shapes:
        style = _STYLES["opaque" if shape.is_opaque else shape.kind] % f"gini{shape.colour}"
        if not shape.label:
            style += ", forget plot"
        points = " ".join(f"({x:.6f},{y:.6f})" for x, y in shape.points)
        lines.append(rf"\addplot[{style}] coordinates {{{points}}};")
        if shape.label:
            lines.append(rf"\addlegendentry{{{tex_lines.line(shape.label)}}}")
    return "\n".join([*lines, r"\end{axis}", r"\end{tikzpicture}}"])
