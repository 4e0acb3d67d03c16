(** A set of secrets as vectors, from which the parts of any question follow by a few operations on words. *)

From Pegproof Require Export Replies Vectors.

(** [on_peg[i]] has the secrets with this color on peg i, and [more_than[k]] those with more than k copies of it. *)
Record column := { color : symbol; on_peg : list vector; more_than : list vector }.

(** [live] has the colors that occur in the set. There is a column for the dot, and then one for each of those. *)
Record table :=
  { chunks : list (list clause); none : vector; whole : vector; live : list symbol; columns : list column }.

(** This is [word (same_symbol x)], spelled out for speed. *)
Fixpoint word_of_color (x : symbol) (chunk : list symbol) : int :=
  match chunk with
  | [] => 0
  | y :: rest => let w := word_of_color x rest in if same_symbol x y then w + w + 1 else w + w
  end%uint63.

(** [by_peg[i]] has the color on peg i of each secret, in chunks. *)
Definition column_of (none whole : vector) (by_peg : list (list (list symbol))) (x : symbol) : column :=
  let on_peg := map (map (word_of_color x)) by_peg in
  {| color := x; on_peg := on_peg; more_than := fold_right (fun test => bump none test whole) [] on_peg |}.

Definition pegs_of (p : nat) (chunks : list (list clause)) : list (list (list symbol)) :=
  map (fun i => map (map (fun s => nth i s DOT)) chunks) (seq 0 p).

(** The colors of the set must be among [candidates]. *)
Definition table_of (p : nat) (candidates : list symbol) (set : list clause) : table :=
  let chunks := chunks_of set in
  let none := marks chunks (fun _ => false) in
  let whole := marks chunks (fun _ => true) in
  let live := filter (fun x => any (has x) set) candidates in
  {| chunks := chunks; none := none; whole := whole; live := live;
     columns := map (column_of none whole (pegs_of p chunks)) (DOT :: live) |}.

Section Questions.
  Variable t : table.

  (** A question is a list of columns. *)
  Fixpoint copies_among (x : symbol) (q : list column) : nat :=
    match q with
    | [] => 0
    | c :: rest => if same_symbol x (color c) then S (copies_among x rest) else copies_among x rest
    end.

  (** The secrets for which one more peg of this color raises the total. *)
  Definition earning (c : column) (q : list column) : vector :=
    nth (copies_among (color c) q) (more_than c) (none t).

  (** Item k has the secrets whose answer has the total k. *)
  Fixpoint by_total (q : list column) : list vector :=
    match q with [] => [whole t] | c :: rest => bump (none t) (earning c rest) (none t) (by_total rest) end.

  (** For each peg from [first] on, the secrets for which it is black. *)
  Fixpoint blacks (first : nat) (q : list column) : list vector :=
    match q with [] => [] | c :: rest => nth first (on_peg c) (none t) :: blacks (S first) rest end.

  (** Item k has the secrets whose answer has k black pegs. *)
  Definition by_black (q : list column) : list vector :=
    fold_right (fun test => bump (none t) test (none t)) [whole t] (blacks 0 q).

  Fixpoint union (vectors : list vector) : vector :=
    match vectors with [] => none t | [only] => only | first :: rest => either first (union rest) end.

  (** The secrets of [base] that are in none of the vectors. *)
  Definition size_without (base : vector) (vectors : list vector) : int :=
    match vectors with
    | [a; b; c; d] => size_outside base a b c d
    | _ => size_chosen (union vectors) (none t) base
    end.

  Definition part (totals blacks : list vector) (a : nat * nat) : vector :=
    choose (nth (fst a) blacks (none t)) (nth (fst a + snd a) totals (none t)) (none t).
End Questions.

Definition peg_tests (first : nat) (q : list symbol) : list (clause -> bool) :=
  map (fun '(i, x) s => same_symbol x (nth i s DOT)) (combine (seq first (length q)) q).

Lemma passed_peg_tests q : forall front s, length s = length q ->
  passed (peg_tests (length front) q) (front ++ s) = exact_hits q s.
Proof.
  induction q as [|x q IH]; intros front [|y s] H; try easy. injection H as H. specialize (IH (front ++ [y]) s H).
  rewrite <- app_assoc, app_length, Nat.add_1_r in IH. unfold passed, peg_tests in *.
  cbn [length seq combine map filter exact_hits].
  rewrite nth_middle, <- IH. now destruct (same_symbol x y).
Qed.

Section Meaning.
  Variables (p : nat) (candidates : list symbol) (set : list clause).
  Hypothesis Hlength : forall s, In s set -> length s = p.
  Let t := table_of p candidates set.
  Let Hshort : short (chunks t) := proj2 (chunks_of_spec set).
  Let Hset : concat (chunks t) = set := proj1 (chunks_of_spec set).

  Definition column_for : symbol -> column := column_of (none t) (whole t) (pegs_of p (chunks t)).

  Lemma colors_of_columns q : map color (map column_for q) = q.
  Proof. rewrite map_map. apply map_id. Qed.

  Lemma on_peg_marks x :
    on_peg (column_for x) = map (fun i => marks (chunks t) (fun s => same_symbol x (nth i s DOT))) (seq 0 p).
  Proof.
    cbn [column_for column_of on_peg]. unfold pegs_of, marks. rewrite map_map. apply map_ext. intros i.
    rewrite map_map.
    apply map_ext. intros chunk. induction chunk as [|s chunk IH]; [easy|]. cbn [map word_of_color word].
    now rewrite IH.
  Qed.

  Lemma more_than_copies x : marks_each (chunks t) (more_than (column_for x)) (fun k s => k <? copies x s).
  Proof.
    intros k. change (more_than (column_for x))
      with (fold_right (fun test => bump (none t) test (whole t)) [] (on_peg (column_for x))).
    rewrite on_peg_marks, <- (map_map (fun i s => same_symbol x (nth i s DOT)) (marks (chunks t))).
    etransitivity; [apply (more_than_marks _ Hshort)|]. apply marks_ext. rewrite Hset. intros s <-%Hlength. f_equal.
    unfold passed. clear. induction s as [|y s IH]; [easy|]. cbn [length seq map filter nth copies].
    rewrite <- IH, <- seq_shift, map_map. cbn [nth].
    enough (E : forall l, length (filter (fun test => test (y :: s))
                                           (map (fun i c => same_symbol x (nth (S i) c DOT)) l))
                      = length (filter (fun test => test s) (map (fun i c => same_symbol x (nth i c DOT)) l)))
      by (rewrite <- E; now destruct (same_symbol x y)).
    induction l as [|i l IHl]; [easy|]. cbn [map filter nth].
    destruct (same_symbol x (nth i s DOT)); cbn [length]; now rewrite <- IHl.
  Qed.

  Lemma by_total_marks q : marks_each (chunks t) (by_total t (map column_for q)) (fun k s => hits s q =? k).
  Proof.
    induction q as [|x q IH]; [apply marks_each_start; intros k s; now rewrite hits_symmetric|]. cbn [map by_total].
    unfold earning.
    replace (copies_among _ _) with (copies x q) by (clear IH; induction q as [|y q IH]; simpl; now rewrite ?IH).
    rewrite (more_than_copies x). apply (bump_marks _ Hshort _ _ _ _ _ IH). intros k s _. rewrite hits_cons.
    now destruct (_ <? _), k.
  Qed.

  Lemma blacks_marks q : forall first, first + length q <= p ->
    blacks t first (map column_for q) = map (marks (chunks t)) (peg_tests first q).
  Proof.
    induction q as [|x q IH]; intros first H; [easy|]. cbn [length] in H. cbn [map blacks]. rewrite IH by lia.
    unfold peg_tests. cbn [length seq combine map]. f_equal. rewrite on_peg_marks.
    set (f := fun i => marks _ _).
    now rewrite (nth_indep _ _ (f 0)), map_nth, seq_nth by (rewrite ?map_length, ?seq_length; lia).
  Qed.

  Lemma passed_black q s : length q = p -> In s set -> passed (peg_tests 0 q) s = exact_hits s q.
  Proof. intros Hq Hs%Hlength. rewrite exact_hits_symmetric. apply (passed_peg_tests q []). congruence. Qed.

  Lemma by_black_marks q : length q = p ->
    marks_each (chunks t) (by_black t (map column_for q)) (fun k s => exact_hits s q =? k).
  Proof.
    intros Hq k. unfold by_black. rewrite blacks_marks by lia. etransitivity; [apply (exactly_marks _ Hshort)|].
    apply marks_ext. rewrite Hset. intros s Hs. now rewrite passed_black.
  Qed.

  Lemma some_black_marks q : length q = p ->
    union t (blacks t 0 (map column_for q)) = marks (chunks t) (fun s => 0 <? exact_hits s q).
  Proof.
    intros Hq. rewrite blacks_marks by lia.
    transitivity (marks (chunks t) (fun s => 0 <? passed (peg_tests 0 q) s)).
    2: { apply marks_ext. rewrite Hset. intros s Hs. now rewrite passed_black. }
    induction (peg_tests 0 q) as [|test [|next tests] IH]; [easy| |].
    - apply marks_ext. intros s _. unfold passed. simpl. now destruct (test s).
    - change (union t _) with (either (marks (chunks t) test) (union t (map (marks (chunks t)) (next :: tests)))).
      rewrite IH, either_marks by easy. apply marks_ext. intros s _. unfold passed. cbn [filter].
      now destruct (test s).
  Qed.

  Lemma size_without_marks f vectors :
    size_without t (marks (chunks t) f) vectors = size (choose (union t vectors) (none t) (marks (chunks t) f)).
  Proof.
    destruct vectors as [|a [|b [|c [|d [|]]]]]; try apply size_chosen_spec. cbn [size_without].
    now rewrite size_outside_spec, marks_none.
  Qed.
End Meaning.
