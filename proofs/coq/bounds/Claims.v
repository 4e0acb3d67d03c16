(** Reads a refutation, and draws the conclusion from runs of its checker on all batches of claims. *)

From Pegproof Require Export Refutation Trees.

(** * The set of a claim. Nothing is proved of it, since the checker tests what it needs. *)

Fixpoint all_codes (v : variant) (p : nat) (palette : list symbol) : list clause :=
  match p with
  | O => [ [] ]
  | S others =>
      let tails := all_codes v others palette in
      let after x := match v with Mastermind => tails | AB => filter (fun c => negb (has x c)) tails end in
      with_heads palette after
  end.

(** The tables of the whole games with up to n colors are built once, when [sets_within v p n] is evaluated. *)
Definition sets_within (v : variant) (p n : nat) : claim -> list clause :=
  let games := index (map (fun u => table_of p (names u) (all_codes v p (rev (names u)))) (seq 0 (S n))) in
  fun c =>
    match games (breadth c) with
    | Some t =>
        let narrowed one chosen := choose (meeting t one) chosen (none t) in
        select (fold_right narrowed (whole t) (history c)) (chunks t)
    | None => []
    end.

(** * Reading *)

(** An answer, and then the question. *)
Definition read_condition (p : nat) (t : tree) : condition := (firstn p (tl (numbers t)), answer_of (item 0 t)).

(** Its questions, its colors, and then its conditions. *)
Definition read_claim (p : nat) (t : tree) : claim :=
  {| allowance := count (item 0 t); breadth := number (item 1 t);
     history := map (read_condition p) (skipn 2 (items t)) |}.

Definition read_claims (p : nat) (d : data) : list (list claim) :=
  map (fun batch => map (read_claim p) (items batch)) (trees d).

Fixpoint color_swaps (l : list int) : list move :=
  match l with x :: y :: rest => SwapColors x y :: color_swaps rest | _ => [] end.

(** The pegs to swap with their neighbors, and pairs of colors to swap. *)
Definition read_moves (pegs colors : tree) : list move :=
  map SwapPegs (counts pegs) ++ color_swaps (numbers colors).

(** A condition, and then the dropped colors. *)
Definition read_leaf (p : nat) (t : tree) : leaf :=
  {| leaf_condition := read_condition p t; dropped := skipn (S p) (numbers t) |}.

(** Its symmetries, its leaves, and its links. *)
Definition read_reasons (p : nat) (t : tree) : reasons :=
  {| symmetries := map (fun s => read_moves (item 0 s) (item 1 s)) (items (item 0 t));
     leaves := map (read_leaf p) (items (item 1 t));
     links := map (fun l => (number (item 0 l), read_moves (item 1 l) (item 2 l))) (items (item 2 t)) |}.

(** * The whole refutation *)

Section Refutation.
  Variables (v : variant) (p n : nat) (batches : list (list claim)).

  Definition check_claims (i : nat) (d : data) : bool :=
    check_each (check_claim v p (index (concat batches)) (sets_within v p n))
               (nth i batches []) (map (read_reasons p) (trees d)).

  Definition claims_checked (i : nat) : Prop := exists d, check_claims i d = true.

  (** The first claim is for k questions, and its set has only secrets of the game with n colors. *)
  Definition check_first_claim (count k : nat) : bool :=
    match concat batches with
    | [] => false
    | c :: _ =>
        let set := sets_within v p n c in
        (length batches =? count) && (0 <? p) && (n <=? ROOM) && (k <=? allowance c) && check_set p (names n) set &&
        match v with Mastermind => true | AB => forallb (distinct same_symbol) set end
    end.

  Theorem lost_by_checker count k :
    check_first_claim count k = true -> Forall claims_checked (seq 0 count) -> lost_from v p n k.
  Proof.
    unfold check_first_claim. destruct (concat batches) as [|c others] eqn:E; [easy|].
    rewrite !andb_true_iff, !Nat.leb_le, Nat.ltb_lt, Nat.eqb_eq, Forall_forall.
    intros (((((<- & Hp) & Hn) & Hk) & [[_ Hlength] Hcolors]%check_set_sound) & Hdistinct) Hbatches; [|easy].
    replace n with (length (names n)) at 1 by (clear; induction n; simpl; auto).
    apply (lost_for_every_n v p _ _ (sets_within v p n c) Hp).
    - now apply names_distinct, NoDup_cons_iff in Hn.
    - apply (check_claim_sound v p Hp (concat batches)); [|rewrite E; now left|easy].
      intros some (batch & (i & Hi & <-)%(In_nth _ _ []) & Hsome)%in_concat.
      destruct (Hbatches i) as [d Hcheck]; [apply in_seq; lia|]. exact (check_each_sound _ _ _ _ Hcheck Hsome).
    - intros s Hs. split; [auto|]. split; [now apply Hcolors|]. intros ->. rewrite forallb_forall in Hdistinct.
      apply (distinct_spec _ same_symbol_spec). auto.
  Qed.
End Refutation.
