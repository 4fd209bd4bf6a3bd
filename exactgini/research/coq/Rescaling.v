(** Lemma 5: an affine map multiplies each triangle by its determinant. *)
From ExactGini Require Import Statements Sums Triangles Tables Maximum Setting.

Section Map.
Variable m : matrix.
Hypothesis det_positive : 0 < det m.
(** Along a line of slope v, the map stretches x by [run v] and gives the slope [image v]. *)
Definition run v := ma m + mb m * v.
Definition image v := (mc m + md m * v) / run v.
Definition original v := (ma m * v - mc m) / (md m - mb m * v).

Lemma image_gap u v : 0 < run u -> 0 < run v ->
  image v - image u = det m * (v - u) / (run u * run v).
Proof. intros; unfold image, det, run in *; field; lra. Qed.

Lemma image_rises u v : 0 < run u -> 0 < run v -> u <= v -> image u <= image v.
Proof.
  intros; apply Rge_le, Rminus_ge, Rle_ge; rewrite image_gap by easy; apply le_div; nra.
Qed.

Lemma original_between u v y : 0 < run u -> 0 < run v -> image u <= y <= image v ->
  u <= original y <= v /\ image (original y) = y.
Proof.
  intros Hu Hv [A B].
  assert (forall x, 0 < run x -> 0 < md m - mb m * image x) as X.
  { intros x Hx; replace (md m - _) with (det m / run x)
      by (unfold image, det, run in *; field; lra).
    now apply Rdiv_lt_0_compat. }
  assert (0 < md m - mb m * y)
    by (pose proof (X u Hu); pose proof (X v Hv); destruct (Rle_dec 0 (mb m)); nra).
  unfold image in A, B; apply div_le in A; apply le_div in B; try easy.
  unfold image, original, run, det in *; repeat split; [apply le_div; lra|apply div_le; lra|].
  field; split; lra.
Qed.

Lemma inner_mapped h l b r : 0 < run l -> 0 < run b -> 0 < run r -> l <= b <= r ->
  inner (h * run b) (image l) (image b) (image r) = det m * inner h l b r.
Proof.
  intros; unfold inner; destruct (Req_dec l r).
  - replace l with b by lra; rewrite !triangle_flat by auto; ring.
  - cbn [triangle]; rewrite !image_gap by easy; field; repeat split; lra.
Qed.

Variables (t : table) (o n : nat) (f : R) (r : option R).
Hypothesis P : papers t.
Let V := is_valid t P.
Let t' := through n (mapped t m o).
Hypothesis inside : (o + n <= k t)%nat.
Hypothesis forwards : forall v, v <= beta t (o + S n) -> 0 < run v.
Hypothesis start_is_level : f <= beta t (o + 1) /\ mc m + md m * f = 0.
Hypothesis end_is_upright :
  match r with Some r => run r = 0 /\ beta t (o + S n) < r | None => mb m = 0 end.
Hypothesis ends_at_1 : mapped t m o (S n) = (1, 1).

(** Delta of the groups o + 1 to o + n + 1, between the slopes f and r. *)
Definition part (s : slopes) := sum (fun i =>
  triangle (h t (o + i)) (Some (if i =? 1 then f else s (o + pred i)%nat)) (beta t (o + i))
           (if i =? S n then r else Some (s (o + i)%nat))) (S n).

Lemma runs i v : (1 <= i <= S n)%nat -> v <= beta t (o + i) -> 0 < run v.
Proof. intros; apply forwards; eapply Rle_trans; [eauto|apply (means_rise t V); lia]. Qed.

Lemma mapped_group i : (1 <= i <= S n)%nat ->
  h t' i = h t (o + i) * run (beta t (o + i)) /\ beta t' i = image (beta t (o + i)).
Proof.
  intros Hi; pose proof (runs i _ Hi (Rle_refl _)); assert (0 < h t (o + i)) by (apply V; index).
  cbn [t' through h beta mapped fst snd]; rewrite (p_step t (o + i)), (L_step t (o + i)) by lia.
  replace (pred (o + i)) with (o + pred i)%nat by lia; unfold image, run in *.
  split; field; nra.
Qed.

Lemma mapped_mean i : (1 <= i <= S n)%nat -> beta t' i = image (beta t (o + i)).
Proof. apply mapped_group. Qed.

Lemma image_of_start : image f = 0.
Proof. unfold image; rewrite (proj2 start_is_level); lra. Qed.

Lemma next_mean i : (1 <= i <= n)%nat -> beta t (o + i) <= beta t (o + S i).
Proof. intros; apply (means_rise t V); lia. Qed.

Lemma mapped_papers : papers t'.
Proof.
  apply through_papers; fold t'; [unfold mapped; rewrite Nat.add_0_r; f_equal; ring|easy| | |].
  - intros i Hi; destruct (mapped_group i Hi) as [-> _].
    apply Rmult_lt_0_compat; [apply V; index|now apply (runs i); [|right]].
  - destruct (mapped_group 1) as [_ ->]; [lia|]; rewrite <- image_of_start.
    apply image_rises; try apply (runs 1); lia || lra.
  - intros i Hi; rewrite !mapped_mean by lia.
    pose proof (next_mean i Hi); apply image_rises; try apply (runs (S i)); lia || lra.
Qed.

Lemma slope_range s i : feasible t s -> (1 <= i <= n)%nat ->
  beta t (o + i) <= s (o + i)%nat <= beta t (o + S i).
Proof. intros F Hi; rewrite Nat.add_succ_r; apply F; index. Qed.

Lemma Delta_mapped s s' : feasible t s ->
  (forall i, (1 <= i <= n)%nat -> s' i = image (s (o + i)%nat)) -> Delta t' s' = det m * part s.
Proof.
  intros F E; unfold part; rewrite <- sum_scale; apply sum_ext; intros i Hi;
    cbn [t' through k] in Hi.
  set (l := if i =? 1 then f else _); unfold Delta_i; rewrite (low_is t' mapped_papers).
  assert (l <= beta t (o + i) /\ below s' i = image l) as [Hl ->].
  { unfold l, below; indices; [subst; now rewrite image_of_start|]; split; [|apply E; lia].
    replace i with (S (pred i)) at 2 by lia; apply slope_range; easy || lia. }
  pose proof (runs i _ Hi Hl); pose proof (runs i _ Hi (Rle_refl _)).
  destruct (mapped_group i Hi) as [-> ->]; unfold high; cbn [t' through k cap]; indices.
  - subst i; cbn [triangle]; rewrite image_gap by easy; destruct r as [v|].
    + destruct end_is_upright as [Z ?]; unfold run in *; replace (ma m) with (- mb m * v) in *
        by lra.
      field; repeat split; lra.
    + unfold run in *; rewrite end_is_upright in *; field; lra.
  - destruct (slope_range s i F); [lia|]; rewrite E by lia.
    apply inner_mapped; try easy; apply (runs (S i)); easy || lia.
Qed.

Theorem sup_mapped : sup (feasible t) part = Delta_star t' / det m.
Proof.
  pose proof mapped_papers as P';
    destruct (maximum_exists t' (is_valid t' P')) as (s' & [F' M] & <-).
  pose (s i := if (o <? i) && (i <=? o + n) then original (s' (i - o)%nat) else beta t i).
  assert (forall i, (1 <= i <= n)%nat ->
            beta t (o + i) <= s (o + i)%nat <= beta t (o + S i) /\
              image (s (o + i)%nat) = s' i) as X.
  { intros i Hi; unfold s; replace (o + i - o)%nat with i by lia.
    destruct (Nat.ltb_spec o (o + i)), (Nat.leb_spec (o + i) (o + n)); try lia.
    apply original_between; [apply (runs i); lia || lra|apply (runs (S i)); lia || lra|].
    rewrite <- !mapped_mean by lia; now apply F'. }
  assert (feasible t s) as F.
  { apply (feasible_iff t P); intros i Hi; pose proof (rising_means t V i Hi).
    destruct (Nat.ltb o i && (i <=? o + n)) eqn:E; [|unfold s; rewrite E; lra].
    apply andb_prop in E as [?%Nat.ltb_lt ?%Nat.leb_le]; replace i with (o + (i - o))%nat by lia.
    rewrite <- Nat.add_succ_r; apply X; lia. }
  assert (Delta t' s' = det m * part s) as E
    by (apply Delta_mapped; [|intros; symmetry; apply X]; easy).
  rewrite (sup_best _ _ s), E; [field; lra|split; [easy|]]; intros u Fu.
  apply (Rmult_le_reg_l (det m)); [easy|].
  rewrite <- E, <- (Delta_mapped u (fun i => image (u (o + i)%nat))) by easy.
  apply M, (feasible_iff t' P'); intros i Hi; change (1 <= i <= n)%nat in Hi.
  rewrite !mapped_mean by lia; destruct (slope_range u i Fu Hi).
  split; apply image_rises; try apply (runs (S i)); lia || lra.
Qed.
End Map.

Lemma sup_ext A f g : (forall s, f s = g s) -> sup A f = sup A g.
Proof. intros H; f_equal; now apply FunctionalExtensionality.functional_extensionality. Qed.

Section Papers.
Variable t : table.
Hypothesis P : papers t.
Let V := is_valid t P.

Lemma polygon_above_line i j c : (i <= j <= S (k t))%nat ->
  (forall n, (i < n <= j)%nat -> c <= beta t n) -> L t i - c * p t i <= L t j - c * p t j.
Proof.
  intros ? H; apply (rising (fun n => L t n - c * p t n)); [lia|]; intros n ?.
  rewrite (p_step t (S n)), (L_step t (S n)) by lia; cbn [pred].
  assert (0 < h t (S n)) by (apply V; index); specialize (H (S n) ltac:(lia)); nra.
Qed.

Lemma polygon_below_line j : group t j -> L t j <= beta t j * p t j.
Proof.
  intros Hj; unfold p; rewrite <- sum_scale; apply sum_le; intros i Hi.
  assert (0 < h t i /\ beta t i <= beta t j) by (split; [apply V|apply (means_rise t V)]; index);
    nra.
Qed.

Theorem left_side j : group t j -> 0 < L t (pred j) -> beta t (pred j) < beta t j ->
  papers (left_table t j) /\ best_left t j = Delta_star (left_table t j) / det (left_map t j).
Proof.
  intros Hj HL HB; destruct j as [|[|n]]; [index|cbn in HL; lra|]; cbn [pred] in *.
  unfold left_table; replace (S (S n) - 2)%nat with n by lia; set (j := S (S n)) in *.
  assert (0 < h t j) by now apply V.
  assert (0 < p t (S n)) by (apply (p_rises_strictly t V 0); unfold j in *; index).
  pose proof (polygon_below_line (S n) ltac:(unfold j in *; index)).
  remember (p t (S n) * beta t j - L t (S n)) as u eqn:U; assert (0 < u) by nra.
  assert (0 < beta t j) by nra.
  assert (left_map t j = Matrix (beta t j / u) (- 1 / u) 0 (1 / L t (S n))) as ->.
  { unfold left_map; rewrite (p_step t j), (L_step t j), U by index; cbn [j pred]; fold j.
    f_equal; field; nra. }
  set (m := Matrix _ _ _ _); assert (forall v, run m v = (beta t j - v) / u) as Run
    by (intros; unfold run; cbn; field; lra).
  assert (0 < det m).
  { unfold det; cbn [m ma mb mc md]; rewrite Rmult_0_r, Rminus_0_r.
    apply Rmult_lt_0_compat; apply Rdiv_lt_0_compat; lra. }
  assert (forall v, v <= beta t (S n) -> 0 < run m v)
    by (intros; rewrite Run; apply Rdiv_lt_0_compat; lra).
  assert (0 <= beta t 1 /\ mc m + md m * 0 = 0)
    by (split; [apply (beta_nonneg t P); index|cbn [m mc]; ring]).
  assert (run m (beta t j) = 0) by (rewrite Run; lra).
  assert (mapped t m 0 (S n) = (1, 1)).
  { unfold mapped; cbn [Nat.add m ma mb mc md]; change (p t 0) with 0; change (L t 0) with 0.
    rewrite U; f_equal; field; lra. }
  assert (n <= k t)%nat by (unfold j in *; index).
  split; [now apply (mapped_papers m) with (f := 0)|].
  rewrite <- (sup_mapped m) with (f := 0) (r := Some (beta t j)) by easy.
  apply sup_ext; intros s; apply sum_ext; intros i Hi; unfold Delta_i; unfold j in *;
    cbn [pred] in *.
  rewrite (low_is t P), high_inner by index; unfold below, set; cbn [Nat.add]; now indices.
Qed.

Theorem right_side j : group t j -> beta t j < beta t (S (k t)) ->
  papers (right_table t j) /\ best_right t j = Delta_star (right_table t j) / det (right_map t j).
Proof.
  intros Hj HB; assert (j <= k t)%nat by (assert (j <> S (k t)) by (intros ->; lra); index).
  pose proof (p_ends_at_1 t P) as P1; pose proof (L_ends_at_1 t P) as L1.
  assert (0 < h t j) by now apply V.
  assert (p t j < 1) by (rewrite <- P1; apply (p_rises_strictly t V); lia).
  remember (1 - L t j - beta t j * (1 - p t j)) as u eqn:U; assert (0 < u).
  { assert (L t j - beta t j * p t j <= L t (k t) - beta t j * p t (k t))
      by (apply polygon_above_line; [lia|intros; apply (means_rise t V); index]).
    rewrite p_step in P1 by lia; rewrite L_step in L1 by lia; cbn [pred] in *.
    assert (0 < h t (S (k t))) by (apply V; index); nra. }
  unfold right_table.
  assert (right_map t j = Matrix (1 / (1 - p t j)) 0 (- beta t j / u) (1 / u)) as ->.
  { unfold right_map.
    replace (p t (pred j)) with (p t j - h t j) by (rewrite (p_step t j) by index; ring).
    replace (L t (pred j)) with (L t j - h t j * beta t j) by (rewrite (L_step t j) by index; ring).
    rewrite U in *; f_equal; field; nra. }
  set (m := Matrix _ _ _ _); assert (0 < 1 / (1 - p t j) /\ 0 < 1 / u) as [? ?]
    by (split; apply Rdiv_lt_0_compat; lra).
  assert (0 < det m) by (unfold det; cbn [m ma mb mc md]; nra).
  assert (forall v, 0 < run m v) by (intros; unfold run; cbn [m ma mb]; lra).
  assert (beta t j <= beta t (j + 1) /\ mc m + md m * beta t j = 0)
    by (split; [apply (means_rise t V); index|cbn [m mc md]; field; lra]).
  assert (mapped t m j (S (k t - j)) = (1, 1)).
  { unfold mapped; replace (j + S (k t - j))%nat with (S (k t)) by lia; cbn [m ma mb mc md].
    rewrite P1, L1, U in *; f_equal; field; lra. }
  assert (j + (k t - j) <= k t)%nat by lia.
  split; [now apply (mapped_papers m) with (f := beta t j)|].
  rewrite <- (sup_mapped m) with (f := beta t j) (r := None) by easy.
  apply sup_ext; intros s; unfold Delta_right; rewrite Nat.sub_succ_l by easy.
  apply sum_ext; intros i Hi; unfold Delta_i, high; rewrite (low_is t P), (no_cap t P).
  unfold below, set; replace (pred (j + i)) with (j + pred i)%nat by lia; now indices.
Qed.
End Papers.
