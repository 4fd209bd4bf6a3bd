(** Joining groups never lowers the upper bound, and knowing more never raises it. *)
From ExactGini Require Import Statements Sums Tables Maximum Setting Populations.
From ExactGini Require Import Integrals Curves Facts.

Lemma fewer_points t t' : papers t -> papers t' ->
  (forall i, (i <= S (k t'))%nat -> exists j, (j <= S (k t))%nat /\ p t' i = p t j /\ L t' i = L t j) ->
  GU t <= GU t'.
Proof.
  intros P P' Among; apply Rnot_lt_le; intros Less.
  destruct (curves_approach t P (GU t - GU t')) as (f & g & _ & (C & N & Points & I) & ?); [lra|].
  destruct (curve_within_bounds t' P' f g); [|lra]; repeat split; try easy.
  intros i (j & ? & -> & ->)%Among; auto.
Qed.

Lemma joining t j : papers t -> boundary t j -> GU t <= GU (merged t j).
Proof.
  intros P J; apply fewer_points; [easy|now apply merged_papers|]; cbn [merged k]; intros i Hi.
  eexists; split; [|apply (merged_points t P j J i)]; destruct (i <? j); index.
Qed.

Lemma knowing_narrows : Knowing_more_statement.
Proof.
  intros t f c e t' V V' (Floor & Cap & Edges); split; [easy|].
  destruct (maximum_exists t V) as (s & M & <-), (maximum_exists t' V') as (s' & [F' _] & <-).
  pose proof (area_positive t V) as A; apply Rnot_lt_le; intros Less.
  destruct (upper_approached t' V' s' (GL t + Delta t s / area t) F') as (P & [] & Above).
  { apply Rplus_lt_compat_l, Rmult_lt_compat_r; [now apply Rinv_0_lt_compat|easy]. }
  destruct (maximiser_gives_bounds t V s M) as [Bound _].
  assert (has_table P t) as [_ ?]%Bound by (split; unfold each in *; eauto).
  change (G P t') with (G P t) in Above; lra.
Qed.

(** ** The same, as certificates use it *)

Definition is_between t (e : list (option R)) i :=
  match nth (pred i) e None with Some a => beta t i <= a <= beta t (S i) | None => True end.
Definition can_know t f c e :=
  at_least f (beta t 1) /\ at_most c (beta t (S (k t))) /\ each_from (is_between t e) 1 (k t).
Definition higher (f' f : option R) :=
  match f with Some a => match f' with Some b => a <= b | None => False end | None => True end.
Definition lower (c' c : option R) :=
  match c with Some a => match c' with Some b => b <= a | None => False end | None => True end.
Definition kept (e' e : list (option R)) i :=
  match nth (pred i) e None with
  | Some a => match nth (pred i) e' None with Some b => b = a | None => False end
  | None => True
  end.

Ltac has_a_limit := let E := fresh in intros E; first [left; discriminate|right; discriminate|discriminate E].

Section Knowing.
Variable t : table.
Hypothesis Ranked : ranked t.
Let with_known f c e := knowing t f c (listed_edges e).

Lemma knowing_valid f c e : (k t = O -> f <> None \/ c <> None) -> can_know t f c e ->
  valid (with_known f c e).
Proof.
  intros ? (? & ? & E); destruct Ranked as (? & ? & _ & Income).
  split; try easy; [|change (0 < L t (S (k t))); lra]; cbn; intros i a a' Hi.
  pose proof (each_boundary t _ E i Hi) as X; unfold is_between, listed_edges in *.
  destruct nth; cbn; [intros [= <- <-]; lra|easy].
Qed.

Lemma known_width f c e : (k t = O -> f <> None \/ c <> None) -> can_know t f c e ->
  0 <= Delta_star (with_known f c e).
Proof.
  intros N V%(knowing_valid _ _ _ N).
  destruct (maximum_exists _ V) as (s & [F _] & <-); now apply Delta_nonneg.
Qed.

Lemma knowing_more f' c' e' f c e :
  (k t = O -> f' <> None \/ c' <> None) -> (k t = O -> f <> None \/ c <> None) ->
  can_know t f' c' e' /\ can_know t f c e /\ higher f' f /\ lower c' c /\
  each_from (kept e' e) 1 (k t) -> Delta_star (with_known f' c' e') <= Delta_star (with_known f c e).
Proof.
  intros N' N (V' & V & F & C & E).
  apply (knowing_narrows (with_known f c e) f' c' (listed_edges e')); try now apply knowing_valid.
  repeat split; cbn; [destruct f, f'; cbn in *; intros; easy || lra|
    destruct c, c'; cbn in *; intros; easy || lra|].
  intros i x Hi; pose proof (each_boundary t _ E i Hi) as X; unfold kept, listed_edges in *.
  destruct (nth _ e _), (nth _ e' _); cbn; try easy; now subst.
Qed.

Lemma knowing_nothing e : papers t -> each_from (fun i => nth (pred i) e None = None) 1 (k t) ->
  Delta_star (with_known (Some 0) None e) = Delta_star t.
Proof.
  intros P E; pose proof (each_boundary t _ E) as N; pose proof (is_valid t P) as V.
  assert (valid (with_known (Some 0) None e)) as V'.
  { apply knowing_valid; [now left|]; split; [apply (beta_nonneg t P 1); index|split; [easy|]].
    apply each_listed; intros i ?; unfold is_between; now rewrite N by index. }
  assert (knowing (with_known (Some 0) None e) (floor t) (cap t) (edge t) = t) as Back by now destruct t.
  apply Rle_antisym; [apply (knowing_narrows t); try easy|
    rewrite <- Back at 1; apply (knowing_narrows _ _ _ _ V'); rewrite Back; try easy];
    repeat split; cbn; rewrite ?(floor_is_0 t P), ?(no_cap t P); try easy; intros i x Hi.
  - now rewrite (no_edges t P).
  - unfold listed_edges; now rewrite N.
Qed.
End Knowing.
