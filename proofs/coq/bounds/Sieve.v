(** Finds the questions that split a set into small parts only. This is most of a refutation's work.
    A question is taken as a bag, its colors without their order, and then in each order. *)

From Pegproof Require Export Capacity Tables.

Fixpoint insertions {A} (x : A) (l : list A) : list (list A) :=
  (x :: l) :: match l with [] => [] | y :: rest => map (cons y) (insertions x rest) end.

Fixpoint orders {A} (l : list A) : list (list A) :=
  match l with [] => [ [] ] | x :: rest => flat_map (insertions x) (orders rest) end.

Lemma in_orders {A} (a : list A) : forall b, Permutation a b -> In b (orders a).
Proof.
  induction a as [|x a IH]; intros b H; [left; symmetry; now apply Permutation_nil|].
  destruct (in_split x b) as (front & back & ->); [rewrite <- H; now left|].
  apply Permutation_cons_app_inv, IH in H.
  apply in_flat_map. exists (front ++ back). split; [easy|]. clear.
  induction front; [destruct back; now left|right; now apply (in_map (cons _))].
Qed.

(** A bag that is not ruled out, with those of its orders that are not. *)
Record survivor := { totals : list vector; asks : list (list column) }.

Section Sieve.
  Variables (v : variant) (p : nat) (t : table).

  (** A part is large if it has more than [largest] secrets. There are k + 1 answers with the total k, and
      [limits[k]] is what that many small parts can hold. *)
  Variables (largest : int) (limits : list int).

  (** Whether some item of [bump _ test below places] exceeds its limit. It stops at the first. *)
  Fixpoint crowded (test below : vector) (places : list vector) (limits : list int) : bool :=
    match places, limits with
    | first :: rest, most :: later =>
        if (most <? size_chosen test below first)%uint63 then true else crowded test first rest later
    | _, _ => false
    end.

  Definition may_repeat (c : column) : bool :=
    match v with Mastermind => true | AB => same_symbol (color c) DOT end.

  (** The ways to add [S further] colors of the palette to a bag, but for those with a crowded total. *)
  Fixpoint open_bags (further : nat) (bag : list column) (totals : list vector)
      : list column -> list (list column) :=
    fix along palette :=
      match palette with
      | [] => []
      | c :: rest =>
          let test := earning t c bag in
          match further with
          | O => if crowded test (none t) totals limits then along rest else (c :: bag) :: along rest
          | S less =>
              open_bags less (c :: bag) (bump (none t) test (none t) totals)
                        (if may_repeat c then palette else rest) ++ along rest
          end
      end.

  (** One white peg, and two, are the largest parts as a rule. *)
  Definition has_large_white_part (totals : list vector) (q : list column) : bool :=
    let black := blacks t 0 q in
    any (fun whites => largest <? size_without t (nth whites totals (none t)) black)%uint63 [1; 2].

  Definition has_large_part (answers : list (nat * nat)) (totals : list vector) (q : list column) : bool :=
    let blacks := by_black t q in any (fun a => largest <? size (part t totals blacks a))%uint63 answers.

  Definition survivor_of (bag : list column) : survivor :=
    let totals := by_total t bag in
    {| totals := totals; asks := filter (fun q => negb (has_large_white_part totals q)) (orders bag) |}.

  Definition survivors : list survivor := map survivor_of (open_bags (p - 1) [] [whole t] (columns t)).
End Sieve.

Definition limits_for (p : nat) (most : Z) : list int := map (fun k => limit (Z.of_nat (S k) * most)) (seq 0 p).

Section Soundness.
  Variables (v : variant) (p : nat) (candidates : list symbol) (set : list clause) (most : Z) (asked : list symbol).
  Hypotheses (Hlength : forall s, In s set -> length s = p) (Hasked : length asked = p).
  Hypothesis Hsmall : forall a, (Z.of_nat (length (child asked set a)) <= most)%Z.
  Let t := table_of p candidates set.
  Let columns_for := map (column_for p candidates set).
  Let Hshort : short (chunks t) := proj2 (chunks_of_spec set).
  Let Hset : concat (chunks t) = set := proj1 (chunks_of_spec set).

  Lemma totals_of_bag bag k : Permutation bag asked ->
    nth k (by_total t (columns_for bag)) (none t) = marks (chunks t) (fun s => hits s asked =? k).
  Proof.
    intros H. etransitivity; [apply (by_total_marks p candidates set Hlength)|]. apply marks_ext. intros s _.
    now rewrite (hits_permutation _ _ _ H).
  Qed.

  Lemma small_part a f : (forall s, f s = true <-> reply s asked = a) ->
    (limit most <? size (marks (chunks t) f))%uint63 = false.
  Proof.
    intros H. apply within_limit; [easy|]. rewrite Hset, <- (Hsmall a). apply Z.eq_le_incl. do 2 f_equal.
    apply filter_iff. intros s _. now rewrite same_answer_spec.
  Qed.

  Lemma small_total k :
    (Z.of_nat (length (filter (fun s => (hits s asked =? k)%nat) set)) <= Z.of_nat (S k) * most)%Z.
  Proof.
    rewrite (count_by_answers asked (map (fun black => (black, k - black)) (seq 0 (S k))) (fun _ => most)).
    - rewrite total_map. rewrite <- (seq_length (S k) 0) at 2.
      induction (seq 0 (S k)); [easy|]. rewrite total_cons. cbn [join length]. lia.
    - intros s [_ <-%Nat.eqb_eq]%filter_In. apply (in_map (fun black => (black, _ - black))), in_seq.
      pose proof (exact_hits_le_hits s asked). lia.
    - intros a _. rewrite <- (Hsmall a). apply inj_le, length_child_filter.
  Qed.

  Lemma not_crowded x bag : Permutation (x :: bag) asked ->
    crowded (earning t (column_for p candidates set x) (columns_for bag)) (none t) (by_total t (columns_for bag))
            (limits_for p most) = false.
  Proof.
    intros H. set (test := earning _ _ _). unfold limits_for.
    assert (Hwithin : forall k,
      (limit (Z.of_nat (S (0 + k)) * most)
       <? size (nth k (bump (none t) test (none t) (by_total t (columns_for bag))) (none t)))%uint63 = false).
    { intros k. pose proof (totals_of_bag _ k H) as E.
      change (bump _ _ _ _) with (by_total t (columns_for (x :: bag))). rewrite E. apply within_limit; [easy|].
      rewrite Hset. apply small_total. }
    revert Hwithin. generalize (none t) at 2 4. generalize 0. generalize (by_total t (columns_for bag)).
    generalize p at 1.
    intros count. induction count as [|count IH]; intros [|first rest] k below Hwithin; try easy.
    cbn [seq map crowded].
    pose proof (Hwithin 0) as Hfirst. rewrite Nat.add_0_r in Hfirst. cbn [bump nth] in Hfirst.
    rewrite size_chosen_spec, Hfirst.
    apply IH. intros j. specialize (Hwithin (S j)). now rewrite Nat.add_succ_r in Hwithin.
  Qed.

  Lemma open_bags_complete further : forall palette missing bag, length missing = S further ->
    incl missing palette ->
    (v = AB -> spread missing) -> Permutation (missing ++ bag) asked ->
    exists full, Permutation full asked /\
      In (columns_for full)
         (open_bags v t (limits_for p most) further (columns_for bag) (by_total t (columns_for bag))
                    (columns_for palette)).
  Proof.
    induction further as [further IH] using lt_wf_ind. intros palette missing bag Hcount.
    induction palette as [|x palette IHpalette]; intros Hincl Hspread Hfull.
    { destruct missing as [|y ?]; [easy|]. destruct (Hincl y). now left. }
    destruct (in_dec Uint63.eqs x missing) as [(front & back & ->)%in_split|Habsent].
    2: { destruct IHpalette as (full & ? & H); try easy; [intros y Hy; now destruct (Hincl y Hy) as [<-|]|].
         exists full. split; [easy|].
         destruct further; cbn [columns_for map open_bags]; [|now apply in_or_app; right].
         destruct crowded; [easy|now right]. }
    clear IHpalette. pose proof (Permutation_middle front back x) as Hfirst. set (rest := front ++ back) in *.
    rewrite <- Hfirst in Hcount, Hfull. injection Hcount as Hcount. destruct further as [|further].
    - destruct rest; [|easy]. exists (x :: bag). split; [easy|]. cbn [columns_for map open_bags].
      fold columns_for. rewrite not_crowded by easy. now left.
    - assert (Hrest : v = AB -> spread (x :: rest))
        by (intros H%Hspread; now apply (spread_permutation _ _ (Permutation_sym Hfirst))).
      assert (Hcolors : incl rest (x :: palette)) by (intros y ?; apply Hincl; rewrite <- Hfirst; now right).
      pose (remaining := if may_repeat v (column_for p candidates set x) then x :: palette else palette).
      destruct (IH further (le_n _) remaining rest (x :: bag)) as (full & ? & H); try easy; unfold remaining in *.
      + unfold may_repeat. destruct v; [easy|]. cbn [color column_for column_of].
        destruct (symbol_reflect x DOT); [easy|].
        destruct (Hrest eq_refl) as [[|] _]; [easy|]. intros y Hy. now destruct (Hcolors y Hy) as [<-|].
      + now intros []%Hrest.
      + now rewrite <- Permutation_middle.
      + exists full. split; [easy|]. cbn [columns_for map open_bags]. apply in_or_app. left.
        now destruct may_repeat.
  Qed.

  Theorem sieve_complete answers : 0 < p -> proper v p asked -> incl asked (DOT :: live t) ->
    exists group q, In group (survivors v p t (limit most) (limits_for p most)) /\ In q (asks group) /\
                    map color q = asked /\ has_large_part t (limit most) answers (totals group) q = false.
  Proof.
    intros Hp [_ Hspread] Hincl.
    destruct (open_bags_complete (p - 1) (DOT :: live t) asked []) as (bag & Hbag & Hopen); try easy;
      [lia|now rewrite app_nil_r|].
    exists (survivor_of t (limit most) (columns_for bag)), (columns_for asked). split; [now apply in_map|].
    assert (Hnone : forall {A} (test : A -> bool) l, (forall x, test x = false) -> any test l = false).
    { intros A test l H. apply not_true_is_false. intros (x & _ & E)%any_spec. congruence. }
    split; [|split; [apply colors_of_columns|]].
    - apply filter_In. split; [now apply in_orders, Permutation_map|]. apply negb_true_iff, Hnone. intros whites.
      rewrite totals_of_bag by easy. unfold t, columns_for. rewrite size_without_marks, some_black_marks by easy.
      cbn [none table_of].
      rewrite choose_marks by easy. apply (small_part (0, whites)). intros s. unfold reply. rewrite pair_equal_spec.
      destruct (Nat.ltb_spec 0 (exact_hits s asked)); rewrite ?Nat.eqb_eq; lia.
    - apply Hnone. intros [black white]. unfold part. cbn [totals survivor_of fst snd].
      rewrite totals_of_bag by easy.
      replace (nth black _ _) with (marks (chunks t) (fun s => exact_hits s asked =? black))
        by (symmetry; now apply (by_black_marks p candidates set)).
      cbn [none t table_of]. rewrite choose_marks by easy. apply (small_part (black, white)). intros s.
      unfold reply.
      rewrite pair_equal_spec. pose proof (exact_hits_le_hits s asked).
      destruct (Nat.eqb_spec (exact_hits s asked) black); rewrite ?Nat.eqb_eq; lia.
  Qed.
End Soundness.
