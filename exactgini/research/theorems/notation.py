"""The definitions that the claims use, in their order.

A line break parts text from displayed mathematics.
"""

NOTATION = {
    "Tables": (
        "There are $k + 1$ groups, from the poorest to the richest, with the Lorenz points "
        "$(p_i, L(p_i))$. Group $i$ has the share $h_i = p_i − p_(i−1)$ of the people, and $β_i$ "
        "times the mean income. $G$ is the Gini coefficient, and\n"
        "GL = 1 − Σ h_i (L(p_i) + L(p_(i−1)))."
    ),
    "Slopes": (
        "Slopes $β*_1, …, β*_k$ are feasible if $β_i ≤ β*_i ≤ β_(i+1)$, and $β*_0 = 0$. Put "
        "$a_i = β_i − β*_(i−1)$ and $b_i = β*_i − β_i$. Then $Δ_i = h_i² a_i b_i/(a_i + b_i)$ for "
        "$i ≤ k$, with $0/0 = 0$, and $Δ_(k+1) = h_(k+1)² a_(k+1)$. Their sum is $Δ$, its supremum "
        "over the feasible slopes is $Δ*$, and $GU = GL + Δ*$."
    ),
    "Known incomes": (
        "A known lowest income (the floor), highest income (the cap) or edge between two groups, "
        "divided by the mean, fixes $β*_0$, $β*_(k+1)$ or that $β*_i$. With a cap, $Δ_(k+1)$ has "
        "the formula of the other groups. Without a floor, $Δ_1 = h_1² b_1$."
    ),
    "Vertices": (
        "The line $l_i$ passes through the $i$-th point with the slope $β*_i$, and $l_(k+1)$ is "
        "vertical. The lines $l_(i−1)$ and $l_i$ meet at the vertex $(p*_i, q*_i)$."
    ),
    "Splits": (
        "Splits are real numbers $s_1, …, s_(k+1)$ with $s_(k+1) = 1$. They cut group $i$ into "
        "$x_i = s_i − p_(i−1)$ and $y_i = p_i − s_i$. Let\n"
        "D = β_1 x_1² + Σ D_i,   D_i = (β_(i+1) − β_i) max(y_i², x_(i+1)²).\n"
        "At a known edge, $D_i = b_i y_i² + a_(i+1) x_(i+1)²$ instead. A floor makes the first "
        "term $a_1 x_1²$, and without one $x_1 = 0$. A cap frees $s_(k+1)$ and adds $b_(k+1) "
        "y_(k+1)²$."
    ),
    "The fine bound": (
        "Let $z_(k+1) = 1$ and $z_i = 2p_i − z_(i+1)$, and let $w_1 = 0$ and "
        "$w_(i+1) = 2L(p_i) − w_i$. The fine bound is\n"
        "GU~ = GL + β_1 z_1² + Σ (β_(i+1) − β_i)(p_i − z_i)².\n"
        "$B_i$ is the slope from $(z_i, w_i)$ to $(z_(i+1), w_(i+1))$. If these are one point, it "
        "is $(β_i + β_(i+1))/2$."
    ),
    "Situations": (
        "For $i < k$, let $b*_i$ be the mean of $β*_(i+1)$ and $β*_(i−1)$ with the weights "
        "$h_i a_i$ and $h_(i+1) b_(i+1)$. Let $b*_k = β*_(k−1) + h_k a_k/h_(k+1)$. The slope "
        "$β*_i$ is in Situation 1 if it is $β_i$ or $β_(i+1)$, in Situation 2 if it is $b*_i$, "
        "and in Situation 3 if it has no effect on $Δ$."
    ),
    "The two sides": (
        "At $β*_(j−1) = β*_j = β_j$, the left side $Δ^(j,1)$ is the sum of the $Δ_i$ below group "
        "$j$, and the right side $Δ^(j,2)$ is the sum of those above it."
    ),
    "The published rules": (
        "Each picks slopes, and claims the upper bound $GL + Δ$. Mehran's general rule moves "
        "$(L(p_i) − w_i)/(p_i − z_i)$ into $[β_i, β_(i+1)]$. His rule for equal groups gives the "
        "groups $k, k − 2, …$ their own $β$ as the slope on both sides. Silber's rule takes the "
        "slope of the chord from the point $i − 1$ to the point $i + 1$. A rule falls short by "
        "$Δ* − Δ$."
    ),
    "Gaps": (
        "There are $n = k + 1$ groups. Let $q_i = 1 − p_i$, and let the gaps be $g_0 = β_1$ and "
        "$g_i = β_(i+1) − β_i$. Summing by parts over $i = 0, …, k$ gives\n"
        "Σ g_i q_i = 1,   Σ g_i p_i q_i = GL.\n"
        "Numbers $r_0, …, r_k ≥ 0$ are reaches if $r_(i−1) + r_i ≥ h_i$ for each group, with "
        "$r_n = 0$. The splits with $x_i = min(r_(i−1), h_i)$ then have $D ≤ Σ g_i r_i²$."
    ),
}
