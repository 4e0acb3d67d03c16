(** Reads the nested lists of numbers in which a certificate of bounds is exported. Nothing here is proved, since
    whatever it returns is checked. *)

From Pegproof Require Export Words Lists.
From Coq Require Export Uint63.
Local Open Scope uint63_scope.

Inductive tree := Number (value : int) | Nest (items : list tree).

(** A word is ten digits of 6 bits, the lowest first. *)
Fixpoint digits_of (count : nat) (word : int) (later : list int) : list int :=
  match count with O => later | S rest => word land 63 :: digits_of rest (word >> 6) later end.

(** 61 opens a list, 62 closes it, and 63 fills the last word. A number is in base 30, the highest place first,
    with 30 added in each place but the last. [open] has the unfinished lists, in reverse and the
    innermost first. *)
Fixpoint parse (digits : list int) (high : int) (current : list tree) (open : list (list tree)) : list tree :=
  match digits with
  | [] => rev' current
  | d :: rest =>
      if d <? 30 then parse rest 0 (Number (30 * high + d) :: current) open
      else if d <? 60 then parse rest (30 * high + d - 30) current open
      else if d =? 61 then parse rest 0 [] (current :: open)
      else if d =? 62 then parse rest 0 (Nest (rev' current) :: hd [] open) (tl open)
      else parse rest 0 current open
  end.

Definition trees (d : data) : list tree := parse (fold_right (digits_of 10) [] (words d)) 0 [] [].

Definition items (t : tree) : list tree := match t with Nest l => l | Number _ => [] end.
Definition item (i : nat) (t : tree) : tree := nth i (items t) (Nest []).
Definition number (t : tree) : int := match t with Number x => x | Nest _ => 0 end.
Definition numbers (t : tree) : list int := map number (items t).

(** [to_count] for numbers below [fuel], and much quicker for small ones. *)
Fixpoint small_count (fuel : nat) (x : int) : nat :=
  match fuel with O => to_count x | S less => if x =? 0 then O else S (small_count less (x - 1)) end.

Definition count (t : tree) : nat := small_count 40 (number t).
Definition counts (t : tree) : list nat := map count (items t).

(** An answer is the number 5 * black + white. *)
Definition answer_of (t : tree) : nat * nat := let n := count t in (n / 5, n mod 5)%nat.
