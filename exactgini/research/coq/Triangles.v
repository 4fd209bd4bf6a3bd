(** One group. Its triangle is the least cost of cutting its width into x and y. *)
From ExactGini Require Import Statements Sums.

Definition room_below l b := match l with Some l => b - l | None => 0 end.
Definition room_above b r := match r with Some r => r - b | None => 0 end.
Definition cost l b r x y := room_below l b * x ^ 2 + room_above b r * y ^ 2.
Definition cut h (l r : option R) x y := x + y = h /\ (l = None -> x = 0) /\ (r = None -> y = 0).
Definition within l b r := at_least l b /\ at_most r b /\ (l <> None \/ r <> None).

Lemma triangle_flat h l (b : R) r : l = Some b \/ r = Some b -> triangle h l b r = 0.
Proof. intros [-> | ->]; [destruct r|destruct l]; cbn; unfold Rdiv; ring. Qed.

Lemma cost_excess l b r x y : l <> r ->
  cost (Some l) b (Some r) x y - triangle (x + y) (Some l) b (Some r)
  = ((b - l) * x - (r - b) * y) ^ 2 / (r - l).
Proof. intros; unfold cost; cbn; field; lra. Qed.

Lemma triangle_le h l b r x y : within l b r -> cut h l r x y -> triangle h l b r <= cost l b r x y.
Proof.
  intros (Hl & Hr & _) (<- & Hx & Hy); destruct l as [l|], r as [r|]; cbn in Hl, Hr;
    try (rewrite ?Hx, ?Hy by easy; unfold cost; cbn; lra).
  destruct (Req_dec l r) as [E|E].
  - replace l with b by lra; replace r with b by lra.
    rewrite triangle_flat by auto; unfold cost; cbn; lra.
  - apply Rge_le, Rminus_ge, Rle_ge; rewrite cost_excess by easy.
    apply le_div; [lra|]; rewrite Rmult_0_l; apply pow2_ge_0.
Qed.

Lemma triangle_balanced h l b r x y : l <= b <= r -> x + y = h -> (b - l) * x = (r - b) * y ->
  triangle h (Some l) b (Some r) = cost (Some l) b (Some r) x y.
Proof.
  intros H <- E; destruct (Req_dec l r) as [F|F].
  - replace l with b by lra; replace r with b by lra.
    rewrite triangle_flat by auto; unfold cost; cbn; lra.
  - pose proof (cost_excess l b r x y F) as X; rewrite E in X; unfold Rdiv in X.
    replace ((r - b) * y - (r - b) * y) with 0 in X by ring; rewrite pow_i in X by lia; lra.
Qed.

(** The part of the width that lies left of the triangle's corner. *)
Definition corner h l b r := h * (r - b) / (r - l).

Lemma corner_balances h l b r : 0 <= h -> l <= b <= r ->
  0 <= corner h l b r <= h /\ (b - l) * corner h l b r = (r - b) * (h - corner h l b r).
Proof.
  intros Hh H; unfold corner; destruct (Req_dec l r) as [E|E].
  - replace l with b by lra; replace r with b by lra.
    replace (h * (b - b) / (b - b)) with 0 by (unfold Rdiv; ring); lra.
  - repeat split; [apply le_div|apply div_le|field]; nra.
Qed.

Lemma triangle_is_cost h l b r : 0 <= h -> within l b r ->
  exists x y, 0 <= x /\ 0 <= y /\ cut h l r x y /\ triangle h l b r = cost l b r x y.
Proof.
  intros Hh (Hl & Hr & Hs); destruct l as [l|], r as [r|]; cbn in Hl, Hr; [| | |tauto].
  - destruct (corner_balances h l b r) as [? E]; [lra..|].
    exists (corner h l b r), (h - corner h l b r).
    repeat split; try easy; try lra; apply triangle_balanced; lra.
  - exists h, 0; unfold cost; repeat split; try easy; cbn; lra.
  - exists 0, h; unfold cost; repeat split; try easy; cbn; lra.
Qed.

Lemma rooms_nonneg l b r : within l b r -> 0 <= room_below l b /\ 0 <= room_above b r.
Proof. intros (? & ? & _); destruct l, r; cbn in *; lra. Qed.

Lemma triangle_nonneg h l b r : 0 <= h -> within l b r -> 0 <= triangle h l b r.
Proof.
  intros Hh H; destruct (triangle_is_cost h l b r Hh H) as (x & y & _ & _ & _ & ->).
  destruct (rooms_nonneg _ _ _ H); unfold cost; nra.
Qed.
