import io
from fractions import Fraction as F

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import sympy as sp

import exactgini as eg
from exactgini import GroupedData as G

BIG = 2**53 + 1
FLOAT32 = {
    "numpy": lambda x: np.array(x, "float32"),
    "numpy float16": lambda x: np.array(x, "float16"),
    "pandas": lambda x: pd.Series(x, dtype="float32"),
    "pandas index": lambda x: pd.Index(x, dtype="float32"),
    "pandas nullable": lambda x: pd.Series(x, dtype="Float32"),
    "pandas arrow": lambda x: pd.Series(x, dtype="float32[pyarrow]"),
    "pandas category": lambda x: pd.Series(x, dtype="float32").astype("category"),
    "polars": lambda x: pl.Series(x, dtype=pl.Float32),
    "pyarrow": lambda x: pa.array(x, pa.float32()),
    "pyarrow chunks": lambda x: pa.chunked_array([x], pa.float32()),
}
INTEGERS = {
    "pandas": lambda x: pd.Series(x, dtype="Int64"),
    "pandas arrow": lambda x: pd.Series(x, dtype="int64[pyarrow]"),
    "polars": pl.Series,
    "pyarrow": pa.array,
}
FRAMES = {
    "pandas": lambda x: pa.table(x).to_pandas(types_mapper={pa.int64(): pd.Int64Dtype()}.get),
    "polars": lambda x: pl.from_arrow(pa.table(x)),
    "pyarrow": pa.table,
    "pyarrow batch": pa.record_batch,
}


def each(kinds):
    return pytest.mark.parametrize("make", kinds.values(), ids=kinds)


@each(FLOAT32)
def test_a_narrow_float_is_the_decimal_that_it_prints_as(make):
    assert G.from_means([1, 1], make([0.1, 2.3])).means == (F("0.1"), F("2.3"))
    assert G.from_means([1] * 3, [0, 1, 2], edges=make([0.1, None])).edges == {1: F("0.1")}


@each(INTEGERS)
def test_large_integers_beside_a_blank_keep_their_digits(make):
    assert G.from_means([1, 0, 1], make([1, None, BIG])).means == (1, BIG)
    with pytest.raises(eg.InputError, match=r"group 2.*missing"):
        G.from_means([1, 1, 1], make([1, None, BIG]))


@each(FRAMES)
def test_frames_are_read(make):
    sizes = pa.array([0.1, 0, 0.9], pa.float32())
    frame = make({"population": sizes, "mean": pa.array([1, None, BIG])})
    assert eg.read_tables(frame)[0].data == G.from_means([1, 9], [1, BIG])
    with pytest.raises(eg.InputError, match="pick one row or column"):
        G.from_means([1, 1], frame)


@each(FRAMES)
def test_two_columns_are_intervals_or_points(make):
    frame = make({"a": pa.array([0.1, 0.7], pa.float32()), "b": pa.array([1, BIG])})
    expected = eg.outer_bounds([1, 1], [("0.1", 1), ("0.7", BIG)])
    assert eg.outer_bounds([1, 1], frame) == expected
    points = make({"p": pa.array([0.3, 0.6], pa.float32()), "L": pa.array([0.1, 0.3])})
    assert G.from_lorenz(points) == G.from_lorenz([("0.3", "0.1"), ("0.6", "0.3")])


def test_arrays_as_intervals():
    pairs = [("0.9", "1.1"), ("1.9", "2.1")]
    array = np.array(pairs, "float32")
    nested = pl.Series(list(array))
    for given in (array, list(array), nested):
        assert eg.outer_bounds([1, 1], given) == eg.outer_bounds([1, 1], pairs)
    with pytest.raises(eg.InputError, match=r"group 1.*pair"):
        eg.outer_bounds([1, 1], np.ones((2, 3)))


def test_what_is_not_yet_a_table_says_what_to_do():
    with pytest.raises(eg.InputError, match=r"collect\(\)"):
        eg.read_tables(pl.LazyFrame({"mean": [1, 2]}))
    with pytest.raises(eg.InputError, match="from_means"):
        eg.read_tables(pa.array([1, 2]))
    assert eg.read_tables(pl.Series("mean", [1, 2]))[0].data.means == (1, 2)


p, DATA = sp.Symbol("p"), eg.example("mehran-1")
COUNTED = {
    "symbolic": G.symbolic,
    "from_curve": lambda n: G.from_curve(p**2, p, n),
    "decimal": lambda n: eg.decimal("1/3", 10 * n),
    "latex": lambda n: eg.latex(eg.bounds(DATA), digits=n),
    "search": lambda n: eg.find_counterexample("silber", budget=n, groups=n),
    "map": lambda n: eg.quantities.left_map(DATA, n),
    "part": lambda n: eg.quantities.delta_left(DATA, n, eg.bounds(DATA).slopes),
    "figure": lambda n: eg.plot_decomposition(DATA, n),
    "statement": lambda n: eg.verify_statement(lambda t: t.lower < 0, groups=[n], seed=n),
}


@each(COUNTED)
def test_numpy_integers_are_counts(make):
    assert make(np.int64(3)) == make(np.uint8(3)) == make(3)
    with pytest.raises(eg.ExactGiniError):
        make(2.5)


def test_an_open_text_file_is_decoded_once(tmp_path):
    path = tmp_path / "table.csv"
    path.write_text("région,n,mean\nÎle,1,1\nÎle,1,2\n", "cp1252")
    with path.open(encoding="cp1252") as file:
        (table,) = eg.read_tables(file, encoding="cp1252", by="région")
    assert table.labels == {"région": "Île"}
    assert eg.read_tables(io.StringIO("mean\n1\n2\n"), encoding="utf-16")[0].data.means == (1, 2)
    with path.open(encoding="utf-8") as file, pytest.raises(eg.InputError, match="own encoding"):
        eg.read_tables(file)
    with pytest.raises(eg.InputError, match="closed file"):
        eg.read_tables(file)


def test_a_long_sum_of_unlike_fractions(monkeypatch):
    from exactgini.arithmetic import working

    monkeypatch.setattr(working, "_PART", 2)
    divisors = [10**12 + i for i in range(37)]
    expected = sum(F(i, d) for i, d in enumerate(divisors)) / 7
    assert str(working.sum_of_ratios(range(37), divisors, 7)) == str(expected)
