(** Suprema, and the proof that Delta is concave and has a maximum. *)
From ExactGini Require Import Statements Sums Triangles Tables.

Definition slopes := nat -> R.

Lemma sup_is_lub (A : slopes -> Prop) f M : (exists s, A s) -> (forall s, A s -> f s <= M) ->
  (forall s, A s -> f s <= sup A f) /\ (forall c, (forall s, A s -> f s <= c) -> sup A f <= c).
Proof.
  intros [s0 H0] HM; unfold sup; set (E := fun y => exists s, A s /\ y = f s).
  destruct (epsilon_spec (inhabits 0) (is_lub E)) as [U Least].
  - destruct (completeness E) as [m ?]; [| |now exists m].
    + exists M; intros y (s & ? & ->); auto.
    + now exists (f s0), s0.
  - split; [intros s ?; apply U; now exists s|].
    intros c H; apply Least; intros y (s & ? & ->); auto.
Qed.

(** f is greatest over A at s. *)
Definition best (A : slopes -> Prop) (f : slopes -> R) s := A s /\ forall s', A s' -> f s' <= f s.

Lemma sup_best A f s : best A f s -> sup A f = f s.
Proof.
  intros [H M]; destruct (sup_is_lub A f (f s)) as [U Least]; eauto using Rle_antisym.
Qed.

Lemma set_same s j v : set s j v j = v.
Proof. unfold set; now indices. Qed.

Lemma set_other s j v i : i <> j -> set s j v i = s i.
Proof. intros; unfold set; now indices. Qed.

(** The extreme value theorem on a box, for a function that is Lipschitz in each coordinate. *)
Section Box.
Variables (n : nat) (lo hi : slopes) (f : slopes -> R) (C : R).
Definition in_box (s : slopes) := forall i, (1 <= i <= n)%nat -> lo i <= s i <= hi i.
Hypothesis C_positive : 0 < C.
Hypothesis f_ext : forall s s', (forall i, (1 <= i <= n)%nat -> s i = s' i) -> f s = f s'.
Hypothesis f_lipschitz : forall s j v, in_box s -> in_box (set s j v) ->
  f s <= f (set s j v) + C * Rabs (v - s j).

Definition slice (s0 : slopes) m s := in_box s /\ forall i, (m < i <= n)%nat -> s i = s0 i.

Lemma in_box_set s j v : in_box s -> lo j <= v <= hi j -> in_box (set s j v).
Proof. intros H ? i Hi; unfold set; indices; subst; auto. Qed.

Lemma slice_has_best m : (m <= n)%nat -> forall s0, in_box s0 -> exists s, best (slice s0 m) f s.
Proof.
  induction m; intros Hm s0 H0.
  { exists s0; split; [easy|]; intros s [_ E]; right; apply f_ext; intros; apply E; lia. }
  set (j := S m) in *; assert (lo j <= s0 j <= hi j) as Range by (apply H0; lia).
  pose (clamp v := Rmax (lo j) (Rmin (hi j) v)).
  assert (forall v, lo j <= clamp v <= hi j) as In
    by (intros; unfold clamp, Rmax, Rmin; repeat destruct Rle_dec; lra).
  assert (forall u v, Rabs (clamp v - clamp u) <= Rabs (v - u)) as Near
    by (intros; unfold clamp, Rmax, Rmin; repeat destruct Rle_dec; split_Rabs; lra).
  pose (A v := slice (set s0 j (clamp v)) m); pose (g v := sup (A v) f).
  assert (forall v, exists s, best (A v) f s /\ g v = f s) as Best.
  { intros v; destruct (IHm ltac:(lia) _ (in_box_set s0 j _ H0 (In v))) as [s Hs].
    exists s; split; [easy|now apply sup_best]. }
  assert (forall u v, g u <= g v + C * Rabs (v - u)) as Lip.
  { intros u v; destruct (Best u) as (s & [[Hs E] _] & ->), (Best v) as (s' & [_ M] & ->).
    pose proof (in_box_set s j _ Hs (In v)) as Hs'; pose proof (f_lipschitz s j _ Hs Hs') as X.
    rewrite (E j), set_same in X by lia; specialize (Near u v).
    assert (f (set s j (clamp v)) <= f s'); [|nra].
    apply M; split; [easy|]; intros i Hi; specialize (E i Hi); revert E; unfold set; now indices. }
  destruct (continuity_ab_maj g (lo j) (hi j)) as (v & M & _); [lra| |].
  { intros u _ e He; exists (e / C); split; [now apply Rdiv_lt_0_compat|]; intros v [_ Hv].
    cbn in *; unfold R_dist in *; pose proof (Lip u v); pose proof (Lip v u) as X.
    rewrite Rabs_minus_sym in X; assert (e = e / C * C) by (field; lra).
    apply Rabs_def1; nra. }
  destruct (Best v) as (s & [[Hs E] _] & Gs); exists s; split.
  - split; [easy|]; intros i Hi; rewrite E, set_other by lia; easy.
  - intros s' [Hs' E']; assert (lo j <= s' j <= hi j) as R' by (apply Hs'; lia).
    rewrite <- Gs; eapply Rle_trans; [|apply (M _ R')].
    destruct (Best (s' j)) as (s'' & [_ M'] & ->); apply M'; split; [easy|].
    intros i Hi; unfold set; indices; [subst i|apply E'; lia].
    unfold clamp; rewrite Rmin_right, Rmax_right; lra.
Qed.

Lemma box_has_best s0 : in_box s0 -> exists s, best in_box f s.
Proof.
  intros H; destruct (slice_has_best n (le_n n) s0 H) as (s & [? _] & M).
  exists s; split; [easy|]; intros s' ?; apply M; split; [easy|lia].
Qed.
End Box.

Lemma Delta_i_ext t s s' i : group t i ->
  ((1 < i)%nat -> s (pred i) = s' (pred i)) -> ((i <= k t)%nat -> s i = s' i) ->
  Delta_i t s i = Delta_i t s' i.
Proof. intros Hi A B; unfold Delta_i, low, high; indices; now rewrite ?A, ?B by index. Qed.

Lemma Delta_ext t s s' : (forall i, boundary t i -> s i = s' i) -> Delta t s = Delta t s'.
Proof.
  intros H; apply sum_ext; intros i Hi; apply Delta_i_ext; [easy|intros; apply H; index..].
Qed.

Section Valid.
Variable t : table.
Hypothesis V : valid t.

(** Other slopes leave the same ends open, so a cut that is best for s serves for them too. *)
Lemma best_cut s i : feasible t s -> group t i -> exists x y, 0 <= x /\ 0 <= y /\ x + y = h t i /\
  Delta_i t s i = cost (low t s i) (beta t i) (high t s i) x y /\
  forall s', feasible t s' -> Delta_i t s' i <= cost (low t s' i) (beta t i) (high t s' i) x y.
Proof.
  intros F Hi; pose proof (Rlt_le _ _ (positive_sizes t V i Hi)) as Hh.
  destruct (triangle_is_cost _ _ _ _ Hh (feasible_within t V s i F Hi)) as (x & y & ? & ? & X & ?).
  exists x, y; repeat split; try easy; [apply X|]; intros s' F'.
  apply triangle_le; [now apply feasible_within|].
  revert X; unfold cut, low, high; indices; intuition congruence.
Qed.

Theorem concavity s s' c : feasible t s -> feasible t s' -> 0 <= c <= 1 ->
  c * Delta t s + (1 - c) * Delta t s' <= Delta t (fun i => c * s i + (1 - c) * s' i).
Proof.
  intros F F' Hc; set (m := fun i => _).
  assert (feasible t m) as Fm.
  { intros i Hi; destruct (F i Hi) as [? E], (F' i Hi) as [? E']; unfold m; split; [nra|].
    intros a a' X; rewrite (E a a' X), (E' a a' X); ring. }
  unfold Delta; rewrite <- !sum_scale, <- sum_plus; apply sum_le; intros i Hi.
  destruct (best_cut m i Fm Hi) as (x & y & _ & _ & _ & -> & U).
  eapply Rle_trans;
    [apply Rplus_le_compat; (apply Rmult_le_compat_l; [lra|]); [apply (U s F)|apply (U s' F')]|].
  right; unfold cost, low, high, m; indices;
    destruct (floor t), (cap t), (edge t (pred i)) as [[]|]; cbn; ring.
Qed.

Lemma Delta_lipschitz s s' d : feasible t s -> feasible t s' ->
  (forall i, Rabs (s' i - s i) <= d) ->
  Delta t s <= Delta t s' + d * sum (fun i => h t i ^ 2) (S (k t)).
Proof.
  intros F F' H; unfold Delta; rewrite <- sum_scale, <- sum_plus; apply sum_le; intros i Hi.
  destruct (best_cut s' i F' Hi) as (x & y & ? & ? & <- & -> & U).
  eapply Rle_trans; [apply (U s F)|]; pose proof (H i); pose proof (H (pred i)).
  assert (0 <= d /\ room_below (low t s i) (beta t i) <= room_below (low t s' i) (beta t i) + d /\
          room_above (beta t i) (high t s i) <= room_above (beta t i) (high t s' i) + d)
    as (? & ? & ?).
  { unfold low, high; indices; destruct (edge t (pred i)) as [[]|]; cbn; split_Rabs; lra. }
  unfold cost; assert (0 <= x ^ 2 /\ 0 <= y ^ 2 /\ 0 <= x * y) as (? & ? & ?) by nra; nra.
Qed.

Theorem maximum_exists : exists s, maximiser t s /\ Delta t s = Delta_star t.
Proof.
  pose (hi i := match edge t i with Some (a, _) => a | None => beta t (S i) end).
  assert (forall s, in_box (k t) (least_slopes t) hi s <-> feasible t s) as Box.
  { intros s; split; intros H i Hi; specialize (H i Hi); unfold least_slopes, hi in *;
      pose proof (fun a a' => edges_between t V i a a' Hi) as X;
      destruct (edge t i) as [[a a']|]; try easy; specialize (X a a' eq_refl).
    - split; [lra|]; intros ? ? [= <- _]; lra.
    - rewrite (proj2 H a a'); easy || lra. }
  pose (C := sum (fun i => h t i ^ 2) (S (k t))).
  assert (0 <= C) by (apply sum_nonneg; intros; apply pow2_ge_0).
  destruct (box_has_best (k t) (least_slopes t) hi (Delta t) (C + 1)) with (s0 := least_slopes t)
    as (s & F & M); [lra|apply Delta_ext| |now apply Box, least_slopes_feasible|].
  - intros s j v F%Box F'%Box; pose proof (Rabs_pos (v - s j)).
    eapply Rle_trans; [apply (Delta_lipschitz _ _ (Rabs (v - s j)) F F')|fold C; lra].
    intros i; unfold set; indices; [subst; lra|now rewrite minus_itself, Rabs_R0].
  - assert (maximiser t s) by (split; [|intros; apply M]; now apply Box).
    exists s; split; [easy|symmetry; now apply sup_best].
Qed.

Lemma Delta_le_star s : feasible t s -> Delta t s <= Delta_star t.
Proof. destruct maximum_exists as (? & [_ M] & <-); apply M. Qed.
End Valid.
