(** Giving names to star colors. The secrets stay the same, and finitely many questions stand for all. *)

From Pegproof Require Export Naming.

(** The clauses that [c] becomes when one star color gets the name [fresh]. *)
Fixpoint refinements (fresh : symbol) (c : clause) : list clause :=
  match c with
  | [] => [ [] ]
  | x :: rest =>
      let tails := refinements fresh rest in
      with_heads (if same_symbol x STAR then [STAR; fresh] else if same_symbol x fresh then [] else [x])
                 (fun _ => tails)
  end.

(** A pattern over [u] names, after [k] star colors have got the next names. *)
Fixpoint extended (v : variant) (u k : nat) (clauses : pattern) : pattern :=
  match k with
  | O => clauses
  | S j => filter (allowed v) (flat_map (refinements (name_of (j + u))) (extended v u j clauses))
  end.

(** The questions of [p] pegs with just [k] fresh colors, named in the order of first use from the right. *)
Fixpoint shapes (u p k : nat) : list (list symbol) :=
  match p, k with
  | O, O => [ [] ]
  | O, S _ => []
  | S others, _ =>
      let tails := shapes u others k in
      with_heads (DEAD :: names (k + u)) (fun _ => tails) ++
      match k with O => [] | S j => map (cons (name_of (j + u))) (shapes u others j) end
  end.

Definition forget (fresh x : symbol) : symbol := if same_symbol x fresh then STAR else x.

Lemma in_refinements fresh c d : fresh <> STAR -> In d (refinements fresh c) <-> map (forget fresh) d = c.
Proof.
  intros Hfresh. revert d. induction c as [|x c IH]; intros d; cbn [refinements].
  - destruct d; simpl; intuition easy.
  - rewrite in_with_heads. destruct d as [|y d]; [easy|]. rewrite IH. simpl map.
    transitivity (forget fresh y = x /\ map (forget fresh) d = c);
      [|split; [now intros [-> ->]|now intros [= ? ?]]].
    unfold forget at 2.
    destruct (symbol_reflect x STAR), (symbol_reflect x fresh), (symbol_reflect y fresh);
      simpl; intuition congruence.
Qed.

Section Extension.
  Variable g : game.

  (** [name'] is [name] after [k] of its [m] star colors have got names. *)
  Definition refines (name : nat -> symbol) (u m k : nat) (name' : nat -> symbol) : Prop :=
    k <= m /\ naming g name' (k + u) (m - k) /\
    forall clauses, secrets_of g name' (extended (kind g) u k clauses) = secrets_of g name clauses.

  Definition christen (name : nat -> symbol) (chosen : nat) (fresh : symbol) (color : nat) : symbol :=
    if color =? chosen then fresh else name color.

  Section OneColor.
    Variables (name : nat -> symbol) (u m chosen : nat).
    Hypotheses (Hname : naming g name u m) (Hroom : u < ROOM) (Hchosen : name chosen = STAR).
    Let name' := christen name chosen (name_of u).
    Let palette := seq 0 (colors g).

    Let fresh_unused color : name color <> name_of u.
    Proof. intros E. apply (name_fresh u Hroom). rewrite <- E. apply Hname. Qed.

    Let chosen_listed : In chosen palette.
    Proof.
      apply (in_bearers name (name chosen)), (live_bearer _ _ _ _ _ Hname). rewrite Hchosen. apply star_alive.
    Qed.

    Lemma christen_stars : m = S (length (bearers name' STAR palette)).
    Proof.
      rewrite <- (naming_stars _ _ _ _ Hname). apply (@Permutation_length _ _ (chosen :: _)).
      pose proof (fresh_unused chosen).
      apply NoDup_Permutation; [|constructor|]; try apply NoDup_filter, seq_NoDup.
      - rewrite in_bearers. unfold name', christen. rewrite Nat.eqb_refl. intuition congruence.
      - intros color. cbn [In]. rewrite !in_bearers. unfold name', christen. fold palette.
        destruct (Nat.eqb_spec color chosen); intuition congruence.
    Qed.

    Lemma christen_naming : naming g name' (S u) (m - 1).
    Proof.
      split.
      - easy.
      - pose proof christen_stars. fold palette. lia.
      - intros x [<-|Hx].
        + apply (@Permutation_length _ _ [chosen]), NoDup_Permutation.
          * apply NoDup_filter, seq_NoDup.
          * now repeat constructor.
          * intros color. rewrite in_bearers. unfold name', christen. pose proof (fresh_unused color). fold palette.
            simpl. destruct (Nat.eqb_spec color chosen); intuition congruence.
        + rewrite <- (naming_names _ _ _ _ Hname x Hx). f_equal. apply bearers_ext. intros color.
          unfold name', christen. destruct (Nat.eqb_spec color chosen) as [->|]; [|easy].
          pose proof (name_fresh u Hroom). pose proof (names_proper u x (naming_room _ _ _ _ Hname) Hx).
          cbn [In] in *. intuition congruence.
      - intros color. unfold name', christen. pose proof (naming_range _ _ _ _ Hname color).
        destruct (color =? chosen); cbn [In names] in *; tauto.
      - intros color Hcolor. unfold name', christen. apply in_seq in chosen_listed.
        destruct (Nat.eqb_spec color chosen); [lia|now apply Hname].
    Qed.

    Lemma christen_secrets clauses :
      secrets_of g name' (filter (allowed (kind g)) (flat_map (refinements (name_of u)) clauses))
      = secrets_of g name clauses.
    Proof.
      apply secrets_of_ext. intros s Hs. rewrite filter_In, in_flat_map.
      rewrite (naming_allowed _ _ _ _ _ _ _ christen_naming Hs).
      assert (Hfresh : name_of u <> STAR) by (rewrite <- Hchosen; auto).
      assert (Hforget : map (forget (name_of u)) (map name' s) = map name s).
      { rewrite map_map. apply map_ext. intros color. unfold forget, name', christen.
        destruct (Nat.eqb_spec color chosen) as [->|]; [now rewrite Uint63.eqb_refl|].
        now destruct (symbol_reflect (name color) (name_of u)) as [?%fresh_unused|]. }
      setoid_rewrite (fun c d => in_refinements _ c d Hfresh). rewrite Hforget.
      split; [now intros [(c & ? & ->) _]|eauto].
    Qed.
  End OneColor.

  Lemma refines_none name u m : naming g name u m -> refines name u m 0 name.
  Proof. intros H. split; [lia|]. now rewrite Nat.sub_0_r. Qed.

  Lemma refines_more name u m k name' chosen : refines name u m k name' -> k + u < ROOM -> name' chosen = STAR ->
    refines name u m (S k) (christen name' chosen (name_of (k + u))).
  Proof.
    intros (Hk & Hname & Hsecrets) Hroom Hchosen. pose proof (christen_stars _ _ _ _ Hname Hroom Hchosen).
    split; [lia|]. split.
    - replace (m - S k) with (m - k - 1) by lia. now apply christen_naming.
    - intros clauses. cbn [extended]. now rewrite (christen_secrets _ _ _ _ Hname).
  Qed.

  (** A strategy can take as many fresh colors as there are star colors. *)
  Lemma take_fresh name u m k :
    naming g name u m -> k <= m -> k + u <= ROOM -> exists name', refines name u m k name'.
  Proof.
    intros Hname. induction k as [|k IH]; intros Hk Hroom; [eauto using refines_none|].
    destruct IH as [name' Hrefines]; try lia. pose proof Hrefines as (_ & Hstars%naming_stars & _).
    destruct (bearers name' STAR _) as [|chosen others] eqn:E; [simpl in Hstars; lia|].
    eexists. apply (refines_more _ _ _ _ _ chosen Hrefines); [lia|].
    apply (in_bearers name' STAR (seq 0 (colors g))). rewrite E. now left.
  Qed.

  (** Every question is one of the shapes, once its star colors have names. *)
  Lemma question_shape name u m q : naming g name u m -> length q + u <= ROOM ->
    exists k name', k <= length q /\ refines name u m k name' /\
                    ~ In STAR (map name' q) /\ In (map name' q) (shapes u (length q) k).
  Proof.
    intros Hname. induction q as [|color q IH]; cbn [length]; intros Hroom.
    { exists 0, name. simpl. auto 6 using refines_none. }
    destruct IH as (k & name' & Hk & Hrefines & Hplain & Hshape); [lia|].
    destruct (symbol_reflect (name' color) STAR) as [Hstar|Hnamed].
    - exists (S k), (christen name' color (name_of (k + u))).
      assert (E : map (christen name' color (name_of (k + u))) (color :: q) = name_of (k + u) :: map name' q).
      { unfold christen. simpl. rewrite Nat.eqb_refl. f_equal. apply map_ext_in. intros other Hother%(in_map name').
        destruct (Nat.eqb_spec other color); congruence. }
      rewrite E. split; [lia|]. split; [apply refines_more; auto; lia|]. split.
      + intros [Hfresh|]; [|easy]. apply (name_fresh (k + u)); [lia|]. rewrite Hfresh. auto with datatypes.
      + apply in_or_app. right. now apply in_map.
    - exists k, name'. split; [lia|]. split; [easy|]. split; [now intros []|].
      apply in_or_app. left. apply in_with_heads. split; [|easy]. destruct Hrefines as (_ & Hname' & _).
      destruct (naming_range _ _ _ _ Hname' color) as [|[|]]; [now left|congruence|now right].
  Qed.
End Extension.
