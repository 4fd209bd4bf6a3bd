(** What the certificate of a statement for every number of groups may use. *)
From ExactGini Require Import Statements Sums Tables Maximum Setting Gaps Widths Facts TwoGaps.

(** ** Sums over a part of the groups *)

Definition part (first last : nat) (f : nat -> R) i :=
  if (first <=? i)%nat then if (i <=? last)%nat then f i else 0 else 0.
Lemma part_in first last f i : (first <= i <= last)%nat -> part first last f i = f i.
Proof. intros; unfold part; destruct (Nat.leb_spec first i), (Nat.leb_spec i last); easy || lia. Qed.
Lemma part_out first last f i : (i < first \/ last < i)%nat -> part first last f i = 0.
Proof. intros; unfold part; destruct (Nat.leb_spec first i), (Nat.leb_spec i last); easy || lia. Qed.
Ltac parts := repeat match goal with
  | |- context [part ?first ?last ?f ?i] =>
      first [rewrite (part_in first last f i) by lia|rewrite (part_out first last f i) by lia]
  end.

Lemma sum_from_as_part f first last n : (last <= n \/ last < first)%nat ->
  sum_from first last f = part first last f O + sum (part first last f) n.
Proof.
  unfold sum_from; intros H; destruct (le_lt_dec first last).
  - replace n with (last + (n - last))%nat by lia.
    rewrite sum_split, (sum_zero _ (n - last)) by (intros; now parts); destruct first as [|first].
    + replace (S last - 0)%nat with (1 + last)%nat by lia; rewrite sum_split; parts.
      rewrite (sum_ext (part _ _ f) f) by (intros; now parts).
      cbn; change (fun i => f i) with f; lra.
    + assert (exists m, last = first + m)%nat as [m ->] by (exists (last - first)%nat; lia).
      replace (S (first + m) - S first)%nat with m by lia.
      rewrite sum_split, (sum_zero _ first) by (intros; now parts); parts.
      rewrite !Rplus_0_l, Rplus_0_r; apply sum_ext; intros i ?; parts; f_equal; lia.
  - replace (S last - first)%nat with O by lia; rewrite (sum_zero _ n); [parts; cbn; lra|].
    intros; now parts.
Qed.

Lemma sum_from_one i f : sum_from i i f = f i.
Proof. unfold sum_from; replace (S i - i)%nat with 1%nat by lia; cbn; rewrite Nat.add_0_r; lra. Qed.

(** A claim is a list of terms. Each weighs the numbers 1, the L i or the beta i of some groups. *)
Inductive kind := Ones | Heights | Means.
Record term := Term { what : kind; from : nat; to : nat; weights : nat -> R }.
Definition column t kind i := match kind with Ones => 1 | Heights => L t i | Means => beta t i end.
Definition value t q := sum_from (from q) (to q) (fun i => weights q i * column t (what q) i).
Fixpoint total t terms := match terms with [] => 0 | q :: rest => value t q + total t rest end.
Fixpoint weight_of kind terms i :=
  match terms with
  | [] => 0
  | q :: rest => weight_of kind rest i +
      match kind, what q with
      | Ones, Ones | Heights, Heights | Means, Means => part (from q) (to q) (weights q) i
      | _, _ => 0
      end
  end.
Fixpoint in_table n terms :=
  match terms with
  | [] => True
  | q :: rest => ((to q <= n \/ to q < from q) /\ match what q with Heights => 0 | _ => 1 end <= from q)%nat
                 /\ in_table n rest
  end.

Lemma total_by_groups t n terms : in_table n terms -> total t terms = sum (fun i =>
  weight_of Ones terms i + weight_of Heights terms i * L t i + weight_of Means terms i * beta t i) n.
Proof.
  induction terms as [|[kind first last f] rest IH]; cbn [total weight_of in_table what from to weights].
  - intros _; symmetry; apply sum_zero; intros; ring.
  - intros [[Last First] Rest]; unfold value; cbn [what from to weights].
    rewrite (IH Rest), (sum_from_as_part _ _ _ n Last), Rplus_assoc, <- sum_plus.
    replace (part _ _ _ O) with 0.
    + rewrite Rplus_0_l; apply sum_ext; intros i _; unfold part.
      destruct kind, (first <=? i)%nat, (i <=? last)%nat; cbn [column]; ring.
    + destruct kind; try now parts. destruct first; parts; cbn; ring.
Qed.

Section Papers.
Variable t : table.
Hypothesis P : papers t.
Variable n : nat.
Hypothesis N : S (k t) = n.
Let V := is_valid t P.

Lemma GL_by_means : GL t = sum_from 1 n (fun i => h t i * (p t (pred i) + p t i - 1) * beta t i).
Proof.
  unfold sum_from; rewrite <- N; cbn [Nat.sub].
  rewrite (sum_ext _ (fun i => h t i * (p t (pred i) + p t i - 1) * beta t i)) by (intros [|i] ?; easy || lia).
  enough (forall m, sum (fun i => h t i * (p t (pred i) + p t i - 1) * beta t i) m
    = L t m * (2 * p t m - 1) - sum (fun i => h t i * (L t i + L t (pred i))) m) as ->.
  { unfold GL; rewrite (area_is_1 t P), (p_ends_at_1 t P), (L_ends_at_1 t P); lra. }
  induction m; cbn [sum]; [|rewrite IHm]; unfold L, p; cbn [sum pred]; ring.
Qed.

(** ** Summing by parts. Each of X, Y and c is at most the sum of the weights above its index. *)

Definition up_to_top (f : nat -> R) := part 0 (pred n) f.
Definition are_tails terms (X Y c : nat -> R) i :=
  0 <= weight_of Ones terms i - (X (pred i) - X i) /\
  0 <= weight_of Heights terms i - (Y (pred i) - Y i) /\
  0 <= weight_of Means terms i + h t i * (Y (pred i) + X O) - (c (pred i) - c i).

Lemma by_tails terms X Y c : in_table n terms -> X n = 0 -> Y n = 0 -> c n = 0 ->
  (forall i, (1 <= i <= n)%nat -> are_tails terms X Y c i) -> by_gaps t c <= total t terms.
Proof.
  intros In X0 Y0 c0 H; rewrite (total_by_groups t n terms In); set (f := fun i => _ + _ * beta t i).
  enough (forall m, (m <= k t)%nat -> X O - X (S m) - (Y (S m) + X O) * L t (S m)
    + beta t 1 * c O + sum (fun i => gap t i * c i) m - beta t (S m) * c (S m) <= sum f (S m)) as E.
  { specialize (E (k t) (le_n _)); rewrite (L_ends_at_1 t P), N, X0, Y0, c0 in E.
    unfold by_gaps, gap in *; lra. }
  assert (forall m, (m <= S (k t))%nat -> 0 <= L t m) as Heights_nonneg.
  { intros; apply sum_nonneg; intros i ?; apply Rmult_le_pos; [left; apply V|apply (beta_nonneg t P)]; index. }
  assert (forall m, (m <= k t)%nat -> X m - X (S m) + (Y m - Y (S m)) * L t (S m)
    + (c m - c (S m) - h t (S m) * (Y m + X O)) * beta t (S m) <= f (S m)) as Step.
  { intros m ?; destruct (H (S m)) as (? & ? & ?); [lia|cbn [pred] in *].
    pose proof (Heights_nonneg (S m) ltac:(lia)); pose proof (beta_nonneg t P (S m) ltac:(index)).
    unfold f; nra. }
  induction m; intros Hm; pose proof (Step _ Hm) as Last.
  - unfold L in *; cbn [sum] in *; lra.
  - specialize (IHm ltac:(lia)); rewrite (sum_last f (S (S m))) by lia.
    rewrite (sum_last _ (S m)) by lia; rewrite (L_step t (S (S m))) in * by lia.
    cbn [pred] in *; unfold gap at 2; lra.
Qed.

(** ** The condition on two gaps, without roots. [need] stands for h i ^ 2. *)

Inductive reach (low high need : R) : Prop :=
  | by_sum : 0 <= low + high - need -> reach low high need
  | by_product : 0 <= 4 * low * high - (need - low - high) ^ 2 -> reach low high need
  | by_share s : 0 <= s <= 1 -> 0 <= low - s ^ 2 * need -> 0 <= high - (1 - s) ^ 2 * need ->
      reach low high need.

Lemma reach_in_roots a b x : 0 <= a -> 0 <= b -> 0 <= x -> reach (a ^ 2) (b ^ 2) (x ^ 2) -> x <= a + b.
Proof.
  intros ? ? ? [?|?|s ? ? ?].
  - nra.
  - assert (0 <= a * b) by nra; assert (x ^ 2 - a ^ 2 - b ^ 2 <= 2 * (a * b)) by nra; nra.
  - assert (0 <= s * x /\ 0 <= (1 - s) * x) as [] by nra.
    assert (s * x <= a) by nra; assert ((1 - s) * x <= b) by nra; lra.
Qed.

Lemma from_above w c : c n = 0 -> (forall i, (1 <= i <= n)%nat ->
  0 <= 0 - w /\ 0 <= c (pred i) /\ reach (c (pred i)) (c i) ((0 - w) * h t i ^ 2)) ->
  0 <= by_gaps t c + w * Delta_star t.
Proof.
  intros c0 H; assert (forall i, (i <= n)%nat -> 0 <= c i) as Signs.
  { intros i ?; destruct (Nat.eq_dec i n) as [->|]; [lra|apply (H (S i)); lia]. }
  destruct (H 1%nat ltac:(lia)) as [[Positive|Zero] _].
  - pose proof (sqrt_lt_R0 _ Positive); pose proof (pow2_sqrt (0 - w) ltac:(lra)) as Root.
    set (v := sqrt (0 - w)) in *; clearbody v; pose (r i := sqrt (c i) / v).
    enough (Delta_star t <= by_gaps t (fun i => / v ^ 2 * c i)) as E.
    { rewrite by_gaps_scale, Rmult_comm in E; apply le_div in E; nra. }
    eapply Rle_trans; [apply (by_reaches t P r)|apply (by_gaps_le t P (fun i => r i ^ 2))]; unfold r.
    + rewrite N, c0, sqrt_0; lra.
    + intros; apply le_div; [easy|rewrite Rmult_0_l; apply sqrt_pos].
    + intros i Hi; rewrite <- Rdiv_plus_distr; apply le_div; [easy|].
      pose proof (positive_sizes t V i Hi); apply reach_in_roots; try apply sqrt_pos; [nra|].
      rewrite !pow2_sqrt by (apply Signs; index).
      replace ((h t i * v) ^ 2) with ((0 - w) * h t i ^ 2) by (rewrite <- Root; ring); apply H; index.
    + intros i ?; rewrite <- (pow2_sqrt (c i)) at 2 by (apply Signs; lia); right; field; lra.
  - pose proof (by_gaps_nonneg t P c ltac:(intros; apply Signs; lia)); nra.
Qed.

Lemma from_below w c : (forall i, (1 <= i <= n)%nat ->
  0 <= w /\ 0 <= c (pred i) + part n n (fun _ => w * h t i ^ 2) i) ->
  0 <= by_gaps t c + w * Delta_star t.
Proof.
  intros H; pose (top i := if i =? k t then h t (S (k t)) ^ 2 else 0).
  assert (by_gaps t top <= Delta_star t) by (apply (at_least_top_gap t P); unfold top; intros; indices; lra).
  assert (- w * by_gaps t top <= by_gaps t c).
  { rewrite <- by_gaps_scale; apply (by_gaps_le t P); intros i ?.
    destruct (H (S i) ltac:(lia)) as [_ E]; revert E; unfold top; indices; parts; subst; cbn [pred]; lra. }
  destruct (H 1%nat ltac:(lia)); nra.
Qed.

Theorem every_k terms w X Y c (is_above : bool) : in_table n terms ->
  (forall i, (1 <= i <= n)%nat -> let c := up_to_top c in
     are_tails terms (up_to_top X) (up_to_top Y) c i /\
     if is_above then 0 <= 0 - w /\ 0 <= c (pred i) /\ reach (c (pred i)) (c i) ((0 - w) * h t i ^ 2)
     else 0 <= w /\ 0 <= c (pred i) + part n n (fun _ => w * h t i ^ 2) i) ->
  0 <= total t terms + w * Delta_star t.
Proof.
  intros In H; assert (forall f, up_to_top f n = 0) as Z by (intros; unfold up_to_top; now parts).
  pose proof (by_tails terms _ _ _ In (Z X) (Z Y) (Z c) (fun i Hi => proj1 (H i Hi))).
  enough (0 <= by_gaps t (up_to_top c) + w * Delta_star t) by lra.
  destruct is_above; [apply from_above; [easy|]|apply from_below]; intros i Hi; apply (H i Hi).
Qed.

(** ** What is known at one place *)

Lemma size_by_ranks i : h t (S i) = p t (S i) - p t i.
Proof. unfold p; cbn [sum]; ring. Qed.

Lemma last_rank : p t n = 1.
Proof. rewrite <- N; apply P. Qed.

Lemma last_height : L t n = 1.
Proof. rewrite <- N; apply P. Qed.

Lemma ranks_rise i j : (i <= j <= n)%nat -> has Weak (p t j - p t i).
Proof. intros; apply of_le, (p_rises t V); lia. Qed.

Lemma below_max_h i : (1 <= i <= n)%nat -> has Weak (max_h t - h t i).
Proof. intros; apply of_le, greatest_above; lia. Qed.

Lemma equal_rank : equal_sizes t -> forall i, (i <= n)%nat -> p t i = INR i / INR n.
Proof. intros; rewrite <- N; apply equal_ranks; easy || lia. Qed.

Lemma equal_max_h : equal_sizes t -> max_h t = 1 / INR n.
Proof. intros E; destruct (greatest_is_one (h t) (k t)) as (i & ? & M); unfold max_h; now rewrite M, <- N, E. Qed.
End Papers.

Lemma counts_rise i j : (i <= j)%nat -> has Weak (INR j - INR i).
Proof. intros; now apply of_le, le_INR. Qed.

Lemma by_signs {s top bottom x} : has s top -> has Positive bottom -> s <> Any -> x * bottom = top -> 0 <= x.
Proof. intros H B A <-; apply (not_negative H) in A; cbn in B; nra. Qed.

(** Write out what is asked at one place, and then its sizes and counts in the unknowns. *)
Ltac at_this_place :=
  cbv beta iota zeta delta [are_tails up_to_top weight_of what from to weights];
  repeat progress (cbv beta; cbn [pred]; parts).
Ltac expanded := rewrite ?S_INR; change (INR 0) with 0; field; repeat split; nra.
Ltac for_any_sizes t P N :=
  rewrite ?size_by_ranks, ?(last_rank t P _ N); change (p t 0) with 0; expanded.
Ltac for_equal_sizes t N Sizes :=
  rewrite ?size_by_ranks, ?(equal_max_h t _ N Sizes), ?(equal_rank t _ N Sizes) by lia; expanded.
(** A multiple of a sum is the sum of its terms, once all of them have the same length. *)
Ltac term_by_term :=
  rewrite <- sum_scale, <- ?sum_plus; apply sum_ext; intros [|j] ?; [lia|];
  cbn [pred Nat.add]; rewrite ?S_INR; unfold Rdiv; ring.
