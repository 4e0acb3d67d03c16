(** The checker of upper bounds. In each node it follows one question for each m, and finds that it costs at most
    the bound. Every color that it asks has a name, so the strategy is legal in the real game. *)

From Pegproof Require Export Nodes.
Local Open Scope Z_scope.

Inductive move := NoSecret | Move (fresh : nat) (question : list symbol) (children : list hint).

Section Checker.
  Variables (v : variant) (p : nat) (o : objective).

  (** The differences that a row may have. *)
  Definition orders : nat := S (S p).

  (** The value at m. If [forever], the row also gives those at m + p, m + 2p, ... *)
  Definition row_from (forever : bool) (s : series) (m : nat) : option row :=
    let r := if forever then first_row (skip m s) else [value s m] in
    if implb forever (periodic p (skip m s)) && nonnegative r && (length r <=? orders)%nat then Some r else None.

  Definition child_row (forever : bool) (m : nat) (known : list (node * pattern)) (part : pattern) : option row :=
    match find (fun found => subset same_clause part (snd found)) known with
    | Some (n, _) => row_from forever (bound n) m
    | None => None
    end.

  Definition given (r : option row) : bool := match r with Some _ => true | None => false end.
  Definition entries (r : option row) : nat -> Z := match r with Some r => entry r | None => fun _ => 0 end.

  Definition check_move (nodes : catalogue) (n : node) (forever : bool) (m : nat) (choice : move) : bool :=
    let own := row_from forever (bound n) m in
    given own &&
    match choice with
    | NoSecret => negb forever && (pattern_size v (body n) (Z.of_nat m) =? 0)
    | Move k q children =>
        let u := (k + width n)%nat in
        let refined := extended v (width n) k (body n) in
        let known := resolve nodes u children in
        let charged := row_from forever (charges v p o (body n)) m in
        let parts := map (fun a => child_row forever (m - k) known (child q refined a))
                         (open_among p (map (fun c => reply c q) refined)) in
        check_pattern v p u refined && check_pattern v p u [q] && negb (has STAR q) &&
        (k <=? m)%nat && (u <=? ROOM)%nat && given charged && forallb given parts &&
        forallb (fun i => entries charged i + total o (fun r => entries r i) parts <=? entries own i) (seq 0 orders)
    end.

  (** There is a move for each m below a horizon, and the last [p] moves repeat for ever. *)
  Definition check_upper (nodes : catalogue) (n : node) (moves : list move) : bool :=
    let horizon := (length moves - p)%nat in
    check_pattern v p (width n) (body n) && (0 <? p)%nat &&
    forallb (fun m => check_move nodes n (horizon <=? m)%nat m (nth m moves NoSecret)) (seq 0 (horizon + p)).
End Checker.

Lemma total_newton {A} o (d : A -> nat -> Z) l t :
  total o (fun x => newton (d x) t) l <= newton (fun i => total o (fun x => d x i) l) t.
Proof.
  induction l as [|x l IH]; [now rewrite newton_constant|]. rewrite total_cons. destruct o.
  - unfold total at 2. simpl. rewrite newton_add. now apply Z.add_le_mono_l.
  - apply Z.max_lub; [|rewrite IH]; apply newton_le; intros i; rewrite total_cons; cbn [join]; lia.
Qed.

Section Soundness.
  Variables (g : game) (o : objective) (nodes : list node).
  Notation v := (kind g).
  Notation p := (pegs g).

  Lemma row_from_sound forever s m t : (0 < p)%nat -> (forever = false -> t = O) ->
    let r := row_from p forever s m in given r = true ->
    newton (entries r) t = value s (m + t * p) /\ 0 <= value s (m + t * p) /\
    forall i, (orders p <= i)%nat -> entries r i = 0.
  Proof.
    intros Hp Ht. unfold row_from. set (r := if forever then _ else _). destruct (_ && _) eqn:E; [|easy]. intros _.
    apply andb_prop in E as [[Hperiodic Hnonneg]%andb_prop Hlength%Nat.leb_le]. cbn [entries].
    assert (Hvalue : at_lap r t = value s (m + t * p)).
    { destruct forever; [now rewrite <- value_skip, value_first_row|now rewrite Ht, Nat.add_0_r]. }
    repeat split; [easy| |intros i Hi; apply nth_overflow; lia].
    rewrite <- Hvalue, <- (at_lap_nil t). apply newton_le. intros i. unfold entry at 1. rewrite nth_nil.
    now apply nonnegative_entry.
  Qed.

  Section Step.
    Variable limit : nat.
    Hypothesis Hp : (0 < p)%nat.
    Hypothesis Hgood : forall n, In n nodes -> good_pattern v p (width n) (body n).
    Hypothesis Hsmaller : forall n m, In n nodes -> (Z.to_nat (value (bound n) m) < limit)%nat ->
      at_most g o (width n) (body n) m (value (bound n) m).

    Lemma child_row_sound forever m t u children part : (forever = false -> t = O) ->
      let r := child_row p forever m (resolve (index nodes) u children) part in given r = true ->
      0 <= newton (entries r) t /\ (forall i, (orders p <= i)%nat -> entries r i = 0) /\
      ((Z.to_nat (newton (entries r) t) < limit)%nat -> at_most g o u part (m + t * p) (newton (entries r) t)).
    Proof.
      intros Ht. unfold child_row. destruct (find _ _) as [[n image]|] eqn:E; [|easy].
      apply find_some in E as [(Hn & r & Hr & ->)%resolve_sound Hpart%(subset_spec _ same_clause_spec)].
      intros (-> & ? & ?)%(row_from_sound _ _ _ t); try easy. split; [easy|]. split; [easy|].
      intros Hlimit. eapply at_most_relabel; eauto.
    Qed.

    Lemma check_move_sound n forever m t choice : In n nodes -> (forever = false -> t = O) ->
      check_move v p o (index nodes) n forever m choice = true ->
      (Z.to_nat (value (bound n) (m + t * p)) <= limit)%nat ->
      at_most g o (width n) (body n) (m + t * p) (value (bound n) (m + t * p)).
    Proof.
      intros Hn%Hgood Ht [Hown H]%andb_prop Hlimit.
      apply (row_from_sound _ _ _ t Hp Ht) in Hown as (Hown & Hnonneg & Hown_short).
      destruct choice as [|k q children].
      { apply andb_prop in H as [->%negb_true_iff%Ht Hsize%Z.eqb_eq].
        rewrite Nat.add_0_r in *. now apply at_most_empty. }
      cbv zeta in H. set (refined := extended v (width n) k (body n)) in H. fold (replies g q refined) in H.
      set (part := fun a => child_row _ _ _ _ _) in H.
      rewrite !andb_true_iff, !Nat.leb_le, !forallb_forall, negb_true_iff, <- not_true_iff_false, has_spec in H.
      destruct H as (((((((Hrefined & Hq) & Hplain) & Hk) & Hroom) & Hcharged) & Hgiven) & Hrows).
      apply (row_from_sound _ _ _ t Hp Ht) in Hcharged as (Hcharged & _ & Hcharged_short).
      assert (Hparts := fun a Ha => child_row_sound _ _ t _ _ _ Ht (Hgiven (part a) (in_map part _ a Ha))).
      apply (at_most_step g o _ _ _ k q (fun a => newton (entries (part a)) t)); auto using check_pattern_sound.
      - lia.
      - apply Hparts.
      - intros a (Hrest & _ & Hchild)%Hparts Hless. replace (m + t * p - k)%nat with (m - k + t * p)%nat by lia.
        apply Hchild. unfold part in Hless. lia.
      - rewrite <- (value_charges _ _ _ _ _ _ Hp Hn), <- Hcharged, <- Hown.
        etransitivity; [apply Z.add_le_mono_l, (total_newton o (fun a => entries (part a)))|].
        rewrite <- newton_add.
        apply newton_le. intros i. destruct (le_lt_dec (orders p) i).
        + rewrite Hown_short, Hcharged_short, (total_ext _ _ (fun _ => 0)) by (easy || (intros; now apply Hparts)).
          clear. induction (replies _ _ _); [easy|]. rewrite total_cons. by_objective o.
        + rewrite <- (total_map o (fun r => entries r i) part). apply Z.leb_le, Hrows, in_seq. lia.
    Qed.
  End Step.

  Theorem check_upper_sound :
    (forall n, In n nodes -> exists moves, check_upper v p o (index nodes) n moves = true) ->
    forall n m, In n nodes -> at_most g o (width n) (body n) m (value (bound n) m).
  Proof.
    intros Hchecked.
    assert (Hgood : forall n, In n nodes -> good_pattern v p (width n) (body n)).
    { intros n [moves H]%Hchecked. unfold check_upper in H. split_checks. now apply check_pattern_sound. }
    enough (forall limit n m, In n nodes -> (Z.to_nat (value (bound n) m) < limit)%nat ->
            at_most g o (width n) (body n) m (value (bound n) m)) by eauto.
    induction limit as [|limit IH]; [easy|]. intros n m Hn.
    destruct (Hchecked n Hn) as [moves [[_ Hp%Nat.ltb_lt]%andb_prop Hmoves]%andb_prop].
    set (horizon := (length moves - p)%nat) in Hmoves. rewrite forallb_forall in Hmoves.
    destruct (place_lap p Hp horizon m) as (Hplace & Hm & Hlap). rewrite Hm. intros Hlimit.
    eapply (check_move_sound limit); auto; [|apply Hmoves, in_seq; lia|lia].
    now intros ?%Nat.leb_gt%Hlap.
  Qed.
End Soundness.
