(** The rules by which lower and upper bounds on patterns are derived. The checkers only apply them. *)

From Pegproof Require Export Sizes Extension Relabelling.
Local Open Scope Z_scope.

Section Bounds.
  Variables (g : game) (o : objective).
  Notation good := (good_pattern (kind g) (pegs g)).

  (** * Lower bounds *)

  (** With m star colors, the pattern cannot be solved for less than [f m]. This is claimed only of costs
      below [limit], which is what the induction runs on. *)
  Definition at_least (limit : Z) (u : nat) (clauses : pattern) (f : nat -> Z) : Prop :=
    forall name m v, naming g name u m -> v < limit -> achieves g o (secrets_of g name clauses) v -> f m <= v.

  Lemma at_least_zero limit u clauses : at_least limit u clauses (fun _ => 0).
  Proof. intros name m v _ _. apply achieves_nonneg. Qed.

  Lemma at_least_weaken limit u clauses f h :
    at_least limit u clauses f -> (forall m, h m <= f m) -> at_least limit u clauses h.
  Proof. intros H Hle name m v ? ? ?. rewrite Hle. eauto. Qed.

  Lemma at_least_superset limit u small large f :
    incl small large -> at_least limit u small f -> at_least limit u large f.
  Proof. intros Hincl H name m v ? ? ?. eauto using achieves_fewer_clauses. Qed.

  Lemma at_least_relabel limit u u' r clauses f : check_relabelling r u' u = true -> good u' clauses ->
    at_least limit u' clauses f -> at_least limit u (relabel r clauses) f.
  Proof.
    intros Hr Hgood H name m v Hname Hv.
    destruct (relabel_costs_the_same g o _ _ _ _ _ _ Hname Hr Hgood) as (name' & Hname' & ->). now apply H.
  Qed.

  Lemma at_least_plain limit u clauses : good u clauses -> (forall c, In c clauses -> ~ In STAR c) ->
    at_least limit u clauses (fun _ => least_cost o (Z.of_nat (length clauses))).
  Proof.
    intros Hgood Hplain name m v Hname _. rewrite <- (count_plain _ _ _ _ Hname) by easy.
    apply achieves_least, NoDup_secrets_of.
  Qed.

  Lemma at_least_split limit u test clauses f h :
    at_least limit u (filter test clauses) f -> at_least limit u (filter (fun c => negb (test c)) clauses) h ->
    at_least limit u clauses (fun m => join o (f m) (h m)).
  Proof.
    intros Hf Hh name m v Hname Hv (a & b & Ha & Hb & Hjoin)%(achieves_split _ _ (fun s => test (map name s))).
    pose proof (achieves_nonneg _ _ _ _ Ha). pose proof (achieves_nonneg _ _ _ _ Hb).
    enough (f m <= a /\ h m <= b) by by_objective o.
    split; [apply (Hf name)|apply (Hh name)]; rewrite ?secrets_of_filter; try easy; by_objective o.
  Qed.

  (** Some children of the question [q] together cost at least [needed m]. *)
  Definition children_cost (limit : Z) (u : nat) (clauses : pattern) (q : list symbol) (needed : nat -> Z) : Prop :=
    exists (groups : list (nat * nat * pattern)) (f : pattern -> nat -> Z),
      open_answers (pegs g) (map fst groups) /\
      (forall a part, In (a, part) groups -> at_least limit u (child q clauses a) (f part)) /\
      forall m, needed m <= total o (fun group => f (snd group) m) groups.

  (** What the children must cost at m, if a question with [k] fresh colors is to cost [f] at k + m. *)
  Definition needed (clauses : pattern) (f : nat -> Z) (k m : nat) : Z :=
    f (k + m)%nat - charge o (pattern_size (kind g) clauses (Z.of_nat (k + m))).

  Theorem at_least_step limit u clauses f :
    good u clauses -> clauses <> [] -> (pegs g + u <= ROOM)%nat ->
    (forall m, (m < pegs g)%nat -> pattern_size (kind g) clauses (Z.of_nat m) = 0 -> f m <= 0) ->
    (forall k, (k <= pegs g)%nat ->
       good (k + u) (extended (kind g) u k clauses) /\
       forall q, In q (shapes u (pegs g) k) -> allowed (kind g) q = true ->
         children_cost limit (k + u) (extended (kind g) u k clauses) q (needed clauses f k)) ->
    at_least (Z.succ limit) u clauses f.
  Proof.
    intros Hgood Hsome Hroom Hempty Hquestions name m v Hname Hv Hachieves.
    pose proof (count_pattern _ _ _ _ Hname _ Hgood) as Hcount.
    destruct (list_eq_dec (list_eq_dec Nat.eq_dec) (secrets_of g name clauses) []) as [Hnone|Hsecret].
    { rewrite Hempty; [now apply achieves_nonneg in Hachieves| |now rewrite <- Hcount, Hnone].
      apply Nat.nle_gt. intros Hm. now apply (some_secret _ _ _ _ Hname clauses). }
    apply achieves_inversion in Hachieves as (q & Hq & Hrest); auto using secrets_of_incl.
    pose proof (length_code _ _ _ _ Hq) as Hlength.
    destruct (question_shape g name u m q) as (k & name' & Hk & (Hm & Hname' & Hsame) & Hstarless & Hshape);
      [easy|lia|].
    rewrite Hlength in *. destruct (Hquestions k Hk) as [Hgood' Hcosts].
    destruct (Hcosts _ Hshape (naming_allowed _ _ _ _ _ _ _ Hname' Hq)) as (groups & h & Hopen & Hparts & Htotal).
    destruct (Hrest _ Hopen) as (rest & Hchildren & Hcost). pose proof (@charge_positive code o _ Hsecret).
    specialize (Htotal (m - k)%nat). unfold needed in Htotal. replace (k + (m - k))%nat with m in Htotal by lia.
    enough (total o (fun group => h (snd group) (m - k)%nat) groups <= total o rest (map fst groups))
      by (rewrite <- Hcount in Htotal; lia).
    rewrite total_map. apply total_le. intros [a part] Hgroup. pose proof (in_map fst _ _ Hgroup) as Ha.
    apply (Hparts a part Hgroup name'); [easy| |].
    - assert (rest a <= total o rest (map fst groups)) by eauto using total_member, achieves_nonneg. simpl. lia.
    - rewrite (secrets_of_child _ _ _ _ _ _ _ Hname'), Hsame by easy. now apply Hchildren.
  Qed.

  (** * Upper bounds *)

  (** With m star colors, the pattern can be solved for [v]. A name that no clause has is a dead color at hand. *)
  Definition at_most (u : nat) (clauses : pattern) (m : nat) (v : Z) : Prop :=
    forall name, naming g name u m -> achieves g o (secrets_of g name clauses) v.

  Lemma at_most_relabel u u' r clauses small m v : check_relabelling r u' u = true -> good u' clauses ->
    incl small (relabel r clauses) -> at_most u' clauses m v -> at_most u small m v.
  Proof.
    intros Hr Hgood Hsmall H name Hname. apply (achieves_fewer_clauses _ _ _ _ _ _ Hsmall).
    destruct (relabel_costs_the_same g o _ _ _ _ _ _ Hname Hr Hgood) as (name' & Hname' & ->). now apply H.
  Qed.

  Lemma at_most_empty u clauses m v :
    good u clauses -> pattern_size (kind g) clauses (Z.of_nat m) = 0 -> 0 <= v -> at_most u clauses m v.
  Proof.
    intros Hgood Hsize Hv name Hname. rewrite <- (count_pattern _ _ _ _ Hname) in Hsize by easy.
    destruct (secrets_of g name clauses); [now apply achieves_nil|easy].
  Qed.

  (** A star-free clause names a question of the real game. *)
  Lemma named_question name u m q : naming g name u m -> good u [q] -> ~ In STAR q ->
    exists real, In real (questions g) /\ map name real = q.
  Proof.
    intros Hname Hgood Hplain.
    assert (Hone : length (secrets_of g name [q]) = 1%nat).
    { apply (count_plain _ _ _ _ Hname); [|intros c [<-|[]]]; easy. }
    destruct (secrets_of g name [q]) as [|real others] eqn:E; [easy|].
    assert (Hreal : In real (secrets_of g name [q])) by (rewrite E; now left).
    apply in_secrets_of in Hreal as [Hreal [->|[]]]. exists real. split; [|easy].
    revert Hreal. apply codes_more_colors. lia.
  Qed.

  Definition replies (q : list symbol) (clauses : pattern) : list (nat * nat) :=
    open_among (pegs g) (map (fun c => reply c q) clauses).

  (** A child is needed only if it costs less than its parent, so a strategy that loops proves nothing. *)
  Theorem at_most_step u clauses m k q rest v :
    let refined := extended (kind g) u k clauses in
    good u clauses -> good (k + u) refined -> good (k + u) [q] -> ~ In STAR q ->
    (k <= m)%nat -> (k + u <= ROOM)%nat ->
    0 <= v -> (forall a, In a (replies q refined) -> 0 <= rest a) ->
    (forall a, In a (replies q refined) -> rest a < v -> at_most (k + u) (child q refined a) (m - k) (rest a)) ->
    charge o (pattern_size (kind g) clauses (Z.of_nat m)) + total o rest (replies q refined) <= v ->
    at_most u clauses m v.
  Proof.
    intros refined Hgood Hrefined Hq Hplain Hk Hroom Hv Hnonneg Hchildren Hcost name Hname.
    rewrite <- (count_pattern _ _ _ _ Hname) in Hcost by easy.
    destruct (list_eq_dec (list_eq_dec Nat.eq_dec) (secrets_of g name clauses) []) as [->|Hsecret].
    { now apply achieves_nil. }
    destruct (take_fresh g name u m k) as (name' & _ & Hname' & Hsame); try easy.
    destruct (named_question _ _ _ q Hname') as (real & Hreal & <-); try easy.
    assert (Hchild : forall a, giving a real (secrets_of g name clauses)
                               = secrets_of g name' (child (map name' real) refined a)).
    { intros a. now rewrite (secrets_of_child _ _ _ _ _ _ _ Hname'), <- Hsame. }
    refine (achieves_more _ _ _ _ _ _ Hcost).
    apply (achieves_asking g o real); auto using secrets_of_incl; [apply open_among_open| |].
    - intros s Hs Hopen. apply in_open_among. split; [|easy].
      assert (H : In s (giving (answer s real) real (secrets_of g name clauses))) by now apply in_giving.
      rewrite Hchild in H. apply in_secrets_of in H as [_ [H <-%same_answer_spec]%filter_In].
      now apply (in_map (fun c => reply c _)).
    - intros a Ha. rewrite Hchild. apply Hchildren; try easy.
      pose proof (total_member o rest _ a Hnonneg Ha). pose proof (@charge_positive code o _ Hsecret). lia.
  Qed.
End Bounds.
