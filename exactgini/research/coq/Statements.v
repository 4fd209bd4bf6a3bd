(** Bounds on the Gini coefficient from grouped data: every definition and every statement.
    A reader need trust no other file. Theorems.v proves each [X_statement] as [X].

    Part 2 follows P. Shi and A. R. Zhang, arXiv:1305.4896, and has its numbering.
    Indices start at 1. In Coq x / 0 = 0, which is the paper's convention for 0/0. *)

From Coq Require Export QArith Reals List ClassicalEpsilon.
Export ListNotations.
Open Scope R_scope.

(** * Part 1. Populations and their tables *)

(** f 1 + ... + f n. *)
Fixpoint sum (f : nat -> R) (n : nat) : R :=
  match n with O => 0 | S m => sum f m + f n end.

(** People are a list of pairs (weight, income). *)
Definition people := list (R * R).
Definition add_up (f : R -> R) (P : people) : R :=
  fold_right (fun one rest => fst one * f (snd one) + rest) 0 P.
Definition weight := add_up (fun _ => 1).
Definition income := add_up (fun x => x).
Definition gini (P : people) : R :=
  add_up (fun x => add_up (fun y => Rabs (x - y)) P) P / (2 * weight P * income P).
Definition each (P : people) (Q : R -> Prop) := forall w x, In (w, x) P -> Q x.

(** Groups 1 to k + 1 have the sizes h and the means beta, in any units. None stands for "not
    known". An edge (a, a') says that group i ends at a and that group i + 1 starts at a'. *)
Record table := Table {
  k : nat; h : nat -> R; beta : nat -> R;
  floor : option R; cap : option R; edge : nat -> option (R * R) }.
Definition group t i := (1 <= i <= S (k t))%nat.
Definition boundary t i := (1 <= i <= k t)%nat.
Definition at_least (l : option R) x := match l with Some l => l <= x | None => True end.
Definition at_most (r : option R) x := match r with Some r => x <= r | None => True end.

(** P i lists the people of group i. Their weights are c times the table's sizes. *)
Record has_table (P : nat -> people) (t : table) : Prop := {
  positive_weights : forall i w x, group t i -> In (w, x) (P i) -> 0 < w;
  sizes_and_means : exists c, 0 < c /\ forall i, group t i ->
    weight (P i) = c * h t i /\ income (P i) = weight (P i) * beta t i;
  in_order : forall i, boundary t i -> each (P i) (fun x => each (P (S i)) (fun y => x <= y));
  keeps_floor : each (P 1%nat) (at_least (floor t));
  keeps_cap : each (P (S (k t))) (at_most (cap t));
  keeps_edges : forall i a a', boundary t i -> edge t i = Some (a, a') ->
    each (P i) (fun x => x <= a) /\ each (P (S i)) (fun y => a' <= y) }.
Definition G (P : nat -> people) (t : table) := gini (flat_map P (seq 1 (S (k t)))).

(** Every population with the table keeps to the bounds, and neither can be improved. *)
Definition optimal_bounds (t : table) (lower upper : R) : Prop :=
  (forall P, has_table P t -> lower <= G P t <= upper) /\
  (exists P, has_table P t /\ G P t = lower) /\
  (forall e, 0 < e -> exists P, has_table P t /\ upper - e < G P t).

(** A table in fractions, as results state it. [nth_edge] finds the edge listed for group i. *)
Definition nth_edge (edges : list (nat * (Q * Q))) (i : nat) :=
  option_map snd (find (fun e => fst e =? i) edges).
Definition rational_table (sizes means : list Q) floor cap edges : table :=
  Table (pred (length sizes))
    (fun i => Q2R (nth (pred i) sizes 0%Q)) (fun i => Q2R (nth (pred i) means 0%Q))
    (option_map Q2R floor) (option_map Q2R cap)
    (fun i => option_map (fun e => (Q2R (fst e), Q2R (snd e))) (nth_edge edges i)).

(** ** The formulas. [area] is 1 for a table in shares, as the paper's are. *)

Definition p t := sum (h t).
Definition L t := sum (fun i => h t i * beta t i).
Definition area t := p t (S (k t)) * L t (S (k t)).
Definition GL t := 1 - sum (fun i => h t i * (L t i + L t (pred i))) (S (k t)) / area t.

Record valid (t : table) : Prop := {
  positive_sizes : forall i, group t i -> 0 < h t i;
  rising_means : forall i, boundary t i -> beta t i <= beta t (S i);
  edges_between : forall i a a', boundary t i -> edge t i = Some (a, a') ->
    beta t i <= a <= a' /\ a' <= beta t (S i);
  floor_below : at_least (floor t) (beta t 1);
  cap_above : at_most (cap t) (beta t (S (k t)));
  positive_income : 0 < L t (S (k t));
  some_limit : k t = O -> floor t <> None \/ cap t <> None }.

(** The slopes s 1, ..., s k are the paper's starred betas. *)
Definition feasible t (s : nat -> R) := forall i, boundary t i ->
  beta t i <= s i <= beta t (S i) /\ forall a a', edge t i = Some (a, a') -> s i = a.
Definition low t (s : nat -> R) i :=
  if i =? 1 then floor t
  else Some match edge t (pred i) with Some (_, a') => a' | None => s (pred i) end.
Definition high t (s : nat -> R) i := if i =? S (k t) then cap t else Some (s i).
Definition triangle (h : R) (l : option R) (b : R) (r : option R) : R :=
  match l, r with
  | Some l, Some r => h ^ 2 * (r - b) * (b - l) / (r - l)
  | Some l, None => h ^ 2 * (b - l)
  | None, Some r => h ^ 2 * (r - b)
  | None, None => 0
  end.
Definition Delta_i t s i := triangle (h t i) (low t s i) (beta t i) (high t s i).
Definition Delta t s := sum (Delta_i t s) (S (k t)).

(** The least upper bound of f over the slopes that satisfy A. *)
Definition sup (A : (nat -> R) -> Prop) (f : (nat -> R) -> R) : R :=
  epsilon (inhabits 0) (is_lub (fun y => exists s, A s /\ y = f s)).
Definition Delta_star t := sup (feasible t) (Delta t).
Definition maximiser t s := feasible t s /\ forall s', feasible t s' -> Delta t s' <= Delta t s.

(** The certificate: splits z 1, ..., z (k + 1), and their value D. *)
Definition splits t (z : nat -> R) :=
  (floor t = None -> z 1%nat = 0) /\ (cap t = None -> z (S (k t)) = p t (S (k t))).
Definition D_i t (z : nat -> R) i :=
  let y := p t i - z i in let x := z (S i) - p t i in
  match edge t i with
  | Some (a, a') => (a - beta t i) * y ^ 2 + (beta t (S i) - a') * x ^ 2
  | None => (beta t (S i) - beta t i) * Rmax (y ^ 2) (x ^ 2)
  end.
Definition D t z :=
  match floor t with Some f => (beta t 1 - f) * z 1%nat ^ 2 | None => 0 end
  + sum (D_i t z) (k t)
  + match cap t with
    | Some c => (c - beta t (S (k t))) * (p t (S (k t)) - z (S (k t))) ^ 2 | None => 0 end.

(** ** What holds for any table, with ties, floor, cap and edges *)

Definition Main_theorem_statement :=
  forall t, valid t -> optimal_bounds t (GL t) (GL t + Delta_star t / area t).
Definition Maximum_exists_statement :=
  forall t, valid t -> exists s, maximiser t s /\ Delta t s = Delta_star t.
Definition Certificate_inequality_statement :=
  forall t s z, valid t -> feasible t s -> splits t z -> Delta t s <= D t z.
Definition Concavity_statement :=
  forall t s s' c, valid t -> feasible t s -> feasible t s' -> 0 <= c <= 1 ->
  c * Delta t s + (1 - c) * Delta t s' <= Delta t (fun i => c * s i + (1 - c) * s' i).
Definition Units_statement := forall P c u, 0 < c -> 0 < u ->
  gini (map (fun one => (c * fst one, u * snd one)) P) = gini P.

(** * Part 2. The paper *)

(** Its setting: shares that sum to 1, incomes of 0 or more, and nothing else known. *)
Record papers (t : table) : Prop := {
  is_valid : valid t;
  floor_is_0 : floor t = Some 0; no_cap : cap t = None; no_edges : forall i, edge t i = None;
  p_ends_at_1 : p t (S (k t)) = 1; L_ends_at_1 : L t (S (k t)) = 1 }.

(** The table with the Lorenz points P 0 = (0, 0), ..., P (k + 1). *)
Definition through (k : nat) (P : nat -> R * R) : table :=
  let h i := fst (P i) - fst (P (pred i)) in
  Table k h (fun i => (snd (P i) - snd (P (pred i))) / h i) (Some 0) None (fun _ => None).

(** ** Lorenz curves: Lemma 1 and Theorem 1 *)

Definition convex (f : R -> R) a b := forall x y c, a <= x <= b -> a <= y <= b -> 0 <= c <= 1 ->
  f (c * x + (1 - c) * y) <= c * f x + (1 - c) * f y.
Definition nondecreasing (f : R -> R) a b := forall x y, a <= x <= y -> y <= b -> f x <= f y.
Definition integral f a b v := exists pr : Riemann_integrable f a b, RiemannInt pr = v.
Definition right_derivative (f : R -> R) a u := forall e, 0 < e -> exists d, 0 < d /\
  forall x, a < x < a + d -> Rabs ((f x - f a) / (x - a) - u) < e.
Definition left_derivative (f : R -> R) b v := forall e, 0 < e -> exists d, 0 < d /\
  forall x, b - d < x < b -> Rabs ((f b - f x) / (b - x) - v) < e.

(** The second bound holds whatever the left derivative at b is, so also where it is infinite. *)
Definition Lemma_1_statement := forall f a b u gap, a < b -> convex f a b ->
  let slope := (f b - f a) / (b - a) in
  integral (fun x => f a + slope * (x - a) - f x) a b gap -> right_derivative f a u ->
  (forall v, left_derivative f b v -> gap <= (b - a) ^ 2 * (v - slope) * (slope - u) / (v - u) / 2)
  /\ gap <= (b - a) ^ 2 * (slope - u) / 2.

(** f is a Lorenz curve through the table's points, and has the Gini coefficient g. *)
Definition lorenz_curve t f g :=
  convex f 0 1 /\ nondecreasing f 0 1 /\ (forall i, (i <= S (k t))%nat -> f (p t i) = L t i) /\
  exists v, integral f 0 1 v /\ g = 1 - 2 * v.
Definition GU t := GL t + Delta_star t.
Definition Theorem_1_statement := forall t, papers t ->
  (forall f g, lorenz_curve t f g -> GL t <= g <= GU t) /\
  (forall e, 0 < e -> exists f g, continuity f /\ lorenz_curve t f g /\ GU t - e < g).

(** ** The fine bound: Lemma 6, and Theorems 2 and 3 *)

Definition below (s : nat -> R) i := if i =? 1 then 0 else s (pred i).
Definition strictly_feasible t (s : nat -> R) :=
  forall i, boundary t i -> beta t i < s i < beta t (S i).
Definition p_star t s i :=
  (p t i * (s i - beta t i) + p t (pred i) * (beta t i - below s i)) / (s i - below s i).
Definition Lemma_6_statement := forall t s i z, papers t -> strictly_feasible t s -> boundary t i ->
  let bound :=
    (beta t i - below s i) * (z - p t (pred i)) ^ 2 + (s i - beta t i) * (p t i - z) ^ 2 in
  Delta_i t s i <= bound /\ (Delta_i t s i = bound <-> z = p_star t s i).

(** z (k + 1) = 1 and z i = 2 p i - z (i + 1); w 1 = 0 and w (i + 1) = 2 L i - w i. *)
Fixpoint z_from_top t n := match n with O => 1 | S m => 2 * p t (k t - m) - z_from_top t m end.
Definition z t i := z_from_top t (S (k t) - i).
Fixpoint w t i := match i with S (S _ as m) => 2 * L t m - w t m | _ => 0 end.
Definition fine_gap t :=
  beta t 1 * z t 1 ^ 2 + sum (fun i => (beta t (S i) - beta t i) * (p t i - z t i) ^ 2) (k t).
Definition Theorem_2_statement := forall t, papers t ->
  (forall s, feasible t s -> Delta t s <= fine_gap t) /\ GU t <= GL t + fine_gap t /\
  (forall f g, lorenz_curve t f g -> g <= GL t + fine_gap t).

(** None is the paper's infinity. *)
Definition B t i : option R :=
  if Req_EM_T (z t i) (z t (S i))
  then if Req_EM_T (w t i) (w t (S i)) then Some ((beta t i + beta t (S i)) / 2) else None
  else Some ((w t (S i) - w t i) / (z t (S i) - z t i)).
Definition condition t :=
  forall i, boundary t i -> exists b, B t i = Some b /\ beta t i < b < beta t (S i).
Definition Theorem_3_statement := forall t, papers t -> condition t ->
  GU t = GL t + fine_gap t /\
  forall s, (forall i, boundary t i -> B t i = Some (s i)) -> maximiser t s.

(** ** The recursion: Lemmas 2 to 5, Theorem 4 and Algorithm 1 *)

Definition set (s : nat -> R) j v := fun i => if i =? j then v else s i.
(** At i = k this is the limit of the paper's formula as slope k + 1 grows. *)
Definition b_star t s i :=
  let u := h t i * (beta t i - below s i) in
  let v := h t (S i) * (s (S i) - beta t (S i)) in
  if i =? k t then below s i + u / h t (S i) else (s (S i) * u + below s i * v) / (u + v).
Definition situation_1 t (s : nat -> R) i := s i = beta t i \/ s i = beta t (S i).
Definition situation_2 t s i := s i = b_star t s i /\ beta t i < s i < beta t (S i).
Definition situation_3 t s i :=
  forall v, beta t i <= v <= beta t (S i) -> Delta t (set s i v) = Delta t s.
Definition Lemma_2_statement := forall t s i, papers t -> maximiser t s -> boundary t i ->
  situation_1 t s i \/ situation_2 t s i \/ situation_3 t s i.
(** The paper allows Situation 1 or 3. Situation 1 always occurs. *)
Definition Lemma_3_statement := forall t s, papers t -> ~ condition t -> maximiser t s ->
  exists j, boundary t j /\ situation_1 t s j.

Definition Delta_left t j s := sum (Delta_i t (set s (pred j) (beta t j))) (pred j).
Definition Delta_right t j s :=
  sum (fun i => Delta_i t (set s j (beta t j)) (j + i)) (S (k t) - j).
Definition best_left t j := sup (feasible t) (Delta_left t j).
Definition best_right t j := sup (feasible t) (Delta_right t j).
Definition Lemma_4_statement := forall t j, papers t -> boundary t j ->
  sup (fun s => feasible t s /\ s j = beta t j) (Delta t) = best_left t j + best_right t j /\
  sup (fun s => feasible t s /\ s j = beta t (S j)) (Delta t)
    = best_left t (S j) + best_right t (S j).

Record matrix := Matrix { ma : R; mb : R; mc : R; md : R }.
Definition det m := ma m * md m - mb m * mc m.
Definition left_map t j :=
  let a := (L t j - L t (pred j)) / (p t (pred j) * L t j - p t j * L t (pred j)) in
  Matrix a ((1 - a * p t (pred j)) / L t (pred j)) 0 (1 / L t (pred j)).
Definition right_map t j :=
  let d := (p t j - p t (pred j)) / (p t j - p t (pred j) - L t j + L t (pred j)
                                     + p t (pred j) * L t j - p t j * L t (pred j)) in
  Matrix (1 / (1 - p t j)) 0 ((1 - d * (1 - L t j)) / (1 - p t j)) d.
(** The points from number o on, moved to the origin and mapped by m. *)
Definition mapped t m o i :=
  let x := p t (o + i) - p t o in let y := L t (o + i) - L t o in
  (ma m * x + mb m * y, mc m * x + md m * y).
Definition left_table t j := through (j - 2) (mapped t (left_map t j) 0).
Definition right_table t j := through (k t - j) (mapped t (right_map t j) j).

(** The paper omits the inequalities, without which the maps divide by zero. *)
Definition Lemma_5_statement := forall t j, papers t -> group t j ->
  (0 < L t (pred j) -> beta t (pred j) < beta t j ->
   papers (left_table t j) /\ best_left t j = Delta_star (left_table t j) / det (left_map t j)) /\
  (beta t j < beta t (S (k t)) ->
   papers (right_table t j) /\
   best_right t j = Delta_star (right_table t j) / det (right_map t j)).

(** The greatest of f 1, ..., f (n + 1). *)
Fixpoint greatest (f : nat -> R) n :=
  match n with O => f 1%nat | S m => Rmax (greatest f m) (f (S n)) end.
(** As printed, which needs 0 < beta 1 < beta 2 < ... so that all the maps exist. *)
Definition Theorem_4_statement := forall t, papers t -> ~ condition t ->
  0 < beta t 1 -> (forall i, boundary t i -> beta t i < beta t (S i)) ->
  Delta_star t = greatest (fun j =>
    (if j =? 1 then 0 else Delta_star (left_table t j) / det (left_map t j)) +
    (if j =? S (k t) then 0 else Delta_star (right_table t j) / det (right_map t j))) (k t).

(** The repair for ties: a flat side counts as 0, and the left side ends below the first group
    that is tied with group j. [solve] stands for the recursive call. *)
Fixpoint first_tied t j :=
  match j with
  | S (S _ as m) => if Req_EM_T (beta t m) (beta t j) then first_tied t m else j
  | _ => j
  end.
Definition branch (solve : table -> R) t j :=
  let i := first_tied t j in
  (if Req_EM_T (L t (pred i)) 0 then 0 else solve (left_table t i) / det (left_map t i)) +
  (if Req_EM_T (beta t j) (beta t (S (k t))) then 0
   else solve (right_table t j) / det (right_map t j)).
Definition Theorem_4_with_ties_statement := forall t, papers t -> ~ condition t ->
  Delta_star t = greatest (branch Delta_star t) (k t).
Fixpoint algorithm (depth : nat) t : R :=
  if excluded_middle_informative (condition t) then fine_gap t
  else match depth with O => 0 | S less => greatest (branch (algorithm less) t) (k t) end.
Definition Algorithm_1_statement := forall t, papers t -> algorithm (k t) t = Delta_star t.

(** ** The rules of Mehran and Silber *)

Definition mehran t i :=
  Rmin (Rmax ((L t i - w t i) / (p t i - z t i)) (beta t i)) (beta t (S i)).
Definition mehran_equal t i := beta t (k t + 2 - 2 * ((k t + 2 - i) / 2)).
Definition silber t i := (L t (S i) - L t (pred i)) / (p t (S i) - p t (pred i)).
Definition example (inner : list (R * R)) :=
  through (length inner) (fun i => nth i ((0, 0) :: inner) (1, 1)).
(** Some population with the table has a Gini coefficient above the rule's value. *)
Definition is_no_bound (rule : table -> nat -> R) t :=
  papers t /\ exists P, has_table P t /\ GL t + Delta t (rule t) < G P t.

Definition Example_5_1_statement :=
  let t := example [(3/10, 1/10); (3/5, 4/15); (9/10, 8/15)] in
  (forall i, boundary t i -> p t i <> z t i) /\ is_no_bound mehran t.
Definition Example_5_2_statement :=
  is_no_bound mehran_equal (example [(1/4, 1/12); (1/2, 1/3); (3/4, 7/12)]).
Definition Example_5_3_statement := is_no_bound silber (example [(1/4, 1/20); (19/20, 3/4)]).
Definition Mehran_on_two_groups_statement :=
  forall t, papers t -> k t = 1%nat -> maximiser t (mehran t).

(** * Part 3. Results that are not in the paper *)

Definition same_sizes t t' := papers t' /\ k t' = k t /\ forall i, group t i -> h t' i = h t i.
Definition widest t := greatest (fun i => (sqrt (1 - p t (pred i)) - sqrt (1 - p t i)) ^ 2) (k t).
Definition Widest_bounds_statement := forall t, papers t ->
  Delta_star t <= widest t /\ exists t', same_sizes t t' /\ Delta_star t' = widest t.

Definition odd_sizes t := let n := INR (S (k t)) in
  forall i, group t i -> h t i = (2 * (n - INR i) + 1) / n ^ 2.
Definition Where_to_cut_statement := forall t, papers t -> let n := INR (S (k t)) in
  (odd_sizes t -> Delta_star t <= 1 / n ^ 2 /\ widest t = 1 / n ^ 2) /\
  (~ odd_sizes t -> exists t', same_sizes t t' /\ 1 / n ^ 2 < Delta_star t').

Definition equal_sizes t := forall i, group t i -> h t i = 1 / INR (S (k t)).
Definition Equal_groups_statement := forall t, papers t -> equal_sizes t -> (1 <= k t)%nat ->
  let n := INR (S (k t)) in
  GU t <= GL t * n / (n - 1) /\
  exists t', same_sizes t t' /\ 0 < GL t' /\ GU t' = GL t' * n / (n - 1).

(** The gaps between the means, from beta 1 - 0 on, with the weights c 0, ..., c k. *)
Definition by_gaps t (c : nat -> R) :=
  beta t 1 * c O + sum (fun i => (beta t (S i) - beta t i) * c i) (k t).
Definition for_all_means t (Q : table -> Prop) := forall t', same_sizes t t' -> Q t'.
Definition roots_reach t (c : nat -> R) :=
  (forall i, (i <= k t)%nat -> 0 <= c i) /\ h t (S (k t)) ^ 2 <= c (k t) /\
  forall i, boundary t i -> h t i <= sqrt (c (pred i)) + sqrt (c i).
Definition Two_gaps_decide_statement := forall t c, papers t ->
  (for_all_means t (fun t' => Delta_star t' <= by_gaps t' c) <-> roots_reach t c) /\
  (for_all_means t (fun t' => by_gaps t' c <= Delta_star t') <->
     c (k t) <= h t (S (k t)) ^ 2 /\ forall i, (i < k t)%nat -> c i <= 0) /\
  (for_all_means t (fun t' => 0 <= by_gaps t' c) <-> forall i, (i <= k t)%nat -> 0 <= c i).

(** The table with these sizes and means, in shares. *)
Definition in_shares (sizes means : list R) : table :=
  let P := combine sizes means in
  Table (pred (length sizes)) (fun i => nth (pred i) sizes 0 / weight P)
    (fun i => nth (pred i) means 0 * weight P / income P) (Some 0) None (fun _ => None).
Definition shortfall (rule : table -> nat -> R) t := Delta_star t - Delta t (rule t).
Definition Silber_falls_short_statement :=
  let t x := in_shares [1; x] [1; x] in
  (forall x, 1 < x -> papers (t x) /\ shortfall silber (t x)
     = x * (x - 1) ^ 2 * (x ^ 3 + x ^ 2 + 2 * x + 1) / ((x + 1) ^ 2 * (x ^ 2 + 1) ^ 2)) /\
  forall a, a < 1 -> exists x, 1 < x /\ a < shortfall silber (t x).
Definition Mehran_falls_short_statement :=
  let t x := in_shares [x ^ 2; 1; 2] [1; x; x + 1] in
  (forall x, 1 < x -> papers (t x) /\ (forall i, boundary (t x) i -> p (t x) i <> z (t x) i) /\
     shortfall mehran (t x) = x ^ 3 * (x - 1) / ((x + 1) * (x + 2) * (x ^ 2 + 3))) /\
  forall a, a < 1 -> exists x, 1 < x /\ a < shortfall mehran (t x).

(** ** What users' own statements may speak of, besides *)

(** The slopes or splits number 1, 2, ... from a list. *)
Definition listed (values : list R) (i : nat) := nth (pred i) values 0.
Definition if_else (C : Prop) (if_so if_not : R) :=
  if excluded_middle_informative C then if_so else if_not.
(** B i, where it is finite. It is infinite if z i = z (i + 1) and w i <> w (i + 1). *)
Definition finite_B t i := if_else (z t i = z t (S i))
  ((beta t i + beta t (S i)) / 2) ((w t (S i) - w t i) / (z t (S i) - z t i)).
(** f first + ... + f last, and the greatest size. *)
Definition sum_from (first last : nat) (f : nat -> R) :=
  sum (fun j => f (first + pred j)%nat) (S last - first).
Definition max_h t := greatest (h t) (k t).
(** The table with the groups j and j + 1 joined. *)
Definition merged t j :=
  let column (f : nat -> R) joined i := if i <? j then f i else if i =? j then joined else f (S i) in
  Table (pred (k t)) (column (h t) (h t j + h t (S j)))
    (column (beta t) ((h t j * beta t j + h t (S j) * beta t (S j)) / (h t j + h t (S j))))
    (Some 0) None (fun _ => None).

(** A table in shares whose means may be negative. *)
Definition ranked t := (forall i, group t i -> 0 < h t i) /\
  (forall i, boundary t i -> beta t i <= beta t (S i)) /\ p t (S (k t)) = 1 /\ L t (S (k t)) = 1.
(** A table with a floor of 0, and a table with another floor, cap and edges. *)
Definition plain_table n h beta := Table n h beta (Some 0) None (fun _ => None).
Definition knowing t floor cap edge := Table (k t) (h t) (beta t) floor cap edge.
Definition listed_edges (edges : list (option R)) (i : nat) :=
  option_map (fun a => (a, a)) (nth (pred i) edges None).

(** ** Two tables *)

Definition Joining_groups_statement :=
  forall t j, papers t -> boundary t j -> papers (merged t j) /\ GU t <= GU (merged t j).
(** Each floor, cap and edge of t holds for t' too. *)
Definition knows_more t' t :=
  (forall x, at_least (floor t') x -> at_least (floor t) x) /\
  (forall x, at_most (cap t') x -> at_most (cap t) x) /\
  forall i e, boundary t i -> edge t i = Some e -> edge t' i = Some e.
Definition Knowing_more_statement := forall t f c e, let t' := knowing t f c e in
  valid t -> valid t' -> knows_more t' t -> GL t' = GL t /\ Delta_star t' <= Delta_star t.

(** ** No statement is empty
    The theorems above give each valid table a population, a maximiser and a Lorenz curve.
    These are witnesses for the remaining hypotheses. *)

Definition Sizes_can_be_met_statement := forall m,
  (exists t, papers t /\ k t = m /\ odd_sizes t) /\ (exists t, papers t /\ k t = m /\ equal_sizes t).
Definition Hypotheses_can_be_met_statement :=
  (exists t, valid t /\ floor t = None /\ cap t <> None /\ beta t 2 = beta t 3 /\
     boundary t 2 /\ edge t 1 <> None /\ exists z, splits t z) /\
  (exists t s, papers t /\ k t = 4%nat /\ condition t /\ strictly_feasible t s) /\
  (exists t, papers t /\ k t = 1%nat) /\
  (exists t, papers t /\ k t = 3%nat /\ ~ condition t /\ 0 < beta t 1 /\ 0 < L t 1 /\
     forall i, boundary t i -> beta t i < beta t (S i)) /\
  (let f x := x * x in convex f 0 1 /\ right_derivative f 0 0 /\ left_derivative f 1 2 /\
     exists gap, integral (fun x => f 0 + (f 1 - f 0) / (1 - 0) * (x - 0) - f x) 0 1 gap).
