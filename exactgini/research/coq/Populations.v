(** From the definition of the Gini coefficient to GL and Delta, and back. *)
From ExactGini Require Import Statements Sums Triangles Tables Groups.

Definition first (P : nat -> people) n := flat_map P (seq 1 n).

Lemma first_next P n : first P (S n) = first P n ++ P (S n).
Proof. unfold first; rewrite seq_S, flat_map_app; cbn; now rewrite app_nil_r. Qed.

Lemma each_rescale c P Q : each P Q -> each (rescale c 1 P) Q.
Proof.
  intros H w x I; apply in_map_iff in I as ([v y] & [= _ <-] & I).
  rewrite Rmult_1_l; eapply H; eauto.
Qed.

Section Valid.
Variable t : table.
Hypothesis V : valid t.

(** The groups have the table's own sizes and means, and lie between the slopes s. *)
Definition fits (P : nat -> people) s := forall i, group t i ->
  is_group (P i) (h t i) (beta t i) /\ each (P i) (between (low t s i) (high t s i)).

Lemma fits_around P s i : feasible t s -> fits P s -> boundary t i ->
  each (P i) (fun x => x <= s i) /\ each (P (S i)) (fun y => s i <= y).
Proof.
  intros F H Hi; split; intros w x I.
  - apply H in I as [_ I]; [|index]; now rewrite high_inner in I.
  - apply H in I as [I _]; [|index].
    destruct (low_between t V s i F Hi) as (l & E & ?); rewrite E in I; cbn in I; lra.
Qed.

Lemma first_below P s n : feasible t s -> fits P s -> (n <= k t)%nat ->
  each (first P n) (fun x => x <= s n).
Proof.
  intros F H; induction n; intros Hn w x I; [easy|].
  rewrite first_next in I; apply in_app_or in I as [I|I].
  - destruct n; [easy|]; apply IHn in I; [|lia].
    destruct (F (S n)) as [? _], (F (S (S n))) as [? _]; try index; lra.
  - eapply (fits_around P s (S n)) in I; eauto; index.
Qed.

Lemma first_sums P s n : feasible t s -> fits P s -> (n <= S (k t))%nat ->
  weight (first P n) = p t n /\ income (first P n) = L t n /\
  differences (first P n) (first P n) = sum (fun i => differences (P i) (P i)) n
    + 2 * (p t n * L t n - sum (fun i => h t i * (L t i + L t (pred i))) n).
Proof.
  intros F H; induction n; intros Hn; [cbn; lra|].
  destruct IHn as (W & T & N); [lia|]; destruct (H (S n)) as [[_ W' T'] _]; [index|].
  rewrite first_next; cbn [sum]; rewrite (p_step t (S n)), (L_step t (S n)) by lia; cbn [pred].
  repeat split; [unfold weight, income in *; rewrite add_up_app; lra..|].
  destruct n; [change (first P 0 ++ P 1%nat) with (P 1%nat); unfold p, L; cbn [sum]; ring|].
  rewrite (differences_apart _ _ (s (S n))), N, W, T, W', T'; [ring| |].
  - apply first_below; auto; lia.
  - apply fits_around; auto; index.
Qed.

(** Pairs from different groups add up to GL exactly. *)
Lemma G_decomposed P s : feasible t s -> fits P s ->
  G P t = GL t + sum (fun i => differences (P i) (P i)) (S (k t)) / 2 / area t.
Proof.
  intros F H; destruct (first_sums P s (S (k t)) F H) as (W & T & N); [lia|].
  unfold G, gini, GL; fold (first P (S (k t))); unfold differences at 1 in N; rewrite N, W, T.
  pose proof (area_positive t V); unfold area in *; field; nra.
Qed.

Lemma fits_has_table P s : feasible t s -> fits P s -> has_table P t.
Proof.
  intros F H; split.
  - intros i w x Hi; now apply H.
  - exists 1; split; [lra|]; intros i Hi; destruct (H i Hi) as [[_ -> ->] _]; lra.
  - intros i Hi w x I v y J; destruct (fits_around P s i F H Hi) as [X Y].
    apply X in I; apply Y in J; lra.
  - intros w x I; apply H in I as [I _]; [easy|index].
  - intros w x I; apply H in I as [_ I]; [now rewrite high_top in I|index].
  - intros i a a' Hi E; split.
    + rewrite <- (proj2 (F i Hi) a a' E); now apply fits_around.
    + intros w x I; apply H in I as [I _]; [|index]; now rewrite low_next, E in I by index.
Qed.

(** A population's own slopes: each known edge, or else the group's highest income. *)
Definition highest (P : people) b := fold_right (fun one => Rmax (snd one)) b P.

Lemma highest_le P b c : highest P b <= c <-> b <= c /\ each P (fun x => x <= c).
Proof.
  induction P as [|[w x] P IH]; cbn; [now intuition|]; fold (highest P b); split.
  - intros H; pose proof (Rmax_l x (highest P b)); pose proof (Rmax_r x (highest P b)).
    destruct (proj1 IH) as [? E]; [lra|]; split; [easy|].
    intros v y [[= _ <-]|I]; [lra|eauto].
  - intros [? H]; apply Rmax_lub; [apply (H w); now left|apply IH; split; [easy|]].
    intros v y I; apply (H v); now right.
Qed.

Lemma has_table_fits P : has_table P t ->
  exists Q s, feasible t s /\ fits Q s /\ G P t = G Q t.
Proof.
  intros [W (c & Hc & M) O Fl Cp E]; apply Rinv_0_lt_compat in Hc as Hc'.
  assert (forall i, group t i -> is_group (P i) (c * h t i) (beta t i) /\ 0 < c * h t i) as Gr.
  { intros i Hi; destruct (M i Hi) as [A B]; pose proof (positive_sizes t V i Hi).
    split; [split; [intros w x; now apply W|easy|now rewrite B, A]|nra]. }
  pose (s i := match edge t i with Some (a, _) => a | None => highest (P i) (beta t i) end).
  assert (forall i, boundary t i -> each (P (S i)) (fun y => highest (P i) (beta t i) <= y)) as Up.
  { intros i Hi v y J; assert (each (P i) (fun x => x <= y)) by (intros w x I; eapply O; eauto).
    apply highest_le; split; [|easy]; destruct (Gr i); [index|]; eapply mean_le; eauto. }
  assert (forall i, beta t i <= highest (P i) (beta t i) /\
                    each (P i) (fun x => x <= highest (P i) (beta t i))) as Down
    by (intros; apply highest_le; lra).
  exists (fun i => rescale (/ c) 1 (P i)), s; split; [|split].
  - intros i Hi; unfold s; destruct (edge t i) as [[a a']|] eqn:X; split; try congruence.
    + pose proof (edges_between t V i a a' Hi X); lra.
    + split; [apply Down|]; destruct (Gr (S i)); [index|]; eapply mean_ge; eauto.
  - intros i Hi; destruct (Gr i Hi) as [[Wi A B] _]; split; [split|].
    + intros w x I; apply in_map_iff in I as ([v y] & [= <- _] & I); apply Wi in I; nra.
    + unfold weight in *; rewrite add_up_rescale, A; field; lra.
    + unfold income in *; rewrite add_up_rescale, add_up_scale, B; field; lra.
    + apply each_rescale; intros w x I; unfold between, low, high, s; split; indices.
      * subst; eapply Fl; eauto.
      * destruct i as [|i]; [index|]; cbn [pred at_least]; assert (boundary t i) as Bi by index.
        destruct (edge t i) as [[a a']|] eqn:X; [eapply (proj2 (E i a a' Bi X))|eapply Up]; eauto.
      * subst; eapply Cp; eauto.
      * assert (boundary t i) as Bi by index; cbn.
        destruct (edge t i) as [[a a']|] eqn:X; [eapply (proj1 (E i a a' Bi X))|eapply Down]; eauto.
  - unfold G; rewrite <- (gini_rescale _ (/ c) 1) by lra; f_equal.
    unfold rescale; now rewrite !flat_map_concat_map, concat_map, map_map.
Qed.

Theorem population_le P : has_table P t ->
  exists s, feasible t s /\ GL t <= G P t <= GL t + Delta t s / area t.
Proof.
  intros (Q & s & F & H & ->)%has_table_fits; exists s; split; [easy|].
  rewrite (G_decomposed Q s F H); pose proof (Rinv_0_lt_compat _ (area_positive t V)).
  assert (0 <= sum (fun i => differences (Q i) (Q i)) (S (k t)) <= 2 * Delta t s); [split|nra].
  - apply sum_nonneg; intros i Hi; now apply differences_nonneg, H.
  - unfold Delta; rewrite <- sum_scale; apply sum_le; intros i Hi.
    apply group_le_triangle; [now apply H|now apply feasible_within|now apply H].
Qed.

Theorem lower_attained : exists P, has_table P t /\ G P t = GL t.
Proof.
  pose proof (least_slopes_feasible t V) as F; pose (P i := [(h t i, beta t i)]).
  assert (fits P (least_slopes t)) as H.
  { intros i Hi; destruct (flat_group (h t i) (beta t i)) as (? & _ & Q); [now apply V|].
    split; [easy|apply Q; split; now apply feasible_within]. }
  exists P; split; [eapply fits_has_table; eauto|].
  rewrite (G_decomposed P _ F H), sum_zero; [lra|]; intros i Hi; now apply flat_group, V.
Qed.

Theorem upper_approached s g : feasible t s -> g < GL t + Delta t s / area t ->
  exists P, has_table P t /\ g < G P t.
Proof.
  intros F Hg; pose proof (Rinv_0_lt_compat _ (area_positive t V)) as A.
  pose proof (Delta_nonneg t V s F) as N.
  assert (exists e, 0 < e < 1 /\ g < GL t + (1 - e) * (Delta t s / area t)) as (e & He & Close).
  { assert (0 <= Delta t s / area t) by nra; remember (Delta t s / area t) as d.
    remember (GL t + d - g) as gap; exists (gap / (2 * gap + d)).
    assert (gap / (2 * gap + d) * (2 * gap + d) = gap) by (field; lra).
    assert (0 < gap / (2 * gap + d)) by (apply Rdiv_lt_0_compat; lra); nra. }
  pose (P i := spread e (h t i) (low t s i) (beta t i) (high t s i)).
  pose proof (fun i Hi => spread_fills_triangle e _ _ _ _ He
                (positive_sizes t V i Hi) (feasible_within t V s i F Hi)) as X.
  assert (fits P s) as H by (intros i Hi; split; now apply X).
  exists P; split; [eapply fits_has_table; eauto|]; rewrite (G_decomposed P s F H).
  assert (2 * (1 - e) * Delta t s <= sum (fun i => differences (P i) (P i)) (S (k t))); [|nra].
  unfold Delta; rewrite <- sum_scale; apply sum_le; intros i Hi; now apply X.
Qed.

Theorem maximiser_gives_bounds s : maximiser t s ->
  optimal_bounds t (GL t) (GL t + Delta t s / area t).
Proof.
  intros [F M]; split; [|split].
  - intros P (s' & F' & ?)%population_le; apply M in F'.
    pose proof (Rinv_0_lt_compat _ (area_positive t V)); nra.
  - exact lower_attained.
  - intros e He; apply (upper_approached s _ F); lra.
Qed.
End Valid.
