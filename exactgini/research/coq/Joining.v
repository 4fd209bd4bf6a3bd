(** Joining groups never lowers the upper bound, as it rules out no Lorenz curve. *)
From ExactGini Require Import Statements Sums Setting Integrals Curves Facts.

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
