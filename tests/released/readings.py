"""What a release makes of each publisher's file and each reader case, as a count and a digest.

PYTHONPATH=RELEASE python tests/released/readings.py DATA > tests/released/readings-COMMIT.json
"""

import hashlib
import io
import json
import shlex
import sys
from contextlib import redirect_stderr, redirect_stdout, suppress
from pathlib import Path
from unittest.mock import patch

from exactgini.cli import main

CASES = json.loads((Path(__file__).parents[1] / "reading" / "cases.json").read_text("utf-8"))
WITH_OPTIONS = [
    "acs_states_2006_2018.csv --mean B19081_*E",
    "australia_abs.xlsx --sheet 2 --mean C8:I12",
    "eurostat_ilc_di01.tsv --select quantile=D* --select indic_il=SHARE --select currency=EUR",
    "fed_dfa_levels.csv --total 'Net worth'",
    "fed_dfa_shares.csv --share 'Net worth'",
    "india_rural_1983.csv --population W --mean X",
    "japan_brackets.xls --population Q15:AH15 --mean Q271:AH271",
    "lis_cumulative_deciles.csv --share d* --cumulative",
    "moldova_quintiles.xls --share B7:H11 --group none",
    "philippines_psa.xls --sheet T2_6-7 --share B41:E50",
    "taiwan_fifths.xls --mean F12:R27",
    "thailand_nesdc.xlsx --sheet 8.2 --share B5:T9",
    "uk_ons.xlsx --sheet 'Table 5a' --share C5:G9",
    "us_irs_soi_22in11si.xls --floor none --population B11:B29 --mean F11:F29 --edge A12:A29",
    "ventiles_2011.csv --mean ventile_income --population pop",
    "wid_us.tsv --floor none",
    "wid_us.tsv --population width --floor none",
]


def digest(arguments, text=""):
    """None if no table is solved."""
    out, given = io.TextIOWrapper(io.BytesIO()), io.TextIOWrapper(io.BytesIO(text.encode()))
    with (
        patch("sys.stdin", given),
        redirect_stdout(out),
        redirect_stderr(io.StringIO()),
        suppress(SystemExit),
    ):
        main(["bounds", *arguments, "--format", "json"])
    out.seek(0)
    results = json.loads(out.read() or "{}").get("results", [])
    bounds = [(x["lower"], x["upper"]) for x in results if "lower" in x]
    return digest_of(bounds) if bounds else None


def digest_of(bounds):
    text = repr(sorted(map(tuple, bounds)))
    return f"{len(bounds)} {hashlib.sha256(text.encode()).hexdigest()[:12]}"


def of_file(folder, command):
    file, *options = shlex.split(command)
    return digest([str(folder / file), *options])


def of_case(case):
    return digest(["-", *case["options"]], case["text"])


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    files = sorted(x.name for x in folder.iterdir() if x.suffix not in (".md", ".zip"))
    found = {
        "files": {x: of_file(folder, x) for x in [*files, *WITH_OPTIONS]},
        "cases": {x["name"]: of_case(x) for x in CASES},
    }
    print(json.dumps(found, indent=1, ensure_ascii=False))
