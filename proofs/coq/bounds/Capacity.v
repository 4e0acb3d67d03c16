(** How many secrets k questions can find at most, whatever the secrets are. *)

From Pegproof Require Export Winning.

Lemma length_child_filter q test set a : length (child q (filter test set) a) <= length (child q set a).
Proof.
  unfold child. induction set as [|s set IH]; [easy|]. cbn [filter].
  destruct (test s); cbn [filter]; destruct (same_answer (reply s q) a); cbn [length]; lia.
Qed.

Section Capacity.
  Variables (v : variant) (p : nat).

  (** Black and white pegs, at most p together. *)
  Definition pairs : list (nat * nat) :=
    flat_map (fun black => map (pair black) (seq 0 (S (p - black)))) (seq 0 (S p)).

  Definition possible : list (nat * nat) := filter (fun a => negb (same_answer a (p - 1, 1))) pairs.
  Definition going_on : list (nat * nat) := filter (fun a => fst a <? p) possible.

  (** Secrets that give [first] to one question answer another nearly as that question itself does, with [own]. *)
  Definition near (first own a : nat * nat) : bool :=
    let within f := (f a + f first <=? p + f own) && (f own + f first <=? p + f a) in
    within fst && within (fun b => fst b + snd b).

  Definition reach (first : nat * nat) : Z :=
    total Worst (fun own => Z.of_nat (length (filter (near first own) possible))) pairs.

  Fixpoint capacity (k : nat) : Z :=
    match k with
    | O => 0
    | S less =>
        if (k =? 3)%nat then 1 + total Expected reach going_on
        else let each := capacity less in 1 + total Expected (fun _ => each) going_on
    end%Z.

  Definition is_set (set : list clause) : Prop := NoDup set /\ forall s, In s set -> length s = p.

  Lemma is_set_filter test set : is_set set -> is_set (filter test set).
  Proof. intros []. split; [now apply NoDup_filter|]. intros s []%filter_In. auto. Qed.

  Lemma reply_in_pairs s q : length s = p -> In (reply s q) pairs.
  Proof.
    intros Hs. pose proof (exact_hits_le_hits s q). pose proof (hits_le s q). apply in_flat_map.
    exists (exact_hits s q). split; [|apply (in_map (pair _))]; apply in_seq; lia.
  Qed.

  Lemma reply_possible s q : length s = p -> length q = p -> In (reply s q) possible.
  Proof.
    intros Hs Hq. apply filter_In. split; [now apply reply_in_pairs|].
    apply negb_true_iff, not_true_is_false. intros [= ? ?]%same_answer_spec.
    pose proof (all_but_one s q). pose proof (hits_le s q). lia.
  Qed.

  Lemma reply_near s q next : length s = p -> length q = p -> near (reply s q) (reply q next) (reply s next) = true.
  Proof.
    intros Hs Hq. unfold near, reply. cbn [fst snd]. rewrite !andb_true_iff, !Nat.leb_le.
    pose proof (exact_hits_le_hits s q). pose proof (exact_hits_le_hits s next).
    pose proof (exact_hits_le_hits q next).
    pose proof (hits_triangle s q next). pose proof (hits_triangle q s next). pose proof (hits_symmetric q s).
    pose proof (exact_hits_triangle s q next). pose proof (exact_hits_triangle q s next).
    pose proof (exact_hits_symmetric q s). lia.
  Qed.

  Lemma count_by_answers q answers (most : nat * nat -> Z) :
    forall set, (forall s, In s set -> In (reply s q) answers) ->
    (forall a, In a answers -> Z.of_nat (length (child q set a)) <= most a)%Z ->
    (Z.of_nat (length set) <= total Expected most answers)%Z.
  Proof.
    induction answers as [|a answers IH]; intros set Hall Hmost.
    { destruct set as [|s ?]; [easy|]. destruct (Hall s). now left. }
    rewrite (length_filter_split (fun s => same_answer (reply s q) a)), Nat2Z.inj_add, total_cons.
    apply Z.add_le_mono; [apply Hmost; now left|apply IH].
    - intros s [[->|]%Hall Hother]%filter_In; [|easy]. now rewrite (proj2 (same_answer_spec _ _) eq_refl) in Hother.
    - intros b Hb. rewrite <- Hmost by now right. apply inj_le, length_child_filter.
  Qed.

  Lemma one_winner q set : is_set set -> length q = p -> (forall s, In s set -> p <= fst (reply s q)) ->
    length set <= 1.
  Proof.
    intros [Hdistinct Hlength] Hq H. apply (@NoDup_incl_length _ set [q] Hdistinct). intros s Hs. left. symmetry.
    apply exact_hits_all; rewrite (Hlength s Hs); [easy|now apply H].
  Qed.

  Lemma large_part_goes_on q set a : is_set set -> length q = p -> 1 < length (child q set a) -> fst a < p.
  Proof.
    intros Hset Hq H. apply Nat.nle_gt. intros Ha. enough (length (child q set a) <= 1) by lia.
    apply (one_winner q); [now apply is_set_filter|easy|]. now intros s [_ ->]%in_child.
  Qed.

  Lemma count_by_parts q set (most : nat * nat -> Z) : is_set set -> length q = p ->
    (forall a, fst a < p -> (Z.of_nat (length (child q set a)) <= most a)%Z) ->
    (Z.of_nat (length set) <= 1 + total Expected most going_on)%Z.
  Proof.
    intros Hset Hq Hmost. rewrite (length_filter_split (fun s => p <=? fst (reply s q))), Nat2Z.inj_add.
    apply Z.add_le_mono.
    - apply (inj_le _ 1), (one_winner q); [now apply is_set_filter|easy|]. now intros s [_ ?%Nat.leb_le]%filter_In.
    - apply (count_by_answers q).
      + intros s [Hs%Hset H]%filter_In. apply filter_In. rewrite Nat.ltb_antisym. auto using reply_possible.
      + intros a [_ Ha%Nat.ltb_lt]%filter_In. rewrite <- Hmost by easy. apply inj_le, length_child_filter.
  Qed.

  Lemma won_in_one set : is_set set -> won v p 1 set -> length set <= 1.
  Proof.
    intros Hset (q & [Hq _] & H). apply (one_winner q); try easy. intros s Hs. apply Nat.nlt_ge. intros E%H.
    assert (Hchild : In s (child q set (reply s q))) by now apply in_child. now rewrite E in Hchild.
  Qed.

  Lemma within_reach q set a : is_set set -> length q = p -> won v p 2 (child q set a) ->
    (Z.of_nat (length (child q set a)) <= reach a)%Z.
  Proof.
    intros Hset Hq (next & [Hnext _] & Hwon). unfold reach.
    rewrite <- (total_member _ _ _ (reply q next)) by (auto using reply_in_pairs, Nat2Z.is_nonneg).
    replace (Z.of_nat (length (filter (near _ _) _)))
      with (total Expected (fun _ => 1%Z) (filter (near a (reply q next)) possible)).
    2: { clear. induction (filter _ _); [easy|]. rewrite total_cons. cbn [join length]. lia. }
    assert (Hpart : is_set (child q set a)) by now apply is_set_filter.
    apply (count_by_answers next).
    - intros s [Hs%Hset <-]%in_child. apply filter_In. auto using reply_possible, reply_near.
    - intros b _. apply (inj_le _ 1), Nat.nlt_ge. intros Hlarge.
      pose proof Hlarge as H%large_part_goes_on%Hwon%won_in_one; try easy; [lia|now apply is_set_filter].
  Qed.

  Theorem within_capacity k : forall set, is_set set -> won v p k set -> (Z.of_nat (length set) <= capacity k)%Z.
  Proof.
    induction k as [|k IH]; intros set Hset; [now intros ->|]. intros (q & [Hq _] & Hwon). cbn [capacity].
    destruct (Nat.eqb_spec (S k) 3) as [[= ->]|]; apply (count_by_parts q); try easy; intros a Ha%Hwon.
    - now apply within_reach.
    - apply IH; [now apply is_set_filter|easy].
  Qed.

  Lemma won_later k k' set : k <= k' -> won v p k set -> won v p k' set.
  Proof.
    revert k set. induction k' as [|k' IH]; intros [|k] set Hk; try easy.
    - intros ->. exists (repeat DOT p). split; [apply dots_proper|]. intros a _. apply (IH 0); [lia|easy].
    - intros (q & ? & H). exists q. split; [easy|]. intros a ?. apply (IH k); [lia|auto].
  Qed.
End Capacity.
