(** Where group j is flat, the table falls apart: Lemma 4, and the heart of Theorem 4. *)
From ExactGini Require Import Statements Sums Triangles Tables Maximum Setting Optimality.

Lemma greatest_is f n c : (forall j, (1 <= j <= S n)%nat -> f j <= c) ->
  (exists j, (1 <= j <= S n)%nat /\ c <= f j) -> c = greatest f n.
Proof.
  intros U (j & Hj & H); apply Rle_antisym.
  - clear U; induction n; cbn; [now replace j with 1%nat in H by lia|].
    destruct (Nat.eq_dec j (S (S n))) as [<-|]; (eapply Rle_trans; [|apply Rmax_r + apply Rmax_l]);
      solve [easy | apply IHn; lia].
  - clear Hj; induction n; cbn; [apply U; lia|]; apply Rmax_lub; [apply IHn; intros|]; apply U; lia.
Qed.

Lemma greatest_ext f g n : (forall j, (1 <= j <= S n)%nat -> f j = g j) ->
  greatest f n = greatest g n.
Proof.
  induction n; intros H; cbn; [apply H; lia|]; f_equal; [apply IHn; intros|]; apply H; lia.
Qed.

Section Papers.
Variable t : table.
Hypothesis P : papers t.
Let V := is_valid t P.

Lemma feasible_set_below s j : feasible t s -> feasible t (set s (pred j) (beta t j)).
Proof.
  intros F; apply (feasible_set t P _ _ _ F); intros Hj; pose proof (rising_means t V _ Hj).
  replace (S (pred j)) with j in * by index; lra.
Qed.

Lemma feasible_set_above s j : feasible t s -> feasible t (set s j (beta t j)).
Proof. intros F; apply (feasible_set t P _ _ _ F); intros Hj%(rising_means t V); lra. Qed.

Lemma Delta_i_grows s s' i : feasible t s -> feasible t s' -> group t i ->
  ((1 < i)%nat -> s' (pred i) <= s (pred i)) -> ((i <= k t)%nat -> s i <= s' i) ->
  Delta_i t s i <= Delta_i t s' i.
Proof.
  intros F F' Hi A B; apply triangle_grows; try (now apply (feasible_within t V));
    rewrite ?(low_is t P); try easy; [left; now apply V|unfold high; now indices| |].
  - unfold below; indices; cbn; [|specialize (A ltac:(index))]; lra.
  - unfold high; indices; cbn; [|specialize (B ltac:(index))]; lra.
Qed.

Lemma flat_above s j : boundary t j -> s j = beta t j -> Delta_i t s j = 0.
Proof. intros Hj E; apply triangle_flat; right; now rewrite high_inner, E. Qed.

Lemma flat_below s j : below s j = beta t j -> Delta_i t s j = 0.
Proof. intros E; apply triangle_flat; left; now rewrite (low_is t P), E. Qed.

Section Group.
Variable j : nat.
Hypothesis Hj : group t j.

Lemma Delta_split s : Delta t s = sum (Delta_i t s) (pred j) + Delta_i t s j
  + sum (fun i => Delta_i t s (j + i)) (S (k t) - j).
Proof. rewrite <- sum_last, <- sum_split by index; unfold Delta; f_equal; index. Qed.

Lemma left_le s : feasible t s -> sum (Delta_i t s) (pred j) <= Delta_left t j s.
Proof.
  intros F; apply sum_le; intros i Hi.
  apply Delta_i_grows; auto using feasible_set_below;
    [index|intros; unfold set; indices; try lra..].
  destruct (F i) as [? _]; [index|]; replace j with (S i) by lia; lra.
Qed.

Lemma right_le s : feasible t s ->
  sum (fun i => Delta_i t s (j + i)) (S (k t) - j) <= Delta_right t j s.
Proof.
  intros F; apply sum_le; intros i Hi.
  apply Delta_i_grows; auto using feasible_set_above;
    [index|intros; unfold set; indices; try lra..].
  replace (pred (j + i)) with j by lia; apply F; index.
Qed.

Definition joined (s s' : slopes) i :=
  if i <=? j then set (set s (pred j) (beta t j)) j (beta t j) i else s' i.

Lemma joined_feasible s s' : feasible t s -> feasible t s' -> feasible t (joined s s').
Proof.
  intros F F' i Hi; unfold joined; destruct (i <=? j); [|now apply F'].
  now apply feasible_set_above; [apply feasible_set_below|].
Qed.

Lemma joined_at s s' i : i = j \/ i = pred j -> joined s s' i = beta t j.
Proof. intros; unfold joined, set; destruct (Nat.leb_spec i j); [now indices|lia]. Qed.

Lemma Delta_joined s s' : Delta t (joined s s') = Delta_left t j s + Delta_right t j s'
  + Delta_i t (joined s s') j.
Proof.
  rewrite Delta_split, Rplus_assoc, (Rplus_comm (Delta_i _ _ _)), <- Rplus_assoc; do 2 f_equal;
    apply sum_ext; intros i Hi; (apply Delta_i_ext; [index|..]); intros; unfold joined, set;
    match goal with |- context [?a <=? ?b] => destruct (Nat.leb_spec a b) end; indices; easy || lia.
Qed.

Lemma parts_le_joined s s' : feasible t s -> feasible t s' ->
  Delta_left t j s + Delta_right t j s' <= Delta t (joined s s').
Proof.
  intros F F'; rewrite Delta_joined.
  pose proof (Delta_i_nonneg t V _ j (joined_feasible s s' F F') Hj); lra.
Qed.

Lemma parts_bounded s : feasible t s ->
  Delta_left t j s <= Delta_star t /\ Delta_right t j s <= Delta_star t.
Proof.
  intros F; pose proof (parts_le_joined s s F F).
  pose proof (Delta_le_star t V _ (joined_feasible s s F F)).
  assert (0 <= Delta_left t j s /\ 0 <= Delta_right t j s); [|lra].
  split; apply sum_nonneg; intros; apply (Delta_i_nonneg t V);
    auto using feasible_set_above, feasible_set_below; index.
Qed.

Definition left_sup := sup_is_lub (feasible t) (Delta_left t j) _
  (ex_intro _ _ (least_slopes_feasible t V)) (fun s F => proj1 (parts_bounded s F)).
Definition right_sup := sup_is_lub (feasible t) (Delta_right t j) _
  (ex_intro _ _ (least_slopes_feasible t V)) (fun s F => proj2 (parts_bounded s F)).

Lemma flat_le_best s : feasible t s -> Delta_i t s j = 0 ->
  Delta t s <= best_left t j + best_right t j.
Proof.
  intros F E; rewrite Delta_split, E, Rplus_0_r; apply Rplus_le_compat; eapply Rle_trans;
    [now apply left_le|now apply left_sup|now apply right_le|now apply right_sup].
Qed.

Lemma best_le c : (forall s s', feasible t s -> feasible t s' -> Delta t (joined s s') <= c) ->
  best_left t j + best_right t j <= c.
Proof.
  intros H; assert (best_left t j <= c - best_right t j); [|lra].
  apply left_sup; intros s F; assert (best_right t j <= c - Delta_left t j s); [|lra].
  apply right_sup; intros s' F'; pose proof (parts_le_joined s s' F F'); specialize (H s s' F F');
    lra.
Qed.

Lemma sup_with_flat_group i : i = j \/ i = pred j ->
  (forall s, s i = beta t j -> Delta_i t s j = 0) ->
  sup (fun s => feasible t s /\ s i = beta t j) (Delta t) = best_left t j + best_right t j.
Proof.
  intros Hi Flat; pose proof (least_slopes_feasible t V) as F0.
  destruct (sup_is_lub (fun s => feasible t s /\ s i = beta t j) (Delta t) (Delta_star t))
    as [U Least]; [eauto using joined_feasible, joined_at|intros; now apply Delta_le_star|].
  apply Rle_antisym; [apply Least; intros s []; auto using flat_le_best|].
  apply best_le; auto using joined_feasible, joined_at.
Qed.
End Group.

Theorem lemma_4 j : boundary t j ->
  sup (fun s => feasible t s /\ s j = beta t j) (Delta t) = best_left t j + best_right t j /\
  sup (fun s => feasible t s /\ s j = beta t (S j)) (Delta t)
    = best_left t (S j) + best_right t (S j).
Proof.
  intros Hj; split; (apply sup_with_flat_group; [index|lia|]); intros s E.
  - now apply flat_above.
  - apply flat_below; now rewrite below_next by index.
Qed.

Theorem greatest_of_parts : ~ condition t ->
  Delta_star t = greatest (fun j => best_left t j + best_right t j) (k t).
Proof.
  intros C; apply greatest_is.
  - intros j Hj; apply best_le; auto using Delta_le_star, joined_feasible.
  - destruct (maximum_exists t V) as (s & M & <-), (lemma_3 t P s C M) as (j & Hj & [E|E]).
    + exists j; split; [index|]; apply flat_le_best; [index|apply M|now apply flat_above].
    + exists (S j); split; [index|]; apply flat_le_best; [index|apply M|].
      apply flat_below; now rewrite below_next by index.
Qed.

(** The sides that have no area, and ties on the left. *)
Lemma sup_of_zero f : (forall s, feasible t s -> f s = 0) -> sup (feasible t) f = 0.
Proof.
  intros H; pose proof (least_slopes_feasible t V) as F; rewrite <- (H _ F); apply sup_best.
  split; [easy|]; intros s F'; rewrite !H by easy; lra.
Qed.

Lemma L_nonneg i : (i <= S (k t))%nat -> 0 <= L t i.
Proof.
  intros; apply sum_nonneg; intros; apply Rmult_le_pos; [left; apply V|apply (beta_nonneg t P)];
    index.
Qed.

Lemma best_left_without_income j : group t j -> L t (pred j) = 0 -> best_left t j = 0.
Proof.
  intros Hj E; apply sup_of_zero; intros s F; apply sum_zero; intros i Hi; apply flat_below.
  destruct (below_range t P _ i (feasible_set_below s j F)); [index|].
  assert (beta t i <= beta t (pred j)) by (apply (means_rise t V); index).
  rewrite L_step in E by lia; assert (0 <= L t (pred (pred j))) by (apply L_nonneg; index).
  assert (0 < h t (pred j)) by (apply V; index); nra.
Qed.

Lemma best_right_on_ties j : group t j -> beta t j = beta t (S (k t)) -> best_right t j = 0.
Proof.
  intros Hj E; apply sup_of_zero; intros s F; apply sum_zero; intros i Hi; apply flat_below.
  replace (j + i)%nat with (S (j + pred i)) by lia; rewrite below_next by index.
  destruct (feasible_set_above s j F (j + pred i)%nat) as [? _]; [index|].
  assert (beta t j <= beta t (j + pred i) /\ beta t (S (j + pred i)) <= beta t (S (k t)))
    by (split; apply (means_rise t V); index); lra.
Qed.

Lemma best_left_on_ties j : boundary t j -> beta t j = beta t (S j) ->
  best_left t (S j) = best_left t j.
Proof.
  intros Hj E; assert (group t j /\ group t (S j)) as [G G'] by index.
  assert (forall s, Delta_left t (S j) s = sum (Delta_i t s) (pred j)) as X.
  { intros s; unfold Delta_left; cbn [pred]; rewrite sum_last, flat_above, Rplus_0_r;
      [|easy|now rewrite set_same|index].
    apply sum_ext; intros; apply Delta_i_ext; [index|intros; apply set_other; lia..]. }
  apply Rle_antisym; apply left_sup; try easy; intros s F.
  - rewrite X; eapply Rle_trans; [now apply left_le|now apply left_sup].
  - unfold Delta_left at 1; rewrite <- X; apply left_sup; auto using feasible_set_below.
Qed.
End Papers.
