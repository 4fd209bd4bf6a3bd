import io
import pickle

import pytest
import sympy as sp

import exactgini as eg
from exactgini import GroupedData as G

t = sp.Symbol("t")
FILE = "year,n,mean\n1,10,1.0\n1,30,2.5\n"
MAKERS = {
    "table": lambda: eg.example("mehran-1"),
    "indexed": lambda: eg.example("mehran-1").beta,
    "result": lambda: eg.bounds(eg.example("mehran-1")),
    "closed form": lambda: eg.bounds(G.from_lorenz([("1/2", t)])),
    "outer bounds": lambda: eg.outer_bounds([1, 1], [(1, 2), 3], edges={1: ("2", "5/2")}),
    "read table": lambda: eg.read_tables(io.StringIO(FILE), rounding=True)[0],
    "record": lambda: eg.from_json(eg.to_json({"a": eg.bounds(eg.example("silber"))}))[0],
    "step": lambda: eg.bounds(eg.example("mehran-1"), "recursive").trace,
    "branch": lambda: eg.bounds(eg.example("mehran-1"), "recursive").trace.branches[1],
    "extremal": lambda: eg.bounds(eg.example("silber")).extremal,
    "outcome": lambda: eg.apply_rule("silber", eg.example("silber")),
    "explanation": lambda: eg.explain(eg.example("silber")),
}


@pytest.mark.parametrize("name", MAKERS)
def test_equal_things_are_equal_hash_alike_and_cannot_be_changed(name):
    first, second = MAKERS[name](), MAKERS[name]()
    assert first is not second
    assert len({first, second}) == 1
    assert all(first != make() for other, make in MAKERS.items() if other != name)
    for attribute in (x for x in dir(first) if not x.startswith("_")):
        with pytest.raises(AttributeError):
            setattr(first, attribute, 3)
        with pytest.raises(AttributeError):
            delattr(first, attribute)


def test_a_result_is_its_table_and_its_bounds():
    data = eg.example("mehran-1")
    result = eg.bounds(data)
    assert result == eg.bounds(data, "recursive") == eg.from_json(eg.to_json(result))[0].bounds
    assert result == pickle.loads(pickle.dumps(result))
    assert eg.bounds(G.from_means([1], [1])) != eg.bounds(G.from_means([1], [2]))
    family = G.from_lorenz([("1/2", t)])
    assert eg.bounds(family) != eg.bounds(family, within={t: (0, "1/4")})
    assert eg.outer_bounds([1, 1], [(1, 2), 3]) != eg.outer_bounds([1, 1], [(1, 2), 4])


def test_outer_bounds_equal_their_saved_copy(cli):
    saved = cli("bounds", "-", "--rounding", "-f", "json", stdin=FILE).out
    assert len({eg.from_json(saved)[0].outer, MAKERS["read table"]().outer}) == 1
