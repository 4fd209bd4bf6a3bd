"""Every size limit. docs/reference/limits.md lists them for users."""

from .errors import LimitError

DIGITS = 1_000
EXPONENT = 1_000
GROUPS = 2_000_000
DISPLAY_DIGITS = 100_000

RECURSIVE_GROUPS = 150
EXPLAINED_GROUPS = 40
IRRATIONAL_GROUPS = 100
CERTIFIED_CONSTANTS = 40
RECURSIVE_IRRATIONAL_GROUPS = 12
SYMBOLIC_GROUPS = 100
GENERIC_GROUPS = 6
SIZED_GROUPS = 12
CASES = 2_000
FAILURE_GROUPS = 4
ONE_PARAMETER_GROUPS = 40
SEARCHED_GROUPS = 20
STATEMENT_GROUPS = 5
SIZED_STATEMENT_GROUPS = 100
ROUNDED_GROUPS = 1_000
SAMPLE_SIZE = 100_000_000
COQ_GROUPS = 100
PLOTTED_GROUPS = 2_000
LISTED_PEOPLE = 10_000_000
SIGN_BITS = 65_536

TABLE_BYTES = 100 * 2**20
UNPACKED_BYTES = 256 * 2**20
WORKBOOK_MEMORY = 2**30
WORKBOOK_SECONDS = 120
CELLS = 10_000_000
JSON_BYTES = 2**30
JSON_DIGITS = 100_000_000


def require(size: int, limit: int, what: str, advice: str = "") -> None:
    """Refuse ``size`` of ``what`` if it is above ``limit``."""
    if size > limit:
        raise LimitError(f"{what}: {size:,} is above the limit of {limit:,}. {advice}".strip())
