(** Families of tables on which the rules of Mehran and Silber fall short by almost 1. *)
From ExactGini Require Import Statements Sums Triangles Tables Maximum Setting.

Ltac arithmetic :=
  cbv -[Rplus Rminus Rmult Rdiv Rinv Ropp IZR Rle Rlt Rmin Rmax pow not].
Ltac each_index := let i := fresh in let H := fresh in
  intros i H; unfold boundary, group in H; cbn in H;
    repeat (destruct i as [|i]; try (exfalso; lia)).

Lemma certified t s z : valid t -> feasible t s -> splits t z -> D t z = Delta t s ->
  Delta_star t = Delta t s.
Proof.
  intros V F Z E; apply Rle_antisym; [|now apply Delta_le_star].
  destruct (maximum_exists t V) as (best & [? _] & <-); rewrite <- E.
  now apply certificate_inequality.
Qed.

Lemma nears_1 f c : 0 < c -> (forall x, 1 < x -> x - c <= f x * x) ->
  forall a, a < 1 -> exists x, 1 < x /\ a < f x.
Proof.
  intros ? H a ?; assert (0 < c / (1 - a)) by (apply Rdiv_lt_0_compat; lra).
  assert (c = c / (1 - a) * (1 - a)) by (field; lra).
  exists (1 + c / (1 - a)); split; [lra|]; specialize (H (1 + c / (1 - a)) ltac:(lra)); nra.
Qed.

(** The share of one person, and the worth of one unit of income. *)
Definition scaled (one unit : R) (sizes means : list R) :=
  Table (pred (length sizes)) (fun i => nth (pred i) sizes 0 * one)
    (fun i => nth (pred i) means 0 * unit) (Some 0) None (fun _ => None).

Lemma in_shares_scaled sizes means : let P := combine sizes means in
  in_shares sizes means = scaled (/ weight P) (weight P / income P) sizes means.
Proof.
  intros P; unfold in_shares, scaled; fold P; f_equal.
  apply FunctionalExtensionality.functional_extensionality; intros; unfold Rdiv; ring.
Qed.

Ltac is_papers := split; try easy;
  [split; try easy; [each_index|each_index|..]|..]; arithmetic; nra.

Lemma silber_family x A c : 1 < x -> 0 < A -> 0 < c -> A * (1 + x) = 1 -> A * c * (1 + x * x) = 1 ->
  let t := scaled A c [1; x] [1; x] in papers t /\
  shortfall silber t = A ^ 2 * c * (x * (x - 1) / (1 + x)) * (x ^ 2 - (1 + x) / (1 + x * x)).
Proof.
  intros ? ? ? ? ? t; assert (papers t) as P by is_papers; split; [easy|]; unfold shortfall.
  rewrite (certified t (fun _ => c) (fun i => if i =? 1 then 0 else A * (1 + x))).
  - arithmetic; field; repeat split; try nra.
  - apply P.
  - apply (feasible_iff t P); each_index; arithmetic; nra.
  - split; [easy|intros _; arithmetic; ring].
  - arithmetic; rewrite Rmax_right; [field; lra|apply pow_incr; nra].
Qed.

Lemma mehran_family x A c : 1 < x -> 0 < A -> 0 < c -> A * (x ^ 2 + 3) = 1 ->
  A * c * (x ^ 2 + 3 * x + 2) = 1 -> let t := scaled A c [x ^ 2; 1; 2] [1; x; x + 1] in
  papers t /\ (forall i, boundary t i -> p t i <> z t i) /\
  shortfall mehran t = A ^ 2 * c * x ^ 3 * (x - 1).
Proof.
  intros ? ? ? ? ? t; assert (1 < x ^ 2) by nra; assert (0 < A * c) by nra.
  assert (papers t) as P by is_papers; split; [easy|].
  assert (p t 1 - z t 1 = - A) as Z1 by (arithmetic; lra).
  assert (p t 2 - z t 2 = 2 * A) as Z2 by (arithmetic; lra).
  split; [each_index; lra|]; unfold shortfall.
  rewrite (Delta_ext t (mehran t) (beta t)).
  - rewrite (certified t (fun _ => x * c) (fun i => A * nth i [0; x ^ 2 - x; x ^ 2 + 1; x ^ 2 + 3] 0)).
    + unfold Delta; cbn [k t scaled length pred sum].
      rewrite (triangle_flat _ _ _ _ (or_introl eq_refl) : Delta_i t (fun _ => x * c) 2 = 0).
      arithmetic; field; repeat split; nra.
    + apply P.
    + apply (feasible_iff t P); each_index; arithmetic; nra.
    + split; [easy|intros _; arithmetic; ring].
    + unfold Delta; cbn [k t scaled length pred sum].
      rewrite (triangle_flat _ _ _ _ (or_introl eq_refl) : Delta_i t (fun _ => x * c) 2 = 0).
      arithmetic; rewrite Rmax_left, Rmax_right; [field; nra|apply pow_incr; nra..].
  - each_index; unfold mehran; rewrite Rmax_right.
    + apply Rmin_left; arithmetic; nra.
    + rewrite Z1; replace (_ / - A) with (- x ^ 2 * c) by (arithmetic; field; lra); arithmetic; nra.
    + apply Rmin_left; arithmetic; nra.
    + rewrite Z2; replace (_ / (2 * A)) with ((x - x ^ 2) * c / 2) by (arithmetic; field; lra).
      arithmetic; nra.
Qed.

(** In u = x - 1 the difference of the two sides has no negative term. *)
Ltac by_powers x := let u := fresh "u" in
  replace x with (1 + (x - 1)) by ring; assert (0 < x - 1) as U by lra; revert U;
  generalize (x - 1); intros u U;
  pose proof (pow_lt u 2 U); pose proof (pow_lt u 3 U); pose proof (pow_lt u 4 U);
  pose proof (pow_lt u 5 U); pose proof (pow_lt u 6 U); lra.

Theorem silber_falls_short : Silber_falls_short_statement.
Proof.
  cbv delta [Silber_falls_short_statement]; intros t.
  match goal with |- ?family /\ _ => assert family as F end.
  { intros x ?; unfold t; rewrite in_shares_scaled.
    edestruct (silber_family x) as [P E]; [..|split; [apply P|rewrite E]]; arithmetic.
    - easy.
    - apply Rinv_0_lt_compat; lra.
    - apply Rdiv_lt_0_compat; nra.
    - field; lra.
    - field; split; nra.
    - field; repeat split; nra. }
  split; [easy|]; apply (nears_1 _ 6); [lra|]; intros x X; rewrite (proj2 (F x X)); clear F t.
  unfold Rdiv; rewrite Rmult_comm, <- Rmult_assoc; apply le_div; by_powers x.
Qed.

Theorem mehran_falls_short : Mehran_falls_short_statement.
Proof.
  cbv delta [Mehran_falls_short_statement]; intros t.
  match goal with |- ?family /\ _ => assert family as F end.
  { intros x ?; unfold t; rewrite in_shares_scaled.
    edestruct (mehran_family x) as (P & Z & E);
      [..|split; [apply P|split; [apply Z|rewrite E]]]; arithmetic.
    - easy.
    - apply Rinv_0_lt_compat; nra.
    - apply Rdiv_lt_0_compat; nra.
    - field; nra.
    - field; split; nra.
    - field; repeat split; nra. }
  split; [easy|]; apply (nears_1 _ 6); [lra|]; intros x X.
  destruct (F x X) as (_ & _ & ->); clear F t.
  unfold Rdiv; rewrite Rmult_comm, <- Rmult_assoc; apply le_div; by_powers x.
Qed.
