(** The adviser: it follows the nodes of a certificate, and turns their questions into real pegs and colors.
    Nothing here is proved, since Playing.v checks each question that it proposes. *)

From Pegproof Require Export Opening Trees.

(** In the data, a dead color of a question and a star of a clause. The colors lie below it. *)
Notation BLANK := 36%uint63 (only parsing).

Inductive plan :=
| AskLeast
| Asking (question : list int) (branches : list (nat * nat * plan))
| Link (target : int) (pegs : list nat) (colors : list nat).

(** Peg i of the plan is the real peg [real_pegs[i]], and likewise for the colors. The first [named] colors are
    explicit, and the star colors follow. [available] has all colors of the game. *)
Record advice := { todo : plan; real_pegs : list nat; real_colors : list int; named : nat; available : list int }.

Section Adviser.
  Variable v : variant.
  Variable nodes : int -> option plan.

  Definition with_plan (a : advice) (next : plan) (named : nat) : advice :=
    {| todo := next; real_pegs := real_pegs a; real_colors := real_colors a;
       named := named; available := available a |}.

  Definition follow_link (a : advice) : advice :=
    match todo a with
    | Link target pegs colors =>
        {| todo := match nodes target with Some next => next | None => AskLeast end;
           real_pegs := map (fun i => nth i (real_pegs a) 0) pegs;
           real_colors := map (fun i => nth i (real_colors a) BLANK) colors ++ skipn (named a) (real_colors a);
           named := length colors;
           available := available a |}
    | _ => a
    end.

  Fixpoint place_of (x : int) (l : list int) (first : int) : int :=
    match l with
    | [] => first
    | y :: rest => if same_symbol x y then first else place_of x rest (first + 1)%uint63
    end.

  (** Whether a secret comes before another in the plan's own pegs and colors. *)
  Fixpoint precedes (colors : list int) (pegs : list nat) (s other : clause) : bool :=
    match pegs with
    | [] => false
    | peg :: rest =>
        let x := nth peg s BLANK in
        let y := nth peg other BLANK in
        if same_symbol x y then precedes colors rest s other
        else (place_of x colors 0 <? place_of y colors 0)%uint63
    end.

  Definition least_secret (a : advice) (set : list clause) : clause :=
    let lesser least s := if precedes (real_colors a) (real_pegs a) s least then s else least in
    fold_left lesser (tl set) (hd [] set).

  Definition dead_colors (a : advice) (set : list clause) : list int :=
    let live := fold_left (fun bits s => fold_left (fun bits x => bits lor (1 << x))%uint63 s bits) set 0%uint63 in
    filter (fun x => (live >> x) land 1 =? 0)%uint63 (available a).

  (** In Mastermind one dead color serves for every dot. *)
  Fixpoint in_real_colors (colors dead question : list int) : clause :=
    match question with
    | [] => []
    | x :: rest =>
        if same_symbol x BLANK
        then hd BLANK dead :: in_real_colors colors (match v with Mastermind => dead | AB => tl dead end) rest
        else nth (small_count 40 x) colors BLANK :: in_real_colors colors dead rest
    end.

  Definition on_real_pegs (pegs : list nat) (question : clause) : clause :=
    let placed := combine pegs question in
    map (fun peg => match find (fun entry => fst entry =? peg) placed with Some e => snd e | None => BLANK end)
        (seq 0 (length pegs)).

  Definition branch_for {A} (otherwise : A) (branches : list (nat * nat * A)) (reply : nat * nat) : A :=
    match find (fun branch => same_answer (fst branch) reply) branches with Some b => snd b | None => otherwise end.

  Definition consult (given : advice) (set : list clause) : clause * (nat * nat -> advice) :=
    let a := follow_link given in
    match todo a with
    | Asking question branches =>
        let dead := if has BLANK question then dead_colors a set else [] in
        let highest := fold_left (fun n x => if same_symbol x BLANK then n else Nat.max n (S (small_count 40 x))) in
        let now_named := highest question (named a) in
        (on_real_pegs (real_pegs a) (in_real_colors (real_colors a) dead question),
         fun reply => with_plan a (branch_for AskLeast branches reply) now_named)
    | _ => (least_secret a set, fun _ => a)
    end.
End Adviser.

(** * Reading *)

(** A link is its target, its pegs and its colors. A node is its question, and then an answer and a plan in turn. *)
Fixpoint read_plan (t : tree) : plan :=
  match t with
  | Nest [Number target; pegs; colors] => Link target (counts pegs) (counts colors)
  | Nest (question :: branches) =>
      let fix read_branches l :=
        match l with
        | reply :: next :: rest => (answer_of reply, read_plan next) :: read_branches rest
        | _ => []
        end in
      Asking (numbers question) (read_branches branches)
  | _ => AskLeast
  end.

Definition read_advice (p u m : nat) (t : tree) : advice :=
  let all := map name_of (seq 0 (u + m)) in
  {| todo := read_plan t; real_pegs := seq 0 p; real_colors := all; named := u; available := all |}.

Definition read_games (p u first : nat) (t : tree) : list advice :=
  map (fun '(m, game) => read_advice p u m game) (combine (seq first (length (items t))) (items t)).

Definition read_symbol (t : tree) : symbol := if same_symbol (number t) BLANK then STAR else name_of (count t).

(** An answer, the number of a state, the pegs to swap, and the new name of each explicit color of that state. *)
Definition read_state_link (t : tree) : nat * nat * @sequel advice :=
  let images := map read_symbol (items (item 3 t)) in
  let renaming := combine (map name_of (seq 0 (length images))) images in
  let rename x :=
    match find (fun entry => same_symbol (fst entry) x) renaming with Some e => snd e | None => STAR end in
  (answer_of (item 0 t), ToState (count (item 1 t)) {| swaps := counts (item 2 t); rename := rename |}).

(** Its explicit colors, its clauses, its start, its games, its links to states, and its other answers, each
    with a plan. *)
Definition read_state (p : nat) (t : tree) : state :=
  let u := count (item 0 t) in
  let games := read_games p u (count (item 2 t)) (item 3 t) in
  let ending := fun plan => ToEnd (read_advice p (p + u) (count (item 2 t) + length games - p) plan) in
  let ends := map (fun e => (answer_of (item 0 e), ending (item 1 e))) (items (item 5 t)) in
  {| explicit := u; clauses := map (fun c => map read_symbol (items c)) (items (item 1 t));
     start := count (item 2 t); games := games;
     after := branch_for (ending (Nest [])) (map read_state_link (items (item 4 t)) ++ ends) |}.

(** The data is the plans of the small games, the states, and the nodes. *)
Definition check_strategy (v : variant) (p first : nat) (table : list Z) (deficit : Z) (d : data) : bool :=
  let t := Nest (trees d) in
  check_opening v p deficit (consult v (index (map read_plan (items (item 2 t))))) first table
                (read_games p 0 first (item 0 t)) (map (read_state p) (items (item 1 t))).

Theorem check_strategy_sound v p first table deficit d :
  check_strategy v p first table deficit d = true -> upper_bound_from v p first table deficit.
Proof. apply check_opening_sound. Qed.
