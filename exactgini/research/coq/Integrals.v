(** Riemann integrals between lines, and convex functions: Lemma 1. *)
From ExactGini Require Import Statements Sums Triangles.

Definition integrable f a b := exists v, integral f a b v.
Definition Int f a b : R := epsilon (inhabits 0) (integral f a b).

Lemma Int_is f a b v : integral f a b v -> Int f a b = v.
Proof.
  intros H; assert (integral f a b (Int f a b)) as [pr <-]
    by (unfold Int; apply epsilon_spec; now exists v).
  destruct H as [pr' <-]; apply RiemannInt_P5.
Qed.

Lemma Int_of f a b (pr : Riemann_integrable f a b) : integral f a b (Int f a b) /\
  Int f a b = RiemannInt pr.
Proof. rewrite (Int_is f a b (RiemannInt pr)); repeat split; now exists pr. Qed.

Lemma continuous_integrable f a b : a <= b -> continuity f -> integrable f a b.
Proof. intros H C; eexists; now exists (continuity_implies_RiemannInt H (fun x _ => C x)). Qed.

Lemma Int_split f a b c : integrable f a b -> a <= c <= b ->
  integrable f a c /\ integrable f c b /\ Int f a b = Int f a c + Int f c b.
Proof.
  intros (v & pr & _) H; pose proof (RiemannInt_P22 pr H) as A;
    pose proof (RiemannInt_P23 pr H) as B.
  split; [|split]; [eexists; now apply Int_of..|].
  rewrite (proj2 (Int_of _ _ _ pr)), (proj2 (Int_of _ _ _ A)), (proj2 (Int_of _ _ _ B)).
  symmetry; apply RiemannInt_P26.
Qed.

Definition line x0 y0 slope x := y0 + slope * (x - x0).

Lemma line_integral x0 y0 m a b : a <= b ->
  integral (line x0 y0 m) a b ((b - a) * line x0 y0 m ((a + b) / 2)).
Proof.
  intros H; assert (forall x, a <= x <= b -> continuity_pt (line x0 y0 m) x) as C
    by (intros; unfold line; reg).
  exists (continuity_implies_RiemannInt H C); rewrite (RiemannInt_P20 H (FTC_P1 H C)).
  pose (F x := y0 * x + m / 2 * ((x - x0) * (x - x0))).
  destruct (antiderivative_Ucte (line x0 y0 m) (primitive H (FTC_P1 H C)) F a b) as [c E].
  - apply RiemannInt_P29.
  - split; [|easy]; intros x _; assert (derivable_pt F x) as pr by (unfold F; reg).
    exists pr; revert pr; unfold F, line; intros; symmetry; reg; field.
  - rewrite !E by lra; unfold F, line; field.
Qed.

(** [sign] is 1 for a function below the lines, and -1 for one above them. *)
Lemma Int_against_line sign f x0 y0 m a b : sign = 1 \/ sign = -1 -> a <= b -> integrable f a b ->
  (forall x, a < x < b -> sign * (f x - line x0 y0 m x) <= 0) ->
  sign * (Int f a b - (b - a) * line x0 y0 m ((a + b) / 2)) <= 0.
Proof.
  intros Hs H (v & pr & _) X; destruct (line_integral x0 y0 m a b H) as [pr' <-].
  rewrite (proj2 (Int_of _ _ _ pr)); destruct Hs; subst.
  - assert (RiemannInt pr <= RiemannInt pr'); [apply RiemannInt_P19; [|intros x ?%X]|]; lra.
  - assert (RiemannInt pr' <= RiemannInt pr); [apply RiemannInt_P19; [|intros x ?%X]|]; lra.
Qed.

(** Against the two lines of slopes l and r through the ends of a chord of slope m. *)
Lemma Int_against_corner sign f a b fa fb m l r x y : sign = 1 \/ sign = -1 ->
  0 <= x -> 0 <= y -> b = a + x + y -> fb = fa + m * (b - a) -> integrable f a b ->
  (forall u, a < u < a + x -> sign * (f u - line a fa l u) <= 0) ->
  (forall u, a + x < u < b -> sign * (f u - line b fb r u) <= 0) ->
  sign * (2 * Int f a b - ((b - a) * (fb + fa) - (m - l) * x ^ 2 - (r - m) * y ^ 2)) <= 0.
Proof.
  intros Hs Hx Hy Eb Ef I A B; destruct (Int_split f a b (a + x) I) as (I1 & I2 & ->); [lra|].
  apply Int_against_line in A, B; try easy; try lra; unfold line in *; subst fb b; lra.
Qed.

Lemma three_points f a b x y z : convex f a b -> a <= x <= y -> y <= z <= b ->
  (f y - f x) * (z - y) <= (f z - f y) * (y - x).
Proof.
  intros C ? ?; destruct (Req_dec x z); [replace x with y by lra; replace z with y by lra; lra|].
  assert (0 <= (z - y) / (z - x) <= 1) as Hc by (split; [apply le_div|apply div_le]; lra).
  specialize (C x z _ ltac:(lra) ltac:(lra) Hc).
  replace (_ * x + _ * z) with y in C by (field; lra).
  replace (_ * f x + _ * f z) with (((z - y) * f x + (y - x) * f z) / (z - x)) in C by (field; lra).
  apply le_div in C; lra.
Qed.

Lemma above_right_tangent f a b u x : convex f a b -> right_derivative f a u -> a < x <= b ->
  line a (f a) u x <= f x.
Proof.
  intros C D Hx; assert (u <= (f x - f a) / (x - a)) as X; [|apply le_div in X; unfold line; lra].
  apply Rnot_lt_le; intros N; destruct (D (u - (f x - f a) / (x - a))) as (d & Hd & H); [lra|].
  assert (exists y, a < y < a + d /\ y <= x) as (y & Hy & ?)
    by (exists (Rmin x (a + d / 2)); unfold Rmin; destruct Rle_dec; lra).
  specialize (H y Hy); pose proof (three_points f a b a y x C ltac:(lra) ltac:(lra)).
  assert ((f y - f a) / (y - a) <= (f x - f a) / (x - a)); [|split_Rabs; lra].
  apply le_div; [lra|]; unfold Rdiv; rewrite Rmult_assoc, (Rmult_comm (/ _)), <- Rmult_assoc.
  apply div_le; lra.
Qed.

Lemma above_left_tangent f a b v x : convex f a b -> left_derivative f b v -> a <= x < b ->
  line b (f b) v x <= f x.
Proof.
  intros C D Hx; pose proof (above_right_tangent (fun x => f (- x)) (- b) (- a) (- v) (- x)) as X.
  unfold line in *; cbv beta in X; rewrite !Ropp_involutive in X.
  replace (v * (x - b)) with (- v * (- x - - b)) by ring; apply X; [| |lra].
  - intros y z c ? ? ?; replace (- _) with (c * - y + (1 - c) * - z) by ring; apply C; lra.
  - intros e (d & ? & H)%D; exists d; split; [easy|]; intros y Hy; specialize (H (- y) ltac:(lra)).
    rewrite Ropp_involutive, <- Rabs_Ropp; eapply Rle_lt_trans; [|apply H].
    right; f_equal; field; lra.
Qed.

Theorem lemma_1 : Lemma_1_statement.
Proof.
  intros f a b u gap Hab C m I U; rewrite <- (Int_is _ _ _ _ I).
  assert (f b = f a + m * (b - a)) as Fb by (unfold m; field; lra).
  pose proof (fun x => above_right_tangent f a b u x C U) as A; unfold line in A.
  assert (forall v x y, 0 <= x -> 0 <= y -> b = a + x + y ->
            (forall z, a + x < z < b -> line b (f b) v z <= f z) ->
            2 * Int (fun x =>
              f a + m * (x - a) - f x) a b <= (m - u) * x ^ 2 + (v - m) * y ^ 2) as K.
  { intros v x y Hx Hy E B.
    pose proof (Int_against_corner 1 _ a b 0 0 0 (m - u) (m - v) x y (or_introl eq_refl)
                  Hx Hy E ltac:(lra) (ex_intro _ _ I)) as X; unfold line in *.
    lapply X; [intros Y; lapply Y; [lra|]|]; intros z Hz; [specialize (B z Hz)|specialize (A z)];
      lra. }
  split; [intros v D|assert (X := K 0 (b - a) 0); lapply X; [intros Y|lra]].
  - pose proof (fun x => above_left_tangent f a b v x C D) as B.
    assert (u <= m <= v) as R by (specialize (A b); specialize (B a); unfold line in B; nra).
    destruct (corner_balances (b - a) u m v) as [? E]; [lra..|]; set (x := corner _ _ _ _) in *.
    pose proof (triangle_balanced (b - a) u m v x (b - a - x) R ltac:(ring) E) as T.
    cbn [triangle] in T; rewrite T; unfold cost, room_below, room_above.
    specialize (K v x (b - a - x) ltac:(lra) ltac:(lra) ltac:(ring) ltac:(intros; apply B; lra));
      lra.
  - specialize (Y ltac:(lra) ltac:(ring) ltac:(intros; lra)); lra.
Qed.

Lemma supporting_line f a b x : convex f a b -> a < x < b ->
  exists m, forall y, a <= y <= b -> line x (f x) m y <= f y.
Proof.
  intros C Hx; pose (E m := exists y, a <= y < x /\ m = (f x - f y) / (x - y)).
  assert (forall z, x < z <= b -> is_upper_bound E ((f z - f x) / (z - x))) as U.
  { intros z Hz m (y & Hy & ->); pose proof (three_points f a b y x z C ltac:(lra) ltac:(lra)).
    apply le_div; [lra|]; unfold Rdiv; rewrite Rmult_assoc, (Rmult_comm (/ _)), <- Rmult_assoc.
    apply div_le; lra. }
  destruct (completeness E) as (m & Above & Least);
    [eexists; apply (U b); lra|eexists; exists a; split; [lra|easy]|].
  exists m; intros y Hy; unfold line; destruct (Rtotal_order y x) as [?|[->|?]]; [|lra|].
  - assert ((f x - f y) / (x - y) <= m) as X by (apply Above; exists y; lra); apply div_le in X;
      lra.
  - assert (m <= (f y - f x) / (y - x)) as X by (apply Least, U; lra); apply le_div in X; lra.
Qed.
