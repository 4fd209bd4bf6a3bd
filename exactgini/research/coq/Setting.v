(** The paper's setting, in which each formula takes a simpler form. *)
From ExactGini Require Import Statements Sums Triangles Tables Maximum.

Definition inner h l b r := triangle h (Some l) b (Some r).
Definition plain t := forall i, edge t i = None.

Lemma feasible_plain t s : plain t ->
  feasible t s <-> forall i, boundary t i -> beta t i <= s i <= beta t (S i).
Proof. intros N; split; intros H i Hi; [now apply H|split; [auto|now rewrite N]]. Qed.

Lemma below_next s i : (1 <= i)%nat -> below s (S i) = s i.
Proof. intros; unfold below; now indices. Qed.

(** A triangle grows with the room on either side. *)
Lemma triangle_grows h l b r l' r' : 0 <= h -> within l b r -> within l' b r' ->
  (l' = None -> l = None) -> (r' = None <-> r = None) -> (l = None -> l' = None) ->
  room_below l b <= room_below l' b -> room_above b r <= room_above b r' ->
  triangle h l b r <= triangle h l' b r'.
Proof.
  intros Hh W W' ? ? ? ? ?; destruct (triangle_is_cost h _ _ _ Hh W') as (x & y & _ & _ & C & ->).
  eapply Rle_trans; [apply (triangle_le h l b r x y W); unfold cut in *; tauto|].
  unfold cost; pose proof (pow2_ge_0 x); pose proof (pow2_ge_0 y); nra.
Qed.

Section Papers.
Variable t : table.
Hypothesis P : papers t.
Let V := is_valid t P.

Lemma feasible_iff s : feasible t s <-> forall i, boundary t i -> beta t i <= s i <= beta t (S i).
Proof. apply feasible_plain; exact (no_edges t P). Qed.

Lemma area_is_1 : area t = 1.
Proof. unfold area; rewrite (p_ends_at_1 t P), (L_ends_at_1 t P); ring. Qed.

Lemma low_is s i : low t s i = Some (below s i).
Proof. unfold low, below; rewrite (floor_is_0 t P), (no_edges t P); now indices. Qed.

Lemma Delta_inner s i : boundary t i -> Delta_i t s i = inner (h t i) (below s i) (beta t i) (s i).
Proof. intros; unfold Delta_i; now rewrite low_is, high_inner. Qed.

Lemma Delta_top s :
  Delta_i t s (S (k t)) = h t (S (k t)) ^ 2 * (beta t (S (k t)) - below s (S (k t))).
Proof. unfold Delta_i; now rewrite low_is, high_top, (no_cap t P). Qed.

Lemma beta_nonneg i : group t i -> 0 <= beta t i.
Proof.
  intros Hi; pose proof (floor_below t V) as F; rewrite (floor_is_0 t P) in F.
  eapply Rle_trans; [apply F|apply (means_rise t V); index].
Qed.

Lemma below_range s i : feasible t s -> group t i -> 0 <= below s i <= beta t i.
Proof.
  intros F Hi; destruct i as [|[|i]]; [index|pose proof (beta_nonneg _ Hi); cbn; lra|].
  rewrite below_next by lia; destruct (F (S i)) as [? _]; [index|].
  assert (0 <= beta t (S i)) by (apply beta_nonneg; index); lra.
Qed.

Lemma strictly_is_feasible s : strictly_feasible t s -> feasible t s.
Proof. intros H; apply feasible_iff; intros i Hi%H; lra. Qed.

Lemma feasible_set s j v : feasible t s ->
  (boundary t j -> beta t j <= v <= beta t (S j)) -> feasible t (set s j v).
Proof. rewrite !feasible_iff; intros F H i Hi; unfold set; indices; subst; auto. Qed.

Lemma z_top : z t (S (k t)) = 1.
Proof. unfold z; now rewrite Nat.sub_diag. Qed.

Lemma z_step i : (i <= k t)%nat -> z t i = 2 * p t i - z t (S i).
Proof.
  intros; unfold z; replace (S (k t) - i)%nat with (S (k t - i)) by lia; cbn [z_from_top Nat.sub].
  now replace (k t - (k t - i))%nat with i by lia.
Qed.

Lemma w_step i : (1 <= i)%nat -> w t (S i) = 2 * L t i - w t i.
Proof. destruct i; [lia|easy]. Qed.
End Papers.

Lemma through_points n P i : P O = (0, 0) -> (i <= S n)%nat ->
  (forall j, (1 <= j <= S n)%nat -> 0 < h (through n P) j) ->
  (p (through n P) i, L (through n P) i) = P i.
Proof.
  intros O Hi H; induction i; [now rewrite O|]; specialize (H (S i) ltac:(lia)).
  rewrite p_step, L_step by lia; cbn [pred]; specialize (IHi ltac:(lia)).
  cbn [through h beta pred] in *; rewrite <- IHi in *; destruct (P (S i)); cbn [fst snd] in *.
  f_equal; field; lra.
Qed.

Lemma through_papers n P : let t := through n P in P O = (0, 0) -> P (S n) = (1, 1) ->
  (forall i, (1 <= i <= S n)%nat -> 0 < h t i) -> 0 <= beta t 1 ->
  (forall i, (1 <= i <= n)%nat -> beta t i <= beta t (S i)) -> papers t.
Proof.
  intros t O E H ? ?; pose proof (through_points n P (S n) O (le_n _) H) as X; rewrite E in X.
  apply pair_equal_spec in X as [X Y]; split; try easy; split; try easy; [|now left].
  change (0 < L (through n P) (S n)); lra.
Qed.
