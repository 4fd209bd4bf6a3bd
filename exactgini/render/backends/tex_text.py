"""This module writes text and the library's Unicode mathematics as LaTeX that pdflatex accepts."""

import re
import unicodedata

_NAMES = (
    "αalpha βbeta γgamma δdelta εvarepsilon θtheta λlambda μmu πpi σsigma ΔDelta ≤le ≥ge ≠ne "
    "≈approx ∞infty →to ∂partial ·cdot ×times ±pm √surd ↦mapsto"
)
_SYMBOLS = {
    **{name[0]: rf"\{name[1:]} " for name in _NAMES.split()},
    "Σ": r"\sum ",
    "−": "-",
    "…": r"\dots ",
    "²": "^2",
    "³": "^3",
    "′": "'",
}
_ESCAPES = {
    **{c: "\\" + c for c in "&%_#${}"},
    **{c: "{" + c + "}" for c in "[]*"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "`": r"\textasciigrave{}",
    '"': r"\textquotedbl{}",
    "\xa0": "~",
}
_TYPESET = re.compile(r"[ -~¡-ſ–—‘’“”…€]")
_NOT_IN_T1 = "ĦħĸĿŀŉŦŧſ"


def math(text: str) -> str:
    """Convert the library's notation, such as ``β*_(i−1)``, into LaTeX in the paper's style."""
    text = text.replace("GU~", r"\widetilde{GU}").replace("   ", r"\qquad ")
    text = text.replace("_max", r"_{max}")
    text = re.sub(r"√(\w(?:_\w|_\([^()]*\))?)", r"\\sqrt{\1}", text)
    text = re.sub(r"\^\(([^()]*)\)", r"^{(\1)}", text)
    text = re.sub(r"_\(([^()]*)\)|_(\d\d+)", lambda m: "_{" + (m[1] or m[2]) + "}", text)
    text = re.sub(r"\*(_\{[^}]*\}|_\w)?", lambda m: (m[1] or "") + "^*", text)
    text = re.sub(r"\b(max|min|det)(?![a-z])", r"\\\1", text)
    text = "".join(_SYMBOLS.get(c, c) for c in text)
    return re.sub(r" +(?=[ _^]|$)", "", text)


def _character(c: str) -> str:
    """Return one character as LaTeX, or its code point if pdflatex cannot set the character."""
    if c in _ESCAPES:
        return _ESCAPES[c]
    if _TYPESET.match(c) and c not in _NOT_IN_T1:
        return c
    if c in _SYMBOLS:
        return f"${_SYMBOLS[c].strip()}$"
    if c.isspace():
        return " "
    code = f"{{[U+{ord(c):04X}]}}"
    # pdflatex has no glyph for it, and would stop; XeLaTeX and LuaLaTeX may have one.
    return rf"\ifdefined\Umathchar {c}\else{code}\fi{{}}" if c.isprintable() else code


def width(text: str) -> int:
    """Return a generous estimate of the printed width of a text, in digits."""
    return sum(
        9 if ord(c) > 0x17F and c not in _SYMBOLS else 2 if c in "MWmw@%&#—" else 1 for c in text
    )


def escape(text: str, longest_word: int = 30) -> str:
    """Escape text so that LaTeX prints it as it is. A long word may break between any letters."""
    words = []
    for word in unicodedata.normalize("NFC", text).split(" "):
        joint = r"\allowbreak{}" if width(word) > longest_word else ""
        words.append(re.sub(r"([-,'])(?=\1)", r"\1{}", joint.join(map(_character, word))))
    return " ".join(words)


def markup(text: str, longest_word: int = 30) -> str:
    """Convert the library's own text, in which ``$…$`` is mathematics, into LaTeX."""
    parts = text.split("$")
    return "".join(
        f"${math(x)}$" if i % 2 else escape(x, longest_word) for i, x in enumerate(parts)
    )
