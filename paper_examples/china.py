"""Section 4 of Shi and Zhang: urban and rural China, 2003 to 2008, from the figures as printed."""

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
Path(__file__).with_suffix(".tex").write_text("\n".join(parts) + "\n", "utf-8")
