(** The bounds, written in the gaps between the means. *)
From ExactGini Require Import Statements Sums Triangles Tables Maximum Setting.

Definition gap t i := beta t (S i) - beta t i.

Lemma income_by_gaps t m : beta t 1 + sum (fun i => gap t i * (1 - p t i)) m
  = L t (S m) + beta t (S m) * (1 - p t (S m)).
Proof.
  induction m; [unfold L, p; cbn; ring|].
  rewrite sum_last, <- Rplus_assoc by lia; cbn [pred]; rewrite IHm; unfold gap, L, p; cbn [sum]; ring.
Qed.

Lemma lower_by_gaps t m : sum (fun i => gap t i * (p t i * (1 - p t i))) m
  = beta t (S m) * p t (S m) * (1 - p t (S m)) + L t (S m) * (2 * p t (S m) - 1)
    - sum (fun i => h t i * (L t i + L t (pred i))) (S m).
Proof.
  induction m; [unfold L, p; cbn; ring|].
  rewrite sum_last by lia; cbn [pred]; rewrite IHm; unfold gap, L, p; cbn [sum pred]; ring.
Qed.

Section Papers.
Variable t : table.
Hypothesis P : papers t.
Let V := is_valid t P.

Lemma gap_nonneg i : (1 <= i <= k t)%nat -> 0 <= gap t i.
Proof. intros Hi; pose proof (rising_means t V i Hi); unfold gap; lra. Qed.

Lemma rest_nonneg i : (i <= S (k t))%nat -> 0 <= 1 - p t i.
Proof.
  intros; pose proof (p_rises t V i (S (k t)) ltac:(lia)); pose proof (p_ends_at_1 t P); lra.
Qed.

Lemma GL_by_gaps : GL t = sum (fun i => gap t i * (p t i * (1 - p t i))) (k t).
Proof.
  unfold GL; rewrite lower_by_gaps, (area_is_1 t P), (p_ends_at_1 t P), (L_ends_at_1 t P); lra.
Qed.

(** The certificate inequality, with each split given by its distance r from the boundaries. *)
Lemma by_reaches r : r (S (k t)) = 0 -> (forall i, (i <= k t)%nat -> 0 <= r i) ->
  (forall i, group t i -> h t i <= r (pred i) + r i) ->
  Delta_star t <= beta t 1 * r O ^ 2 + sum (fun i => gap t i * r i ^ 2) (k t).
Proof.
  intros Top R F; destruct (maximum_exists t V) as (s & [Fs _] & <-).
  pose (x i := Rmin (r (pred i)) (h t i)).
  assert (forall i, group t i -> 0 <= x i <= r (pred i) /\ 0 <= h t i - x i <= r i) as X.
  { intros i Hi; pose proof (F i Hi); pose proof (positive_sizes t V i Hi).
    assert (0 <= r (pred i)) by (apply R; index).
    assert (0 <= r i) by (destruct (Nat.eq_dec i (S (k t))); [subst; lra|apply R; index]).
    unfold x, Rmin; destruct Rle_dec; lra. }
  eapply Rle_trans; [apply (certificate_inequality t V s (fun i => p t (pred i) + x i) Fs)|].
  - split; [now rewrite (floor_is_0 t P)|intros _].
    destruct (X (S (k t))); [index|]; rewrite (p_step t (S (k t))) by lia; lra.
  - unfold D; rewrite (floor_is_0 t P), (no_cap t P), Rplus_0_r, Rminus_0_r.
    apply Rplus_le_compat.
    + apply Rmult_le_compat_l; [apply (beta_nonneg t P); index|apply pow_incr].
      destruct (X 1%nat); [index|]; unfold p; cbn [pred sum] in *; lra.
    + apply sum_le; intros i Hi; unfold D_i; rewrite (no_edges t P).
      apply Rmult_le_compat_l; [now apply gap_nonneg|].
      destruct (X i); [index|]; destruct (X (S i)); [index|]; cbn [pred] in *.
      apply Rmax_lub; apply pow_incr; [rewrite (p_step t i) by lia|]; lra.
Qed.
End Papers.
