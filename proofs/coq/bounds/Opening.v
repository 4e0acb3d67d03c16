(** The checker of an upper bound for every n. Each state of the opening is played in full for a few numbers of
    star colors. With more, it asks p fresh colors, and reaches a state or a set with no star. *)

From Pegproof Require Export Playing Table.

(** ceil((m + deficit)/p) *)
Definition formula (p : nat) (deficit : Z) (m : nat) : Z :=
  ((Z.of_nat m + deficit + Z.of_nat p - 1) / Z.of_nat p)%Z.

(** The table from [first] on, and then the formula. *)
Definition tabled (p first : nat) (table : list Z) (deficit : Z) (n : nat) : Z :=
  nth (n - first) table (formula p deficit n).

(** In the real game with n colors, some strategy finds every secret within this many questions. *)
Definition suffices (v : variant) (p n : nat) (questions : Z) : Prop :=
  let g := {| kind := v; pegs := p; colors := n; extra := 0 |} in achieves g Worst (secrets g) questions.

Lemma formula_lap p deficit m : 0 < p <= m -> formula p deficit (m - p) = (formula p deficit m - 1)%Z.
Proof.
  intros H. unfold formula. change (?x - 1)%Z with (x + -1)%Z at 2. rewrite <- Z.div_add by lia. f_equal. lia.
Qed.

Lemma formula_rises p deficit m m' : 0 < p -> m <= m' -> (formula p deficit m <= formula p deficit m')%Z.
Proof. intros. apply Z.div_le_mono; lia. Qed.

Section Checker.
  Variables (v : variant) (p : nat) (deficit : Z).
  Context {advice : Type} (consult : advice -> list clause -> clause * (nat * nat -> advice)).

  (** What follows an answer to the fresh colors. *)
  Inductive sequel := ToState (target : nat) (labels : relabelling) | ToEnd (hints : advice).

  (** It claims the formula from m = [start] on. [games] has advice for the first values of m. *)
  Record state :=
    { explicit : nat; clauses : pattern; start : nat; games : list advice; after : nat * nat -> sequel }.

  Definition check_won (u : nat) (body : pattern) (m : nat) (left : Z) (hints : advice) : bool :=
    (0 <=? left)%Z && check_game v p consult u body m (Z.to_nat left) hints.

  (** The first game has m star colors, and each later one has one more. *)
  Fixpoint check_games (u : nat) (body : pattern) (left : nat -> Z) (m : nat) (games : list advice) : bool :=
    match games with
    | [] => true
    | hints :: later => if check_won u body m (left m) hints then check_games u body left (S m) later else false
    end.

  (** The child keeps to the formula with m star colors or more. *)
  Definition check_sequel (states : list state) (u : nat) (part : pattern) (m : nat) (next : sequel) : bool :=
    match next with
    | ToState i labels =>
        match nth_error states i with
        | Some target =>
            (start target <=? m) && check_relabelling labels (explicit target) u &&
            subset same_clause part (relabel labels (clauses target))
        | None => false
        end
    | ToEnd hints => forallb (fun c => negb (has STAR c)) part && check_won u part m (formula p deficit m) hints
    end.

  Definition check_state (states : list state) (s : state) : bool :=
    let horizon := start s + length (games s) in
    let u := p + explicit s in
    let refined := extended v (explicit s) p (clauses s) in
    let q := map name_of (seq (explicit s) p) in
    check_pattern v p (explicit s) (clauses s) &&
    check_games (explicit s) (clauses s) (formula p deficit) (start s) (games s) &&
    check_pattern v p u refined && check_pattern v p u [q] && negb (has STAR q) &&
    (0 <? p) && (p <=? horizon) && (u <=? ROOM) && (1 <=? formula p deficit horizon)%Z &&
    forallb (fun a => check_sequel states u (child q refined a) (horizon - p) (after s a))
            (open_among p (map (fun c => reply c q) refined)).

  (** State 0 is the whole game. [small] plays the games before its start, and those of the table. *)
  Definition check_opening (first : nat) (table : list Z) (small : list advice) (states : list state) : bool :=
    let whole := [repeat STAR p] in
    match states with
    | [] => false
    | root :: _ =>
        (explicit root =? 0) && same_list same_clause (clauses root) whole &&
        (start root <=? first + length small) && (length table <=? length small) &&
        check_games 0 whole (tabled p first table deficit) first small && forallb (check_state states) states
    end.
End Checker.

Section Soundness.
  Context (g : game) (deficit : Z) {advice : Type}.
  Variable consult : advice -> list clause -> clause * (nat * nat -> advice).
  Notation v := (kind g).
  Notation p := (pegs g).

  Lemma check_games_sound u body left games :
    forall first m, check_games v p consult u body left first games = true ->
    first <= m < first + length games -> at_most g Worst u body m (left m).
  Proof.
    induction games as [|hints games IH]; intros first m; cbn [check_games length]; [lia|].
    destruct check_won eqn:E; [|easy]. intros H Hm.
    destruct (Nat.eq_dec m first) as [->|]; [|apply (IH _ _ H); lia].
    apply andb_prop in E as [Hleft%Z.leb_le E]. rewrite <- (Z2Nat.id _ Hleft). eapply check_game_sound; eauto.
  Qed.

  Lemma states_sound states : forallb (check_state v p deficit consult states) states = true ->
    forall m s, In s states -> start s <= m -> at_most g Worst (explicit s) (clauses s) m (formula p deficit m).
  Proof.
    rewrite forallb_forall. intros Hstates.
    assert (Hgood : forall s, In s states -> good_pattern v p (explicit s) (clauses s)).
    { intros s H%Hstates. unfold check_state in H. split_checks. now apply check_pattern_sound. }
    induction m as [m IH] using lt_wf_ind. intros s Hs Hstart. pose proof (Hstates s Hs) as H.
    unfold check_state in H. set (horizon := start s + _) in H. set (q := map name_of _) in H.
    rewrite !andb_true_iff, !Nat.leb_le, Nat.ltb_lt, Z.leb_le, forallb_forall in H.
    rewrite negb_true_iff, <- not_true_iff_false, has_spec in H.
    destruct H as (((((((((_ & Hgames) & Hrefined) & Hq) & Hplain) & Hp) & Hfresh) & Hroom) & Hone) & Hsequels).
    destruct (le_lt_dec horizon m) as [Hm|]; [|now apply (check_games_sound _ _ _ _ _ _ Hgames)].
    pose proof (formula_rises p deficit _ _ Hp Hm). pose proof (formula_lap p deficit m) as Hlap.
    apply (at_most_step g Worst _ _ _ p q (fun _ => formula p deficit (m - p))); auto using check_pattern_sound;
      try lia.
    - intros a Ha%Hsequels _. destruct (after s a) as [i labels|hints]; cbn [check_sequel] in Ha.
      + destruct (nth_error states i) as [target|] eqn:E; [apply nth_error_In in E|easy].
        apply andb_prop in Ha as [[Hearly%Nat.leb_le Hlabels]%andb_prop Hpart%(subset_spec _ same_clause_spec)].
        apply (at_most_relabel _ _ _ _ _ _ _ _ _ Hlabels (Hgood _ E) Hpart), IH; [lia|easy|lia].
      + apply andb_prop in Ha as [Hstarless [Hleft%Z.leb_le Hgame]%andb_prop]. rewrite forallb_forall in Hstarless.
        intros name Hname. eapply achieves_more; [refine (check_game_sound _ _ _ _ _ _ _ _ Hgame _ _ Hname)|].
        * right. split; [lia|]. intros c Hc%Hstarless Hstar%has_spec. now rewrite Hstar in Hc.
        * rewrite Z2Nat.id by easy. apply formula_rises; lia.
    - cbn [charge]. etransitivity; [apply Z.add_le_mono_l, total_worst_at_most|]; lia.
  Qed.
End Soundness.

(** The upper bound of a certificate. *)
Definition upper_bound_from (v : variant) (p first : nat) (table : list Z) (deficit : Z) : Prop :=
  forall n, first <= n -> suffices v p n (tabled p first table deficit n).

Theorem check_opening_sound v p deficit {advice} consult first table (small : list advice) states :
  check_opening v p deficit consult first table small states = true -> upper_bound_from v p first table deficit.
Proof.
  destruct states as [|root others]; [easy|]. unfold check_opening. rewrite !andb_true_iff, !Nat.leb_le, Nat.eqb_eq.
  rewrite (same_list_spec _ same_clause_spec).
  intros (((((Hexplicit & Hwhole) & Hstart) & Htable) & Hsmall) & Hstates).
  intros n Hn. unfold suffices. set (g := Build_game _ _ _ _). rewrite <- (all_stars_secrets g).
  enough (H : at_most g Worst 0 [repeat STAR p] n (tabled p first table deficit n))
    by apply H, (all_stars_naming g).
  destruct (le_lt_dec (first + length small) n); [|now apply (check_games_sound g _ _ _ _ _ _ _ Hsmall)].
  unfold tabled. rewrite nth_overflow, <- Hexplicit, <- Hwhole by lia.
  apply (states_sound g _ _ _ Hstates); [now left|lia].
Qed.
