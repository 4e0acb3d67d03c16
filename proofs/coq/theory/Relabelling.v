(** Renaming the colors of a pattern and reordering its pegs changes no cost. *)

From Pegproof Require Export Naming.

Record relabelling := { swaps : list nat; rename : symbol -> symbol }.

Definition relabel (r : relabelling) (clauses : pattern) : pattern :=
  fold_right (fun i => map (swap i)) (map (map (rename r)) clauses) (swaps r).

(** It takes [u'] names to different names among [u], and the star to itself. *)
Definition check_relabelling (r : relabelling) (u' u : nat) : bool :=
  let images := map (rename r) (names u') in
  (u' <=? ROOM) && same_symbol (rename r STAR) STAR && distinct same_symbol images &&
  subset same_symbol images (names u).

Section Relabelling.
  Variables (g : game) (o : objective).

  Lemma achieves_swapped name i clauses v :
    achieves g o (secrets_of g name clauses) v -> achieves g o (secrets_of g name (map (swap i) clauses)) v.
  Proof.
    intros H%(achieves_swap _ _ i); [|apply secrets_of_incl]. revert H.
    apply achieves_incl; [apply NoDup_secrets_of|]. intros s [Hs Hclause%in_map_swap]%in_secrets_of.
    apply in_map_swap, in_secrets_of. rewrite <- swap_map. split; [now apply codes_swap|easy].
  Qed.

  Lemma achieves_reordered name order clauses v :
    achieves g o (secrets_of g name (fold_right (fun i => map (swap i)) clauses order)) v <->
    achieves g o (secrets_of g name clauses) v.
  Proof.
    induction order as [|i order IH]; [easy|]. rewrite <- IH. split; [|apply achieves_swapped].
    intros H%(achieves_swapped _ i). simpl in H. now rewrite map_map, (map_ext _ _ (swap_swap i)), map_id in H.
  Qed.

  Section Renaming.
    Variables (name : nat -> symbol) (u u' m : nat) (f : symbol -> symbol).
    Hypotheses (Hname : naming g name u m) (Hroom : u' <= ROOM) (Hstar : f STAR = STAR).
    Hypotheses (Hdistinct : NoDup (map f (names u'))) (Himages : incl (map f (names u')) (names u)).
    Let symbols := STAR :: names u'.

    (** A color whose name is not an image is dead in the child. *)
    Definition pulled_back (color : nat) : symbol :=
      match find (fun x => same_symbol (f x) (name color)) symbols with Some x => x | None => DEAD end.

    Lemma pulled_back_spec color x : In x symbols -> pulled_back color = x <-> name color = f x.
    Proof.
      intros Hx. unfold pulled_back. destruct (find _ symbols) as [y|] eqn:E.
      - apply find_some in E as [Hy <-%same_symbol_spec]. split; [now intros ->|].
        apply (NoDup_map_injective f symbols); try easy. constructor; [|easy]. rewrite Hstar.
        intros H%Himages%names_proper; [easy|apply Hname].
      - apply (fun H => find_none _ _ H x Hx) in E. split.
        + intros <-. apply names_distinct in Hroom. now apply NoDup_cons_iff in Hroom.
        + intros H. now rewrite H, Uint63.eqb_refl in E.
    Qed.

    Lemma pulled_back_range color : In (pulled_back color) (DEAD :: symbols).
    Proof. unfold pulled_back. destruct (find _ symbols) eqn:E; [right; now apply find_some in E|now left]. Qed.

    Lemma pulled_back_naming : naming g pulled_back u' m.
    Proof.
      split; [easy| | |apply pulled_back_range|].
      - rewrite <- (naming_stars _ _ _ _ Hname). f_equal. apply bearers_ext. intros color.
        rewrite pulled_back_spec by now left. now rewrite Hstar.
      - intros x Hx. rewrite <- (naming_names _ _ _ _ Hname (f x)) by auto using in_map.
        f_equal. apply bearers_ext. intros color. apply pulled_back_spec. now right.
      - intros color Hdead%(naming_beyond _ _ _ _ Hname). destruct (pulled_back_range color) as [|Hx]; [easy|].
        rewrite (proj1 (pulled_back_spec color _ Hx) eq_refl) in Hdead. destruct Hx as [Hx|Hx].
        + rewrite <- Hx, Hstar in Hdead. now apply star_alive in Hdead.
        + apply (in_map f), Himages, names_proper in Hx; [easy|apply Hname].
    Qed.

    Lemma pulled_back_clause s c : incl c symbols -> map pulled_back s = c <-> map name s = map f c.
    Proof.
      revert c. induction s as [|color s IH]; intros [|x c] Hc; try easy.
      apply incl_cons_inv in Hc as [Hx%(pulled_back_spec color) Hc%IH]. simpl.
      split; intros [= ? ?]; f_equal; tauto.
    Qed.

    Lemma pulled_back_secrets clauses : (forall c, In c clauses -> incl c symbols) ->
      secrets_of g pulled_back clauses = secrets_of g name (map (map f) clauses).
    Proof.
      intros H. apply secrets_of_ext. intros s _. rewrite in_map_iff. split.
      - intros Hs. exists (map pulled_back s). split; [|easy]. symmetry. apply pulled_back_clause; auto.
      - intros (c & E & Hc). symmetry in E. apply pulled_back_clause in E as ->; auto.
    Qed.
  End Renaming.

  Theorem relabel_costs_the_same name u u' m r clauses :
    naming g name u m -> check_relabelling r u' u = true -> good_pattern (kind g) (pegs g) u' clauses ->
    exists name', naming g name' u' m /\ forall v,
      achieves g o (secrets_of g name (relabel r clauses)) v <-> achieves g o (secrets_of g name' clauses) v.
  Proof.
    intros Hname [[[Hroom Hstar]%andb_prop Hdistinct]%andb_prop Himages]%andb_prop [_ Hgood].
    apply Nat.leb_le in Hroom. apply same_symbol_spec in Hstar.
    apply (distinct_spec _ same_symbol_spec) in Hdistinct. apply (subset_spec _ same_symbol_spec) in Himages.
    exists (pulled_back name u' (rename r)). split; [now apply (pulled_back_naming _ u)|].
    intros v. rewrite (pulled_back_secrets _ u _ m) by (easy || apply Hgood). apply achieves_reordered.
  Qed.
End Relabelling.
