(** Finite sums, and the tactics that the other files share. *)
From ExactGini Require Import Statements.
From Coq Require Export Lra Lia.

Ltac index := unfold group, boundary in *; cbn [k] in *; lia.
(** Settle each test of two indices, by cases where it is open. *)
Ltac indices :=
  repeat match goal with
  | |- context [Nat.eqb ?i ?j] => destruct (Nat.eqb_spec i j); try (exfalso; index)
  end.

Lemma sum_le f g n : (forall i, (1 <= i <= n)%nat -> f i <= g i) -> sum f n <= sum g n.
Proof.
  induction n; intros H; cbn; [lra|].
  apply Rplus_le_compat; [apply IHn; intros|]; apply H; lia.
Qed.

Lemma sum_ext f g n : (forall i, (1 <= i <= n)%nat -> f i = g i) -> sum f n = sum g n.
Proof. intros H; apply Rle_antisym; apply sum_le; intros i Hi; rewrite (H i Hi); lra. Qed.

Lemma sum_plus f g n : sum (fun i => f i + g i) n = sum f n + sum g n.
Proof. induction n; cbn; lra. Qed.

Lemma sum_scale c f n : sum (fun i => c * f i) n = c * sum f n.
Proof. induction n; cbn; lra. Qed.

Lemma sum_zero f n : (forall i, (1 <= i <= n)%nat -> f i = 0) -> sum f n = 0.
Proof. induction n; intros H; cbn; [|rewrite IHn, H; [|lia|intros; apply H; lia]]; lra. Qed.

Lemma sum_nonneg f n : (forall i, (1 <= i <= n)%nat -> 0 <= f i) -> 0 <= sum f n.
Proof. intros H; rewrite <- (sum_zero (fun _ => 0) n) at 1 by easy; now apply sum_le. Qed.

Lemma sum_split f m n : sum f (m + n) = sum f m + sum (fun i => f (m + i)%nat) n.
Proof.
  induction n; [rewrite Nat.add_0_r; cbn; lra|].
  cbn [sum]; rewrite Nat.add_succ_r; cbn [sum]; lra.
Qed.

Lemma sum_last f n : (1 <= n)%nat -> sum f n = sum f (pred n) + f n.
Proof. destruct n; [lia|easy]. Qed.

Lemma rising (f : nat -> R) m n :
  (m <= n)%nat -> (forall i, (m <= i < n)%nat -> f i <= f (S i)) -> f m <= f n.
Proof.
  induction 1; intros H1; [lra|].
  apply Rle_trans with (f m0); [apply IHle; intros|]; apply H1; lia.
Qed.

Lemma minus_itself a : a - a = 0.
Proof. ring. Qed.

Lemma div_le a b c : 0 < b -> a / b <= c <-> a <= c * b.
Proof. intros; assert (a = a / b * b) by (field; lra); split; nra. Qed.

Lemma le_div a b c : 0 < b -> c <= a / b <-> c * b <= a.
Proof. intros; assert (a = a / b * b) by (field; lra); split; nra. Qed.
