(** How wide the bounds can be for given sizes, where to cut, and equal groups. *)
From ExactGini Require Import Statements Sums Triangles Tables Maximum Setting Gaps.

Lemma greatest_above f n i : (1 <= i <= S n)%nat -> f i <= greatest f n.
Proof.
  induction n; intros Hi; cbn [greatest]; [replace i with 1%nat by lia; lra|].
  destruct (Nat.eq_dec i (S (S n))) as [->|]; [apply Rmax_r|].
  eapply Rle_trans; [apply IHn; lia|apply Rmax_l].
Qed.

Lemma greatest_is_one f n : exists i, (1 <= i <= S n)%nat /\ greatest f n = f i.
Proof.
  induction n as [|n (i & Hi & E)]; cbn [greatest]; [exists 1%nat; split; [lia|easy]|].
  apply Rmax_case; [exists i|exists (S (S n))]; (split; [lia|easy]).
Qed.

Lemma term_le_sum f n i : (forall j, (1 <= j <= n)%nat -> 0 <= f j) -> (1 <= i <= n)%nat ->
  f i <= sum f n.
Proof.
  induction n; intros H Hi; [lia|]; cbn [sum].
  assert (0 <= f (S n)) by (apply H; lia).
  assert (0 <= sum f n) by (apply sum_nonneg; intros; apply H; lia).
  destruct (Nat.eq_dec i (S n)) as [->|]; [lra|].
  assert (f i <= sum f n) by (apply IHn; [intros; apply H|]; lia); lra.
Qed.

Definition with_means t b := Table (k t) (h t) b (Some 0) None (fun _ => None).
(** Nothing below group j, x in it, and y above it. *)
Definition steps j (x y : R) i := if (i <? j)%nat then 0 else if (i =? j)%nat then x else y.
Ltac places := unfold steps; repeat match goal with
  | |- context [Nat.ltb ?i ?j] => destruct (Nat.ltb_spec i j); try (exfalso; index)
  end; indices.

Lemma steps_income t j x y m : (1 <= j)%nat -> L (with_means t (steps j x y)) m
  = if (m <? j)%nat then 0 else h t j * x + (p t m - p t j) * y.
Proof.
  intros; induction m; [places; easy|].
  rewrite L_step by lia; cbn [pred]; rewrite IHm; cbn [h beta with_means].
  rewrite (p_step t (S m)) by lia; cbn [pred]; places; subst; try ring.
  rewrite (p_step t (S m)) by lia; cbn [pred]; ring.
Qed.

Section Papers.
Variable t : table.
Hypothesis P : papers t.
Let V := is_valid t P.

Definition root i := sqrt (1 - p t i).

Lemma root_squared i : (i <= S (k t))%nat -> root i ^ 2 = 1 - p t i.
Proof. intros; now apply pow2_sqrt, (rest_nonneg t P). Qed.

Lemma root_first : root O = 1.
Proof. unfold root, p; cbn [sum]; now rewrite Rminus_0_r, sqrt_1. Qed.

Lemma root_last : root (S (k t)) = 0.
Proof. unfold root; now rewrite (p_ends_at_1 t P), minus_itself, sqrt_0. Qed.

Lemma size_by_roots i : group t i ->
  h t i = root (pred i) ^ 2 - root i ^ 2 /\ 0 <= root i < root (pred i).
Proof.
  intros Hi; pose proof (positive_sizes t V i Hi); pose proof (p_step t i ltac:(index)).
  split; [rewrite !root_squared by index; lra|split; [apply sqrt_pos|]].
  apply sqrt_lt_1_alt; split; [apply (rest_nonneg t P); index|lra].
Qed.

Lemma drop_le_widest i : group t i -> (root (pred i) - root i) ^ 2 <= widest t.
Proof. apply (greatest_above (fun i => (root (pred i) - root i) ^ 2)). Qed.

Theorem at_most_widest : Delta_star t <= widest t.
Proof.
  destruct (greatest_is_one (fun i => (root (pred i) - root i) ^ 2) (k t)) as (j & Hj & E).
  pose (c := root (pred j) - root j); change (widest t = c ^ 2) in E.
  assert (0 < c) by (destruct (size_by_roots j Hj); unfold c; lra).
  eapply Rle_trans; [apply (by_reaches t P (fun i => c * root i))|].
  - rewrite root_last; ring.
  - intros; apply Rmult_le_pos; [lra|apply sqrt_pos].
  - intros i Hi; pose proof (drop_le_widest i Hi); destruct (size_by_roots i Hi) as [-> ?].
    assert (root (pred i) - root i <= c) by nra; nra.
  - rewrite (sum_ext _ (fun i => c ^ 2 * (gap t i * (1 - p t i)))), sum_scale, root_first.
    + pose proof (income_by_gaps t (k t)) as I.
      rewrite (p_ends_at_1 t P), (L_ends_at_1 t P) in I; nra.
    + intros; rewrite <- root_squared by lia; ring.
Qed.

Lemma steps_papers j x y : group t j -> 0 <= x <= y -> h t j * x + (1 - p t j) * y = 1 ->
  same_sizes t (with_means t (steps j x y)).
Proof.
  intros Hj ? ?; assert (L (with_means t (steps j x y)) (S (k t)) = 1) as I.
  { rewrite steps_income, (p_ends_at_1 t P) by index; places; easy. }
  split; [|easy]; split; try easy; [|apply (p_ends_at_1 t P)].
  split; try easy; [apply V| | | |now left]; cbn [k beta floor at_least with_means].
  - intros i _; places; lra.
  - places; lra.
  - lra.
Qed.

(** With its neighbours flat, group j spreads from 0 to the next mean. *)
Lemma steps_width j x y : group t j -> 0 <= x <= y -> h t j * x + (1 - p t j) * y = 1 ->
  triangle (h t j) (Some 0) x (if j =? S (k t) then None else Some y)
  <= Delta_star (with_means t (steps j x y)).
Proof.
  intros Hj ? I; destruct (steps_papers j x y Hj) as [P' _]; [easy..|].
  set (t' := with_means t _) in *; pose proof (is_valid t' P') as V'.
  assert (feasible t' (steps j y y)) as F.
  { apply (feasible_iff t' P'); intros i _; cbn [t' beta with_means]; places; lra. }
  eapply Rle_trans; [|apply (Delta_le_star t' V' _ F)].
  eapply Rle_trans; [|apply (term_le_sum _ _ j); [intros; now apply Delta_i_nonneg|easy]].
  unfold Delta_i, high; rewrite (low_is t' P'); unfold below.
  cbn [t' k h beta cap with_means]; places; apply Rle_refl.
Qed.

Lemma drop_is_reached j : group t j ->
  exists b, same_sizes t (with_means t b) /\ (root (pred j) - root j) ^ 2 <= Delta_star (with_means t b).
Proof.
  intros Hj; destruct (size_by_roots j Hj) as [H_size Order]; pose proof (root_squared j ltac:(index)) as Q.
  set (a := root (pred j)) in *; destruct (Nat.eqb_spec j (S (k t))) as [Top|Inner].
  - assert (root j = 0) as Z by (rewrite Top; apply root_last); rewrite Z in *.
    assert (0 < 1 / a ^ 2) by (apply Rdiv_lt_0_compat; nra).
    assert (h t j * (1 / a ^ 2) + (1 - p t j) * (1 / a ^ 2) = 1) as I by (rewrite <- Q, H_size; field; lra).
    exists (steps j (1 / a ^ 2) (1 / a ^ 2)); split; [apply steps_papers; easy || lra|].
    eapply Rle_trans; [|apply steps_width; easy || lra].
    indices; cbn [triangle]; rewrite H_size; right; field; lra.
  - assert (0 < root j).
    { destruct (size_by_roots (S j)) as [_ ?]; [index|cbn [pred] in *; lra]. }
    set (b := root j) in *; pose (x := 1 / (a * (a + b))); pose (y := x + 1 / (b * (a + b))).
    assert (0 < x) by (apply Rdiv_lt_0_compat; nra).
    assert (0 < 1 / (b * (a + b))) by (apply Rdiv_lt_0_compat; nra).
    assert (0 <= x <= y) by (unfold y; lra).
    assert (h t j * x + (1 - p t j) * y = 1) by (rewrite <- Q, H_size; unfold y, x; field; lra).
    exists (steps j x y); split; [now apply steps_papers|].
    eapply Rle_trans; [|now apply steps_width].
    indices; cbn [triangle]; rewrite H_size; unfold y, x; right; field; repeat split; nra.
Qed.

Let n := INR (S (k t)).
Lemma n_positive : 0 < n.
Proof. apply lt_0_INR; lia. Qed.

Lemma odd_sizes_widest : odd_sizes t -> widest t = 1 / n ^ 2.
Proof.
  intros Odd; pose proof n_positive.
  assert (forall i, (i <= S (k t))%nat -> 1 - p t i = ((n - INR i) / n) ^ 2) as Q.
  { induction i; intros; [unfold p; cbn [sum INR]; field; lra|].
    rewrite (p_step t (S i)), (Odd (S i)) by index; fold n; cbn [pred].
    replace (p t i) with (1 - (1 - p t i)) by ring; rewrite IHi, (S_INR i) by lia; field; lra. }
  assert (forall i, (i <= S (k t))%nat -> root i = (n - INR i) / n) as R.
  { intros i Hi; unfold root; rewrite Q by easy; apply sqrt_pow2, le_div; [easy|].
    apply le_INR in Hi; fold n in Hi; lra. }
  destruct (greatest_is_one (fun i => (root (pred i) - root i) ^ 2) (k t)) as (j & Hj & E).
  etransitivity; [apply E|]; rewrite !R by lia; destruct j; [lia|].
  cbn [pred]; rewrite (S_INR j); field; lra.
Qed.

(** The drops of the roots sum to 1. If none is above 1/n, all are 1/n. *)
Lemma narrow_is_odd : widest t <= 1 / n ^ 2 -> odd_sizes t.
Proof.
  intros W; pose proof n_positive; pose (f i := root i + INR i * (1 / n)).
  assert (0 < 1 / n) by (apply Rdiv_lt_0_compat; lra).
  assert (forall i j, (i <= j <= S (k t))%nat -> f i <= f j) as R.
  { intros i j ?; apply rising; [lia|]; intros m ?; unfold f; rewrite (S_INR m).
    pose proof (drop_le_widest (S m) ltac:(index)) as D; cbn [pred] in D.
    replace (1 / n ^ 2) with ((1 / n) ^ 2) in W by (field; lra).
    assert (root m - root (S m) <= 1 / n) by nra; lra. }
  assert (f O = 1) by (unfold f; rewrite root_first; cbn [INR]; ring).
  assert (f (S (k t)) = 1) by (unfold f; rewrite root_last; fold n; field; lra).
  assert (forall i, (i <= S (k t))%nat -> root i = 1 - INR i * (1 / n)) as E.
  { intros i ?; pose proof (R O i ltac:(lia)); pose proof (R i (S (k t)) ltac:(lia)).
    assert (f i = 1) as F by lra; unfold f in F; lra. }
  intros i Hi; fold n; destruct (size_by_roots i Hi) as [-> _]; rewrite !E by index.
  destruct i; [index|]; cbn [pred]; rewrite (S_INR i); field; lra.
Qed.

Lemma equal_ranks i : equal_sizes t -> (i <= S (k t))%nat -> p t i = INR i / n.
Proof.
  intros Eq; pose proof n_positive; induction i; intros; [unfold p; cbn [sum INR]; field; lra|].
  rewrite p_step, (Eq (S i)) by index; fold n; cbn [pred]; rewrite IHi, (S_INR i) by lia; field; lra.
Qed.

Lemma equal_groups_bound : equal_sizes t -> (1 <= k t)%nat -> (n - 1) * Delta_star t <= GL t.
Proof.
  intros Eq K; assert (n = INR (k t) + 1) as N by apply S_INR; pose proof (le_INR _ _ K) as K1.
  change (INR 1) with 1 in K1; assert (0 < 1 / n) by (apply Rdiv_lt_0_compat; lra).
  eapply Rle_trans; [apply Rmult_le_compat_l; [lra|]|].
  - apply (by_reaches t P (fun i => if i =? 0 then 0 else if i =? S (k t) then 0 else 1 / n)).
    + now indices.
    + intros; indices; lra.
    + intros i Hi; rewrite (Eq i Hi); fold n; indices; lra.
  - rewrite (GL_by_gaps t P); change (0 =? 0) with true; cbv iota.
    replace (beta t 1 * 0 ^ 2) with 0 by ring; rewrite Rplus_0_l, <- sum_scale.
    apply sum_le; intros i Hi; indices; rewrite equal_ranks by (easy || lia).
    pose proof (gap_nonneg t P i Hi); destruct Hi as [A%le_INR B%le_INR]; change (INR 1) with 1 in A.
    replace (INR i / n * (1 - INR i / n)) with (INR i * (n - INR i) * (1 / n) ^ 2) by (field; lra).
    assert (n - 1 <= INR i * (n - INR i)) by nra.
    assert (0 <= gap t i * (1 / n) ^ 2) by (apply Rmult_le_pos; [easy|apply pow2_ge_0]); nra.
Qed.
End Papers.

Theorem widest_bounds : Widest_bounds_statement.
Proof.
  intros t P; split; [now apply at_most_widest|].
  destruct (greatest_is_one (fun i => (root t (pred i) - root t i) ^ 2) (k t)) as (j & Hj & E).
  destruct (drop_is_reached t P j Hj) as (b & Same & W); exists (with_means t b).
  split; [easy|]; apply Rle_antisym; [apply (at_most_widest _ (proj1 Same))|].
  eapply Rle_trans; [right; apply E|easy].
Qed.

Theorem where_to_cut : Where_to_cut_statement.
Proof.
  intros t P n; destruct (widest_bounds t P) as (W & t' & Same & E); split.
  - intros Odd; unfold n; now rewrite <- (odd_sizes_widest t Odd).
  - intros Other; exists t'; split; [easy|]; rewrite E; apply Rnot_le_lt; intros ?.
    now apply Other, narrow_is_odd.
Qed.

Theorem equal_groups : Equal_groups_statement.
Proof.
  intros t P Eq K n; assert (n = INR (k t) + 1) as N by apply S_INR.
  pose proof (le_INR _ _ K) as K1; change (INR 1) with 1 in K1.
  split; [pose proof (equal_groups_bound t P Eq K) as B; fold n in B; apply le_div; unfold GU; lra|].
  assert (group t (S (k t))) as Top by index.
  assert (h t (S (k t)) * n + (1 - p t (S (k t))) * n = 1) as I.
  { rewrite (Eq _ Top), (p_ends_at_1 t P); fold n; field; lra. }
  pose proof (steps_papers t P _ n n Top ltac:(lra) I) as Same.
  pose proof (steps_width t P _ n n Top ltac:(lra) I) as W.
  set (t' := with_means t _) in *; exists t'; split; [easy|]; destruct Same as [P' _].
  rewrite Nat.eqb_refl, (Eq _ Top) in W; fold n in W; cbn [triangle] in W.
  pose proof (equal_groups_bound t' P' Eq K) as B; change (INR (S (k t'))) with n in B.
  assert (GL t' = (n - 1) * (1 / n)) as G.
  { rewrite (GL_by_gaps t' P'); change (k t') with (k t); change (p t') with (p t).
    rewrite sum_last, sum_zero by (easy || (intros; unfold gap; cbn [t' beta with_means]; places; ring)).
    rewrite (equal_ranks t _ Eq) by lia; fold n; unfold gap; cbn [t' beta with_means]; places.
    replace (INR (k t)) with (n - 1) by lra; field; lra. }
  replace ((1 / n) ^ 2 * (n - 0)) with (1 / n) in W by (field; lra).
  assert (0 < 1 / n) by (apply Rdiv_lt_0_compat; lra).
  assert (Delta_star t' = 1 / n) as E by nra.
  split; [nra|unfold GU; rewrite E, G; field; lra].
Qed.

Lemma any_sizes m f : (forall i, (1 <= i <= S m)%nat -> 0 < f i) -> sum f (S m) = 1 ->
  papers (Table m f (fun _ => 1) (Some 0) None (fun _ => None)).
Proof.
  intros ? E; assert (sum (fun i => f i * 1) (S m) = 1).
  { transitivity (sum f (S m)); [apply sum_ext; intros; ring|easy]. }
  split; try easy; split; try easy; [intros; cbn; lra|cbn; lra| |now left].
  unfold L; cbn [k h beta]; lra.
Qed.

Theorem sizes_can_be_met : Sizes_can_be_met_statement.
Proof.
  intros m; pose (n := INR (S m)); assert (0 < n) by (apply lt_0_INR; lia); split.
  - pose (f i := (2 * (n - INR i) + 1) / n ^ 2); eexists; split; [apply (any_sizes m f)|easy].
    + intros i [_ B%le_INR]; fold n in B; apply Rdiv_lt_0_compat; nra.
    + assert (forall j, sum f j = 1 - ((n - INR j) / n) ^ 2) as ->; [|fold n; field; lra].
      induction j; cbn [sum]; [cbn [INR]|rewrite IHj; unfold f; rewrite (S_INR j)]; field; lra.
  - eexists; split; [apply (any_sizes m (fun _ => 1 / n))|easy].
    + intros; apply Rdiv_lt_0_compat; lra.
    + assert (forall j, sum (fun _ => 1 / n) j = INR j / n) as ->; [|fold n; field; lra].
      induction j; cbn [sum]; [cbn [INR]|rewrite IHj, (S_INR j)]; field; lra.
Qed.
