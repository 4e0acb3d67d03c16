(** Reads the exported data of a game. Nothing here is proved, since whatever it returns is checked. *)

From Pegproof Require Export Words LowerCheck UpperCheck.
Local Open Scope uint63_scope.

(** [missing] words complete the record [current], which is in reverse. *)
Fixpoint records_from (l : list int) (missing : int) (current : list int) : list (list int) :=
  match l with
  | [] => [rev' current]
  | x :: rest =>
      if missing =? 0 then rev' current :: records_from rest x []
      else records_from rest (missing - 1) (x :: current)
  end.

(** A record is its length and then its words. It may hold records in turn. *)
Definition records (l : list int) : list (list int) := tl (records_from l 0 []).

Definition digit (word place : int) : int := (word >> (4 * place)) land 15.

(** One hexadecimal digit a peg, the first lowest. *)
Fixpoint unpack_clause (p : nat) (word : int) : clause :=
  match p with O => [] | S others => word land 15 :: unpack_clause others (word >> 4) end.

(** A record for the table, and one for each row of the cycle. *)
Definition unpack_series (l : list int) : series :=
  let parts := map (map to_Z) (records l) in {| table := hd [] parts; cycle := tl parts |}.

(** A record for each batch, and in it one for each node: its width, the number of its bound, and its clauses. *)
Definition unpack_batches (p : nat) (bounds nodes : data) : list (list node) :=
  let series_at := index (map unpack_series (records (words bounds))) in
  let unpack_node l :=
    {| width := to_count (nth 0 l 0);
       bound := match series_at (nth 1 l 0) with Some s => s | None => {| table := []; cycle := [] |} end;
       body := map (unpack_clause p) (skipn 2 l) |} in
  map (fun batch => map unpack_node (records batch)) (records (words nodes)).

(** The orders of up to three pegs, each as the neighbors to swap, from the right. *)
Definition arrangements : int -> option (list nat) := index [ []; [0]; [1]; [0; 1]; [1; 0]; [0; 1; 0] ]%nat.

Definition make_hint (node arrangement colors : int) : hint :=
  {| target := node;
     labels := {| swaps := match arrangements arrangement with Some order => order | None => [] end;
                  rename := fun x => if x =? STAR then STAR else digit colors x |} |}.

(** The horizon, and a word a hint: 44 bits of colors, 3 of the arrangement, and the node. *)
Definition unpack_stage (l : list int) : stage :=
  {| horizon := to_count (hd 0 l);
     hints := map (fun word => make_hint (word >> 47) ((word >> 44) land 7) word) (tl l) |}.

Definition unpack_stages (d : data) : list (list stage) :=
  map (fun l => map unpack_stage (records l)) (records (words d)).

Fixpoint unpack_children (l : list int) : list hint :=
  match l with
  | node :: arrangement :: colors :: rest => make_hint node arrangement colors :: unpack_children rest
  | _ => []
  end.

(** Nothing, or the number of fresh colors, the question, and three words a child. *)
Definition unpack_move (p : nat) (l : list int) : move :=
  match l with
  | fresh :: question :: children => Move (to_count fresh) (unpack_clause p question) (unpack_children children)
  | _ => NoSecret
  end.

Definition unpack_moves (p : nat) (d : data) : list (list move) :=
  map (fun l => map (unpack_move p) (records l)) (records (words d)).
