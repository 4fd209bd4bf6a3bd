(** Evaluates real arithmetic on constants, by carrying it out on fractions. *)
From ExactGini Require Import Statements Sums Checker.
From Coq Require Import Qreals.
Open Scope R_scope.

Inductive formula := Whole (n : Z) | Op (code : nat) (a b : formula).
Fixpoint in_R e := match e with
  | Whole n => IZR n
  | Op c a b => nth c [Rplus; Rminus; Rmult; Rdiv; Rmax] (fun x y => Rmin x y) (in_R a) (in_R b)
  end.
Fixpoint in_Q e := match e with
  | Whole n => inject_Z n
  | Op c a b => Qred (nth c [Qplus; Qminus; Qmult; Qdiv; Qminmax.Qmax]
                        (fun x y => - Qminmax.Qmax (- x) (- y))%Q (in_Q a) (in_Q b))
  end.

Lemma same_value e : in_R e = Q2R (in_Q e).
Proof.
  induction e as [n|c a Ha b Hb]; [unfold Q2R; cbn; lra|]; cbn [in_R in_Q]; rewrite Q2R_red, Ha, Hb.
  destruct c as [|[|[|[|[|[|c]]]]]]; cbn [nth];
    rewrite ?Q2R_opp, ?Q2R_plus, ?Q2R_minus, ?Q2R_over, ?Q2R_mult, ?Q2R_max, ?Q2R_opp; try easy;
    unfold Rmin, Rmax; repeat destruct Rle_dec; lra.
Qed.

Lemma equal_if a b : Qeq_bool (in_Q a) (in_Q b) = true -> in_R a = in_R b.
Proof. rewrite !same_value; apply RMicromega.Qeq_true. Qed.

Lemma unequal_if a b : Qeq_bool (in_Q a) (in_Q b) = false -> in_R a <> in_R b.
Proof. rewrite !same_value; apply RMicromega.Qeq_false. Qed.

Ltac read x := lazymatch x with
  | IZR ?n => uconstr:(Whole n)
  | ?f ?a ?b => let a := read a in let b := read b in lazymatch f with
    | Rplus => uconstr:(Op 0 a b) | Rminus => uconstr:(Op 1 a b) | Rmult => uconstr:(Op 2 a b)
    | Rdiv => uconstr:(Op 3 a b) | Rmax => uconstr:(Op 4 a b) | Rmin => uconstr:(Op 5 a b) end
  end.
Ltac by_fractions := lazymatch goal with
  | |- ?a = ?b => let a := read a in let b := read b in refine (equal_if a b _)
  | |- ?a <> ?b => let a := read a in let b := read b in refine (unequal_if a b _)
  end; vm_compute; reflexivity.
Ltac agrees :=
  cbv -[Rplus Rminus Rmult Rdiv IZR Rmax Rmin Req_EM_T not];
  repeat match goal with |- context [Req_EM_T ?a ?b] =>
    destruct (Req_EM_T a b) as [E|E]; try (exfalso; revert E; change (a <> b); by_fractions);
    try (exfalso; apply E; by_fractions); clear E
  end; by_fractions.
