(** The worst case of Mastermind and of the AB game with four pegs: the upper bounds for every number of colors, and
    the exact values below 12 colors. Statement.v has the definitions. The modules that are required but not
    imported serve the proofs only. *)

From Coq Require Import List ZArith.
From Pegproof Require Import Statement.
From Pegproof Require Conclusions.
Import ListNotations.

(** Formulas are over the integers. *)
Local Open Scope Z_scope.
Local Coercion Z.of_nat : nat >-> Z.

(** The quotient, rounded up. *)
Notation "'ceil' a 'over' b" := ((a + b - 1) / b) (at level 10, a at level 9, b at level 9) : Z_scope.

Definition real_game (v : variant) (n : nat) : game := {| kind := v; pegs := 4; colors := n; extra := 0 |}.

(** With n colors, some strategy finds every secret within w questions. *)
Definition at_most (v : variant) (n : nat) (w : Z) : Prop :=
  exists t, wins (real_game v n) t /\ cost (real_game v n) Worst t <= w.

(** Every strategy needs w questions or more for some secret. *)
Definition at_least (v : variant) (n : nat) (w : Z) : Prop :=
  forall t, wins (real_game v n) t -> w <= cost (real_game v n) Worst t.

Definition exactly (v : variant) (n : nat) (w : Z) : Prop := is_optimum (real_game v n) Worst w.

(** The worst cases with [n], [n + 1], ... colors. *)
Fixpoint exactly_from (v : variant) (n : nat) (values : list Z) : Prop :=
  match values with [] => True | w :: rest => exactly v n w /\ exactly_from v (S n) rest end.

(** * Upper bounds *)

From Pegproof Require MM4Upper AB4Upper.

Theorem mm4_worst_upper : forall n : nat, 1 <= n -> at_most Mastermind n (ceil (n + 19) over 4).
Proof. intros n ?. Conclusions.by_formula MM4Upper.proved. Qed.

Theorem ab4_worst_upper : forall n : nat, 4 <= n -> at_most AB n (ceil (n + 18) over 4).
Proof. intros n ?. Conclusions.by_formula AB4Upper.proved. Qed.

(** * Small games *)

From Pegproof Require MM4Lost2In3Standard MM4Lost3In3 MM4Lost5In4 MM4Lost7In5 MM4Lost9In6.
From Pegproof Require AB4Lost4In4Standard AB4Lost5In4 AB4Lost7In5 AB4Lost10In6.

Theorem mm4_worst_small : exactly_from Mastermind 1 [1; 4; 4; 4; 5; 5; 6; 6; 7; 7; 7].
Proof.
  Conclusions.values MM4Upper.proved
    (MM4Lost2In3Standard.proved, MM4Lost3In3.proved, MM4Lost5In4.proved, MM4Lost7In5.proved, MM4Lost9In6.proved).
Qed.

Theorem ab4_worst_small : exactly_from AB 4 [5; 5; 5; 6; 6; 6; 7; 7].
Proof.
  Conclusions.values AB4Upper.proved
    (AB4Lost4In4Standard.proved, AB4Lost5In4.proved, AB4Lost7In5.proved, AB4Lost10In6.proved).
Qed.
