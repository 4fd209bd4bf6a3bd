"""This module holds the sentences that define the symbols of a printed proposition."""

from collections.abc import Iterable

_SETTING = (
    "As in Shi and Zhang, a table ranks its groups by income, no income is below 0, and neither a "
    "greatest income nor the incomes between the groups are known."
)
_MEANINGS = {
    "n": "It has $n$ groups.",
    "h": "Group $i$ has the share $h_i$ of the people.",
    "max_h": "The greatest of these shares is $h_max$.",
    "β": "The mean income of group $i$ is $β_i$ times the overall mean.",
    "p": "We write $p_0 = 0$ and $p_i = h_1 + … + h_i$.",
    "L": "The Lorenz curve has the heights $L_i = h_1 β_1 + … + h_i β_i$.",
    "G": "The optimal bounds on the Gini coefficient are $GL$ and $GU$.",
    "Δ*": "Their distance is $Δ* = GU − GL$.",
    "g": "The gaps $g_0 = β_1$ and $g_i = β_(i+1) − β_i$ are not negative.",
    "sums": "A sum over the gaps starts at $g_0$ unless that stands apart. The equations below "
    "follow by expanding, with $Σ h_i = 1$ and $Σ g_i (1 − p_i) = 1$.",
    "GL in gaps": "Also $GL = Σ g_i p_i (1 − p_i)$.",
    "β*": "The slopes $β*_i$ are any numbers with $β_i ≤ β*_i ≤ β_(i+1)$, and $β*_0 = 0$.",
    "a": "They leave $a_i = β_i − β*_(i−1)$ below a mean, and $b_i = β*_i − β_i$ above it.",
    "s": "The splits $s_i$ are any real numbers.",
    "z": "We put $z_n = 1$ and $z_i = 2 p_i − z_(i+1)$.",
    "w": "We put $w_1 = 0$ and $w_(i+1) = 2 L_i − w_i$.",
    "B": "The slopes of Theorem 3 are $B_i = (w_(i+1) − w_i)/(z_(i+1) − z_i)$, where $0/0$ is "
    "read as $(β_i + β_(i+1))/2$.",
    "Δ_i": "At given slopes, $Δ$ is the sum of $Δ_i = h_i² (β*_i − β_i)(β_i − β*_(i−1))/(β*_i − "
    "β*_(i−1))$, which is 0 on a tie, and of $Δ_n = h_n² (β_n − β*_(n−1))$.",
    "D": "At any splits $s_1, …, s_n$ with $s_n = 1$, let "
    "$D = g_0 s_1² + Σ g_i max((p_i − s_i)², (s_(i+1) − p_i)²)$.",
    "D(z)": "Their Theorem 2 bounds $GU − GL$ by $D(z) = g_0 z_1² + Σ g_i (p_i − z_i)²$.",
    "GU~": "The fine bound is $GU~ = GL + D(z)$.",
    "silber": "Silber's slopes are $S_i = (L_(i+1) − L_(i−1))/(p_(i+1) − p_(i−1))$.",
    "mehran": "Mehran's slope $M_i$ is $(L_i − w_i)/(p_i − z_i)$, moved into $[β_i, β_(i+1)]$.",
    "two gaps": "We use that two gaps decide: if no $c_i$ is negative, $c_n = 0$, and "
    "$√c_(i−1) + √c_i ≥ h_i$ for each group, then $GU − GL ≤ Σ g_i c_i$. This is their Lemma 6, "
    "with group $i$ split in the ratio $√c_(i−1) : √c_i$.",
    "top gap": "At the slopes $β_i$, their Theorem 1 gives $GU − GL ≥ h_n² g_(n−1)$.",
    "primes": "A prime marks the quantities of a second table.",
    "valid": "A table is valid if its sizes are positive, and its means rise and fit its floor, "
    "its cap and its edges.",
}
"""Maps each symbol to the sentence that defines it, in an order fit for reading."""
_NEEDS = {
    "p": "h",
    "max_h": "h",
    "two gaps": "G g h n",
    "top gap": "G g h n",
    "L": "h β",
    "GL": "G",
    "GU": "G",
    "Δ*": "G",
    "g": "β",
    "sums": "g p",
    "GL in gaps": "G sums",
    "β*": "β",
    "a": "β*",
    "b": "a",
    "z": "n p",
    "w": "L",
    "B": "z w",
    "Δ_i": "n h β",
    "Δ": "Δ_i",
    "D": "n g p",
    "D(z)": "z g G",
    "GU~": "D(z)",
    "silber": "L p",
    "mehran": "w z",
}


def notation(used: Iterable[str]) -> list[str]:
    """Return the sentences that state the paper's setting and define the ``used`` symbols.

    Any symbol that those definitions need is defined too.
    """
    needed = list(used)
    for key in needed:
        needed += [x for x in _NEEDS.get(key, "").split() if x not in needed]
    return [_SETTING, *(text for key, text in _MEANINGS.items() if key in needed)]
