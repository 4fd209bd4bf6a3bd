(** What the certificate of a user's statement may use, and the rules by which it is checked. *)
From ExactGini Require Import Statements Sums Triangles Tables Maximum Setting Gaps FineBound.
From Coq Require Export Classical FunctionalExtensionality.

(** ** Signs that follow from the way in which a formula is written *)

Inductive sign := Positive | Weak | Zero | Any.
Definition has s x :=
  match s with Positive => 0 < x | Weak => 0 <= x | Zero => x = 0 | Any => True end.
Definition sign_of_sum a b :=
  match a, b with
  | Any, _ | _, Any => Any | Positive, _ | _, Positive => Positive | Zero, Zero => Zero | _, _ => Weak
  end.
Definition sign_of_product a b :=
  match a, b with
  | Zero, _ | _, Zero => Zero | Any, _ | _, Any => Any | Positive, Positive => Positive | _, _ => Weak
  end.
Definition sign_of_power a n :=
  match a with Positive | Weak => a | _ => if Nat.even n then Weak else Any end.

Lemma added {a b x y} : has a x -> has b y -> has (sign_of_sum a b) (x + y).
Proof. destruct a, b; cbn; intros; easy || lra. Qed.

Lemma times {a b x y} : has a x -> has b y -> has (sign_of_product a b) (x * y).
Proof. destruct a, b; cbn; intros; subst; easy || nra. Qed.

Lemma power {a x} n : has a x -> has (sign_of_power a n) (x ^ n).
Proof.
  assert (has (if Nat.even n then Weak else Any) (x ^ n)).
  { destruct (Nat.even n) eqn:E; [|easy]; apply Nat.even_spec in E as [m ->].
    rewrite pow_mult; apply pow_le, pow2_ge_0. }
  destruct a; cbn [sign_of_power]; try easy; [apply pow_lt|apply pow_le].
Qed.

Lemma number a b : has Positive (IZR (Zpos a) / IZR (Zpos b)).
Proof. apply Rdiv_lt_0_compat; now apply IZR_lt. Qed.

Definition any x : has Any x := I.

Lemma absurd_zero {s x} : has s x -> s = Positive -> x = 0 -> False.
Proof. intros H -> ->; cbn in H; lra. Qed.

Lemma not_negative {s x} : has s x -> s <> Any -> 0 <= x.
Proof. destruct s; cbn; intros; easy || lra. Qed.

(** A case ends in a formula that is positive as it is written, and 0 when it is expanded. *)
Tactic Notation "impossible" uconstr(H) "by" constr(Income) constr(People) :=
  refine (absurd_zero H eq_refl _); try rewrite Income; try rewrite People; clear; lra.

(** ** A condition with "and", "or" and signs alone *)

Section Normal.
Context {A B A' B' : Prop} {x y : R}.
Lemma of_and : (A -> A') -> (B -> B') -> A /\ B -> A' /\ B'. Proof. tauto. Qed.
Lemma of_or : (A -> A') -> (B -> B') -> A \/ B -> A' \/ B'. Proof. tauto. Qed.
Lemma of_if : (~ A -> A') -> (B -> B') -> (A -> B) -> A' \/ B'. Proof. tauto. Qed.
Lemma of_not_and : (~ A -> A') -> (~ B -> B') -> ~ (A /\ B) -> A' \/ B'. Proof. tauto. Qed.
Lemma of_not_or : (~ A -> A') -> (~ B -> B') -> ~ (A \/ B) -> A' /\ B'. Proof. tauto. Qed.
Lemma of_not_if : (A -> A') -> (~ B -> B') -> ~ (A -> B) -> A' /\ B'. Proof. tauto. Qed.
Lemma of_not_not : (A -> A') -> ~ ~ A -> A'. Proof. tauto. Qed.
End Normal.
Lemma of_le x y : x <= y -> has Weak (y - x). Proof. cbn; lra. Qed.
Lemma of_lt x y : x < y -> has Positive (y - x). Proof. cbn; lra. Qed.
Lemma of_ge x y : x >= y -> has Weak (x - y). Proof. cbn; lra. Qed.
Lemma of_gt x y : x > y -> has Positive (x - y). Proof. cbn; lra. Qed.
Lemma of_not_ge x y : ~ x >= y -> has Positive (y - x). Proof. cbn; lra. Qed.
Lemma of_not_gt x y : ~ x > y -> has Weak (y - x). Proof. cbn; lra. Qed.
Lemma of_eq x y : x = y -> has Zero (x - y). Proof. cbn; lra. Qed.
Lemma of_not_le x y : ~ x <= y -> has Positive (x - y). Proof. cbn; lra. Qed.
Lemma of_not_lt x y : ~ x < y -> has Weak (x - y). Proof. cbn; lra. Qed.
Lemma of_not_eq x y : x <> y -> has Positive (y - x) \/ has Positive (x - y). Proof. cbn; lra. Qed.

Ltac normal_form C :=
  lazymatch C with
  | ?x <= ?y => constr:(of_le x y)
  | ?x < ?y => constr:(of_lt x y)
  | ?x = ?y => constr:(of_eq x y)
  | ?x >= ?y => constr:(of_ge x y)
  | ?x > ?y => constr:(of_gt x y)
  | ~ ?x >= ?y => constr:(of_not_ge x y)
  | ~ ?x > ?y => constr:(of_not_gt x y)
  | ~ ?x <= ?y => constr:(of_not_le x y)
  | ~ ?x < ?y => constr:(of_not_lt x y)
  | ?x <> ?y => constr:(of_not_eq x y)
  | ~ True => constr:(fun H : ~ True => H I)
  | ~ False => constr:(fun _ : ~ False => I)
  | ~ ~ ?A => let a := normal_form A in constr:(of_not_not a)
  | ~ (?A /\ ?B) => let a := normal_form (~ A) in let b := normal_form (~ B) in constr:(of_not_and a b)
  | ~ (?A \/ ?B) => let a := normal_form (~ A) in let b := normal_form (~ B) in constr:(of_not_or a b)
  | ~ (?A -> ?B) => let a := normal_form A in let b := normal_form (~ B) in constr:(of_not_if a b)
  | ?A /\ ?B => let a := normal_form A in let b := normal_form B in constr:(of_and a b)
  | ?A \/ ?B => let a := normal_form A in let b := normal_form B in constr:(of_or a b)
  | ?A -> ?B => let a := normal_form (~ A) in let b := normal_form B in constr:(of_if a b)
  | _ => constr:(fun H : C => H)
  end.
Tactic Notation "normal" hyp(H) "as" simple_intropattern(names) :=
  let C := type of H in let f := normal_form C in generalize (f H); clear H; intros names.

(** ** Definitions *)

Lemma quotient_definition a b : let x := a / b in
  0 < b /\ x * b = a \/ b < 0 /\ x * b = a \/ b = 0 /\ x = 0.
Proof.
  cbn; destruct (Rtotal_order b 0) as [?|[->|?]]; [right; left|right; right|left];
    (split; [easy|]); [field; lra|unfold Rdiv; rewrite Rinv_0; ring|field; lra].
Qed.

Lemma over_number a b c : b = c -> a / b = a / c.
Proof. now intros ->. Qed.

Lemma over_zero a b : b = 0 -> a / b = 0.
Proof. intros ->; unfold Rdiv; rewrite Rinv_0; ring. Qed.

Lemma choice_definition C a b : C /\ if_else C a b = a \/ ~ C /\ if_else C a b = b.
Proof. unfold if_else; destruct excluded_middle_informative; tauto. Qed.

Fixpoint extreme (f : R -> R -> R) a rest :=
  match rest with [] => a | b :: more => f a (extreme f b more) end.
Fixpoint for_each (Q : R -> Prop) a rest :=
  match rest with [] => Q a | b :: more => Q a /\ for_each Q b more end.
Fixpoint for_one (Q : R -> Prop) a rest :=
  match rest with [] => Q a | b :: more => Q a \/ for_one Q b more end.

Lemma extreme_definition f (beats : R -> R -> Prop) :
  (forall a, beats a a) -> (forall a b c, beats a b -> beats b c -> beats a c) ->
  (forall a b, f a b = a /\ beats a b \/ f a b = b /\ beats b a) -> forall rest a,
  let x := extreme f a rest in for_each (beats x) a rest /\ for_one (eq x) a rest.
Proof.
  intros Same Chain Picks.
  assert (forall x y, beats x y -> forall l a, for_each (beats y) a l -> for_each (beats x) a l)
    by (induction l; cbn; intuition eauto).
  induction rest as [|b rest IH]; intros a; cbn; [auto|].
  destruct (IH b), (Picks a (extreme f b rest)) as [[-> ?]|[-> ?]]; eauto.
Qed.

Lemma max_definition a rest :
  let x := extreme Rmax a rest in for_each (fun y => y <= x) a rest /\ for_one (eq x) a rest.
Proof.
  apply (extreme_definition Rmax (fun x y => y <= x)); intros; unfold Rmax; try destruct Rle_dec; lra.
Qed.

Lemma min_definition a rest :
  let x := extreme Rmin a rest in for_each (Rle x) a rest /\ for_one (eq x) a rest.
Proof. apply extreme_definition; intros; unfold Rmin; try destruct Rle_dec; lra. Qed.

Lemma abs_definition a : let x := Rabs a in (a <= x /\ 0 - a <= x) /\ (x = a \/ x = 0 - a).
Proof. cbn; split_Rabs; lra. Qed.

Lemma quotient_keeps_sign a b : 0 <= a /\ 0 <= b -> 0 <= a / b.
Proof. pose proof (quotient_definition a b); cbn in *; nra. Qed.

Lemma min_keeps_sign a b : 0 <= a /\ 0 <= b -> 0 <= Rmin a b.
Proof. now apply Rmin_case. Qed.

Lemma tie_or_not x : 0 <= x -> 0 < x \/ x = 0.
Proof. lra. Qed.

(** ** Tables with so many groups *)

Lemma by_columns n (Q : table -> Prop) :
  (forall h beta, let t := plain_table n h beta in papers t -> Q t) ->
  forall t, papers t -> k t = n -> Q t.
Proof.
  intros H [n' h beta f c e] P E; pose proof P as [_ F C N _ _]; cbn in E, F, C, N.
  apply functional_extensionality in N; subst; now apply H.
Qed.

(** Q i and the n - 1 after it, as a list that Coq can write out. *)
Fixpoint each_from (Q : nat -> Prop) i n : Prop :=
  match n with O => True | S m => Q i /\ each_from Q (S i) m end.

Lemma each_boundary t (Q : nat -> Prop) : each_from Q 1 (k t) -> forall i, boundary t i -> Q i.
Proof.
  enough (forall n j, each_from Q j n -> forall i, (j <= i < j + n)%nat -> Q i) as H
    by (intros E i ?; apply (H _ _ E); index).
  induction n; cbn; [lia|]; intros j [? E] i ?.
  destruct (Nat.eq_dec i j) as [->|]; [easy|apply (IHn _ E); lia].
Qed.

Lemma each_listed (Q : nat -> Prop) n : forall j, (forall i, (j <= i < j + n)%nat -> Q i) -> each_from Q j n.
Proof. induction n; cbn; [easy|]; intros j H; split; [|apply IHn; intros]; apply H; lia. Qed.

Lemma papers_ranked t : papers t -> ranked t.
Proof. intros [[] _ _ _ ? ?]; now repeat split. Qed.

Lemma ranked_GL t : ranked t -> GL t = sum (fun i => gap t i * (p t i * (1 - p t i))) (k t).
Proof. intros (_ & _ & A & B); unfold GL, area; rewrite lower_by_gaps, A, B; lra. Qed.

(** A second table, from its columns in shares. *)
Lemma listed_ranked n h beta : let t := plain_table n h beta in
  each_from (fun i => 0 < h i) 1 (S n) /\
  each_from (fun i => beta i <= beta (S i)) 1 n /\ p t (S n) = 1 /\ L t (S n) = 1 -> ranked t.
Proof.
  intros t (Sizes & Means & ? & ?); repeat split; try easy.
  - exact (each_boundary (plain_table (S n) h beta) _ Sizes).
  - exact (each_boundary t _ Means).
Qed.

Lemma listed_papers n h beta : let t := plain_table n h beta in
  0 <= beta 1%nat /\ each_from (fun i => 0 < h i) 1 (S n) /\
  each_from (fun i => beta i <= beta (S i)) 1 n /\ p t (S n) = 1 /\ L t (S n) = 1 -> papers t.
Proof.
  intros t (? & Sizes & Means & ? & E); split; try easy; split; try easy.
  - exact (each_boundary (plain_table (S n) h beta) _ Sizes).
  - exact (each_boundary t _ Means).
  - change (0 < L t (S n)); lra.
  - now left.
Qed.

(** The conditions that a theorem calls by their names, written out. *)
Lemma ranked_in_full n h beta : let t := plain_table n h beta in ranked t <->
  each_from (fun i => 0 < h i) 1 (S n) /\
  each_from (fun i => beta i <= beta (S i)) 1 n /\ p t (S n) = 1 /\ L t (S n) = 1.
Proof.
  split; [|apply listed_ranked]; intros (Sizes & Means & ? & ?).
  split; [|split; [|easy]]; apply each_listed; intros; [apply Sizes|apply Means];
    unfold group, boundary; cbn; lia.
Qed.

Lemma papers_in_full n h beta : let t := plain_table n h beta in papers t <->
  0 <= beta 1%nat /\ each_from (fun i => 0 < h i) 1 (S n) /\
  each_from (fun i => beta i <= beta (S i)) 1 n /\ p t (S n) = 1 /\ L t (S n) = 1.
Proof.
  split; [intros P|apply listed_papers].
  split; [exact (floor_below _ (is_valid _ P))|now apply ranked_in_full, papers_ranked].
Qed.

Lemma condition_in_full t n : k t = n -> condition t <->
  each_from (fun i => ~ (z t i = z t (S i) /\ w t i <> w t (S i)) /\
    beta t i < finite_B t i < beta t (S i)) 1 n.
Proof.
  intros <-; split.
  - intros H; apply each_listed; intros i Hi; destruct (H i ltac:(index)) as (b & E & ?).
    revert E; unfold B, finite_B, if_else.
    destruct excluded_middle_informative; repeat destruct Req_EM_T; intros [= <-]; tauto.
  - intros H i Hi; destruct (each_boundary t _ H i Hi) as [N ?].
    exists (finite_B t i); split; [|easy]; unfold B, finite_B, if_else.
    destruct excluded_middle_informative; repeat destruct Req_EM_T; tauto.
Qed.

Lemma to_le {x y} : has Weak (y - x) -> x <= y. Proof. cbn; lra. Qed.
Lemma to_lt {x y} : has Positive (y - x) -> x < y. Proof. cbn; lra. Qed.
Lemma to_eq {x y} : has Zero (x - y) -> x = y. Proof. cbn; lra. Qed.

(** The goal lists the same conditions as a hypothesis, in other brackets. *)
Ltac regrouped := repeat match goal with H : _ /\ _ |- _ => destruct H end; repeat split; assumption.
Ltac in_range := split; now apply Nat.leb_le.
(** An equation that [subst] is not to use yet. *)
Definition later (E : Prop) := E.
Ltac given_size Sizes i :=
  lazymatch type of Sizes with
  | equal_sizes _ => etransitivity; [apply (Sizes i); in_range|now rewrite INR_IZR_INZ]
  | _ => decompose [and] Sizes; assumption
  end.

Section Papers.
Variable t : table.
Hypothesis P : papers t.
Let V := is_valid t P.
Let g i := beta t (S i) - below (beta t) (S i).
Let top := h t (S (k t)).

Lemma step_nonneg i : (i <= k t)%nat -> 0 <= g i.
Proof.
  intros; destruct i; [pose proof (beta_nonneg t P 1 ltac:(index)); unfold g; cbn; lra|].
  apply (gap_nonneg t P (S i)); lia.
Qed.

Lemma theorem_2 : Delta_star t <= fine_gap t.
Proof. destruct (maximum_exists t V) as (s & [F _] & <-); now apply Delta_le_fine. Qed.

Lemma theorem_3 : each_from (fun i => ~ (z t i = z t (S i) /\ w t i <> w t (S i)) /\
  beta t i < finite_B t i < beta t (S i)) 1 (k t) -> Delta_star t = fine_gap t.
Proof.
  intros H; now apply (fine_is_optimal t P), (condition_in_full t (k t)).
Qed.

Lemma at_B s : each_from (fun i => s i = finite_B t i) 1 (k t) ->
  each_from (fun i => ~ (z t i = z t (S i) /\ w t i <> w t (S i)) /\
  beta t i < finite_B t i < beta t (S i)) 1 (k t) -> Delta t s = Delta_star t.
Proof.
  intros E H; assert (forall i, boundary t i -> B t i = Some (s i)) as Finite.
  { intros i Hi; destruct (each_boundary t _ H i Hi) as [N _]; rewrite (each_boundary t _ E i Hi).
    unfold B, finite_B, if_else; destruct excluded_middle_informative; repeat destruct Req_EM_T; tauto. }
  symmetry; apply sup_best, (B_is_maximiser t P); [|easy]; intros i Hi; exists (s i); split; [auto|].
  rewrite (each_boundary t _ E i Hi); apply (each_boundary t _ H i Hi).
Qed.

Lemma at_splits z : z (S (k t)) = 1 -> Delta_star t <= D t z.
Proof.
  intros; destruct (maximum_exists t V) as (s & [F _] & <-); apply (certificate_inequality t V s z F).
  split; [now rewrite (floor_is_0 t P)|now rewrite (p_ends_at_1 t P)].
Qed.

Lemma at_slopes s : each_from (fun i => beta t i <= s i <= beta t (S i)) 1 (k t) ->
  Delta t s <= Delta_star t /\ each_from (fun i => 0 <= Delta_i t s i) 1 (S (k t)).
Proof.
  intros H; assert (feasible t s) by apply (feasible_iff t P), (each_boundary t _ H).
  split; [now apply Delta_le_star|apply each_listed; intros; apply Delta_i_nonneg; easy || index].
Qed.

Lemma cut_alike c : Delta_star t <=
  sum (fun i => h t i ^ 2 * (c ^ 2 * g (pred i) + (1 - c) ^ 2 * g i)) (k t) + top ^ 2 * g (k t).
Proof.
  destruct (maximum_exists t V) as (s & [F _] & <-); pose proof (proj1 (feasible_iff t P s) F) as In.
  assert (forall i, group t i -> beta t i - below s i <= g (pred i)) as Room.
  { intros [|[|i]] ?; [index|unfold g; cbn; lra|]; destruct (In (S i)); [index|unfold g; cbn; lra]. }
  unfold Delta; cbn [sum]; apply Rplus_le_compat.
  - apply sum_le; intros i Hi; eapply Rle_trans.
    + apply (triangle_le _ _ _ _ (c * h t i) ((1 - c) * h t i)); [apply (feasible_within t V s i F); index|].
      rewrite (low_is t P), high_inner by easy; repeat split; easy || ring.
    + rewrite (low_is t P), high_inner by easy; pose proof (Room i ltac:(index)).
      assert (s i - beta t i <= g i) by (unfold g; rewrite below_next by lia; destruct (In i Hi); lra).
      unfold cost; cbn [room_below room_above].
      pose proof (pow2_ge_0 (c * h t i)); pose proof (pow2_ge_0 ((1 - c) * h t i)); nra.
  - rewrite (Delta_top t P); apply Rmult_le_compat_l; [apply pow2_ge_0|apply (Room (S (k t))); index].
Qed.

Lemma at_most_1 : GU t <= 1.
Proof.
  unfold GU; rewrite (GL_by_gaps t P); pose proof (income_by_gaps t (k t)) as I.
  rewrite (p_ends_at_1 t P), (L_ends_at_1 t P) in I.
  assert (Delta_star t <= beta t 1 * (1 - p t 0) ^ 2 + sum (fun i => gap t i * (1 - p t i) ^ 2) (k t)).
  { apply (by_reaches t P (fun i => 1 - p t i)); [rewrite (p_ends_at_1 t P); ring| |].
    - intros; apply (rest_nonneg t P); lia.
    - intros i Hi; pose proof (rest_nonneg t P i ltac:(index)); pose proof (p_step t i ltac:(index)); lra. }
  rewrite (sum_ext _ (fun i => gap t i * (p t i * (1 - p t i)) + gap t i * (1 - p t i) ^ 2)),
    sum_plus in I by (intros; ring).
  change (p t 0) with 0 in *; lra.
Qed.

Lemma triangle_above_lesser a b u : 0 <= a -> 0 <= b -> 0 <= u <= 1 ->
  Rmin (u * a) ((1 - u) * b) <= b * a / (a + b).
Proof.
  intros; pose proof (Rmin_l (u * a) ((1 - u) * b)); pose proof (Rmin_r (u * a) ((1 - u) * b)).
  destruct (quotient_definition (b * a) (a + b)) as [[? _]|[?|[? ->]]]; [apply le_div|..]; nra.
Qed.

Lemma by_lesser_gaps c u : each_from (fun i => 0 <= c i <= 1 /\ 0 <= u i <= 1) 1 (k t) ->
  let room i := (1 - below c (S i)) * g i in
  sum (fun i => h t i ^ 2 * Rmin (u i * room (pred i)) ((1 - u i) * (c i * g i))) (k t)
  + top ^ 2 * room (k t) <= Delta_star t.
Proof.
  intros H room; pose proof (each_boundary t _ H) as In; pose (s i := beta t i + c i * g i).
  assert (feasible t s) as F.
  { apply (feasible_iff t P); intros i Hi; destruct (In i Hi); pose proof (step_nonneg i ltac:(index)).
    unfold s, g in *; rewrite below_next in * by index; nra. }
  assert (forall i, group t i -> room (pred i) = beta t i - below s i) as Room
    by (intros [|[|i]] ?; [index|unfold room, s, g; cbn; ring..]).
  eapply Rle_trans; [|apply (Delta_le_star t V s F)]; unfold Delta; cbn [sum]; apply Rplus_le_compat.
  - apply sum_le; intros i Hi; rewrite (Delta_inner t P), Room by index.
    destruct (below_range t P s i F ltac:(index)), (F i Hi) as [? _], (In i Hi).
    replace (c i * g i) with (s i - beta t i) by (unfold s; ring).
    eapply Rle_trans; [apply Rmult_le_compat_l; [apply pow2_ge_0|apply triangle_above_lesser; lra]|].
    right; unfold inner, triangle, Rdiv.
    replace (beta t i - below s i + (s i - beta t i)) with (s i - below s i) by ring; ring.
  - rewrite (Delta_top t P), <- Room by index; now right.
Qed.

Lemma top_group : top ^ 2 * g (k t) <= Delta_star t /\ 0 <= Delta_star t.
Proof.
  assert (feasible t (beta t)) as F
    by (apply (feasible_iff t P); intros i Hi; pose proof (rising_means t V i Hi); lra).
  pose proof (Delta_le_star t V _ F) as H; pose proof (Delta_nonneg t V _ F); split; [|lra].
  unfold Delta in H; cbn [sum] in H; rewrite (Delta_top t P) in H.
  assert (0 <= sum (Delta_i t (beta t)) (k t))
    by (apply sum_nonneg; intros; apply (Delta_i_nonneg t V _ _ F); index).
  unfold top, g; lra.
Qed.

(** ** Mergers *)

Variable j : nat.
Hypothesis J : boundary t j.
Ltac columns := cbn [merged h beta k]; repeat match goal with
  | |- context [Nat.ltb ?a ?b] => destruct (Nat.ltb_spec a b); try (exfalso; index)
  end; indices.

Lemma merged_points i : let same := if i <? j then i else S i in
  p (merged t j) i = p t same /\ L (merged t j) i = L t same.
Proof.
  pose proof (positive_sizes t V j ltac:(index)); pose proof (positive_sizes t V (S j) ltac:(index)).
  induction i as [|i [A B]]; [cbn zeta; columns; easy|]; cbn zeta in *.
  rewrite (p_step _ (S i)), (L_step _ (S i)) by lia; cbn [pred]; rewrite A, B.
  columns; subst; unfold p, L; cbn [sum]; split; field; lra.
Qed.

Lemma merged_papers : papers (merged t j).
Proof.
  pose proof (positive_sizes t V j ltac:(index)); pose proof (positive_sizes t V (S j) ltac:(index)).
  pose proof (rising_means t V j J).
  assert (beta t j <= (h t j * beta t j + h t (S j) * beta t (S j)) / (h t j + h t (S j)) <= beta t (S j))
    by (split; [apply le_div|apply div_le]; nra).
  destruct (merged_points (k t)) as [A B]; cbn zeta in *.
  replace (k t <? j) with false in * by (symmetry; apply Nat.ltb_ge; index).
  rewrite (p_ends_at_1 t P) in A; rewrite (L_ends_at_1 t P) in B.
  assert (S (k (merged t j)) = k t) as K by (cbn; index).
  split; try easy; rewrite ?K; try easy; split; try easy; unfold group, boundary; rewrite ?K.
  - intros i Hi; columns; try lra; apply V; index.
  - cbn [merged k]; intros i Hi; pose proof (rising_means t V i ltac:(index)).
    pose proof (rising_means t V (S i) ltac:(index)); columns; subst; lra.
  - cbn [merged floor at_least]; pose proof (beta_nonneg t P 1 ltac:(index)); columns; subst; lra.
  - lra.
  - now left.
Qed.
End Papers.
