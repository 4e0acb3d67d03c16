(** The checker of one finite game. It plays all secrets of a pattern against an adviser, which proposes each
    question and is not trusted. *)

From Pegproof Require Export Bounds Groups.

(** The secrets of a clause, where a star is any of [stars]. Some of them may repeat a color. *)
Fixpoint spellings (stars : list symbol) (c : clause) : list clause :=
  match c with
  | [] => [ [] ]
  | x :: rest =>
      let tails := spellings stars rest in
      with_heads (if same_symbol x STAR then stars else [x]) (fun _ => tails)
  end.

Section Checker.
  Variables (v : variant) (p : nat).

  (** Given the secrets that are left, the adviser gives a question and its own state after each answer. *)
  Context {advice : Type} (consult : advice -> list clause -> clause * (nat * nat -> advice)).

  (** For a code with no star and no dead color, this is [allowed]. *)
  Definition no_repeat (c : clause) : bool := match v with Mastermind => true | AB => distinct same_symbol c end.

  Definition is_question (palette : list symbol) (q : clause) : bool :=
    (length q =? p) && forallb (fun x => has x palette) q && no_repeat q.

  Fixpoint play (palette : list symbol) (left : nat) (state : advice) (set : list clause) : bool :=
    match set, left with
    | [], _ => true
    | _, O => false
    | _, S less =>
        let (q, next) := consult state set in
        is_question palette q && forallb (fun '(a, part) => play palette less (next a) part) (groups_of p q set)
    end.

  (** The m star colors take the next names. *)
  Definition check_game (u : nat) (clauses : pattern) (m left : nat) (state : advice) : bool :=
    let stars := map name_of (seq u m) in
    distinct same_symbol (names u ++ stars) && check_pattern v p u clauses &&
    play (names u ++ stars) left state (filter no_repeat (flat_map (spellings stars) clauses)).
End Checker.

Lemma insert_adds a c groups : exists part, In (a, part) (insert a c groups) /\ In c part.
Proof.
  induction groups as [|[b old] groups (part & ? & ?)]; simpl; [exists [c]; simpl; auto|].
  destruct (same_answer a b) eqn:E; [apply same_answer_spec in E as <-; exists (c :: old)|exists part]; simpl; auto.
Qed.

Lemma insert_keeps a c groups b part : In (b, part) groups ->
  exists larger, In (b, larger) (insert a c groups) /\ incl part larger.
Proof.
  induction groups as [|[first old] groups IH]; simpl; [easy|]. destruct (same_answer a first).
  - intros [[= -> ->]|]; [exists (c :: part)|exists part]; auto with datatypes.
  - intros [->|(larger & ? & ?)%IH]; [exists part|exists larger]; auto with datatypes.
Qed.

Lemma groups_complete p q clauses c : In c clauses -> fst (reply c q) < p ->
  exists part, In (reply c q, part) (groups_of p q clauses) /\ In c part.
Proof.
  intros Hc Hopen. induction clauses as [|first clauses IH]; [easy|]. cbn [groups_of]. destruct Hc as [->|Hc].
  - destruct (Nat.leb_spec p (fst (reply c q))); [lia|apply insert_adds].
  - destruct (IH Hc) as (part & Hpart & ?). destruct (p <=? _); [eauto|].
    destruct (insert_keeps (reply first q) first _ _ _ Hpart) as (larger & ? & ?). eauto.
Qed.

Lemma total_worst_at_most {A} (x : Z) (l : list A) : (0 <= x -> total Worst (fun _ => x) l <= x)%Z.
Proof. intros H. induction l; [easy|]. rewrite total_cons. cbn [join]. lia. Qed.

Lemma some_naming (real : list nat) (symbols : list symbol) :
  NoDup real -> length real = length symbols -> exists name, map name real = symbols.
Proof.
  intros H. revert symbols. induction H as [|color real Hcolor _ IH]; intros [|x symbols] Hlength; try easy.
  { now exists (fun _ => STAR). }
  destruct (IH symbols) as [name <-]; [auto|]. exists (christen name color x). unfold christen. simpl.
  rewrite Nat.eqb_refl. f_equal. apply map_ext_in. intros other ?. destruct (Nat.eqb_spec other color); congruence.
Qed.

Section Soundness.
  Context (g : game) {advice : Type} (consult : advice -> list clause -> clause * (nat * nat -> advice)).
  Notation v := (kind g).
  Notation p := (pegs g).

  Section Palette.
    (** The symbols of the palette name some colors of the game, one to one. *)
    Variables (palette : list symbol) (name : nat -> symbol) (named : nat -> Prop).
    Hypothesis one_to_one : forall x y, named x -> named y -> name x = name y -> x = y.
    Hypothesis onto : forall x, In x palette -> exists color, named color /\ color < colors g /\ name color = x.

    Lemma real_question q : is_question v p palette q = true ->
      exists real, In real (questions g) /\ Forall named real /\ map name real = q.
    Proof.
      intros [[Hlength%Nat.eqb_eq Hcolors]%andb_prop Hdistinct]%andb_prop. rewrite forallb_forall in Hcolors.
      assert (exists real, Forall named real /\ Forall (fun x => x < colors g) real /\ map name real = q)
        as (real & Hnamed & Hreal & <-).
      { clear Hlength Hdistinct. induction q as [|x q IH]; [now exists []|].
        destruct IH as (real & ? & ? & <-); [auto with datatypes|].
        destruct (onto x) as (color & ? & ? & <-); [apply has_spec; auto with datatypes|].
        exists (color :: real). auto. }
      exists real. split; [|easy]. rewrite map_length in Hlength. rewrite Forall_forall in Hreal.
      apply in_codes. split; [easy|]. split; [intros x ?%Hreal; lia|].
      intros E. rewrite E in Hdistinct. now apply (NoDup_map_inv name), (distinct_spec _ same_symbol_spec).
    Qed.

    Lemma play_sound left : forall state set real, play v p consult palette left state set = true ->
      (forall s, In s real -> In s (secrets g) /\ Forall named s /\ In (map name s) set) ->
      achieves g Worst real (Z.of_nat left).
    Proof.
      induction left as [|left IH]; intros state set [|first others] Hplay Hreal; try (apply achieves_nil; lia);
        destruct (Hreal first (or_introl eq_refl)) as (_ & _ & Hfirst), set as [|c set']; try easy.
      cbn [play] in Hplay. set (set := c :: set') in *. set (real := first :: others) in *.
      destruct (consult state set) as [q next].
      apply andb_prop in Hplay as [(asked & Hasked & Hnamed & <-)%real_question Hparts].
      rewrite forallb_forall in Hparts. pose proof (groups_open p (map name asked) set) as Hopen.
      set (groups := groups_of _ _ _) in *.
      assert (Hgroup : forall s, In s real -> fst (answer s asked) < p ->
                       exists part, In (answer s asked, part) groups /\ In (map name s) part).
      { intros s (_ & Hs & Hset)%Hreal. rewrite Forall_forall in Hs, Hnamed.
        rewrite <- (reply_answer name) by (red; auto). now apply groups_complete. }
      apply (achieves_more _ _ _ (1 + total Worst (fun _ => Z.of_nat left) (map fst groups))).
      2: { pose proof (total_worst_at_most (Z.of_nat left) (map fst groups)). lia. }
      apply (achieves_asking g Worst asked); try easy.
      - now intros s ?%Hreal.
      - intros s Hs (part & H%(in_map fst) & _)%(Hgroup s Hs). exact H.
      - intros a Ha. pose proof Ha as ([b part] & [= ->] & Hpart)%in_map_iff.
        apply (IH _ _ _ (Hparts _ Hpart)). intros s [Hs <-]%in_giving. repeat split; try now apply Hreal.
        destruct (Hgroup s Hs) as (same & Hsame & ?); [now apply Hopen|].
        now injection (NoDup_map_injective fst groups _ _ (proj1 Hopen) Hsame Hpart eq_refl) as <-.
    Qed.
  End Palette.

  (** If the pattern has no star, further star colors do not matter. *)
  Theorem check_game_sound u clauses m m' left state : check_game v p consult u clauses m left state = true ->
    m' = m \/ m <= m' /\ (forall c, In c clauses -> ~ In STAR c) ->
    at_most g Worst u clauses m' (Z.of_nat left).
  Proof.
    unfold check_game. set (stars := map name_of _).
    assert (Hcount : length stars = m) by (unfold stars; now rewrite map_length, seq_length).
    intros [[Hdistinct [_ Hgood]%check_pattern_sound]%andb_prop Hplay]%andb_prop Hm old Hold.
    apply (distinct_spec _ same_symbol_spec) in Hdistinct.
    pose proof (naming_stars _ _ _ _ Hold) as Hstars. set (all := bearers old STAR _) in Hstars.
    assert (Hall : NoDup all) by apply NoDup_filter, seq_NoDup.
    assert (Hsplit := firstn_skipn m all). set (taken := firstn m all) in *.
    assert (Htaken : forall color, In color taken -> color < colors g /\ old color = STAR).
    { intros color H. assert (In color all) as [?%in_seq ?]%in_bearers by (rewrite <- Hsplit; auto with datatypes).
      split; [lia|easy]. }
    destruct (some_naming taken stars) as [spelled Hspelled].
    { rewrite <- Hsplit in Hall. now apply NoDup_app_parts in Hall. }
    { unfold taken. rewrite firstn_length. lia. }
    assert (Hproper := fun x => names_proper u x (naming_room _ _ _ _ Hold)).
    set (name := fun color => if same_symbol (old color) STAR then spelled color else old color).
    set (named := fun color => In (old color) (names u) \/ In color taken).
    assert (Hname : forall color, In (old color) (names u) -> name color = old color).
    { intros color []%Hproper. unfold name. now destruct (symbol_reflect (old color) STAR). }
    assert (Hstar : forall color, In color taken -> name color = spelled color /\ In (name color) stars).
    { intros color H. unfold name. destruct (Htaken _ H) as [_ ->]. rewrite <- Hspelled. simpl. auto using in_map. }
    apply NoDup_app_parts in Hdistinct as (_ & Hdistinct & Hapart).
    assert (Hinjective : forall x y, named x -> named y -> name x = name y -> x = y).
    { intros x y [Hx|Hx] [Hy|Hy] E.
      - rewrite !Hname in E by easy. apply Hproper in Hx. now apply (naming_injective _ _ _ _ _ _ Hold).
      - destruct (Hapart _ Hx). rewrite <- Hname, E by easy. now apply Hstar.
      - destruct (Hapart _ Hy). rewrite <- Hname, <- E by easy. now apply Hstar.
      - apply (NoDup_map_injective spelled taken); try congruence.
        now rewrite <- (proj1 (Hstar x Hx)), <- (proj1 (Hstar y Hy)). }
    refine (play_sound _ name named Hinjective _ _ _ _ _ Hplay _).
    - intros x [Hx|Hx]%in_app_iff.
      + pose proof (naming_names _ _ _ _ Hold x Hx) as Hone.
        destruct (bearers old x _) as [|color ?] eqn:E; [easy|].
        assert (In color (bearers old x (seq 0 (colors g)))) as [?%in_seq <-]%in_bearers by (rewrite E; now left).
        exists color. split; [now left|]. split; [lia|auto].
      + rewrite <- Hspelled in Hx. apply in_map_iff in Hx as (color & <- & H).
        exists color. split; [now right|]. split; [now apply Htaken|now apply Hstar].
    - intros s [Hs Hclause]%in_secrets_of. split; [easy|]. apply in_codes in Hs as (_ & Hcolors & Hrepeat).
      assert (Hnamed : Forall named s).
      { apply Forall_forall. intros color Hcolor. pose proof (in_map old _ _ Hcolor) as Hsymbol.
        destruct (proj1 (proj2 (Hgood _ Hclause)) _ Hsymbol) as [E|]; [right|now left].
        destruct Hm as [->|[_ Hplain]]; [|destruct (Hplain _ Hclause); congruence].
        unfold taken. rewrite firstn_all2 by lia. apply in_bearers. split; [|easy].
        apply Hcolors in Hcolor. apply in_seq. lia. }
      split; [easy|]. apply filter_In. split.
      + apply in_flat_map. exists (map old s). split; [easy|]. clear Hclause Hcolors Hrepeat.
        induction Hnamed as [|color s Hcolor _ IH]; [now left|]. apply in_with_heads. split; [|easy].
        destruct Hcolor as [H|H].
        * rewrite Hname by easy. apply Hproper in H. destruct (symbol_reflect (old color) STAR); [easy|now left].
        * destruct (Htaken _ H) as [_ ->]. now apply Hstar.
      + unfold no_repeat. destruct v; [easy|]. rewrite Forall_forall in Hnamed.
        apply (distinct_spec _ same_symbol_spec), NoDup_map_on; auto.
  Qed.
End Soundness.
