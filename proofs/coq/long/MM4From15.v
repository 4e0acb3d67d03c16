(** Mastermind with four pegs, from the refutation of 15 colors in 8 questions. FourPegs.v has the terms. *)

From Coq Require Import ZArith Lia.
From Pegproof Require Import Statement FourPegs.
From Pegproof Require Conclusions MM4Upper MM4Lost15In8.

Local Open Scope Z_scope.
Local Coercion Z.of_nat : nat >-> Z.

Theorem mm4_worst_from_15 : forall n : nat, 15 <= n ->
  at_least Mastermind n (ceil (n + 18) over 4) /\ at_most Mastermind n (ceil (n + 19) over 4).
Proof. intros n ?. split; [Conclusions.by_refutation MM4Lost15In8.proved|apply mm4_worst_upper; lia]. Qed.

Theorem mm4_worst_exact : forall n : nat, 15 <= n -> n mod 4 <> 2 -> exactly Mastermind n (ceil (n + 19) over 4).
Proof. intros n ? ?. Conclusions.meeting MM4Upper.proved MM4Lost15In8.proved. Qed.
