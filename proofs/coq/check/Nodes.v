(** What the two checkers share: nodes, which claim a bound for a pattern, and hints, which point at nodes. *)

From Pegproof Require Export Bounds Table.

(** The pattern [body] has the names below [width]. *)
Record node := { width : nat; body : pattern; bound : series }.

Record hint := { target : int; labels : relabelling }.

Definition catalogue := int -> option node.

(** The nodes that the hints point at, each with its pattern over [u] names. A bad hint gives nothing. *)
Definition resolve (nodes : catalogue) (u : nat) (hints : list hint) : list (node * pattern) :=
  flat_map (fun h =>
    match nodes (target h) with
    | Some n => if check_relabelling (labels h) (width n) u then [(n, relabel (labels h) (body n))] else []
    | None => []
    end) hints.

Lemma resolve_sound nodes u hints n image : In (n, image) (resolve (index nodes) u hints) ->
  In n nodes /\ exists r, check_relabelling r (width n) u = true /\ image = relabel r (body n).
Proof.
  intros (h & _ & H)%in_flat_map. destruct (index nodes (target h)) eqn:Hnode; [|easy].
  destruct check_relabelling eqn:Hlabels; [|easy]. destruct H as [[= <- <-]|[]]. eauto using index_in.
Qed.

Definition nonnegative (r : row) : bool := forallb (Z.leb 0) r.

Lemma nonnegative_entry r i : nonnegative r = true -> (0 <= entry r i)%Z.
Proof.
  unfold nonnegative, entry. rewrite forallb_forall. intros H.
  destruct (nth_in_or_default i r 0%Z) as [Hin| ->]; [now apply Z.leb_le, H|easy].
Qed.

(** * The whole game *)

(** The bound of the first node, if that is the pattern of all stars. *)
Definition root_bound (p : nat) (nodes : list node) : option series :=
  match nodes with
  | n :: _ => if (width n =? 0) && same_list same_clause (body n) [repeat STAR p] then Some (bound n) else None
  | [] => None
  end.

Lemma root_bound_sound p nodes s : root_bound p nodes = Some s ->
  In {| width := 0; body := [repeat STAR p]; bound := s |} nodes.
Proof.
  destruct nodes as [|[u clauses b] nodes]; [easy|]. cbn [root_bound width body bound].
  destruct (_ && _) eqn:E; [|easy]. apply andb_prop in E as [->%Nat.eqb_eq ->%(same_list_spec _ same_clause_spec)].
  intros [= ->]. now left.
Qed.
