(** A checker in fractions. If it accepts a certificate, the bounds are optimal. *)
From ExactGini Require Import Statements Sums Triangles Tables Populations.
From Coq Require Import Qreals Qminmax.
Open Scope R_scope.

Lemma Q2R_red q : Q2R (Qred q) = Q2R q.
Proof. apply Qeq_eqR, Qred_correct. Qed.

Lemma Q2R_over a b : Q2R (a / b) = Q2R a / Q2R b.
Proof. unfold Qdiv, Rdiv; rewrite Q2R_mult, RMicromega.Q2R_inv_ext; f_equal.
  destruct (Qeq_bool b 0) eqn:E; [|easy].
  apply RMicromega.Qeq_true in E; now rewrite E, RMicromega.Q2R_0, Rinv_0.
Qed.

Lemma Q2R_max a b : Q2R (Qmax a b) = Rmax (Q2R a) (Q2R b).
Proof.
  destruct (Q.max_spec_le a b) as [[H%Qle_Rle ->%Qeq_eqR]|[H%Qle_Rle ->%Qeq_eqR]];
    [now rewrite Rmax_right|now rewrite Rmax_left].
Qed.

(** Reducing keeps a sum of like fractions short, but is slow on a sum of unlike ones. *)
Fixpoint qsum (reduce : bool) (f : nat -> Q) n : Q :=
  match n with
  | O => 0
  | S m => if reduce then Qred (qsum reduce f m + f n) else qsum reduce f m + Qred (f n)
  end%Q.

Lemma Q2R_sum reduce f g n : (forall i, Q2R (f i) = g i) -> Q2R (qsum reduce f n) = sum g n.
Proof.
  intros H; induction n; [apply RMicromega.Q2R_0|]; cbn [qsum sum]; rewrite <- IHn, <- H.
  destruct reduce; now rewrite ?Q2R_red, Q2R_plus, ?Q2R_red.
Qed.

Ltac to_reals := repeat (rewrite ?Q2R_plus, ?Q2R_minus, ?Q2R_over, ?Q2R_max, ?RMicromega.Q2R_0,
  ?RMicromega.Q2R_1 || rewrite Q2R_mult).

Section Check.
Variables (sizes means : list Q) (qfloor qcap : option Q) (edges : list (nat * (Q * Q))).
Variables (slopes cuts : list Q) (lower upper : Q).
Local Open Scope Q_scope.

Let n := pred (length sizes).
Let entry (column : list Q) i := nth (pred i) column 0.
Let qh := entry sizes.
Let qb := entry means.
Let qs := entry slopes.
Let qz := entry cuts.
Let qp := qsum true qh.
Let qL := qsum true (fun i => qh i * qb i).
Let qarea := qp (S n) * qL (S n).
Let square q := q * q.
Let qGL := 1 - qsum true (fun i => qh i * (qL i + qL (pred i))) (S n) / qarea.
Let qterm i :=
  match (if (i =? 1)%nat then qfloor
        else Some match nth_edge edges (pred i) with Some e => snd e | None => qs (pred i) end),
        (if (i =? S n)%nat then qcap else Some (qs i)) with
  | Some l, Some r => square (qh i) * (r - qb i) * (qb i - l) / (r - l)
  | Some l, None => square (qh i) * (qb i - l)
  | None, Some r => square (qh i) * (r - qb i)
  | None, None => 0
  end.
Let qDelta := qsum false qterm (S n).
Let qD_i i :=
  let y := square (qp i - qz i) in let x := square (qz (S i) - qp i) in
  match nth_edge edges i with
  | Some e => (fst e - qb i) * y + (qb (S i) - snd e) * x
  | None => (qb (S i) - qb i) * Qmax y x
  end.
Let qD :=
  match qfloor with Some f => (qb 1%nat - f) * square (qz 1%nat) | None => 0 end
  + qsum false qD_i n
  + match qcap with Some c => (c - qb (S n)) * square (qp (S n) - qz (S n)) | None => 0 end.
Let positive q := negb (Qle_bool q 0).
Let boundary_ok i :=
  Qle_bool (qb i) (qs i) && Qle_bool (qs i) (qb (S i)) &&
  match nth_edge edges i with
  | Some e => Qeq_bool (qs i) (fst e) && Qle_bool (fst e) (snd e) && Qle_bool (snd e) (qb (S i))
  | None => true
  end.

Definition accepts : bool :=
  let gap := qDelta in
  forallb (fun i => positive (qh i)) (seq 1 (S n)) && forallb boundary_ok (seq 1 n) &&
  match qfloor with Some f => Qle_bool f (qb 1%nat) | None => Qeq_bool (qz 1%nat) 0 end &&
  match qcap with Some c => Qle_bool (qb (S n)) c | None => Qeq_bool (qz (S n)) (qp (S n)) end &&
  match qfloor, qcap with None, None => (0 <? n)%nat | _, _ => true end &&
  positive (qL (S n)) &&
  Qeq_bool gap qD && Qeq_bool lower qGL && Qeq_bool upper (lower + gap / qarea).

Local Open Scope R_scope.
Let t := rational_table sizes means qfloor qcap edges.
Let s i := Q2R (qs i).
Let z i := Q2R (qz i).

Lemma p_is i : Q2R (qp i) = p t i.
Proof. now apply Q2R_sum. Qed.

Lemma L_is i : Q2R (qL i) = L t i.
Proof. apply Q2R_sum; intros; apply Q2R_mult. Qed.

Lemma area_is : Q2R qarea = area t.
Proof. unfold qarea; now rewrite Q2R_mult, p_is, L_is. Qed.

Lemma GL_is : Q2R qGL = GL t.
Proof.
  unfold qGL, GL; rewrite Q2R_minus, Q2R_over, area_is, RMicromega.Q2R_1; do 2 f_equal.
  apply Q2R_sum; intros; now rewrite Q2R_mult, Q2R_plus, !L_is.
Qed.

Lemma Delta_is : Q2R qDelta = Delta t s.
Proof.
  apply Q2R_sum; intros i; unfold qterm, Delta_i, low, high, square, s.
  cbn [t rational_table k h beta floor cap edge]; fold n (entry sizes i) (entry means i) qh qb.
  destruct (i =? 1)%nat, (i =? S n)%nat, qfloor, qcap, (nth_edge edges (pred i));
    cbn [option_map triangle]; to_reals; unfold Rdiv; ring.
Qed.

Lemma D_is : Q2R qD = D t z.
Proof.
  assert (forall q, Q2R (square q) = Q2R q ^ 2) as Sq by (intros; unfold square; to_reals; ring).
  unfold qD, D; rewrite !Q2R_plus; f_equal; [f_equal|].
  - cbn [t rational_table floor]; destruct qfloor; [|apply RMicromega.Q2R_0].
    now rewrite Q2R_mult, Sq, Q2R_minus.
  - apply Q2R_sum; intros i; unfold qD_i, D_i; cbn [t rational_table edge]; fold t.
    destruct (nth_edge edges i); [rewrite Q2R_plus|];
      now rewrite !Q2R_mult, ?Q2R_max, !Sq, !Q2R_minus, p_is.
  - cbn [t rational_table cap]; fold t; case qcap; [intros c|apply RMicromega.Q2R_0].
    now rewrite Q2R_mult, Sq, !Q2R_minus, p_is.
Qed.

Lemma positive_is q : positive q = true -> 0 < Q2R q.
Proof.
  intros H%negb_true_iff; rewrite <- RMicromega.Q2R_0; apply Qlt_Rlt, Qnot_le_lt.
  rewrite <- Qle_bool_iff; congruence.
Qed.

Ltac read_tests := repeat match goal with
  | H : _ && _ = true |- _ => apply andb_prop in H as [? ?]
  | H : Qle_bool _ _ = true |- _ => apply Qle_bool_imp_le, Qle_Rle in H
  | H : Qeq_bool _ _ = true |- _ => apply RMicromega.Qeq_true in H
  end.

Lemma boundary_is i : boundary_ok i = true ->
  beta t i <= s i <= beta t (S i) /\
  forall a a', edge t i = Some (a, a') -> s i = a /\ a <= a' <= beta t (S i).
Proof.
  unfold boundary_ok; intros H; read_tests; split; [easy|]; cbn [t rational_table edge].
  destruct (nth_edge edges i); [|easy]; intros a a' [= <- <-]; now read_tests.
Qed.

Theorem accepted_bounds_are_optimal : accepts = true -> optimal_bounds t (Q2R lower) (Q2R upper).
Proof.
  unfold accepts; rewrite !andb_true_iff, !forallb_forall.
  intros ((((((((Sizes & Bounds) & Floor) & Cap) & Limit) & Income) & Gap) & Lower) & Upper).
  read_tests; rewrite Q2R_plus, Q2R_over, Lower, area_is in Upper.
  rewrite GL_is, Delta_is, ?D_is in *; rewrite Lower, Upper.
  assert (forall i, boundary t i -> boundary_ok i = true) as Ok
    by (intros i Hi; apply Bounds, in_seq; change (1 <= i <= n)%nat in Hi; lia).
  assert (valid t) as V; [split|].
  - intros i Hi; apply positive_is, Sizes, in_seq; change (1 <= i <= S n)%nat in Hi; lia.
  - intros i [? _]%Ok%boundary_is; lra.
  - intros i a a' [? X]%Ok%boundary_is E%X; lra.
  - cbn [t rational_table floor]; revert Floor; case qfloor; intros; now read_tests.
  - cbn [t rational_table cap]; revert Cap; case qcap; intros; now read_tests.
  - rewrite <- L_is; now apply positive_is.
  - intros E; change (n = O) in E; rewrite E in Limit; cbn [t rational_table floor cap].
    revert Limit; case qfloor; [now left|case qcap; [now right|easy]].
  - apply (maximiser_gives_bounds t V); split.
    + intros i [? X]%Ok%boundary_is; split; [easy|]; now intros a a' ?%X.
    + intros s' F; rewrite Gap; apply (certificate_inequality t V _ _ F); split.
      * cbn [t rational_table floor]; revert Floor; case qfloor; [easy|]; intros Floor _;
          read_tests.
        now rewrite RMicromega.Q2R_0 in Floor.
      * rewrite <- p_is; cbn [t rational_table cap]; revert Cap; case qcap; [easy|]; intros;
          now read_tests.
Qed.
End Check.

(** The proof of a result: the slopes and the splits are in the units of its table. *)
Ltac certificate slopes splits :=
  match goal with |- optimal_bounds (rational_table ?h ?m ?f ?c ?e) (IZR ?a / IZR ?b)
    (IZR ?u / IZR ?v) =>
    match b with Zpos ?b => match v with Zpos ?v =>
      refine (accepted_bounds_are_optimal h m f c e slopes splits (a # b) (u # v) _);
      vm_compute; (reflexivity || fail 3 "the certificate does not prove these bounds")
    end end
  end.
