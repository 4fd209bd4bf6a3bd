(** The paper's counterexamples, and tables that meet each hypothesis. *)
From ExactGini Require Import Statements Sums Tables Populations Setting FineBound Integrals.

(** Unfold a formula on a given table down to arithmetic, and settle its comparisons. *)
Ltac arithmetic := cbv -[Rplus Rminus Rmult Rdiv Rinv Ropp IZR Rle Rlt Rle_dec Req_EM_T not].
Ltac settle :=
  repeat match goal with
  | |- context [Rle_dec ?a ?b] =>
    lazymatch constr:((a, b)) with context [Rle_dec] => fail | _ => idtac end;
    destruct (Rle_dec a b); try (exfalso; lra)
  | |- context [Req_EM_T ?a ?b] => destruct (Req_EM_T a b); try (exfalso; lra)
  end.
Ltac evaluate := arithmetic; settle; try lra.
Ltac each_index := let i := fresh in let H := fresh in
  intros i H; unfold boundary, group in H; cbn in H;
    repeat (destruct i as [|i]; try (exfalso; lia)).
Ltac is_papers := apply through_papers; [easy|easy|each_index|..|each_index]; evaluate.

Lemma better_slopes_refute rule t s : papers t ->
  (forall i, boundary t i -> beta t i <= s i <= beta t (S i)) -> Delta t (rule t) < Delta t s ->
  is_no_bound rule t.
Proof.
  intros P F H; split; [easy|]; apply (upper_approached t (is_valid t P) s).
  - now apply feasible_iff.
  - rewrite (area_is_1 t P); lra.
Qed.

Ltac refute slopes :=
  apply (better_slopes_refute _ _ (fun i => nth (pred i) slopes 0));
    [is_papers|each_index; evaluate|evaluate].

Theorem example_5_1 : Example_5_1_statement.
Proof. split; [each_index; evaluate|refute [5/9; 5/9; 14/9]]. Qed.

Theorem example_5_2 : Example_5_2_statement.
Proof. refute [1; 1; 1]. Qed.

Theorem example_5_3 : Example_5_3_statement.
Proof. refute [1/5; 5]. Qed.

Theorem hypotheses_can_be_met : Hypotheses_can_be_met_statement.
Proof.
  split; [|split; [|split; [|split]]].
  - exists (Table 2 (fun _ => 1) (fun i => nth i [0; -1; 2; 2] 0) None (Some 5)
                  (fun i => if i =? 1 then Some (0, 1) else None)).
    split; [split; [each_index; evaluate|each_index; evaluate| |easy|evaluate|evaluate|easy]|].
    + intros [|[|i]] a a' _ [= <- <-]; evaluate.
    + repeat split; try easy; try index; now exists (fun _ => 0).
  - pose (t := example [(3/10, 4/100); (5/10, 16/100); (7/10, 36/100); (9/10, 64/100)]).
    assert (condition t) as C by (each_index; evaluate; eexists; (split; [easy|lra])).
    destruct (B_slopes t C) as [s H]; exists t, s.
    split; [is_papers|]; auto using B_strictly_feasible.
  - exists (example [(1/2, 1/4)]); split; [is_papers|easy].
  - exists (example [(3/10, 1/10); (3/5, 4/15); (9/10, 8/15)]); split; [is_papers|].
    split; [easy|split; [|split; [evaluate|split; [evaluate|each_index; evaluate]]]].
    intros C; destruct (C 1%nat) as (b & E & R); [cbv; lia|]; revert E R; evaluate.
    intros [= <-]; lra.
  - repeat split.
    + intros x y c _ _ ?; assert (0 <= c * (1 - c) * (x - y) ^ 2); [|lra].
      apply Rmult_le_pos; [nra|apply pow2_ge_0].
    + intros e ?; exists e; split; [easy|]; intros x ?.
      replace (_ / _) with x by (field; lra); split_Rabs; lra.
    + intros e ?; exists e; split; [easy|]; intros x ?.
      replace (_ / _) with (1 + x) by (field; lra); split_Rabs; lra.
    + apply continuous_integrable; [lra|reg].
Qed.
