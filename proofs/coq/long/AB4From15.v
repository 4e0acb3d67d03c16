(** The AB game with four pegs, from the refutation of 15 colors in 8 questions. FourPegs.v has the terms. *)

From Coq Require Import ZArith Lia.
From Pegproof Require Import Statement FourPegs.
From Pegproof Require Conclusions AB4Upper AB4Lost15In8.

Local Open Scope Z_scope.
Local Coercion Z.of_nat : nat >-> Z.

Theorem ab4_worst_from_15 : forall n : nat, 15 <= n -> exactly AB n (ceil (n + 18) over 4).
Proof. intros n ?. Conclusions.meeting AB4Upper.proved AB4Lost15In8.proved. Qed.
