"""The results that Shi and Zhang print in Section 5 and in Tables 3 and 4."""

from typing import NamedTuple

YEARS = (2008, 2007, 2006, 2005, 2004, 2003)
ROWS = ("lower", "optimal upper", "fine upper", "width", "fine less optimal")

BOUNDS = {
    "china-urban": (
        "0.3293 0.3234 0.3264 0.3296 0.3236 0.3154",
        "0.3488 0.3427 0.3460 0.3494 0.3431 0.3341",
        "0.3605 0.3547 0.3580 0.3612 0.3543 0.3448",
        "0.0195 0.0193 0.0196 0.0198 0.0195 0.0187",
        "0.0117 0.0120 0.0120 0.0118 0.0112 0.0107",
    ),
    "china-rural": (
        "0.3536 0.3496 0.3494 0.3507 0.3446 0.3551",
        "0.3989 0.3949 0.3951 0.3971 0.3906 0.4031",
        "0.4059 0.4019 0.4027 0.4043 0.3985 0.4108",
        "0.0453 0.0453 0.0457 0.0464 0.0460 0.0480",
        "0.0070 0.0070 0.0076 0.0072 0.0079 0.0077",
    ),
}


def bounds(name: str, year: int) -> list[str]:
    """One column of Table 3 or 4, in the order of ``ROWS``."""
    return [row.split()[YEARS.index(year)] for row in BOUNDS[name]]


class Example(NamedTuple):
    title: str
    name: str
    rule: str
    freed: int
    """The i whose L(p_i) becomes the symbol t in the one-parameter version."""
    values: dict[str, str]


EXAMPLES = (
    Example(
        "Example 5.1",
        "mehran-1",
        "mehran",
        3,
        {
            "beta": "1/3 5/9 8/9 14/3",
            "rule slopes": "5/9 5/9 2",
            "rule delta": "0.0617",
            "slopes": "5/9 5/9 14/9",
            "delta": "0.0631",
        },
    ),
    Example(
        "Example 5.2",
        "mehran-2",
        "mehran-equal",
        1,
        {
            "beta": "1/3 1 1 5/3",
            "rule slopes": "1/3 1 1",
            "rule delta": "0.0417",
            "z": "0 1/2 1/2 1",
            "w": "0 1/6 1/2 2/3",
            "B": "1/3 ∞ 1/3",
            "branches": "0.0417 0.0556 0.0556 0.0139",
            "branch slopes": "1/3 1 1 1 1 1 1 1 1 1 1 5/3",
            "delta": "0.0556",
        },
    ),
    Example(
        "Example 5.3",
        "silber",
        "silber",
        1,
        {
            "beta": "1/5 1 5",
            "rule slopes": "15/19 19/15",
            "rule delta": "0.0763",
            "slopes": "1/5 5",
            "delta": "0.3267",
        },
    ),
)
