"""Exact tables to try a claim on: small, random, extreme, and built to meet a hypothesis."""

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from itertools import accumulate, pairwise
from random import Random

from ...arithmetic import ONE, ZERO, Number, exact, ratio
from ...certificates import checker
from ...certificates.result import Bounds, solution
from ...errors import CertificateError, ExactGiniError
from ...model import formulas
from ...model.grouped_data import GroupedData, working
from ...solvers import linear
from .. import small_tables

MOST_K = 12
SMALL_SIZE = 9
ROUNDS = 8
"""Each kind of table is drawn so many times for each number of groups."""

Columns = tuple[list[int], list[int]]


class OurFault(ExactGiniError):
    """The library is wrong on a table, which says nothing about any claim."""


class Instance:
    """A table, with seeded feasible slopes and splits."""

    def __init__(self, data: GroupedData, seed: object) -> None:
        self.data = data
        self.polygon = polygon = working(data).polygon
        self.random = Random(f"{seed} {data.population} {data.means}")
        self.slopes = self.some_slopes()
        self.symbols: dict[object, Number] = {}
        """Values to try first for a user's own symbols."""
        self.splits: list[Number] = [
            p + h * ratio(self.random.randint(-3, 9), 6) for p, h in zip(polygon.p, polygon.widths)
        ]
        if polygon.floor is None:
            self.splits[0] = ZERO
        if polygon.cap is None:
            self.splits[-1] = ONE

    def some_slopes(self) -> list[Number]:
        edges = self.polygon.edges
        return [
            edges[i][0] if i in edges else low + (high - low) * ratio(self.random.randint(0, 4), 4)
            for i, (low, high) in enumerate(pairwise(self.polygon.means), 1)
        ]

    @cached_property
    def optimum(self) -> Bounds:
        """The linear solver's result, once its certificate has been checked."""
        try:
            result = linear.solve(self.data)
            lower, upper = exact(result.lower), exact(result.upper)
            checker.check(self.polygon, lower, upper, *solution(result).proof)
        except CertificateError as error:
            raise OurFault(f"its solver's answer fails its checker ({error})") from None
        return result

    @property
    def best_slopes(self) -> list[Number]:
        return solution(self.optimum).proof[0]

    @property
    def best_delta(self) -> Number:
        return solution(self.optimum).delta

    def delta(self, slopes: list[Number]) -> Number:
        return formulas.delta(self.polygon, slopes)


def _ordinary(random: Random, n: int) -> Columns:
    """A small range of means makes ties and groups without income common."""
    top = random.choice([3, 30, 1000])
    means = sorted([top, *(random.randint(0, top) for _ in range(n - 1))])
    return [random.randint(1, 20) for _ in range(n)], means


def _equal(random: Random, n: int) -> Columns:
    return [1] * n, list(accumulate(random.randint(1, 50) for _ in range(n)))


def _extreme(random: Random, n: int) -> Columns:
    """Sizes and gaps of very different orders, with one tiny group, often the richest."""
    sizes = [10 ** random.choice([0, 6, 6, 12]) * random.randint(1, 9) for _ in range(n)]
    sizes[random.choice([-1, random.randrange(n)])] = 1
    gaps = [random.choice([0, 1, 10**3, 10**9]) for _ in range(n - 1)]
    return sizes, list(accumulate([*gaps, 10 ** random.choice([0, 9, 24])]))


def _meeting_the_condition(random: Random, n: int) -> Columns:
    """Start from rising slopes, and from corners that mirror each other in the points."""
    reaches = [*(random.randint(1, 9) for _ in range(n)), 0]
    slopes = [0, *accumulate(random.randint(1, 9) for _ in range(n))]
    sizes = [x + y for x, y in pairwise(reaches)]
    incomes = [x * u + y * v for (x, y), (u, v) in zip(pairwise(reaches), pairwise(slopes))]
    incomes[-1] += sizes[-1] * random.randint(1, 9)
    unit = 720_720 * 17  # a multiple of every size
    return sizes, [income * unit // size for income, size in zip(incomes, sizes)]


def _with_a_tie_in_B(random: Random, n: int) -> Columns:
    """z_i = z_(i+1) and w_i = w_(i+1), from equal incomes in pairs below i and sizes above it."""
    sizes, means = _ordinary(random, n)
    if n > 2:
        i = n - 2 * random.randint(1, (n - 1) // 2)
        means = [0] * (i % 2) + list(accumulate(random.randint(1, 9) for _ in range(n - i % 2)))
        for j in range(i % 2, i, 2):
            sizes[j], sizes[j + 1] = means[j + 1], means[j]
        sizes[i + 1 :: 2] = sizes[i::2]
    return sizes, means


_KINDS: tuple[Callable[[Random, int], Columns], ...] = (
    _ordinary,
    _equal,
    _extreme,
    _meeting_the_condition,
    _with_a_tie_in_B,
)


def papers_cases(
    seed: object, counts: Iterable[int], size: int = SMALL_SIZE, rounds: int = ROUNDS
) -> Iterator[Instance]:
    """For each number of groups: every table up to ``size``, smallest first, then each kind."""
    for n in counts:
        random = Random(f"{seed} {n}")
        small = small_tables.in_order(ties=True, size=size, groups=n)
        for table in (*small, *(kind(random, n) for _ in range(rounds) for kind in _KINDS)):
            yield Instance(GroupedData.from_means(*table), seed)


def known_cases(seed: object, counts: Iterable[int]) -> Iterator[Instance]:
    """Tables with each combination of floor and cap, with edges and with empty brackets."""
    for n in counts:
        random = Random(f"{seed} {n} known")
        for turn in range(4 * ROUNDS):
            sizes, means = random.choice([_ordinary, _equal, _extreme])(random, n)
            floor = None if turn % 2 else means[0] - random.choice([0, 1, 7])
            has_cap = turn % 4 > 1 or (n == 1 and floor is None)
            cap = means[-1] + random.choice([0, 1, 50]) if has_cap else None
            edges = {
                i: sorted(random.randint(low, high) for _ in range(2))
                for i, (low, high) in enumerate(pairwise(means), 1)
                if random.random() < turn // 4 % 3 / 3
            }
            edges |= {i: [pair[0]] * 2 for i, pair in edges.items() if random.random() < 0.5}
            yield Instance(
                GroupedData.from_means(sizes, means, edges=edges, floor=floor, cap=cap), seed
            )
