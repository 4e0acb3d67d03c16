(** What a pattern means. A naming gives each color a symbol, and a secret belongs to the pattern
    if its symbols are one of the clauses. *)

From Pegproof Require Export Symbols Play.

Section Naming.
  Variable g : game.

  Definition bearers (name : nat -> symbol) (x : symbol) (palette : list nat) : list nat :=
    filter (fun color => same_symbol (name color) x) palette.

  (** Each of [u] names belongs to one color, [m] colors are stars, and all others are dead. *)
  Record naming (name : nat -> symbol) (u m : nat) : Prop := {
    naming_room : u <= ROOM;
    naming_stars : length (bearers name STAR (seq 0 (colors g))) = m;
    naming_names : forall x, In x (names u) -> length (bearers name x (seq 0 (colors g))) = 1;
    naming_range : forall color, In (name color) (DEAD :: STAR :: names u);
    naming_beyond : forall color, colors g <= color -> name color = DEAD
  }.

  Definition secrets_of (name : nat -> symbol) (clauses : pattern) : list code :=
    filter (fun s => member same_clause (map name s) clauses) (secrets g).

  Lemma in_bearers name x palette color : In color (bearers name x palette) <-> In color palette /\ name color = x.
  Proof. unfold bearers. now rewrite filter_In, same_symbol_spec. Qed.

  Lemma bearers_ext name name' x x' palette :
    (forall color, name color = x <-> name' color = x') -> bearers name x palette = bearers name' x' palette.
  Proof. intros H. apply filter_iff. intros color _. now rewrite !same_symbol_spec. Qed.

  Lemma live_bearer name u m color : naming name u m -> name color <> DEAD ->
    In color (bearers name (name color) (seq 0 (colors g))).
  Proof.
    intros Hname Hlive. rewrite in_bearers, in_seq. pose proof (naming_beyond _ _ _ Hname color).
    destruct (le_lt_dec (colors g) color); [tauto|split; [lia|easy]].
  Qed.

  Lemma naming_injective name u m x y : naming name u m ->
    name x <> STAR -> name x <> DEAD -> name x = name y -> x = y.
  Proof.
    intros Hname Hstar Hdead E. destruct (naming_range _ _ _ Hname x) as [|[|Hx]]; try congruence.
    apply (naming_names _ _ _ Hname) in Hx. pose proof (live_bearer _ _ _ x Hname) as Hbx.
    pose proof (live_bearer _ _ _ y Hname) as Hby. rewrite <- E in Hby.
    destruct (bearers name (name x) _) as [|z [|]]; try easy. simpl in *. intuition congruence.
  Qed.

  Lemma naming_allowed name u m p n c : naming name u m -> In c (codes (kind g) p n) ->
    allowed (kind g) (map name c) = true.
  Proof.
    intros Hname (_ & _ & Hc)%in_codes. destruct (kind g); [easy|]. apply (distinct_spec _ same_symbol_spec).
    induction (Hc eq_refl) as [|x c Hx Hdistinct IH]; [constructor|]. simpl.
    destruct (is_name (name x)) eqn:E; [constructor|]; auto. apply is_name_spec in E as [].
    intros [(y & Hsame & Hy)%in_map_iff _]%filter_In. symmetry in Hsame.
    now apply (naming_injective _ _ _ _ _ Hname) in Hsame as <-.
  Qed.

  (** * The secrets of a pattern *)

  Lemma in_secrets_of name clauses s :
    In s (secrets_of name clauses) <-> In s (secrets g) /\ In (map name s) clauses.
  Proof. unfold secrets_of. now rewrite filter_In, (member_spec _ same_clause_spec). Qed.

  Lemma secrets_of_incl name clauses : incl (secrets_of name clauses) (secrets g).
  Proof. apply incl_filter. Qed.

  Lemma NoDup_secrets_of name clauses : NoDup (secrets_of name clauses).
  Proof. apply NoDup_filter, NoDup_codes. Qed.

  Lemma secrets_of_ext name name' a b :
    (forall s, In s (secrets g) -> In (map name s) a <-> In (map name' s) b) ->
    secrets_of name a = secrets_of name' b.
  Proof. intros H. apply filter_iff. intros s Hs. rewrite !(member_spec _ same_clause_spec). auto. Qed.

  Lemma secrets_of_nil name : secrets_of name [] = [].
  Proof. now apply filter_none. Qed.

  Lemma secrets_of_filter name test clauses :
    secrets_of name (filter test clauses) = filter (fun s => test (map name s)) (secrets_of name clauses).
  Proof.
    unfold secrets_of. rewrite filter_filter. apply filter_iff. intros s _.
    now rewrite andb_true_iff, !(member_spec _ same_clause_spec), filter_In.
  Qed.

  Lemma achieves_fewer_clauses o name small large v :
    incl small large -> achieves g o (secrets_of name large) v -> achieves g o (secrets_of name small) v.
  Proof.
    intros H. apply achieves_incl; [apply NoDup_secrets_of|]. intros s. rewrite !in_secrets_of. intuition.
  Qed.

  (** All secrets of a clause give one answer to a question that has no star color. *)
  Lemma secrets_of_child name u m clauses q a :
    naming name u m -> good_pattern (kind g) (pegs g) u clauses -> ~ In STAR (map name q) ->
    secrets_of name (child (map name q) clauses a) = giving a q (secrets_of name clauses).
  Proof.
    intros Hname [_ Hgood] Hq. unfold child. rewrite secrets_of_filter. apply filter_ext_in.
    intros s [_ (_ & Hs & _)%Hgood]%in_secrets_of. rewrite reply_answer; [easy|].
    intros x y Hx%(in_map name)%Hs Hy%(in_map name) E.
    apply (naming_injective _ _ _ _ _ Hname); [congruence| |easy].
    destruct Hx as [<-|Hx]; [apply star_alive|]. apply (names_proper u); [apply Hname|easy].
  Qed.

  (** * The whole game *)

  Definition all_stars (color : nat) : symbol := if color <? colors g then STAR else DEAD.

  Lemma all_stars_naming : naming all_stars 0 (colors g).
  Proof.
    unfold all_stars. split; [lia| |easy| |].
    - unfold bearers. rewrite filter_all; [apply seq_length|]. intros color [_ H]%in_seq.
      now rewrite (proj2 (Nat.ltb_lt color (colors g))).
    - intros color. destruct (color <? colors g); auto with datatypes.
    - now intros color ->%Nat.ltb_ge.
  Qed.

  Lemma all_stars_secrets : secrets_of all_stars [repeat STAR (pegs g)] = secrets g.
  Proof.
    apply filter_all. intros s (<- & Hs & _)%in_codes. apply (member_spec _ same_clause_spec). left.
    induction s as [|x s IH]; [easy|]. simpl. rewrite IH by auto with datatypes. unfold all_stars at 2.
    now rewrite (proj2 (Nat.ltb_lt _ _)) by auto with datatypes.
  Qed.
End Naming.
