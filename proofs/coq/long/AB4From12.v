(** The AB game with four pegs, from the refutation of 12 colors in 7 questions. FourPegs.v has the terms. *)

From Coq Require Import ZArith Lia.
From Pegproof Require Import Statement FourPegs.
From Pegproof Require Conclusions AB4Upper AB4Lost12In7.

Local Open Scope Z_scope.
Local Coercion Z.of_nat : nat >-> Z.

Theorem ab4_worst : forall n : nat, 12 <= n ->
  at_least AB n (ceil (n + 17) over 4) /\ at_most AB n (ceil (n + 18) over 4).
Proof. intros n ?. split; [Conclusions.by_refutation AB4Lost12In7.proved|apply ab4_worst_upper; lia]. Qed.

Theorem ab4_worst_exact : forall n : nat, 12 <= n -> n mod 4 <> 3 -> exactly AB n (ceil (n + 18) over 4).
Proof. intros n ? ?. Conclusions.meeting AB4Upper.proved AB4Lost12In7.proved. Qed.
