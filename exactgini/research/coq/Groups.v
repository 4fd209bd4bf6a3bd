(** The differences of income inside one list of people, and between two. *)
From ExactGini Require Import Statements Sums Triangles.

Definition weighted (P : people) := forall w x, In (w, x) P -> 0 < w.
Definition differences P Q := add_up (fun x => add_up (fun y => Rabs (x - y)) Q) P.

Lemma add_up_cons f w x P : add_up f ((w, x) :: P) = w * f x + add_up f P.
Proof. easy. Qed.

Lemma add_up_app f P Q : add_up f (P ++ Q) = add_up f P + add_up f Q.
Proof. induction P as [|[]]; [unfold add_up; cbn; lra|]; cbn [app]; rewrite !add_up_cons; lra. Qed.

Lemma add_up_plus f g P : add_up (fun x => f x + g x) P = add_up f P + add_up g P.
Proof. induction P as [|[]]; [cbn; lra|]; rewrite !add_up_cons; lra. Qed.

Lemma add_up_scale c f P : add_up (fun x => c * f x) P = c * add_up f P.
Proof. induction P as [|[]]; [cbn; lra|]; rewrite !add_up_cons, IHP; ring. Qed.

Lemma add_up_ext f g P : each P (fun x => f x = g x) -> add_up f P = add_up g P.
Proof.
  induction P as [|[w x]]; intros H; [easy|]; rewrite !add_up_cons, IHP, (H w x); cbn; auto.
  intros ? ? ?; eapply H; right; eauto.
Qed.

Lemma add_up_le f g P : weighted P -> each P (fun x => f x <= g x) -> add_up f P <= add_up g P.
Proof.
  induction P as [|[w x]]; intros W H; [cbn; lra|]; rewrite !add_up_cons.
  apply Rplus_le_compat.
  - apply Rmult_le_compat_l; [left; apply (W w x)|apply (H w x)]; now left.
  - apply IHP; intros ? ? ?; [eapply W|eapply H]; right; eauto.
Qed.

Lemma add_up_line a b P : add_up (fun x => a + b * x) P = a * weight P + b * income P.
Proof.
  unfold weight, income; induction P as [|[]]; [cbn; lra|]; rewrite !add_up_cons, IHP; ring.
Qed.

Lemma add_up_bilinear a b c d P Q :
  add_up (fun x => add_up (fun y => (a + b * x) + (c + d * x) * y) Q) P
  = (a * weight Q + c * income Q) * weight P + (b * weight Q + d * income Q) * income P.
Proof.
  rewrite <- add_up_line; apply add_up_ext; intros ? x _.
  rewrite (add_up_line (a + b * x)); ring.
Qed.

Lemma differences_le a b c d P : weighted P ->
  each P (fun x => each P (fun y => Rabs (x - y) <= (a + b * x) + (c + d * x) * y)) ->
  differences P P
  <= (a * weight P + c * income P) * weight P + (b * weight P + d * income P) * income P.
Proof.
  intros W H; rewrite <- add_up_bilinear; apply add_up_le; [easy|]; intros w x I.
  apply add_up_le; [easy|exact (H w x I)].
Qed.

Lemma differences_nonneg P : weighted P -> 0 <= differences P P.
Proof.
  intros W; eapply Rle_trans with (add_up (fun x => add_up (fun y => (0+0*x) + (0+0*x) * y) P) P).
  - rewrite add_up_bilinear; lra.
  - do 2 (apply add_up_le; [easy|]; intros ? ? _); ring_simplify; apply Rabs_pos.
Qed.

Lemma differences_apart P Q c : each P (fun x => x <= c) -> each Q (fun y => c <= y) ->
  differences (P ++ Q) (P ++ Q)
  = differences P P + differences Q Q + 2 * (weight P * income Q - income P * weight Q).
Proof.
  intros HP HQ.
  assert (differences P Q = add_up (fun x => add_up (fun y => (0 + -1 * x) + (1 + 0 * x) * y) Q) P)
    as PQ by (apply add_up_ext; intros ? x I; apply add_up_ext; intros ? y J;
              apply HP in I; apply HQ in J; split_Rabs; lra).
  assert (differences Q P = add_up (fun x => add_up (fun y => (0 + 1 * x) + (-1 + 0 * x) * y) P) Q)
    as QP by (apply add_up_ext; intros ? x I; apply add_up_ext; intros ? y J;
              apply HQ in I; apply HP in J; split_Rabs; lra).
  assert (forall X, differences X (P ++ Q) = differences X P + differences X Q) as ->
    by (intros; unfold differences; rewrite <- add_up_plus; apply add_up_ext; intros ? ? _;
        apply add_up_app).
  rewrite add_up_bilinear in PQ, QP; unfold differences in *; rewrite !add_up_app; lra.
Qed.

Record is_group (P : people) (h b : R) : Prop := {
  group_weighted : weighted P; group_weight : weight P = h; group_income : income P = h * b }.
Definition between l r x := at_least l x /\ at_most r x.

Lemma mean_le P h b c : is_group P h b -> 0 < h -> each P (fun x => x <= c) -> b <= c.
Proof.
  intros [W Hw Hi] Hh H.
  assert (add_up (fun x => 0 + 1 * x) P <= add_up (fun x => c + 0 * x) P) as X
    by (apply add_up_le; [easy|]; intros w x I; apply H in I; lra).
  rewrite !add_up_line, Hw, Hi in X; nra.
Qed.

Lemma mean_ge P h b c : is_group P h b -> 0 < h -> each P (fun x => c <= x) -> c <= b.
Proof.
  intros [W Hw Hi] Hh H.
  assert (add_up (fun x => c + 0 * x) P <= add_up (fun x => 0 + 1 * x) P) as X
    by (apply add_up_le; [easy|]; intros w x I; apply H in I; lra).
  rewrite !add_up_line, Hw, Hi in X; nra.
Qed.

(** Between l and r, (r - l) |x - y| <= (x - l) (r - y) + (y - l) (r - x). *)
Lemma group_le_triangle P h l b r : is_group P h b -> within l b r -> each P (between l r) ->
  differences P P <= 2 * triangle h l b r.
Proof.
  intros [W Hw Hi] (Hl & Hr & Hs) H.
  assert (forall a c d, (forall x y, between l r x -> between l r y ->
            Rabs (x - y) <= (a + c * x) + (c + d * x) * y) ->
          differences P P <= h ^ 2 * (a + 2 * c * b + d * b ^ 2)) as K.
  { intros a c d X; eapply Rle_trans; [apply (differences_le a c c d); [easy|]|].
    - intros ? x I ? y J; apply X; eapply H; eauto.
    - rewrite Hw, Hi; lra. }
  destruct l as [l|], r as [r|]; cbn in Hl, Hr; unfold between in K; cbn in K |- *; [| | |tauto].
  - destruct (Req_dec l r) as [E|E].
    + eapply Rle_trans; [apply (K 0 0 0); intros; split_Rabs; lra|].
      replace r with b by lra; unfold Rdiv; lra.
    + eapply Rle_trans;
        [apply (K (-2 * l * r / (r - l)) ((l + r) / (r - l)) (-2 / (r - l)))|right; field; lra].
      intros x y ? ?.
      apply Rle_trans with (((x - l) * (r - y) + (y - l) * (r - x)) / (r - l));
        [|right; field; lra].
      apply le_div; [lra|]; split_Rabs; nra.
  - eapply Rle_trans; [apply (K (-2 * l) 1 0); intros; split_Rabs|]; lra.
  - eapply Rle_trans; [apply (K (2 * r) (-1) 0); intros; split_Rabs|]; lra.
Qed.

(** Two incomes in a group. At an open end, the share e of its people take all the room. *)
Definition spread (e h : R) (l : option R) (b : R) (r : option R) : people :=
  match l, r with
  | Some l, Some r =>
    if Rlt_dec 0 ((b - l) * (r - b))
    then [(h * (r - b) / (r - l), l); (h * (b - l) / (r - l), r)] else [(h, b)]
  | Some l, None => [(h * (1 - e), l); (h * e, l + (b - l) / e)]
  | None, Some r => [(h * e, r - (r - b) / e); (h * (1 - e), r)]
  | None, None => []
  end.

Lemma differences_of_two v x w y : x <= y ->
  differences [(v, x); (w, y)] [(v, x); (w, y)] = 2 * v * w * (y - x).
Proof.
  intros; unfold differences; cbn; rewrite !minus_itself, Rabs_R0, (Rabs_minus_sym x).
  rewrite Rabs_pos_eq; lra.
Qed.

Ltac members := intros ? ?; cbn; intuition idtac;
  match goal with E : (_, _) = (_, _) |- _ => injection E as <- <- end.

Lemma flat_group h b : 0 < h ->
  is_group [(h, b)] h b /\ differences [(h, b)] [(h, b)] = 0 /\
  forall Q : R -> Prop, Q b -> each [(h, b)] Q.
Proof.
  intros; repeat split; [now members|cbn; lra..| |intros; now members].
  unfold differences; cbn; rewrite minus_itself, Rabs_R0; lra.
Qed.

Lemma spread_fills_triangle e h l b r : 0 < e < 1 -> 0 < h -> within l b r ->
  let P := spread e h l b r in
  is_group P h b /\ each P (between l r) /\ 2 * (1 - e) * triangle h l b r <= differences P P.
Proof.
  intros He Hh W; pose proof (triangle_nonneg h l b r (Rlt_le _ _ Hh) W) as N.
  destruct W as (Hl & Hr & Hs), l as [l|], r as [r|]; cbn in Hl, Hr; unfold spread, between;
    [destruct Rlt_dec| | |tauto]; cbv zeta.
  - assert (l < b < r) by nra.
    split; [split; [members; apply Rdiv_lt_0_compat; nra|cbn; field; lra..]|].
    split; [members; lra|]; rewrite differences_of_two by lra.
    apply Rle_trans with (2 * triangle h (Some l) b (Some r)); [nra|right; cbn; field; lra].
  - destruct (flat_group h b Hh) as (? & -> & Q); split; [easy|]; split; [now apply Q|].
    assert (l = b \/ r = b) by nra; rewrite triangle_flat by (intuition congruence); lra.
  - assert (0 <= (b - l) / e) by (apply le_div; lra).
    split; [split; [members; nra|cbn; field; lra..]|].
    split; [members; lra|]; rewrite differences_of_two by lra; right; cbn; field; lra.
  - assert (0 <= (r - b) / e) by (apply le_div; lra).
    split; [split; [members; nra|cbn; field; lra..]|].
    split; [members; lra|]; rewrite differences_of_two by lra; right; cbn; field; lra.
Qed.

Definition rescale c u (P : people) := map (fun one => (c * fst one, u * snd one)) P.

Lemma add_up_rescale f c u P : add_up f (rescale c u P) = c * add_up (fun x => f (u * x)) P.
Proof.
  induction P as [|[]]; [cbn; lra|]; cbn [rescale map]; rewrite !add_up_cons; fold (rescale c u P);
    rewrite IHP; cbn; ring.
Qed.

Lemma gini_rescale P c u : 0 < c -> 0 < u -> gini (rescale c u P) = gini P.
Proof.
  intros Hc Hu; unfold gini, weight, income; rewrite !add_up_rescale, add_up_scale.
  rewrite (add_up_ext _ (fun x => c * u * add_up (fun y => Rabs (x - y)) P)), add_up_scale.
  - unfold Rdiv; rewrite !Rinv_mult.
    generalize (/ add_up (fun _ => 1) P) (/ add_up (fun x => x) P); intros; field; lra.
  - intros ? x _; rewrite add_up_rescale, Rmult_assoc, <- (add_up_scale u); f_equal.
    apply add_up_ext; intros ? y _; split_Rabs; nra.
Qed.
