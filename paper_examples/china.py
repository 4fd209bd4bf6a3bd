"""Section 4 of Shi and Zhang, and China as a whole: 2003 to 2008, from the figures as printed."""

from fractions import Fraction
from pathlib import Path

import exactgini as eg

parts, trend = [], {}
for area in ("urban", "rural"):
    tables = eg.examples(f"china-{area}")
    trend[area] = {year: eg.bounds(data) for year, data in tables.items()}
    parts += [rf"\subsection*{{{area.title()} China}}", eg.latex(tables)]
    parts += [eg.latex(trend[area], digits=4)]
    parts += [f"Note: {note}.\n" for data in tables.values() for note in data.notes]
parts.append(eg.latex(eg.plot_trend(trend)))

urban_percent = dict(zip(range(2003, 2009), ["40.53", "41.76", "42.99", "44.34", "45.89", "46.99"]))
nation = {}
for year, percent in urban_percent.items():
    areas = [eg.example("china-urban", year), eg.example("china-rural", year)]
    nation[year] = eg.pooled(areas, [Fraction(percent), 100 - Fraction(percent)])
parts += [r"\subsection*{China as a whole}", eg.latex(nation, digits=4)]
parts.append(
    "The tables are from the China Statistical Yearbook, as Shi and Zhang print them. The urban "
    "shares of the people are the National Bureau of Statistics', as revised after the 2010 "
    "census. In January 2013 the Bureau gave the coefficients 0.479, 0.473, 0.485, 0.487, 0.484 "
    "and 0.491 for these years. Urban and rural incomes are defined differently, and are not "
    "adjusted for prices.\n"
)
parts.append(eg.latex(eg.plot_trend({**trend, "all China": nation})))
Path(__file__).with_suffix(".tex").write_text("\n".join(parts) + "\n", "utf-8")
