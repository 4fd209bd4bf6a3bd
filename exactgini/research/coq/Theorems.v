(** Each statement of Statements.v, proved. *)
From ExactGini Require Import Facts TwoTables TwoGaps.
From ExactGini Require Import Statements Tables Groups Populations Maximum Setting FineBound.
From ExactGini Require Import Optimality Decomposition Rescaling Recursion.
From ExactGini Require Import Integrals Curves Examples Widths Shortfalls.

Theorem Main_theorem : Main_theorem_statement.
Proof.
  intros t V; destruct (maximum_exists t V) as (s & M & <-); now apply maximiser_gives_bounds.
Qed.

Theorem Maximum_exists : Maximum_exists_statement.
Proof. exact maximum_exists. Qed.

Theorem Certificate_inequality : Certificate_inequality_statement.
Proof. intros t s z V; now apply certificate_inequality. Qed.

Theorem Concavity : Concavity_statement.
Proof. intros t s s' c V; now apply concavity. Qed.

Theorem Units : Units_statement.
Proof. exact gini_rescale. Qed.

Theorem Lemma_1 : Lemma_1_statement.
Proof. exact lemma_1. Qed.

Theorem Theorem_1 : Theorem_1_statement.
Proof. intros t P; split; [now apply curve_within_bounds|now apply curves_approach]. Qed.

Theorem Lemma_6 : Lemma_6_statement.
Proof. exact lemma_6. Qed.

Theorem Theorem_2 : Theorem_2_statement.
Proof.
  intros t P; assert (GU t <= GL t + fine_gap t) as H.
  { unfold GU; destruct (maximum_exists t (is_valid t P)) as (s & [F _] & <-).
    now apply Rplus_le_compat_l, Delta_le_fine. }
  split; [now apply Delta_le_fine|split; [easy|]].
  intros f g C; eapply Rle_trans; [apply (curve_within_bounds t P f g C)|easy].
Qed.

Theorem Theorem_3 : Theorem_3_statement.
Proof.
  intros t P C; unfold GU; split; [now rewrite fine_is_optimal|intros; now apply B_is_maximiser].
Qed.

Theorem Lemma_2 : Lemma_2_statement.
Proof. intros t s i P; now apply lemma_2. Qed.

Theorem Lemma_3 : Lemma_3_statement.
Proof. intros t s P; now apply lemma_3. Qed.

Theorem Lemma_4 : Lemma_4_statement.
Proof. intros t j P; now apply lemma_4. Qed.

Theorem Lemma_5 : Lemma_5_statement.
Proof. intros t j P Hj; split; [now apply left_side|now apply right_side]. Qed.

Theorem Theorem_4 : Theorem_4_statement.
Proof. exact theorem_4. Qed.

Theorem Theorem_4_with_ties : Theorem_4_with_ties_statement.
Proof. intros t P C; now apply recursion. Qed.

Theorem Algorithm_1 : Algorithm_1_statement.
Proof. intros t P; now apply algorithm_is_right. Qed.

Theorem Example_5_1 : Example_5_1_statement.
Proof. exact example_5_1. Qed.

Theorem Example_5_2 : Example_5_2_statement.
Proof. exact example_5_2. Qed.

Theorem Example_5_3 : Example_5_3_statement.
Proof. exact example_5_3. Qed.

Theorem Mehran_on_two_groups : Mehran_on_two_groups_statement.
Proof. exact mehran_on_two_groups. Qed.

Theorem Widest_bounds : Widest_bounds_statement.
Proof. exact widest_bounds. Qed.

Theorem Where_to_cut : Where_to_cut_statement.
Proof. exact where_to_cut. Qed.

Theorem Equal_groups : Equal_groups_statement.
Proof. exact equal_groups. Qed.

Theorem Two_gaps_decide : Two_gaps_decide_statement.
Proof. exact two_gaps_decide. Qed.

Theorem Silber_falls_short : Silber_falls_short_statement.
Proof. exact silber_falls_short. Qed.

Theorem Mehran_falls_short : Mehran_falls_short_statement.
Proof. exact mehran_falls_short. Qed.

Theorem Joining_groups : Joining_groups_statement.
Proof. split; [now apply merged_papers|now apply joining]. Qed.

Theorem Knowing_more : Knowing_more_statement.
Proof. exact knowing_narrows. Qed.

Theorem Sizes_can_be_met : Sizes_can_be_met_statement.
Proof. exact sizes_can_be_met. Qed.

Theorem Hypotheses_can_be_met : Hypotheses_can_be_met_statement.
Proof. exact hypotheses_can_be_met. Qed.
