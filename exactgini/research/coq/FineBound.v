(** Lemma 6, the fine bound, and the case in which it is optimal. *)
From ExactGini Require Import Statements Sums Triangles Tables Maximum Setting.

Theorem lemma_6 : Lemma_6_statement.
Proof.
  intros t s i z P St Hi; pose proof (St i Hi).
  destruct (below_range t P s i (strictly_is_feasible t P s St)); [index|].
  intros bound; assert (bound - Delta_i t s i = (s i - below s i) * (z - p_star t s i) ^ 2) as E.
  { unfold bound, p_star; rewrite (Delta_inner t P), (p_step t i) by index; cbn; field; lra. }
  pose proof (pow2_ge_0 (z - p_star t s i)); split; [nra|split; [intros X|intros ->; lra]].
  assert ((z - p_star t s i) ^ 2 = 0) by nra; nra.
Qed.

Section Papers.
Variable t : table.
Hypothesis P : papers t.
Let V := is_valid t P.

Lemma z_splits : splits t (z t).
Proof. split; [now rewrite (floor_is_0 t P)|now rewrite z_top, (p_ends_at_1 t P)]. Qed.

Lemma mirrored i : boundary t i -> z t (S i) - p t i = p t i - z t i.
Proof. intros; rewrite (z_step t i) by index; ring. Qed.

Lemma fine_gap_is_D : fine_gap t = D t (z t).
Proof.
  unfold fine_gap, D; rewrite (floor_is_0 t P), (no_cap t P), Rplus_0_r, Rminus_0_r; f_equal.
  apply sum_ext; intros i Hi; unfold D_i.
  now rewrite (no_edges t P), mirrored, Rmax_left by (easy || lra).
Qed.

Theorem Delta_le_fine s : feasible t s -> Delta t s <= fine_gap t.
Proof. intros; rewrite fine_gap_is_D; auto using certificate_inequality, z_splits. Qed.

(** The line of slope B i through point i holds (z i, w i) and (z (i + 1), w (i + 1)). *)
Lemma B_line i b : boundary t i -> B t i = Some b -> L t i - w t i = b * (p t i - z t i).
Proof.
  intros Hi; unfold B; rewrite w_step, (z_step t i) by index.
  repeat destruct Req_EM_T; intros [= <-]; [nra|field; lra].
Qed.

Lemma Delta_at_B s : feasible t s -> (forall i, boundary t i -> B t i = Some (s i)) ->
  Delta t s = fine_gap t.
Proof.
  intros F H; transitivity (sum (cost_i t s (z t)) (S (k t))).
  - apply sum_ext; intros i Hi; unfold cost_i; rewrite (low_is t P).
    destruct (Nat.eq_dec i (S (k t))) as [->|N].
    { rewrite (Delta_top t P), high_top, (no_cap t P), z_top, <- (p_ends_at_1 t P).
      rewrite (p_step t (S (k t))) by lia; unfold cost; cbn [room_below room_above]; ring. }
    assert (boundary t i) as Bi by index; rewrite (Delta_inner t P), high_inner by easy.
    destruct (below_range t P s i F Hi), (F i Bi) as [? _].
    apply triangle_balanced; [lra|rewrite (p_step t i) by lia; ring|].
    pose proof (B_line i _ Bi (H i Bi)) as X; rewrite (L_step t i) in X by lia.
    assert (w t i - L t (pred i) = below s i * (z t i - p t (pred i))) as Y.
    { destruct i as [|[|i]]; [lia|cbn; ring|]; assert (boundary t (S i)) as Bp by index.
      rewrite below_next, w_step by lia; cbn [pred].
      rewrite mirrored, <- (B_line _ _ Bp (H _ Bp)) by easy; ring. }
    rewrite (p_step t i) in * by lia; lra.
  - rewrite costs_by_boundary, high_top, (no_cap t P), (floor_is_0 t P); unfold fine_gap.
    cbn [room_below room_above]; rewrite Rmult_0_l, Rplus_0_r, Rminus_0_r; f_equal.
    apply sum_ext; intros i Hi; rewrite high_inner, (low_is t P), below_next, mirrored by index.
    cbn [room_below room_above]; ring.
Qed.

Lemma B_strictly_feasible s : condition t -> (forall i, boundary t i -> B t i = Some (s i)) ->
  strictly_feasible t s.
Proof. intros C H i Hi; destruct (C i Hi) as (b & E & ?); rewrite H in E by easy; congruence. Qed.

Lemma B_is_maximiser s : condition t -> (forall i, boundary t i -> B t i = Some (s i)) ->
  maximiser t s /\ Delta t s = fine_gap t.
Proof.
  intros C H; pose proof (strictly_is_feasible t P s (B_strictly_feasible s C H)) as F.
  unfold maximiser; rewrite (Delta_at_B s F H); auto using Delta_le_fine.
Qed.

Lemma B_slopes : condition t -> exists s, forall i, boundary t i -> B t i = Some (s i).
Proof.
  intros C; exists (fun i => match B t i with Some b => b | None => 0 end).
  now intros i (b & -> & _)%C.
Qed.

Theorem fine_is_optimal : condition t -> Delta_star t = fine_gap t.
Proof.
  intros C; destruct (B_slopes C) as [s H], (B_is_maximiser s C H) as [M <-]; now apply sup_best.
Qed.
End Papers.
