(** Valid tables and feasible slopes, and the certificate inequality. *)
From ExactGini Require Import Statements Sums Triangles.

Lemma p_step t i : (1 <= i)%nat -> p t i = p t (pred i) + h t i.
Proof. apply sum_last. Qed.

Lemma L_step t i : (1 <= i)%nat -> L t i = L t (pred i) + h t i * beta t i.
Proof. apply (sum_last (fun i => h t i * beta t i)). Qed.

Lemma low_next t s i : (1 <= i)%nat ->
  low t s (S i) = Some match edge t i with Some (_, a') => a' | None => s i end.
Proof. intros; unfold low; now indices. Qed.

Lemma high_inner t s i : boundary t i -> high t s i = Some (s i).
Proof. intros; unfold high; now indices. Qed.

Lemma high_top t s : high t s (S (k t)) = cap t.
Proof. unfold high; now indices. Qed.

Definition least_slopes t i := match edge t i with Some (a, _) => a | None => beta t i end.

Section Valid.
Variable t : table.
Hypothesis V : valid t.

Lemma means_rise i j : (1 <= i <= j)%nat -> (j <= S (k t))%nat -> beta t i <= beta t j.
Proof. intros; apply rising; [lia|]; intros; apply V; index. Qed.

Lemma p_rises i j : (i <= j <= S (k t))%nat -> p t i <= p t j.
Proof.
  intros; apply rising; [lia|]; intros m ?.
  assert (0 < h t (S m)) by (apply V; index); unfold p; cbn; lra.
Qed.

Lemma p_rises_strictly i j : (i < j <= S (k t))%nat -> p t i < p t j.
Proof.
  intros; rewrite (p_step t j) by lia; assert (0 < h t j) by (apply V; index).
  assert (p t i <= p t (pred j)) by (apply p_rises; lia); lra.
Qed.

Lemma area_positive : 0 < area t.
Proof. apply Rmult_lt_0_compat; [apply (p_rises_strictly 0); lia|apply V]. Qed.

Lemma least_slopes_feasible : feasible t (least_slopes t).
Proof.
  intros i Hi; unfold least_slopes; pose proof (rising_means t V i Hi).
  destruct (edge t i) as [[a a']|] eqn:E; split; try congruence; try lra.
  pose proof (edges_between t V i a a' Hi E); lra.
Qed.

Lemma low_between s i : feasible t s -> boundary t i ->
  exists l, low t s (S i) = Some l /\ s i <= l <= beta t (S i).
Proof.
  intros F Hi; rewrite low_next by index; eexists; split; [easy|].
  destruct (F i Hi) as [? Hs]; destruct (edge t i) as [[a a']|] eqn:E; [|lra].
  rewrite (Hs a a') by easy; pose proof (edges_between t V i a a' Hi E); lra.
Qed.

Lemma feasible_within s i : feasible t s -> group t i -> within (low t s i) (beta t i) (high t s i).
Proof.
  intros F Hi; repeat split.
  - destruct i as [|[|i]]; [index|apply V|].
    destruct (low_between s (S i) F) as (l & -> & ?); [index|cbn; lra].
  - unfold high; indices; [subst; apply V|apply F; index].
  - unfold low, high; indices; try (now left); try now right.
    apply V; lia.
Qed.

Lemma Delta_i_nonneg s i : feasible t s -> group t i -> 0 <= Delta_i t s i.
Proof. intros; apply triangle_nonneg; [left; now apply V|now apply feasible_within]. Qed.

Lemma Delta_nonneg s : feasible t s -> 0 <= Delta t s.
Proof. intros; apply sum_nonneg; intros; now apply Delta_i_nonneg. Qed.

(** The costs of the groups at the splits z, gathered boundary by boundary. *)
Definition cost_i s (z : nat -> R) i :=
  cost (low t s i) (beta t i) (high t s i) (z i - p t (pred i)) (p t i - z i).

Lemma costs_by_boundary s z n :
  sum (cost_i s z) (S n) = room_below (floor t) (beta t 1) * z 1%nat ^ 2
    + sum (fun i => room_above (beta t i) (high t s i) * (p t i - z i) ^ 2
                    + room_below (low t s (S i)) (beta t (S i)) * (z (S i) - p t i) ^ 2) n
    + room_above (beta t (S n)) (high t s (S n)) * (p t (S n) - z (S n)) ^ 2.
Proof.
  induction n; [unfold cost_i, cost; cbn; ring|].
  rewrite sum_last by lia; cbn [pred]; rewrite IHn; cbn [sum]; unfold cost_i, cost; cbn [pred];
    ring.
Qed.

Theorem certificate_inequality s z : feasible t s -> splits t z -> Delta t s <= D t z.
Proof.
  intros F [Z0 Z1]; apply Rle_trans with (sum (cost_i s z) (S (k t))).
  - apply sum_le; intros i Hi; apply triangle_le; [now apply feasible_within|].
    repeat split; [rewrite (p_step t i) by lia; ring| |].
    + unfold low; indices; [|easy]; subst; intros E; rewrite (Z0 E); cbn; ring.
    + unfold high; indices; [|easy]; subst; intros E; rewrite (Z1 E); ring.
  - rewrite costs_by_boundary, high_top; unfold D.
    repeat apply Rplus_le_compat; [destruct (floor t); cbn; lra| |destruct (cap t); cbn; lra].
    apply sum_le; intros i Hi; rewrite high_inner, low_next by index.
    destruct (F i Hi) as [? Hs]; unfold D_i, room_above, room_below.
    destruct (edge t i) as [[a a']|]; [rewrite (Hs a a') by easy; lra|].
    generalize ((p t i - z i) ^ 2) ((z (S i) - p t i) ^ 2); intros y x.
    pose proof (Rmax_l y x); pose proof (Rmax_r y x); nra.
Qed.
End Valid.
