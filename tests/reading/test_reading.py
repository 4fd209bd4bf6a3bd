import io
import zipfile
from fractions import Fraction as F

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import columns

import exactgini as eg
from exactgini import GroupedData as G
from exactgini import limits
from exactgini.reading.words.numerals import parse

CLEAN = "population,mean\n1200,1500.5\n2500,3400.25\n1300,12000\n"
TABLE = G.from_means([1200, 2500, 1300], ["1500.5", "3400.25", 12000])
FIFTHS = G.from_shares([1] * 5, [5, 10, 15, 25, 45])


def read(content, **options):
    return eg.read_tables(
        io.BytesIO(content.encode() if isinstance(content, str) else content), **options
    )


def one(content, **options):
    (table,) = read(content, **options)
    assert table.error is None
    return table


def refusal(content, **options):
    try:
        return read(content, **options)[0].error
    except eg.InputError as error:
        return str(error)


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        CLEAN.encode("utf-16-be"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", "\r\n\r\n"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", " , "),
        CLEAN.replace(",", "   "),
        "sep=;\n" + CLEAN.replace(",", ";"),
        "Haushalte;Mean Income (€)\n1.200;1.500,5 €\n2.500;3.400,25 €\n1.300;12.000 €\n".encode(
            "cp1252"
        ),
        "COUNT;Average\n1 200;1 500,5\n2\xa0500;3'400,25\n1300;12000\n",
        'Households,Mean income\n"1,200","$1,500.50"\n"2,500","$3,400.25"\n"1,300","$12,000*"\n',
        "组别,人口,平均收入\n低,1200,1500.5\n中,2500,3400.25\n高,1300,12000\n合计,5000,5180\n".encode(
            "gbk"
        ),
        "Table 1. Average income\n\n" + CLEAN + "\nSource: survey, 2020\n* Provisional.\n",
        "population,mean\n(thousands),(dollars)\n" + CLEAN.split("\n", 1)[1],
        "group,n,mean\nAll households,5000,5180\na,1200,1500.5\nb,2500,3400.25\nc,1300,12000\n",
        CLEAN + "5000,5180.2\n",
        "Group,n,Mean\n1,2,3\na,1200,1500.5 b\nb,2500,3400.25 1)\nc,1300,12000\nMedian,,3000\n",
        "Number of,Mean\nhouseholds,income\n" + CLEAN.split("\n", 1)[1],
        "population,mean\n1300,12000\n2500,3400.25\n0,\n1200,1500.5\n",
    ],
    ids=range(21),
)
def test_untidy_files_give_the_clean_table(content):
    assert one(content).data == TABLE


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("q1,q2,q3,q4,q5\n5,10,15,25,45\n", {}),
        ("Q5,Q1,Q2,Q3,Q4\n.45,.05,.1,.15,.25\n", {}),
        ("Lowest fifth,Second,Middle,Fourth,Highest,Top 5%\n5%,10%,15%,25%,45%,20%\n", {}),
        ("quintile,2020\n1,5\n2,10\n3,15\n4,25\n5,45\n", {}),
        ("share\n5\n10\n15\n25\n45\n100\n", {}),
        ("population,income_share\n20%,5%\n20,10\n20,15\n20,25\n20,45\n", {}),
        ("p,L\n0,0\n0.2,0.05\n0.4,0.15\n0.6,0.3\n0.8,0.55\n1,1\n", {}),
        ("p,L\n20,5\n40,15\n60,30\n80,55\n", {}),
        ("Cumulative income share\n5\n15\n30\n55\n100\n", {}),
        ("x\n5\n15\n30\n55\n100\n", {"share": "x", "cumulative": True}),
        ("a,b,c,d,e\n1,2,3,5,9\n", {"total": "A2:E2"}),
        ("доля\n5\n10\n15\n25\n45\n".encode("cp1251"), {"share": "ДОЛЯ"}),
        ("v1,v2,v3,v4,v5,other\n1,2,3,5,9,7\n", {"mean": "v*"}),
        ("Quintile,mean\n1,1\n2,2\n3,3\n4,5\n5,9\nHouseholds asked,5000\n", {}),
        ("Quintile,mean\nQ1,1\nQ2,2\nQ3,3\nQ4,5\nQ5,9\nTop decile,12\nTotal quintiles,4\n", {}),
        ("Share of income\nQuintile,2020\n1,5\n2,15\n3,30\n4,55\n5,100\n", {"cumulative": True}),
        ("mean\n3\n1\n9\n2\n5\n", {"sort": True}),
        ("p,topsh\n0.2,0.95\n0.4,0.85\n0.6,0.7\n0.8,0.45\n", {}),
        ("p,bracketavg,average\n0.2,2,4\n0.4,3,\n0.6,5,\n0.8,9,\n", {}),
    ],
    ids=range(19),
)
def test_layouts(content, options):
    data = one(content, **options).data
    assert (data.p, data.L) == (FIFTHS.p, FIFTHS.L)


@pytest.mark.parametrize(
    "names",
    [
        "Bottom 50%,Middle 40%,Top 10%,Top 1%",
        "p0p50,p50p90,p90p100,p99p100",
        "0-50%,50-90%,90-100%",
        "Less than 50,50–89.9,90–100",
        "Bottom 50%,Top 50-10%,Top decile,Top 0.1%",
    ],
)
def test_sizes_can_come_from_names(names):
    rows = (f"{name},{share}\n" for name, share in zip(names.split(","), (20, 45, 35, 12)))
    text = "group,share\n" + "".join(rows)
    assert one(text).data == G.from_shares([50, 40, 10], [20, 45, 35])


def test_many_tables_keep_their_labels_and_a_bad_one_keeps_its_place():
    tables = read("area,n,mean\nA,1,1\n,1,2\nB,1,\nB,1,2\nC,1,3\nC,1,4\n", by="area")
    assert [(t.labels, t.data and t.data.means) for t in tables] == [
        ({"area": "A"}, (1, 2)),
        ({"area": "B"}, None),
        ({"area": "C"}, (3, 4)),
    ]
    assert "row 4, column C" in tables[1].error
    tables = read(
        "country,year,gini,q1,q2,q3,q4,q5\n"
        + "X,2020,0.4,5,10,15,25,45\n" * 2
        + "Y,2021,0.4,5,10,15,25,95\n"
    )
    assert tables[0].labels == {"country": "X", "year": "2020"}
    assert "sum to 150" in tables[2].error


def test_sizes_are_found_beside_a_range_and_in_a_row():
    assert one(CLEAN, mean="B2:B4").data == TABLE
    assert (
        one(",Q1,Q2,Q3\nPopulation,1200,2500,1300\nMean income,1500.5,3400.25,12000\n").data
        == TABLE
    )


def test_one_mistyped_share_is_not_taken_for_a_mean():
    good, bad = read("year,q1,q2,q3,q4,q5\n2020,5,10,15,25,45\n2021,5,10,15,25,450\n")
    assert good.data == FIFTHS
    assert "sum to 505" in bad.error


def test_a_table_a_column_shares_its_population():
    tables = read("n,y2019,y2020\n3,1,2\n1,4,9\n", mean="y*")
    assert [(t.labels["column"], t.data) for t in tables] == [
        ("y2019", G.from_means([3, 1], [1, 4])),
        ("y2020", G.from_means([3, 1], [2, 9])),
    ]


@pytest.mark.parametrize(
    ("content", "options", "known"),
    [
        ("n,mean,upper_edge\n1,1,\n1,2,2.5\n1,3,\n", {}, {"edges": {2: 2.5}}),
        ("n,mean,Lower edge\n1,1,0.5\n1,2,\n1,3,2.5\n", {}, {"edges": {2: 2.5}, "floor": 0.5}),
        ("n,mean,upper_edge\n1,3,9\n1,2,2.5\n1,1,\n", {}, {"edges": {2: 2.5}, "cap": 9}),
        (
            "x,n,mean\nUnder $1.50,1,1\n$1.50 under $2.50,1,2\n$2.50 or more,1,3\n",
            {},
            {"edges": [1.5, 2.5]},
        ),
        ("bracket,n,mean\n0-1.5,1,1\n1.5 to 2.5,1,2\n2.5+,1,3\n", {}, {"edges": [1.5, 2.5]}),
        ("n,total,edge\n1,1,1.5\n1,2,\n1,3,\n", {}, {"edges": {1: 1.5}}),
        ("share,edge\n1/6,1.5\n1/3,\n1/2,\n", {"overall_mean": 2}, {"edges": {1: 1.5}}),
        ("n,mean,edge\n1,1,1.5\n1,2,\n1,3,\n", {"edge": "none", "floor": None}, {"floor": None}),
    ],
    ids=range(8),
)
def test_edges(content, options, known):
    assert one(content, **options).data == G.from_means([1, 1, 1], [1, 2, 3], **known)


def test_a_median_is_an_edge_on_request():
    text = "mean,median,q1,q2,q3,q4\n10,9,10,20,30,40\n"
    assert not one(text).data.edges
    assert one(text, median="median").data.edges == {2: 9}


@pytest.mark.parametrize(
    ("content", "options", "words"),
    [
        ("n;mean\n1;1,234\n2;2,345\n", {}, ["'1,234'", "row 2", "--decimal"]),
        ("n,mean\n1,1,234\n2,2,345\n", {}, ["row 2 has more cells"]),
        ("n,mean\n1,1\n1,5\n1,3\n", {}, ["group 3", "group 2", "--sort", "row 4"]),
        ("p,L\n0.5,0.7\n1,1\n", {}, ["convex", "group 2"]),
        ("n,mean\n1,-1\n1,5\n", {}, ["group 1", "--floor"]),
        ("n,mean\n#DIV/0!,1\n1,5\n", {}, ["row 2, column A", "not a number"]),
        ("x,n,mean\nlow,1,1\nUpper middle class,,\n", {}, ["group 2", "missing"]),
        ("share\n10\n20\n30\n", {}, ["sum to 60", "missing"]),
        ("p,L\n0.5,0.2\n1,0.9\n", {}, ["ends at 0.9", "missing"]),
        ("population share,mean\n0.2,1\n0.5,2\n", {}, ["sum to 0.7", "missing"]),
        ("n,mean\n10%,1\n0.9,2\n", {}, ["row 3", "percent sign"]),
        ("q1,q2,q4,q5\n1,2,4,5\n", {}, ["from 40% to 60%", "missing"]),
        ("decile1,decile2,decile3\n100,200,300\n", {}, ["from 30% to 100%"]),
        ("Quintile,mean\nLowest,1\nSecond,2\nFourth,4\nHighest,5\n", {}, ["from 40% to 60%"]),
        ("Group,Threshold\nD1,100\nD2,200\n", {}, ["upper edge", "--lower-edge"]),
        ("x,n,mean\nA,1,1\nB,1,2\nD,[c],[c]\n", {}, ["row 4", "not a number"]),
        ("x,mean\n0-10,5\n10-30,20\n", {}, ["not equal", "--population"]),
        ("x,mean\nBottom 40%,1\nTop 10%,9\n", {}, ["from 40% to 90%"]),
        ("x,2020\n10th percentile,100\n50th percentile,50\n", {}, ["bracket 2 (50) is below"]),
        ("share,edge\n25,1\n75,\n", {"edge": "edge"}, ["--overall-mean"]),
        ("n,mean,edge\n1,5,4\n1,9,\n", {}, ["group 1", "above its upper edge"]),
        ("bracket,n,mean\n0-10,1,5\n0-20,2,9\n", {}, ["contain others"]),
        ("mean\n1\n2\n3\n", {"median": 2}, ["inside a group"]),
        ("n,mean,average\n1,1,1\n1,2,3\n", {}, ["'mean' as --mean or 'average' as --mean"]),
        ("a,b\n1,2\n", {}, ["exactgini show", "'a', 'b'"]),
        ("a,b\n1,2\n", {"mean": "c"}, ["no column 'c'"]),
        ("1,2\n3,4\n", {"mean": "A1:B2"}, ["--tables"]),
        ("1,2\n3,4\n", {"mean": "A1:A9"}, ["beyond the last cell"]),
        ('x,n,mean\na,1,1\n"b,1,2\nc,1,3\n', {}, ["row 3", "quotation mark"]),
        ("n,mean\n1,1e999999999\n", {}, ["row 2", "exponent"]),
        ("", {}, ["empty"]),
        ("foyers,mean\n5,1\n9,2\n", {}, ["'foyers'", "--population"]),
        ("a,b\n\n1,2\n", {"mean": "A2:B2"}, ["A2:B2 is empty"]),
        (b"PK\x03\x04broken", {}, ["workbook"]),
        (CLEAN, {"encoding": "klingon"}, ["no text encoding"]),
    ],
    ids=range(35),
)
def test_refusals_name_the_cause_and_the_place(content, options, words):
    message = refusal(content, **options)
    assert all(word in message for word in words), message


def test_the_decimal_option_settles_an_ambiguous_file():
    text = "n;mean\n1;1,234\n2;2,345\n"
    assert one(text, decimal="point").data.means == (1234, 2345)
    assert one(text, decimal="comma").data.means == (F("1.234"), F("2.345"))
    assert "--decimal comma" in one('n,mean\n1,541\n2,"1,463"\n').notes[0]


@pytest.mark.parametrize(
    ("content", "note"),
    [
        ("share\n3.1\n8.2\n13.9\n22.6\n52.3\n", "normalised"),
        ("mean\n1\n2\n", "taken as equal"),
        ("mean\n2\n1\n", "reversed"),
        ("sector,mean\nRural,1\nRural,2\nUrban,3\nUrban,4\n", "give --by"),
        (CLEAN + "5000,5180.2\n", "left out row 5"),
        ("x,mean\nLowest,1\nHighest,2\nTop 5%,3\n", "left out 'Top 5%'"),
    ],
)
def test_nothing_is_repaired_in_silence(content, note):
    assert any(note in text for text in one(content).notes)


@pytest.mark.parametrize("ending", ["xlsx", "ods"])
def test_workbooks(tmp_path, ending):
    path = tmp_path / f"book.{ending}"
    with pd.ExcelWriter(path) as book:
        pd.DataFrame({"About": ["Read me first"]}).to_excel(book, sheet_name="Notes", index=False)
        pd.read_csv(io.StringIO(CLEAN)).to_excel(
            book, sheet_name="Data", index=False, startrow=2, startcol=1
        )
    for options in ({}, {"sheet": "data"}, {"sheet": 2, "population": "B4:B6", "mean": "C4:C6"}):
        assert eg.read_tables(path, **options)[0].data == TABLE
    with pytest.raises(eg.InputError, match=r"no sheet 'x'.*'Notes', 'Data'"):
        eg.read_tables(path, sheet="x")


def test_dataframes():
    assert eg.read_tables(pd.read_csv(io.StringIO(CLEAN)))[0].data == TABLE
    wide = pd.DataFrame([[5, 10, 15, 25, 45]], columns=[f"q{i}" for i in range(1, 6)])
    (table,) = eg.read_tables(wide.set_index(pd.Index([2020], name="year")))
    assert (table.labels, table.data) == ({"year": "2020"}, FIFTHS)


def test_oversized_input_is_refused(tmp_path):
    big = tmp_path / "big.csv"
    with big.open("wb") as file:
        file.truncate(limits.TABLE_BYTES + 1)
    bomb = tmp_path / "bomb.xlsx"
    with (
        zipfile.ZipFile(bomb, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as book,
        book.open("x", "w") as part,
    ):
        for _ in range(limits.UNPACKED_BYTES // 2**20 + 1):
            part.write(bytes(2**20))
    sparse = tmp_path / "sparse.xlsx"
    with pd.ExcelWriter(sparse, engine="openpyxl") as book:
        sheet = book.book.create_sheet()
        sheet["A1"] = sheet["XFD1048576"] = 1
    for path in (big, bomb, sparse):
        with pytest.raises(eg.LimitError, match="limit"):
            eg.read_tables(path)


STYLES = st.sampled_from(
    [(".", ""), (".", ","), (",", "."), (",", " "), (".", "'"), (",", "\u202f")]
)


def printed(value, decimal, thousands, places=2):
    return (
        f"{value // 10**places:,}".replace(",", thousands)
        + f"{decimal}{value % 10**places:0{places}}"
    )


@given(
    st.integers(0, 10**14),
    st.integers(1, 5),
    STYLES,
    st.sampled_from(["{}", "${}", "{} €", "{}%", "−{}", "({})"]),
)
def test_printed_numbers_are_read_back(value, places, style, dress):
    number = parse(dress.format(printed(value, *style, places)), style[0])
    assert number.value == F(value, 10**places) * (-1 if dress[0] in "−(" else 1)
    assert number.exponent == -places


@given(
    columns(),
    STYLES,
    st.sampled_from(";\t,"),
    st.sampled_from(["utf-8", "utf-16"]),
    st.sampled_from(["\n", "\r\n", "\r"]),
)
def test_printed_tables_are_read_back(table, style, delimiter, encoding, end):
    rows = [("Count", "Mean"), *((h, printed(1234 * m, *style)) for h, m in zip(*table))]
    text = "".join(delimiter.join(f'"{x}"' for x in row) + end for row in rows)
    assert one(text.encode(encoding)).data.beta == G.from_means(*table).beta


CELLS = [
    "",
    "0",
    "1",
    "2",
    "0.5",
    "100",
    "-3",
    "1,5",
    "50%",
    "n/a",
    "Total",
    "Top 5%",
    "Q1",
    "Q2",
    "$1-$2",
    "1/0",
    "1e9999",
    '"',
    "é",
    "²",
]
HEADERS = [
    "n",
    "mean",
    "share",
    "total",
    "p",
    "L",
    "edge",
    "lower",
    "bracket",
    "thr",
    "bracketsh",
    "topavg",
    "average",
    "q1",
    "q2",
    "year",
    "decile",
    "",
]


@given(
    st.lists(st.sampled_from(HEADERS), min_size=1, max_size=4),
    st.lists(st.lists(st.sampled_from(CELLS + CELLS[1:6] * 6), min_size=1, max_size=4), max_size=5),
    st.fixed_dictionaries(
        {},
        optional={
            "rounding": st.just(True),
            "sort": st.just(True),
            "floor": st.none(),
            "median": st.just(1),
            "mean": st.sampled_from(["A1:B2", "A2:A3", "*"]),
        },
    ),
)
def test_any_grid_gives_tables_or_a_clear_error(header, rows, options):
    text = "\n".join(";".join(row[: len(header)]) for row in (header, *rows))
    try:
        tables = read(text, **options)
    except eg.InputError:
        return
    for table in tables:
        assert (table.error is None) == bool(table.data or table.outer)
        if table.data:
            eg.bounds(table.data).check()


@given(st.binary(max_size=60))
def test_any_bytes_give_a_clear_error(content):
    assert refusal(content)
