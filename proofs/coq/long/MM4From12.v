(** Mastermind with four pegs, from the refutation of 12 colors in 7 questions. FourPegs.v has the terms. *)

From Coq Require Import ZArith Lia.
From Pegproof Require Import Statement FourPegs.
From Pegproof Require Conclusions MM4Upper MM4Lost12In7.

Local Open Scope Z_scope.
Local Coercion Z.of_nat : nat >-> Z.

Theorem mm4_worst : forall n : nat, 12 <= n ->
  at_least Mastermind n (ceil (n + 17) over 4) /\ at_most Mastermind n (ceil (n + 19) over 4).
Proof. intros n ?. split; [Conclusions.by_refutation MM4Lost12In7.proved|apply mm4_worst_upper; lia]. Qed.

Theorem mm4_worst_half : forall n : nat, 12 <= n -> n mod 4 <= 1 -> exactly Mastermind n (ceil (n + 19) over 4).
Proof. intros n ? ?. Conclusions.meeting MM4Upper.proved MM4Lost12In7.proved. Qed.

Theorem mm4_worst_14_colors : exactly Mastermind 14 8.
Proof. Conclusions.value MM4Upper.proved MM4Lost12In7.proved. Qed.
