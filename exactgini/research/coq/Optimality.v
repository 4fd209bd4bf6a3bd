(** What a maximiser looks like: Lemmas 2 and 3, and Mehran's rule on two groups. *)
From ExactGini Require Import Statements Sums Triangles Tables Maximum Setting FineBound.

Lemma sum_changes_twice f g n j : (1 <= j < n)%nat ->
  (forall i, (1 <= i <= n)%nat -> i <> j -> i <> S j -> f i = g i) ->
  sum f n - sum g n = f j - g j + (f (S j) - g (S j)).
Proof.
  induction n; intros Hj H; [lia|]; destruct (Nat.eq_dec j n) as [->|N]; cbn [sum].
  - rewrite !(sum_last _ n), (sum_ext f g (pred n)) by (lia || (intros; apply H; lia)); ring.
  - rewrite (H (S n)), <- IHn by (lia || (intros; apply H; lia)); ring.
Qed.

(** If small steps d of either sign gain at least d g - d^2 C, and none gains, then g = 0. *)
Lemma stationary g C room : 0 < room -> 0 <= C ->
  (forall d, - room <= d <= room -> d * g - d ^ 2 * C <= 0) -> g = 0.
Proof.
  intros Hr HC H; pose proof (Rabs_pos g); pose (m := / (C + 1 + Rabs g / room)).
  assert (0 <= Rabs g / room) by (apply le_div; lra).
  assert (0 < m) by (apply Rinv_0_lt_compat; lra).
  assert (m * (C + 1 + Rabs g / room) = 1) by (apply Rinv_l; lra).
  assert (m * Rabs g <= room).
  { replace (m * Rabs g) with (m * (Rabs g / room) * room) by (field; lra).
    assert (m * (Rabs g / room) <= 1) by nra; nra. }
  assert (m * g * g - (m * g) ^ 2 * C <= 0) by (apply H; split_Rabs; nra).
  assert (0 < m * (1 - m * C)) by (apply Rmult_lt_0_compat; nra).
  assert (g * g <= 0) by nra; nra.
Qed.

Lemma gain_at_least d y room base : 0 < room <= base ->
  d * y ^ 2 - d ^ 2 * (y ^ 2 / room) <= d * y ^ 2 - d ^ 2 * y ^ 2 / base.
Proof.
  intros; assert (/ base <= / room) by (apply Rinv_le_contravar; lra).
  assert (0 <= d ^ 2 * y ^ 2) by (apply Rmult_le_pos; apply pow2_ge_0); unfold Rdiv; nra.
Qed.

Section Papers.
Variable t : table.
Hypothesis P : papers t.
Let V := is_valid t P.

(** The corner of group i's triangle lies x from its start and y from its end. *)
Definition x_of s i := if i =? S (k t) then h t i else corner (h t i) (below s i) (beta t i) (s i).
Definition y_of s i := h t i - x_of s i.

Lemma Delta_set s i v : boundary t i ->
  Delta t (set s i v) - Delta t s
  = inner (h t i) (below s i) (beta t i) v - inner (h t i) (below s i) (beta t i) (s i)
    + (triangle (h t (S i)) (Some v) (beta t (S i)) (high t s (S i))
       - triangle (h t (S i)) (Some (s i)) (beta t (S i)) (high t s (S i))).
Proof.
  intros Hi; unfold Delta; rewrite (sum_changes_twice _ _ _ i); [|index|].
  - rewrite !(Delta_inner t P _ i Hi); unfold Delta_i; rewrite !(low_is t P), !below_next by index.
    unfold below, high; now rewrite set_same, !set_other by index.
  - intros j Hj ? ?; apply Delta_i_ext; [easy|intros; apply set_other; lia..].
Qed.

Lemma next_side s i : feasible t s -> boundary t i -> s i < beta t (S i) ->
  0 <= x_of s (S i) /\ exists base, forall v, v < beta t (S i) ->
  triangle (h t (S i)) (Some v) (beta t (S i)) (high t s (S i))
  - triangle (h t (S i)) (Some (s i)) (beta t (S i)) (high t s (S i))
  >= (s i - v) * x_of s (S i) ^ 2 - (s i - v) ^ 2 * x_of s (S i) ^ 2 / (base - v)
  /\ beta t (S i) <= base.
Proof.
  intros F Hi H; assert (0 < h t (S i)) by (apply V; index); unfold x_of, high; indices.
  - rewrite (no_cap t P); split; [lra|]; exists (beta t (S i)); intros v Hv; split; [|lra].
    assert (0 <= (s i - v) ^ 2 * h t (S i) ^ 2 / (beta t (S i) - v)); [|cbn [triangle]; lra].
    apply le_div; [lra|]; rewrite Rmult_0_l; apply Rmult_le_pos; apply pow2_ge_0.
  - rewrite below_next by index; destruct (F (S i)) as [? _]; [index|].
    split; [apply corner_balances; lra|]; exists (s (S i)); intros v Hv; split; [|lra].
    right; unfold corner; cbn; field; lra.
Qed.

(** Inside its range, a best slope puts the corners on either side equally far from its point. *)
Lemma corners_mirror s i : maximiser t s -> boundary t i -> beta t i < s i < beta t (S i) ->
  y_of s i = x_of s (S i).
Proof.
  intros [F M] Hi In; destruct (below_range t P s i F); [index|].
  assert (0 < h t i) by (apply V; index).
  destruct (next_side s i F Hi) as (X & base & Next); [lra|].
  assert (y_of s i = h t i - corner (h t i) (below s i) (beta t i) (s i)) as Y
    by (unfold y_of, x_of; now indices).
  assert (0 <= y_of s i) by (destruct (corner_balances (h t i) (below s i) (beta t i) (s i)); lra).
  assert (exists room, 0 < room /\ beta t i <= s i - 2 * room /\ s i + 2 * room <= beta t (S i))
    as (room & ? & ? & ?)
    by (exists (Rmin (s i - beta t i) (beta t (S i) - s i) / 2); unfold Rmin; destruct Rle_dec;
      lra).
  assert (y_of s i ^ 2 - x_of s (S i) ^ 2 = 0); [|nra].
  apply (stationary _ (y_of s i ^ 2 / room + x_of s (S i) ^ 2 / room) room); [easy| |].
  { apply Rplus_le_le_0_compat; (apply le_div; [easy|nra]). }
  intros d Hd; pose proof (Delta_set s i (s i + d) Hi) as E.
  assert (Delta t (set s i (s i + d)) <= Delta t s) by (apply M, (feasible_set t P); easy || lra).
  destruct (Next (s i + d)) as [N ?]; [lra|]; replace (s i - (s i + d)) with (- d) in N by ring.
  replace (inner _ _ _ (s i + d) - _)
    with (d * y_of s i ^ 2 - d ^ 2 * y_of s i ^ 2 / (s i + d - below s i)) in E
    by (rewrite Y; unfold corner; cbn; field; lra).
  pose proof (gain_at_least d (y_of s i) room (s i + d - below s i) ltac:(lra)).
  pose proof (gain_at_least (- d) (x_of s (S i)) room (base - (s i + d)) ltac:(lra)); lra.
Qed.

Theorem lemma_2 s i : maximiser t s -> boundary t i ->
  situation_1 t s i \/ situation_2 t s i \/ situation_3 t s i.
Proof.
  intros M Hi; pose proof (proj1 M) as F; destruct (F i Hi) as [R _].
  destruct (classic (situation_1 t s i)) as [|N]; [now left|right].
  assert (beta t i < s i < beta t (S i)) as In by (unfold situation_1 in N; lra).
  pose proof (corners_mirror s i M Hi In) as E; destruct (below_range t P s i F); [index|].
  assert (0 < h t i /\ 0 < h t (S i)) as [? ?] by (split; apply V; index).
  assert (h t i * (beta t i - below s i) = x_of s (S i) * (s i - below s i)) as U
    by (rewrite <- E; unfold y_of, x_of, corner; indices; field; lra).
  unfold situation_2, b_star; destruct (Nat.eqb_spec i (k t)) as [K|K].
  { left; split; [|easy]; rewrite U; unfold x_of; indices; field; lra. }
  destruct (F (S i)) as [? _]; [index|].
  assert (h t (S i) * (s (S i) - beta t (S i)) = x_of s (S i) * (s (S i) - s i)) as W
    by (unfold x_of, corner; indices; rewrite below_next by index; field; lra).
  destruct (Req_dec (x_of s (S i)) 0) as [Z|Z].
  - right; intros v _; apply Rminus_diag_uniq; rewrite Z in *.
    rewrite Delta_set, high_inner by index; unfold inner.
    rewrite !triangle_flat; [ring|(right + left); f_equal; nra..].
  - left; split; [|easy]; rewrite U, W; field; nra.
Qed.

Theorem interior_maximiser_gives_condition s : maximiser t s -> strictly_feasible t s ->
  condition t.
Proof.
  intros M St; pose proof (proj1 M) as F.
  assert (forall i, boundary t i -> y_of s i = x_of s (S i)) as Mirror
    by (intros; apply corners_mirror; auto).
  assert (forall i, boundary t i -> 0 < x_of s i /\
            (beta t i - below s i) * x_of s i = (s i - beta t i) * y_of s i) as Balance.
  { intros i Hi; pose proof (St i Hi); destruct (below_range t P s i F); [index|].
    assert (0 < h t i) by (apply V; index); unfold y_of, x_of; indices.
    split; [apply Rdiv_lt_0_compat; nra|apply corner_balances; lra]. }
  assert (forall n i, (1 <= i)%nat -> (i + n = S (k t))%nat -> z t i = p t i - y_of s i) as Z.
  { induction n; intros i ? E.
    - replace i with (S (k t)) by lia; rewrite z_top, (p_ends_at_1 t P).
      unfold y_of, x_of; indices; ring.
    - rewrite z_step, (IHn (S i)), (Mirror i), (p_step t (S i)) by index; unfold y_of; cbn; ring. }
  assert (forall i, boundary t i -> w t i = L t i - s i * y_of s i) as W.
  { induction i; intros Hi; [index|]; destruct (Balance _ Hi) as [_ X].
    rewrite (L_step t (S i)) by lia; cbn [pred]; unfold y_of at 1 in X; unfold y_of at 1.
    destruct i; [cbn [below Nat.eqb] in X; cbn [w]; change (L t 0) with 0; lra|].
    rewrite below_next in X by lia; rewrite w_step, IHi, Mirror by index; lra. }
  intros i Hi; exists (s i); split; [|now apply St].
  assert (0 < y_of s i).
  { rewrite Mirror by easy; destruct (Nat.eq_dec i (k t)); [|apply Balance; index].
    unfold x_of; indices; apply V; index. }
  pose proof (mirrored t i Hi); pose proof (Z (S (k t) - i)%nat i ltac:(index) ltac:(index)).
  unfold B; destruct Req_EM_T; [lra|]; f_equal; rewrite w_step, (W i Hi) by index.
  replace (z t (S i) - z t i) with (2 * y_of s i) by lra; field; lra.
Qed.

Theorem lemma_3 s : ~ condition t -> maximiser t s -> exists j, boundary t j /\ situation_1 t s j.
Proof.
  intros C M; apply NNPP; intros N; apply C, (interior_maximiser_gives_condition s M).
  intros i Hi; destruct (proj1 M i Hi) as [? _].
  assert (~ situation_1 t s i) as X by eauto; unfold situation_1 in X; lra.
Qed.

Theorem mehran_on_two_groups : k t = 1%nat -> maximiser t (mehran t).
Proof.
  intros K; assert (boundary t 1) as B1 by index; pose proof (rising_means t V _ B1) as R.
  assert (0 < h t 1 /\ 0 < h t 2 /\ 0 <= beta t 1) as (? & ? & ?)
    by (repeat split; (apply V || apply (beta_nonneg t P)); index).
  pose (m := h t 1 * beta t 1 / h t 2); assert (m * h t 2 = h t 1 * beta t 1)
    by (unfold m; field; lra).
  assert (0 <= m) by nra.
  assert (mehran t 1 = Rmin (Rmax m (beta t 1)) (beta t 2)) as E.
  { unfold mehran, m; do 3 f_equal; [cbn; ring|]; rewrite <- (mirrored t 1 B1).
    pose proof (z_top t) as Z; pose proof (p_ends_at_1 t P) as E; rewrite K in *; rewrite Z;
      unfold p in *; cbn [sum] in *; lra. }
  assert (beta t 1 <= mehran t 1 <= beta t 2 /\ (mehran t 1 < beta t 2 -> m <= mehran t 1) /\
          (beta t 1 < mehran t 1 -> mehran t 1 <= m)) as (In & Up & Down)
    by (rewrite E; unfold Rmin, Rmax; repeat destruct Rle_dec; lra).
  split; [apply (feasible_iff t P); intros i Hi; now replace i with 1%nat by index|].
  intros s F; destruct (F _ B1) as [Hs _]; unfold Delta; rewrite !(sum_last _ (S (k t))) by lia.
  rewrite !(Delta_top t P), K; cbn [pred sum]; rewrite !(Delta_inner t P) by easy.
  cbn [below Nat.eqb pred]; set (u := mehran t 1) in *; set (v := s 1%nat) in *; unfold inner.
  destruct (Req_dec (beta t 1) 0) as [Z|Z].
  { rewrite !triangle_flat by (left; now f_equal); assert (m = 0) by nra.
    assert (u <= v) by lra; nra. }
  assert (0 <= (u - v) * (m ^ 2 - u * v) / (u * v)) as X.
  { apply le_div; [nra|]; rewrite Rmult_0_l; destruct (Rtotal_order u v) as [|[->|]]; [|lra|].
    - assert (m ^ 2 <= u * v) by (assert (m <= u) by lra; nra); nra.
    - assert (u * v <= m ^ 2) by (assert (u <= m) by lra; nra); nra. }
  apply (Rmult_le_pos (h t 2 ^ 2)) in X; [|nra].
  apply Rge_le, Rminus_ge, Rle_ge; eapply Rle_trans; [apply X|right; unfold m; cbn; field; lra].
Qed.
End Papers.
