(** Two gaps decide a claim that is linear in the bounds and the means. *)
From ExactGini Require Import Statements Sums Triangles Tables Maximum Setting Gaps Widths Facts.

(** The weight of a table that has only the gaps x below group j and y above it. *)
Lemma steps_by_gaps t j x y c : group t j ->
  by_gaps (with_means t (steps j x (x + y))) c = x * c (pred j) + if j =? S (k t) then 0 else y * c j.
Proof.
  intros Hj; unfold by_gaps; cbn [k beta with_means].
  enough (forall m, steps j x (x + y) 1 * c O
    + sum (fun i => (steps j x (x + y) (S i) - steps j x (x + y) i) * c i) m
    = (if (S m <? j)%nat then 0 else x * c (pred j)) + if (m <? j)%nat then 0 else y * c j) as ->
    by (places; ring).
  induction m; cbn [sum]; [|rewrite <- Rplus_assoc, IHm]; places; subst; cbn [pred]; try ring.
  all: replace j with (S m) by lia; ring.
Qed.

Section Papers.
Variable t : table.
Hypothesis P : papers t.
Let V := is_valid t P.

Lemma by_gaps_le c d : (forall i, (i <= k t)%nat -> c i <= d i) -> by_gaps t c <= by_gaps t d.
Proof.
  intros H; apply Rplus_le_compat.
  - apply Rmult_le_compat_l; [apply (beta_nonneg t P); index|apply H; lia].
  - apply sum_le; intros i Hi; apply Rmult_le_compat_l; [now apply (gap_nonneg t P)|apply H; lia].
Qed.

Lemma by_gaps_scale a c : by_gaps t (fun i => a * c i) = a * by_gaps t c.
Proof. unfold by_gaps; rewrite Rmult_plus_distr_l, <- sum_scale; f_equal; [|apply sum_ext; intros]; ring. Qed.

Lemma by_gaps_nonneg c : (forall i, (i <= k t)%nat -> 0 <= c i) -> 0 <= by_gaps t c.
Proof.
  intros H; rewrite <- (Rmult_0_l (by_gaps t c)), <- by_gaps_scale.
  apply by_gaps_le; intros i Hi; specialize (H i Hi); lra.
Qed.

Lemma roots_are_reaches c : roots_reach t c -> Delta_star t <= by_gaps t c.
Proof.
  intros (Signs & Top & Inner); pose (r i := if i =? S (k t) then 0 else sqrt (c i)).
  eapply Rle_trans; [apply (by_reaches t P r)|apply (by_gaps_le (fun i => r i ^ 2))]; unfold r.
  - now indices.
  - intros; indices; apply sqrt_pos.
  - intros i Hi; indices; [subst; cbn [pred]|apply Inner; index].
    pose proof (sqrt_pos (c (k t))); pose proof (pow2_sqrt _ (Signs (k t) (le_n _))); nra.
  - intros i Hi; indices; rewrite pow2_sqrt; [lra|now apply Signs].
Qed.

Lemma top_gap_alone a : by_gaps t (fun i => if i =? k t then a else 0)
  = a * (beta t (S (k t)) - below (beta t) (S (k t))).
Proof.
  unfold by_gaps, below; destruct (k t) as [|m]; [cbn; ring|].
  cbn [sum pred]; rewrite sum_zero by (intros; indices; ring); indices; ring.
Qed.

Lemma at_least_top_gap c : c (k t) <= h t (S (k t)) ^ 2 -> (forall i, (i < k t)%nat -> c i <= 0) ->
  by_gaps t c <= Delta_star t.
Proof.
  intros Top Others; eapply Rle_trans; [|exact (proj1 (top_group t P))]; rewrite <- top_gap_alone.
  apply by_gaps_le; intros i Hi; indices; [now subst|apply Others; lia].
Qed.

(** Any two gaps make a table, once they are scaled so that the incomes sum to 1. *)
Lemma two_gaps_table j x y : group t j -> 0 < x -> 0 <= y -> exists u, 0 < u /\
  let t' := with_means t (steps j (u * x) (u * x + u * y)) in same_sizes t t' /\
  triangle (h t j) (Some 0) (u * x) (if j =? S (k t) then None else Some (u * x + u * y))
  <= Delta_star t'.
Proof.
  intros Hj ? ?; pose proof (positive_sizes t V j Hj); pose proof (rest_nonneg t P j ltac:(index)).
  pose (all := h t j * x + (1 - p t j) * (x + y)); assert (0 < all) by (unfold all; nra).
  assert (0 < / all) by now apply Rinv_0_lt_compat.
  assert (h t j * (/ all * x) + (1 - p t j) * (/ all * x + / all * y) = 1)
    by (unfold all in *; field; lra).
  exists (/ all); split; [easy|split]; [apply steps_papers|apply steps_width]; easy || nra.
Qed.

End Papers.

Section Sizes.
Variable t : table.
Hypothesis P : papers t.
Let V := is_valid t P.

Lemma size_at_most_1 j : group t j -> 0 < h t j <= 1.
Proof.
  intros Hj; split; [now apply V|].
  pose proof (p_step t j ltac:(index)); pose proof (rest_nonneg t P j ltac:(index)).
  pose proof (p_rises t V 0 (pred j) ltac:(index)) as Z; change (p t 0) with 0 in Z; lra.
Qed.

(** With one gap alone, the bounds are apart only if it is the top one. *)
Lemma one_gap_table i : (i <= k t)%nat -> exists u t', 0 < u /\ same_sizes t t' /\
  (forall c, by_gaps t' c = u * c i) /\ Delta_star t' = if i =? k t then u * h t (S i) ^ 2 else 0.
Proof.
  intros Hi; destruct (two_gaps_table t P (S i) 1 0) as (u & ? & Same & _); [index|lra..|].
  set (t' := with_means _ _) in *; exists u, t'; pose proof (proj1 Same) as P'.
  assert (forall c, by_gaps t' c = u * c i) as Weight.
  { intros; unfold t'; rewrite steps_by_gaps by index; cbn [pred]; indices; ring. }
  do 3 (split; [easy|]); apply Rle_antisym.
  - pose (r j := if j =? S (k t) then 0 else if j =? i then if i =? k t then h t (S i) else 0 else 1).
    eapply Rle_trans; [apply (by_reaches t' P' r)|].
    + unfold r; cbn [t' k with_means]; now indices.
    + cbn [t' k with_means]; intros j ?; unfold r; indices; try lra.
      left; apply size_at_most_1; index.
    + intros j Hj; change (group t j) in Hj; pose proof (size_at_most_1 j Hj).
      cbn [t' h with_means]; unfold r; indices; try lra.
      all: try (replace (S i) with j by index; lra).
      all: pose proof (size_at_most_1 (S i) ltac:(index)); lra.
    + change (by_gaps t' (fun j => r j ^ 2) <= if i =? k t then u * h t (S i) ^ 2 else 0).
      rewrite Weight; unfold r; indices; lra.
  - eapply Rle_trans; [|apply (at_least_top_gap t' P' (fun j => if j =? k t then h t (S j) ^ 2 else 0))].
    + rewrite Weight; indices; lra.
    + cbn [t' k h with_means]; indices; lra.
    + cbn [t' k with_means]; intros; indices; lra.
Qed.

Lemma roots_must_reach c :
  for_all_means t (fun t' => Delta_star t' <= by_gaps t' c) -> roots_reach t c.
Proof.
  intros H.
  assert (forall i, (i <= k t)%nat -> (if i =? k t then h t (S i) ^ 2 else 0) <= c i) as One.
  { intros i Hi; destruct (one_gap_table i Hi) as (u & t' & ? & Same & Weight & Width).
    specialize (H t' Same); cbn beta in H; rewrite Weight, Width in H; destruct (i =? k t); nra. }
  assert (forall i, (i <= k t)%nat -> 0 <= c i) as Signs.
  { intros i Hi; specialize (One i Hi); destruct (i =? k t); nra. }
  split; [easy|split]; [generalize (One (k t) (le_n _)); now indices|].
  intros i Hi; apply Rnot_lt_le; intros Short.
  pose proof (pow2_sqrt _ (Signs i ltac:(index))) as B; pose proof (sqrt_pos (c i)).
  pose proof (pow2_sqrt _ (Signs (pred i) ltac:(index))) as A; pose proof (sqrt_pos (c (pred i))).
  set (a := sqrt (c (pred i))) in *; set (b := sqrt (c i)) in *; clearbody a b.
  (* Share what is missing between the two roots, and take gaps in the opposite ratio. *)
  pose (y := a + (h t i - a - b) / 2); pose (x := h t i - y).
  assert (a < y /\ b < x /\ h t i = x + y) as (? & ? & Size) by (unfold x, y; lra); clearbody x y.
  destruct (two_gaps_table t P i x y) as (u & ? & Same & Width); [index|lra..|].
  specialize (H _ Same); cbn beta in H; rewrite steps_by_gaps in H by index.
  revert H Width; indices; cbn [triangle]; rewrite <- A, <- B, Size.
  assert (0 < u * x /\ 0 < u * y) as [] by nra.
  replace (_ / _) with (u * x * y ^ 2 + u * y * x ^ 2) by (field; lra).
  assert (a ^ 2 < y ^ 2 /\ b ^ 2 < x ^ 2) as [] by nra; nra.
Qed.
End Sizes.

Theorem two_gaps_decide : Two_gaps_decide_statement.
Proof.
  intros t c P; split; [|split]; split.
  - now apply roots_must_reach.
  - intros (Signs & Top & Inner) t' (P' & K & Sizes); apply (roots_are_reaches t' P').
    unfold roots_reach, boundary; rewrite K, Sizes by index; split; [easy|split; [easy|]].
    intros i Hi; rewrite Sizes by index; now apply Inner.
  - intros H; assert (forall i, (i <= k t)%nat -> c i <= if i =? k t then h t (S i) ^ 2 else 0) as One.
    { intros i Hi; destruct (one_gap_table t P i Hi) as (u & t' & ? & Same & Weight & Width).
      specialize (H t' Same); cbn beta in H; rewrite Weight, Width in H; destruct (i =? k t); nra. }
    split; [generalize (One (k t) (le_n _))|intros i Hi; generalize (One i ltac:(lia))]; now indices.
  - intros [Top Others] t' (P' & K & Sizes); apply (at_least_top_gap t' P'); rewrite K; [|easy].
    now rewrite Sizes by index.
  - intros H i Hi; destruct (one_gap_table t P i Hi) as (u & t' & ? & Same & Weight & _).
    specialize (H t' Same); cbn beta in H; rewrite Weight in H; nra.
  - intros H t' (P' & K & _); apply (by_gaps_nonneg t' P'); now rewrite K.
Qed.
