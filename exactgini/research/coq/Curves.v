(** Theorem 1, for convex Lorenz curves. *)
From ExactGini Require Import Statements Sums Triangles Tables Maximum Setting Integrals.

Definition hinge c x := (x - c + Rabs (x - c)) / 2.

Lemma hinges_are_convex (g c : nat -> R) n : (forall i, (1 <= i <= n)%nat -> 0 <= g i) ->
  let f x := sum (fun i => g i * hinge (c i) x) n in
  continuity f /\ convex f 0 1 /\ nondecreasing f 0 1.
Proof.
  intros H; repeat split.
  - clear H; induction n; cbn [sum]; [now apply continuity_const|].
    apply continuity_plus; [easy|unfold hinge; reg].
  - intros x y a _ _ Ha; rewrite <- !sum_scale, <- sum_plus; apply sum_le; intros i ?%H.
    assert (hinge (c i) (a * x + (1 - a) * y) <= a * hinge (c i) x + (1 - a) * hinge (c i) y)
      by (unfold hinge; split_Rabs; nra); nra.
  - intros x y ? _; apply sum_le; intros i ?%H; apply Rmult_le_compat_l; [easy|].
    unfold hinge; split_Rabs; lra.
Qed.

Section Papers.
Variable t : table.
Hypothesis P : papers t.
Let V := is_valid t P.

Lemma p_range i : (i <= S (k t))%nat -> 0 <= p t i <= 1.
Proof. rewrite <- (p_ends_at_1 t P); split; [apply (p_rises t V 0)|apply (p_rises t V)]; lia. Qed.

(** Twice the area between the polygon and f, over group i. *)
Definition sag f i := h t i * (L t i + L t (pred i)) - 2 * Int f (p t (pred i)) (p t i).

Lemma integrable_on_groups f i : integrable f 0 1 -> group t i ->
  integrable f 0 (p t i) /\ integrable f (p t (pred i)) (p t i) /\
  Int f 0 (p t i) = Int f 0 (p t (pred i)) + Int f (p t (pred i)) (p t i).
Proof.
  intros I Hi; destruct (Int_split f 0 1 (p t i) I) as [J _]; [apply p_range; index|].
  split; [easy|]; apply (Int_split f _ _ _ J); split; [apply p_range|apply (p_rises t V)]; index.
Qed.

Lemma gini_of_curve f : integrable f 0 1 -> 1 - 2 * Int f 0 1 = GL t + sum (sag f) (S (k t)).
Proof.
  intros I; unfold GL; rewrite (area_is_1 t P); rewrite <- (p_ends_at_1 t P) at 2.
  enough (forall n, (n <= S (k t))%nat ->
    sum (sag f) n = sum (fun i => h t i * (L t i + L t (pred i))) n - 2 * Int f 0 (p t n)) as ->
    by (lra || lia).
  induction n; intros Hn; cbn [sum].
  - change (p t 0) with 0; destruct (Int_split f 0 1 0 I) as (_ & _ & ?); lra.
  - rewrite IHn by lia; destruct (integrable_on_groups f (S n) I) as (_ & _ & ->); [index|].
    unfold sag; cbn [pred]; ring.
Qed.

Lemma sag_against sign f i l r x y : sign = 1 \/ sign = -1 -> integrable f 0 1 -> group t i ->
  0 <= x -> 0 <= y -> x + y = h t i ->
  (forall u, p t (pred i) < u < p t (pred i) + x ->
     sign * (f u - line (p t (pred i)) (L t (pred i)) l u) <= 0) ->
  (forall u, p t (pred i) + x < u < p t i -> sign * (f u - line (p t i) (L t i) r u) <= 0) ->
  0 <= sign * (sag f i - ((beta t i - l) * x ^ 2 + (r - beta t i) * y ^ 2)).
Proof.
  intros Hs I Hi Hx Hy E A B; pose proof (p_step t i ltac:(index)) as Ep.
  pose proof (L_step t i ltac:(index)) as EL.
  pose proof (Int_against_corner sign f (p t (pred i)) (p t i) (L t (pred i)) (L t i) (beta t i)
    l r x y Hs Hx Hy ltac:(lra) ltac:(nra) ltac:(now apply integrable_on_groups) A B) as X.
  unfold sag; replace (p t i - p t (pred i)) with (h t i) in X by lra; lra.
Qed.

Theorem curve_within_bounds f g : lorenz_curve t f g -> GL t <= g <= GU t.
Proof.
  intros (C & N & Pts & v & Iv & ->); rewrite <- (Int_is _ _ _ _ Iv).
  assert (integrable f 0 1) as I by now exists v.
  rewrite (gini_of_curve f I); unfold GU.
  assert (forall i, group t i -> 0 <= p t (pred i) /\ p t i <= 1 /\ 0 < h t i /\
            p t i = p t (pred i) + h t i /\ L t i = L t (pred i) + h t i * beta t i /\
            f (p t i) = L t i /\ f (p t (pred i)) = L t (pred i)) as Facts
    by (intros; repeat split;
      (apply p_range || apply p_step || apply L_step || apply Pts || apply V);
        index).
  split.
  { assert (0 <= sum (sag f) (S (k t))); [|lra]; apply sum_nonneg; intros i Hi.
    destruct (Facts i Hi) as (? & ? & ? & Ep & EL & F1 & F0).
    eapply Rle_trans; [apply (sag_against 1 f i (beta t i) (beta t i) (h t i) 0); auto;
      try lra|lra];
      intros u Hu; [|lra]; unfold line.
    pose proof (three_points f 0 1 (p t (pred i)) u (p t i) C ltac:(lra) ltac:(lra)) as X.
    rewrite F1, F0, EL, Ep in X; nra. }
  destruct (choice (fun i m => boundary t i -> forall y, 0 <= y <= 1 ->
    line (p t i) (L t i) m y <= f y))
    as [s Tangent].
  { intros i; destruct (classic (boundary t i)) as [Hi|]; [|now exists 0].
    destruct (supporting_line f 0 1 (p t i) C) as [m ?]; [|exists m; now rewrite <- Pts by index].
    rewrite <- (p_ends_at_1 t P); split;
      [apply (p_rises_strictly t V 0)|apply (p_rises_strictly t V)];
      index. }
  assert (feasible t s) as F.
  { apply (feasible_iff t P); intros i Hi; unfold line in Tangent.
    destruct (Facts i) as (? & ? & ? & Ep & EL & _ & F0); [index|].
    destruct (Facts (S i)) as (? & ? & ? & Ep' & EL' & F1 & _); [index|]; cbn [pred] in *.
    pose proof (Tangent i Hi (p t (pred i)) ltac:(lra)) as A.
    pose proof (Tangent i Hi (p t (S i)) ltac:(lra)) as B.
    rewrite F0, EL, Ep in A; rewrite F1, EL', Ep' in B; nra. }
  apply Rplus_le_compat_l; eapply Rle_trans; [|apply (Delta_le_star t V s F)].
  apply sum_le; intros i Hi; destruct (Facts i Hi) as (? & ? & Hh & Ep & _).
  unfold Delta_i; destruct (triangle_is_cost _ _ _ _ (Rlt_le _ _ Hh) (feasible_within t V s i F Hi))
    as (x & y & Hx & Hy & (E & _ & Top) & ->).
  pose proof (sag_against (-1) f i (below s i) (beta t i + room_above (beta t i) (high t s i)) x y
                (or_intror eq_refl) I Hi Hx Hy E) as X.
  rewrite (low_is t P); unfold cost, room_below.
  lapply X; [intros Y; lapply Y; [lra|]|]; intros u Hu.
  - revert Top; unfold high; indices;
      [rewrite (no_cap t P); intros Top; specialize (Top eq_refl); lra|].
    intros _; specialize (Tangent i ltac:(index) u ltac:(lra)); unfold line, room_above in *; lra.
  - unfold below; indices; [|specialize (Tangent (pred i) ltac:(index) u ltac:(lra)); lra].
    subst i; unfold line; cbn [pred] in *; rewrite <- (Pts O) by lia.
    specialize (N (p t 0) u ltac:(lra) ltac:(lra)); lra.
Qed.

(** The curve with the slopes s 0 = 0, s 1, ..., s (k + 1), which has a corner in each group. *)
Section Extremal.
Variable s : slopes.
Hypothesis starts_level : s O = 0.
Hypothesis around : forall i, group t i -> s (pred i) <= beta t i <= s i.
Let x i := corner (h t i) (s (pred i)) (beta t i) (s i).
Let vertex i := p t (pred i) + x i.
Let first n u := sum (fun i => (s i - s (pred i)) * hinge (vertex i) u) n.

Lemma x_balances i : group t i ->
  0 <= x i <= h t i /\ (beta t i - s (pred i)) * x i = (s i - beta t i) * (h t i - x i).
Proof. intros; apply corner_balances; [left; now apply V|now apply around]. Qed.

Lemma vertex_order i n : group t i -> (n <= S (k t))%nat ->
  ((i <= n)%nat -> vertex i <= p t n) /\ ((n < i)%nat -> p t n <= vertex i).
Proof.
  intros Hi Hn; destruct (x_balances i Hi) as [? _]; pose proof (p_step t i ltac:(index)).
  unfold vertex; split; intros.
  - assert (p t i <= p t n) by (apply (p_rises t V); lia); lra.
  - assert (p t n <= p t (pred i)) by (apply (p_rises t V); index); lra.
Qed.

Lemma on_line n u : (n <= S (k t))%nat ->
  (forall i, (1 <= i <= n)%nat -> vertex i <= u) ->
  (forall i, (n < i <= S (k t))%nat -> u <= vertex i) ->
  first (S (k t)) u = line (p t n) (L t n) (s n) u.
Proof.
  intros Hn A B; unfold first; replace (S (k t)) with (n + (S (k t) - n))%nat by lia.
  rewrite sum_split, (sum_zero _ (_ - _)), Rplus_0_r.
  2: { intros i Hi; specialize (B (n + i)%nat ltac:(lia)); unfold hinge; rewrite Rabs_left1; lra. }
  clear B; unfold line; induction n; [rewrite starts_level; cbn; ring|].
  cbn [sum]; rewrite IHn by (lia || (intros; apply A; lia)); specialize (A (S n) ltac:(lia)).
  destruct (x_balances (S n)) as [_ E]; [index|]; unfold hinge; rewrite Rabs_pos_eq by lra.
  rewrite (p_step t (S n)), (L_step t (S n)) by lia; unfold vertex; cbn [pred] in *; lra.
Qed.

Lemma extremal_curve : exists f g, continuity f /\ lorenz_curve t f g /\
  GL t + sum (fun i => inner (h t i) (s (pred i)) (beta t i) (s i)) (S (k t)) <= g.
Proof.
  destruct (hinges_are_convex (fun i => s i - s (pred i)) vertex (S (k t))) as (C & Cv & N);
    [intros i ?%around; lra|].
  pose (f := first (S (k t))); assert (integrable f 0 1) as I
    by (apply continuous_integrable; easy || lra).
  exists f, (1 - 2 * Int f 0 1); split; [easy|split; [repeat split; try easy|]].
  - intros n Hn; unfold f; rewrite (on_line n); [unfold line; ring|easy|..];
      intros i Hi; apply (vertex_order i n); index.
  - destruct I as [v I]; exists v; now rewrite (Int_is _ _ _ _ I).
  - rewrite (gini_of_curve f I); apply Rplus_le_compat_l, sum_le; intros i Hi.
    destruct (x_balances i Hi) as [? E]; unfold inner.
    rewrite (triangle_balanced _ _ _ _ (x i) (h t i - x i)) by (auto || ring).
    pose proof (sag_against 1 f i (s (pred i)) (s i) (x i) (h t i - x i) (or_introl eq_refl) I Hi
                  ltac:(lra) ltac:(lra) ltac:(ring)) as X; unfold cost, room_below, room_above.
    assert (forall j, group t j -> ((j < i)%nat -> vertex j <= p t (pred i)) /\
                                   ((i < j)%nat -> p t i <= vertex j)) as Order
      by (intros j Hj; split; intros; apply (vertex_order j); index).
    pose proof (p_step t i ltac:(lia)); assert (vertex i = p t (pred i) + x i) by easy.
    lapply X; [intros Y; lapply Y; [lra|]|]; intros u Hu; unfold f;
      [rewrite (on_line i)|rewrite (on_line (pred i))]; try lra; try lia; intros j Hj;
      destruct (Order j ltac:(index)) as [Lo Hi'], (Nat.lt_trichotomy j i) as [Z|[->|Z]];
      try lia; try specialize (Lo Z); try specialize (Hi' Z); lra.
Qed.
End Extremal.

(** The last slope is finite here. The steeper it is, the nearer the curve comes to the bound. *)
Theorem curves_approach e : 0 < e -> exists f g, continuity f /\ lorenz_curve t f g /\ GU t - e < g.
Proof.
  intros He; unfold GU; destruct (maximum_exists t V) as (s & [F _] & <-).
  remember (S (k t)) as n eqn:En; remember (beta t n - below s n) as a eqn:Ea.
  assert (0 <= a) by (destruct (below_range t P s n F); [index|lra]).
  assert (exists b, 0 < b /\ (h t n * a) ^ 2 < e * b) as (b & Hb & Steep).
  { exists (((h t n * a) ^ 2 + 1) / e); pose proof (pow2_ge_0 (h t n * a)).
    split; [apply Rdiv_lt_0_compat; lra|].
    replace (e * _) with ((h t n * a) ^ 2 + 1) by (field; lra); lra. }
  pose (s' i := if i =? n then beta t n + b else below s (S i)).
  assert (forall i, group t i -> s' (pred i) = below s i) as Prev
    by (intros; unfold s'; indices; f_equal; index).
  assert (forall i, boundary t i -> s' i = s i) as Own
    by (intros; unfold s'; indices; apply below_next; index).
  assert (s' n = beta t n + b) as Last by (unfold s'; now indices).
  destruct (extremal_curve s') as (f & g & ? & ? & X); [unfold s'; now indices| |].
  { intros i Hi; rewrite Prev by easy; split; [now apply (below_range t P)|].
    destruct (Nat.eq_dec i n) as [->|]; [lra|rewrite Own by index; apply F; index]. }
  exists f, g; do 2 (split; [easy|]); unfold Delta; cbn [sum] in *.
  rewrite (sum_ext _ (Delta_i t s)) in X
    by (intros; rewrite Prev, Own, (Delta_inner t P) by index; easy).
  rewrite (Delta_top t P), Prev, <- En, Last in * by index.
  replace (inner _ _ _ _) with (h t n ^ 2 * a - (h t n * a) ^ 2 / (a + b)) in X
    by (subst a; cbn; field; lra).
  assert ((h t n * a) ^ 2 / (a + b) < e); [|rewrite <- Ea; lra].
  apply Rnot_le_lt; rewrite le_div; nra.
Qed.
End Papers.
