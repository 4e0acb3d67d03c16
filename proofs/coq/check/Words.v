(** The numbers that `pegproof export --format coq` writes. Coq reads arrays of machine integers faster than any
    other literal. *)

From Coq Require Import Uint63 ZArith List.
From Coq Require PArray.
Import ListNotations.
Local Open Scope uint63_scope.

Definition data := list (PArray.array int).

Definition to_count (x : int) : nat := Z.to_nat (to_Z x).

Fixpoint words_from (count : nat) (a : PArray.array int) (i : int) : list int :=
  match count with O => [] | S rest => PArray.get a i :: words_from rest a (i + 1) end.

Definition words (d : data) : list int := flat_map (fun a => words_from (to_count (PArray.length a)) a 0) d.
