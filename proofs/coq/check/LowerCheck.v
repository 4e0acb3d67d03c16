(** The checker of lower bounds. In each node it tries every question, and none may cost less than the bound. *)

From Pegproof Require Export Estimates Groups.
Local Open Scope Z_scope.

(** The hints for the questions with one number of fresh colors. From the horizon on, differences are compared. *)
Record stage := { horizon : nat; hints : list hint }.

(** Some clauses of the pattern at hand, and a lower bound on their cost. *)
Notation piece := (list (list int) * list (list int))%type (only parsing).

Fixpoint mix (c : clause) (h : int) : int := match c with [] => h | x :: rest => mix rest (h * 31 + x)%uint63 end.
Fixpoint fingerprint (clauses : pattern) : int :=
  match clauses with [] => 0%uint63 | c :: rest => mix c (fingerprint rest) end.

Definition piece_table (pieces : list piece) : buckets :=
  buckets_of 251%uint63 (map (fun piece => (fingerprint (fst piece), piece)) pieces).

Definition look_up (known : @buckets piece) (clauses : pattern) : option piece :=
  find (fun piece => same_list same_clause (fst piece) clauses) (bucket known (fingerprint clauses)).

Lemma look_up_sound pieces clauses found :
  look_up (piece_table pieces) clauses = Some found -> In found pieces /\ fst found = clauses.
Proof.
  intros [H%in_bucket ?%(same_list_spec _ same_clause_spec)]%find_some. now rewrite map_map, map_id in H.
Qed.

Section Checker.
  Variables (v : variant) (p : nat) (o : objective).

  (** The clauses keep the order of [refined], as those of a child do. *)
  Definition pieces_of (nodes : catalogue) (u : nat) (refined : pattern) (s : stage) : list piece :=
    flat_map (fun '(n, image) =>
      let part := filter (fun c => member same_clause c image) refined in
      let exact := rows (horizon s) (bound n) in
      if subset same_clause image part && settled p (horizon s) (bound n) && forallb nonnegative exact
      then [(part, map round_down exact)] else []) (resolve nodes u (hints s)).

  Definition starred (c : clause) : bool := has STAR c.

  (** A child is a piece. Or else its starred clauses may be one, and the others are bounded by their number. *)
  Definition child_bound (known : buckets) (part : pattern) : estimate :=
    match look_up known part with
    | Some (_, found) => {| constant := []; varying := found |}
    | None =>
        let plain := filter (fun c => negb (starred c)) part in
        {| constant := [of_Z (least_cost o (Z.of_nat (length plain)))];
           varying := match look_up known (filter starred part) with Some (_, found) => found | None => [] end |}
    end.

  Definition check_question (known : buckets) (refined : pattern) (targets : list fast_row) (q : clause) : bool :=
    reaches o targets (total_estimate o (fun group => child_bound known (snd group)) (groups_of p q refined)).

  Definition check_stage (nodes : catalogue) (n : node) (charged : series) (k : nat) (s : stage) : bool :=
    let refined := extended v (width n) k (body n) in
    let known := piece_table (pieces_of nodes (k + width n) refined s) in
    let exact := zip (zip Z.add) (rows (horizon s) (skip k (bound n)))
                                 (map (map Z.opp) (rows (horizon s) (skip k charged))) in
    let targets := map round_up exact in
    check_pattern v p (k + width n) refined &&
    settled p (horizon s) (skip k (bound n)) && settled p (horizon s) (skip k charged) && forallb fits exact &&
    forallb (fun q => if allowed v q then check_question known refined targets q else true) (shapes (width n) p k).

  (** With few star colors, a pattern may hold no secret. *)
  Definition check_empty (n : node) (m : nat) : bool :=
    negb (pattern_size v (body n) (Z.of_nat m) =? 0) || (value (bound n) m <=? 0).

  Definition check_lower (nodes : catalogue) (n : node) (stages : list stage) : bool :=
    let charged := charges v p o (body n) in
    check_pattern v p (width n) (body n) && (0 <? length (body n))%nat &&
    (0 <? p)%nat && (p + width n <=? ROOM)%nat &&
    forallb (check_empty n) (seq 0 p) &&
    forallb (fun k => check_stage nodes n charged k (nth k stages {| horizon := 0; hints := [] |})) (seq 0 (S p)).
End Checker.

Lemma at_lap_opp r t : at_lap (map Z.opp r) t = - at_lap r t.
Proof.
  enough (at_lap (map Z.opp r) t + at_lap r t = at_lap [] t) by (rewrite at_lap_nil in *; lia).
  unfold at_lap. rewrite <- newton_add. apply newton_ext. intros i. unfold entry.
  rewrite (map_nth Z.opp r 0), nth_nil. lia.
Qed.

Lemma forallb_nth {A} (test : list A -> bool) l i :
  test [] = true -> forallb test l = true -> test (nth i l []) = true.
Proof. rewrite forallb_forall. intros ? H. destruct (nth_in_or_default i l []) as [| ->]; auto. Qed.

Section Soundness.
  Variables (g : game) (o : objective) (nodes : list node).
  Notation v := (kind g).
  Notation p := (pegs g).

  Section Step.
    Variable limit : Z.
    Hypothesis Hp : (0 < p)%nat.
    Hypothesis Hnodes : forall n, In n nodes ->
      good_pattern v p (width n) (body n) /\ at_least g o limit (width n) (body n) (value (bound n)).

    Let read (h : nat) (found : list fast_row) (m : nat) : Z := fast_at (nth (place p h m) found []) (lap p h m).
    Let read_estimate (h : nat) (e : estimate) (m : nat) : Z := estimate_at o e (place p h m) (lap p h m).

    Lemma pieces_sound u refined s clauses part found :
      look_up (piece_table (pieces_of p (index nodes) u refined s)) clauses = Some (part, found) ->
      at_least g o limit u clauses (read (horizon s) found).
    Proof.
      intros [([n image] & Hresolved & H)%in_flat_map <-]%look_up_sound.
      apply resolve_sound in Hresolved as ([Hgood Hbound]%Hnodes & r & Hr & Himage).
      cbv beta iota zeta in H. destruct (_ && _) eqn:E; [|easy]. destruct H as [[= <- <-]|[]].
      apply andb_prop in E as [[Hpart%(subset_spec _ same_clause_spec) Hsettled]%andb_prop Hnonneg].
      apply (at_least_superset _ _ _ _ _ _ _ Hpart). rewrite Himage.
      apply (at_least_relabel _ _ _ _ _ _ _ _ Hr Hgood), (at_least_weaken _ _ _ _ _ _ _ Hbound).
      intros m. unfold read. rewrite (map_nth round_down _ []), <- (rows_value p Hp (horizon s)) by easy.
      now apply round_down_le, forallb_nth.
    Qed.

    Lemma child_bound_sound u refined s part : good_pattern v p u part ->
      at_least g o limit u part
        (read_estimate (horizon s) (child_bound o (piece_table (pieces_of p (index nodes) u refined s)) part)).
    Proof.
      intros Hgood. unfold child_bound, read_estimate, estimate_at.
      destruct (look_up _ part) as [[whole found]|] eqn:Hwhole; cbn [constant varying].
      - intros name m x Hname Hx Hachieves. pose proof (achieves_nonneg _ _ _ _ Hachieves).
        pose proof (pieces_sound _ _ _ _ _ _ Hwhole name m x Hname Hx Hachieves).
        rewrite fast_at_nil. unfold read in *. by_objective o.
      - apply (at_least_split _ _ _ _ (fun c => negb (starred c))).
        + eapply at_least_weaken; [apply at_least_plain; [now apply good_pattern_filter|]|].
          * intros c [_ Hplain]%filter_In Hstar%has_spec. unfold starred in Hplain. now rewrite Hstar in Hplain.
          * intros m. rewrite fast_at_single. apply of_Z_le. unfold least_cost. by_objective o.
        + rewrite (filter_ext _ starred) by (intros; apply negb_involutive).
          destruct (look_up _ (filter starred part)) as [[stars found]|] eqn:Hstars.
          * exact (pieces_sound _ _ _ _ _ _ Hstars).
          * apply (at_least_weaken _ _ _ _ _ _ _ (at_least_zero _ _ _ _ _)).
            intros m. now rewrite nth_nil, fast_at_nil.
    Qed.

    Lemma check_question_sound u refined s targets q f : good_pattern v p u refined ->
      (forall m, f m <= read (horizon s) targets m) ->
      check_question p o (piece_table (pieces_of p (index nodes) u refined s)) refined targets q = true ->
      children_cost g o limit u refined q f.
    Proof.
      intros [Hdistinct Hgood] Hf Hcheck. set (known := piece_table _) in Hcheck.
      exists (groups_of p q refined), (fun part => read_estimate (horizon s) (child_bound o known part)).
      split; [apply groups_open|split].
      - intros a part [? Hpart]%groups_children; [|easy]. apply (at_least_superset _ _ _ _ part).
        + intros c [? ?%same_answer_spec]%Hpart. now apply filter_In.
        + apply child_bound_sound. split; [easy|]. intros c []%Hpart. auto.
      - intros m. rewrite Hf. unfold read. rewrite (reaches_sound _ _ _ _ _ Hcheck). apply total_estimate_le.
    Qed.

    Lemma check_stage_sound n k s : good_pattern v p (width n) (body n) ->
      check_stage v p o (index nodes) n (charges v p o (body n)) k s = true ->
      good_pattern v p (k + width n) (extended v (width n) k (body n)) /\
      forall q, In q (shapes (width n) p k) -> allowed v q = true ->
        children_cost g o limit (k + width n) (extended v (width n) k (body n)) q
                      (needed g o (body n) (value (bound n)) k).
    Proof.
      unfold check_stage. rewrite !andb_true_iff.
      intros Hgood ((((Hrefined%check_pattern_sound & Hbound) & Hcharged) & Hfits) & Hall).
      split; [easy|]. intros q Hq Hallowed. rewrite forallb_forall in Hall.
      apply Hall in Hq. rewrite Hallowed in Hq.
      revert Hq. apply check_question_sound; [easy|]. intros m. unfold read, needed.
      rewrite (map_nth round_up _ []), <- round_up_ge by now apply forallb_nth.
      rewrite <- (value_charges _ _ _ _ _ _ Hp Hgood), <- !value_skip, <- !(rows_value p Hp (horizon s)) by easy.
      rewrite <- Z.add_opp_r, <- at_lap_opp, <- (map_nth (map Z.opp)). apply Z.eq_le_incl. set (t := lap _ _ _).
      apply (nth_zip (fun a b c => at_lap a t + at_lap b t = at_lap c t));
        intros; rewrite ?at_lap_add, ?at_lap_nil; lia.
    Qed.
  End Step.

  Theorem check_lower_sound :
    (forall n, In n nodes -> exists stages, check_lower v p o (index nodes) n stages = true) ->
    forall limit n, 0 <= limit -> In n nodes -> at_least g o limit (width n) (body n) (value (bound n)).
  Proof.
    intros Hchecked limit n Hlimit. revert n. pattern limit. apply natlike_ind; [| |easy]; clear limit Hlimit.
    { intros n _ name m x _ ? ?%achieves_nonneg. lia. }
    assert (Hgood : forall n, In n nodes -> good_pattern v p (width n) (body n)).
    { intros n [stages H]%Hchecked. unfold check_lower in H. split_checks. now apply check_pattern_sound. }
    intros limit _ IH n Hn. destruct (Hchecked n Hn) as [stages H].
    unfold check_lower in H. rewrite !andb_true_iff in H.
    destruct H as (((((_ & Hsome) & Hp) & Hroom) & Hempty) & Hstages).
    apply Nat.ltb_lt in Hsome, Hp. apply Nat.leb_le in Hroom. rewrite forallb_forall in Hempty, Hstages.
    apply at_least_step; auto.
    - intros E. now rewrite E in Hsome.
    - intros m Hm Hsize. specialize (Hempty m). unfold check_empty in Hempty. rewrite Hsize, in_seq in Hempty.
      apply Z.leb_le, Hempty. lia.
    - intros k Hk. eapply check_stage_sound, Hstages, in_seq; auto. lia.
  Qed.
End Soundness.
