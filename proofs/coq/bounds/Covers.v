(** Collects the questions that keep a lost subset together, and their images under the symmetries of the set. *)

From Pegproof Require Export Winning Tables Table.

(** * Sets of clauses *)

Fixpoint key_from (high : int) (c : clause) : int :=
  match c with [] => high | x :: rest => key_from (16 * high + x)%uint63 rest end.

Notation key := (key_from 0).
Notation clause_set := (@buckets (list int)) (only parsing).

Definition no_clauses : clause_set := PArray.make 16381 [].
Definition add_clause (c : clause) (known : clause_set) : clause_set := store (key c, c) known.
Definition knows (known : clause_set) (c : clause) : bool := member same_clause c (bucket known (key c)).

Definition all_known (P : clause -> Prop) (known : clause_set) : Prop :=
  forall i c, In c (PArray.get known i) -> P c.

Lemma all_known_none P : all_known P no_clauses.
Proof. intros i c. unfold no_clauses. now rewrite PArray.get_make. Qed.

Lemma all_known_add (P : clause -> Prop) c known : P c -> all_known P known -> all_known P (add_clause c known).
Proof. intros Hc H i d [[<-|?%H]|?%H]%in_get_set; easy. Qed.

Lemma knows_sound P known c : all_known P known -> knows known c = true -> P c.
Proof. now intros H ?%(member_spec _ same_clause_spec)%H. Qed.

Definition set_of_clauses (l : list clause) : clause_set := fold_right add_clause no_clauses l.

Lemma knows_member l c : knows (set_of_clauses l) c = true -> In c l.
Proof.
  apply (knows_sound (fun c => In c l)). induction l as [|first l IH]; [apply all_known_none|].
  apply all_known_add; [now left|]. intros i d ?%IH. now right.
Qed.

(** * Covers *)

(** A lost subset, and a few of its secrets that are tried first. *)
Record cover := { sample : list clause; members : list clause }.

Fixpoint every_nth {A} (gap skip : nat) (l : list A) : list A :=
  match l, skip with
  | [], _ => []
  | x :: rest, O => x :: every_nth gap gap rest
  | _ :: rest, S less => every_nth gap less rest
  end.

(** Neighbors are alike, so the last of the sample comes next to the first. *)
Definition cover_of (set : list clause) : cover :=
  let spaced := every_nth (length set / 12) 0 set in
  {| sample := firstn 1 spaced ++ rev' (tl spaced); members := set |}.

Definition one_total (q : clause) (set : list clause) : bool :=
  match set with
  | [] => true
  | s :: rest => let first := hits s q in negb (any (fun other => negb (hits other q =? first)) rest)
  end.

Section Covers.
  Variables (p : nat) (symmetries : list (list move)).

  Definition one_answer (q : clause) (set : list clause) : bool :=
    match set with
    | [] => false
    | s :: rest =>
        let a := reply s q in
        (fst a <? p) && negb (any (fun other => negb (same_answer (reply other q) a)) rest)
    end.

  (** Adds a question and its orbit, as far as [depth] symmetries in a row reach. *)
  Fixpoint add_orbit (depth : nat) (q : clause) (known : clause_set) : clause_set :=
    match depth with
    | O => known
    | S less =>
        if knows known q then known
        else fold_left (fun known moves => add_orbit less (moved moves q) known) symmetries (add_clause q known)
    end.

  Definition add_if_covered (depth : nat) (covers : list cover) (known : clause_set) (q : clause) : clause_set :=
    if knows known q then known
    else if any (fun c => if one_answer q (sample c) then one_answer q (members c) else false) covers
         then add_orbit depth q known else known.

  (** The questions are orders of one bag, so a cover can serve them only if that bag gets one total from it. *)
  Definition add_covered (depth : nat) (covers : list cover) (known : clause_set) (questions : list clause)
      : clause_set :=
    match filter (fun q => negb (knows known q)) questions with
    | [] => known
    | (q :: _) as open =>
        fold_left (add_if_covered depth (filter (fun c => one_total q (sample c)) covers)) open known
    end.

  (** No orbit has more questions than there are in all. *)
  Definition covered (covers : list cover) (bags : list (list clause)) : clause_set :=
    fold_left (add_covered (length (concat bags)) covers) bags no_clauses.
End Covers.

Section Soundness.
  Variables (v : variant) (p k : nat) (set : list clause) (symmetries : list (list move)) (covers : list cover).
  Hypothesis Hlength : forall s, In s set -> length s = p.
  Hypothesis Hsymmetries : forall moves, In moves symmetries ->
    forallb keeps_dot moves = true /\ forall s, In s set -> In (moved moves s) set.
  Hypothesis Hcovers : forall c, In c covers -> incl (members c) set /\ ~ won v p k (members c).

  Definition closed (q : clause) : Prop := length q = p -> exists a, fst a < p /\ ~ won v p k (child q set a).

  Lemma closed_by_cover q c : In c covers -> one_answer p q (members c) = true -> closed q.
  Proof.
    intros [Hincl Hlost]%Hcovers. destruct (members c) as [|s rest]; [easy|].
    intros [Hopen%Nat.ltb_lt Hsame%negb_true_iff]%andb_prop _. exists (reply s q). split; [easy|].
    contradict Hlost. revert Hlost. apply won_subset. intros other Hother. apply in_child. split; [auto|].
    destruct Hother as [->|]; [easy|]. apply same_answer_spec, not_false_is_true. intros E.
    rewrite (proj2 (any_spec _ _)) in Hsame; [easy|]. exists other. now rewrite E.
  Qed.

  Lemma closed_by_symmetry q moves : In moves symmetries -> closed q -> closed (moved moves q).
  Proof.
    intros [Hmoves Hinto]%Hsymmetries Hclosed Hq. rewrite length_moved in Hq.
    destruct (Hclosed Hq) as (a & ? & Hlost).
    exists a. split; [easy|]. contradict Hlost. revert Hlost. apply (won_moved _ _ moves); [easy| |].
    - intros s []%in_child. auto.
    - intros s [Hs <-]%in_child. apply in_child. split; [auto|]. apply reply_moved. rewrite Hq. auto.
  Qed.

  Lemma add_orbit_closed depth : forall q known, closed q -> all_known closed known ->
    all_known closed (add_orbit symmetries depth q known).
  Proof.
    induction depth as [|depth IH]; intros q known Hq Hknown; [easy|]. cbn [add_orbit]. destruct knows; [easy|].
    apply fold_left_keeps; auto using all_known_add, closed_by_symmetry.
  Qed.

  Theorem covered_closed bags q : knows (covered p symmetries covers bags) q = true -> closed q.
  Proof.
    apply knows_sound. unfold covered. apply (fold_left_keeps (all_known closed)); [|apply all_known_none].
    intros known questions _ Hknown. unfold add_covered.
    destruct (filter _ questions) as [|first others]; [easy|]. apply (fold_left_keeps (all_known closed)); [|easy].
    clear q known Hknown.
    intros known q _ Hknown. unfold add_if_covered. destruct knows; [easy|]. destruct any eqn:E; [|easy].
    apply any_spec in E as (c & [Hc _]%filter_In & E). destruct (one_answer p q (sample c)); [|easy].
    eauto using add_orbit_closed, closed_by_cover.
  Qed.
End Soundness.
