(** Theorem 4, and the algorithm that it gives. *)
From ExactGini Require Import Statements Sums Tables Setting FineBound Decomposition Rescaling.

Section Papers.
Variable t : table.
Hypothesis P : papers t.
Let V := is_valid t P.

Lemma first_tied_is j : group t j -> let i := first_tied t j in
  group t i /\ best_left t j = best_left t i /\ (i = 1%nat \/ beta t (pred i) < beta t i).
Proof.
  induction j as [|j IH]; intros Hj; [index|]; destruct j as [|j]; [cbn; auto|].
  change (first_tied t (S (S j)))
    with (if Req_EM_T (beta t (S j)) (beta t (S (S j))) then first_tied t (S j) else S (S j)).
  destruct Req_EM_T as [E|N].
  - rewrite (best_left_on_ties t P) by (easy || index); apply IH; index.
  - repeat split; try index; right; assert (beta t (S j) <= beta t (S (S j))) by (apply V; index).
    cbn [pred]; lra.
Qed.

Lemma branch_is solve j : group t j ->
  (forall t', papers t' -> (k t' < k t)%nat -> solve t' = Delta_star t') ->
  branch solve t j = best_left t j + best_right t j.
Proof.
  intros Hj H; unfold branch; f_equal.
  - destruct (first_tied_is j Hj) as (Hi & -> & X); set (i := first_tied t j) in *.
    destruct Req_EM_T as [E|N]; [now rewrite (best_left_without_income t P)|].
    assert (i <> 1%nat) by (intros E; now rewrite E in N).
    assert (0 <= L t (pred i)) by (apply (L_nonneg t P); index).
    destruct (left_side t P i Hi) as [? ->]; [lra|tauto|].
    rewrite H; [easy..|cbn [left_table through k]; index].
  - destruct Req_EM_T as [E|N]; [now rewrite (best_right_on_ties t P)|].
    assert (j <> S (k t)) by congruence.
    assert (beta t j <= beta t (S (k t))) by (apply (means_rise t V); index).
    destruct (right_side t P j Hj) as [? ->]; [lra|].
    rewrite H; [easy..|cbn [right_table through k]; index].
Qed.

Theorem recursion solve : ~ condition t ->
  (forall t', papers t' -> (k t' < k t)%nat -> solve t' = Delta_star t') ->
  Delta_star t = greatest (branch solve t) (k t).
Proof.
  intros C H; rewrite (greatest_of_parts t P C); apply greatest_ext; intros j Hj.
  now rewrite branch_is.
Qed.
End Papers.

Theorem theorem_4 : Theorem_4_statement.
Proof.
  intros t P C First Strict; pose proof (is_valid t P) as V.
  rewrite (greatest_of_parts t P C); apply greatest_ext; intros j Hj; f_equal; indices.
  - subst; now apply best_left_without_income.
  - apply (left_side t P j Hj); [|replace j with (S (pred j)) at 2 by lia; apply Strict; index].
    assert (0 <= L t (pred (pred j))) by (apply (L_nonneg t P); lia); rewrite L_step by lia.
    assert (0 < h t (pred j) /\ beta t 1 <= beta t (pred j))
      by (split; [apply V|apply (means_rise t V)]; index); nra.
  - subst; now apply best_right_on_ties.
  - apply (right_side t P j Hj).
    eapply Rlt_le_trans; [apply Strict|apply (means_rise t V)]; index.
Qed.

Theorem algorithm_is_right depth : forall t, papers t -> (k t <= depth)%nat ->
  algorithm depth t = Delta_star t.
Proof.
  induction depth; intros t P H; cbn [algorithm]; destruct excluded_middle_informative as [C|C];
    try now rewrite fine_is_optimal.
  - exfalso; apply C; intros i Hi; index.
  - symmetry; apply recursion; try easy; intros; apply IHdepth; easy || lia.
Qed.
