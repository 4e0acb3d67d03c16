(** Subsets of a list as vectors of machine words, with a bit for each item. *)

From Coq Require Export Uint63.
From Pegproof Require Export Lists Popcount.

Notation vector := (list int) (only parsing).

(** The bits of [yes] where [test] has a one, and those of [no] elsewhere. *)
Fixpoint choose (test yes no : vector) : vector :=
  match test, yes, no with
  | t :: test', y :: yes', n :: no' => (n lxor ((y lxor n) land t))%uint63 :: choose test' yes' no'
  | _, _, _ => []
  end.

Fixpoint either (a b : vector) : vector :=
  match a, b with x :: a', y :: b' => (x lor y)%uint63 :: either a' b' | _, _ => [] end.

(** An overflow could only make it smaller. *)
Fixpoint size (a : vector) : int := match a with [] => 0 | x :: rest => popcount x + size rest end%uint63.

(** The next two measure a vector without building it, and have [popcount] inlined. The checker spends
    its time in them. *)
Definition size_chosen : vector -> vector -> vector -> int := Eval cbv beta delta [popcount] in
  fix size_chosen test yes no :=
    match test, yes, no with
    | t :: test', y :: yes', n :: no' =>
        let w := n lxor ((y lxor n) land t) in popcount w + size_chosen test' yes' no'
    | _, _, _ => 0
    end%uint63.

(** The items of [base] that are in none of four vectors. *)
Definition size_outside : vector -> vector -> vector -> vector -> vector -> int := Eval cbv beta delta [popcount] in
  fix size_outside base a b c d :=
    match base, a, b, c, d with
    | x :: base', wa :: a', wb :: b', wc :: c', wd :: d' =>
        let w := x lxor (x land (wa lor (wb lor (wc lor wd)))) in popcount w + size_outside base' a' b' c' d'
    | _, _, _, _, _ => 0
    end%uint63.

Lemma size_chosen_spec test : forall yes no, size_chosen test yes no = size (choose test yes no).
Proof.
  induction test as [|t test IH]; intros [|y yes] [|n no]; try reflexivity. cbn [choose size]. now rewrite <- IH.
Qed.

Lemma size_outside_spec base : forall a b c d,
  size_outside base a b c d = size (choose (either a (either b (either c d))) (map (fun _ => 0%uint63) base) base).
Proof.
  induction base as [|x base IH]; intros [|wa a] [|wb b] [|wc c] [|wd d]; try reflexivity.
  cbn [map either choose size]. now rewrite <- IH, lxor0.
Qed.

(** A limit on a size. One that does not fit a word becomes the largest word, which no size exceeds. *)
Definition limit (most : Z) : int := of_Z (Z.min most (wB - 1)).

Fixpoint bits (l : list bool) : Z := match l with [] => 0 | b :: rest => 2 * bits rest + Z.b2z b end%Z.

Lemma bits_range l : (0 <= bits l < 2 ^ Z.of_nat (length l))%Z.
Proof.
  induction l as [|b l IH]; [easy|]. cbn [bits length]. rewrite Nat2Z.inj_succ, Z.pow_succ_r by lia.
  destruct b; cbn [Z.b2z]; lia.
Qed.

Lemma bits_small l : length l <= 60 -> (0 <= bits l < 2 ^ 60)%Z.
Proof. intros H. pose proof (bits_range l). pose proof (Z.pow_le_mono_r 2 (Z.of_nat (length l)) 60). lia. Qed.

Lemma testbit_bits {A} (f : A -> bool) l : forall i,
  Z.testbit (bits (map f l)) (Z.of_nat i) = match nth_error l i with Some x => f x | None => false end.
Proof.
  induction l as [|x l IH]; intros [|i]; try apply Z.testbit_0_l; cbn [map bits nth_error]; [apply Z.testbit_0_r|].
  now rewrite Nat2Z.inj_succ, Z.testbit_succ_r by lia.
Qed.

Lemma ones_bits {A} (f : A -> bool) places :
  forall l, (ones places (bits (map f l)) <= Z.of_nat (length (filter f l)))%Z.
Proof.
  induction places as [|places IH]; [apply (fun l => Nat2Z.is_nonneg _)|]. intros [|x l]; [exact (IH [])|].
  specialize (IH l). cbn [map bits ones filter]. rewrite (Z.add_comm (2 * _)), Z.add_b2z_double_div2.
  destruct (f x); cbn [Z.b2z length]; Z.div_mod_to_equations; lia.
Qed.

Section Vectors.
  Context {A : Type}.

  (** * Chunks of 60 items *)

  Fixpoint chunks_within (fuel l : list A) : list (list A) :=
    match fuel, l with _ :: less, _ :: _ => firstn 60 l :: chunks_within less (skipn 60 l) | _, _ => [] end.

  Definition chunks_of (l : list A) : list (list A) := chunks_within l l.
  Definition short (chunks : list (list A)) : Prop := Forall (fun chunk => length chunk <= 60) chunks.

  Lemma chunks_of_spec l : concat (chunks_of l) = l /\ short (chunks_of l).
  Proof.
    unfold chunks_of. generalize (Nat.le_refl (length l)). generalize l at 2 3 6. intros fuel. revert l.
    induction fuel as [|? fuel IH]; intros [|x l] H; try (now split; [|constructor]). cbn [chunks_within concat].
    destruct (IH (skipn 60 (x :: l))) as [-> ?]; [rewrite skipn_length; cbn [length] in *; lia|].
    split; [apply firstn_skipn|constructor; [apply firstn_le_length|easy]].
  Qed.

  (** * The vector of a test *)

  Fixpoint word (f : A -> bool) (chunk : list A) : int :=
    match chunk with [] => 0 | x :: rest => let w := word f rest in if f x then w + w + 1 else w + w end%uint63.

  Definition marks (chunks : list (list A)) (f : A -> bool) : vector := map (word f) chunks.

  Lemma word_bits f chunk : length chunk <= 60 -> to_Z (word f chunk) = bits (map f chunk).
  Proof.
    induction chunk as [|x chunk IH]; [easy|]. cbn [length word map bits]. intros H.
    assert (Hsmall := bits_small (map f chunk)). rewrite map_length in Hsmall. assert (2 * 2 ^ 60 < wB)%Z by easy.
    destruct (f x); rewrite !add_spec, IH, ?to_Z_1, ?Zplus_mod_idemp_l by lia; cbn [Z.b2z];
      rewrite Z.mod_small; lia.
  Qed.

  Lemma marks_none chunks f : map (fun _ => 0%uint63) (marks chunks f) = marks chunks (fun _ => false).
  Proof.
    unfold marks. rewrite map_map. apply map_ext. intros chunk. induction chunk as [|x chunk IH]; [easy|].
    cbn [word]. now rewrite <- IH.
  Qed.

  Lemma marks_ext chunks f h : (forall x, In x (concat chunks) -> f x = h x) -> marks chunks f = marks chunks h.
  Proof.
    intros H. apply map_ext_in. intros chunk Hchunk.
    assert (Hsame : forall x, In x chunk -> f x = h x) by (intros x ?; apply H, in_concat; eauto).
    clear - Hsame. induction chunk as [|x chunk IH]; [easy|]. cbn [word]. rewrite IH, Hsame; auto with datatypes.
  Qed.

  Ltac bit_by_bit i :=
    apply to_Z_inj; rewrite ?lor_spec', ?lxor_spec', ?land_spec', ?lxor_spec', !word_bits by easy;
    apply Z.bits_inj'; intros i <-%Z2Nat.id;
    rewrite ?Z.lor_spec, ?Z.lxor_spec, ?Z.land_spec, ?Z.lxor_spec, !testbit_bits.

  Lemma choose_marks chunks test yes no : short chunks ->
    choose (marks chunks test) (marks chunks yes) (marks chunks no)
    = marks chunks (fun x => if test x then yes x else no x).
  Proof.
    induction 1 as [|chunk chunks ? _ IH]; [easy|]. cbn [marks map choose]. f_equal; [|easy]. bit_by_bit i.
    destruct (nth_error _ _) as [x|]; [now destruct (test x), (yes x), (no x)|easy].
  Qed.

  Lemma either_marks chunks f h : short chunks ->
    either (marks chunks f) (marks chunks h) = marks chunks (fun x => f x || h x).
  Proof.
    induction 1 as [|chunk chunks ? _ IH]; [easy|]. cbn [marks map either]. f_equal; [|easy]. bit_by_bit i.
    now destruct (nth_error _ _).
  Qed.

  Lemma size_marks chunks f : short chunks ->
    (to_Z (size (marks chunks f)) <= Z.of_nat (length (filter f (concat chunks))))%Z.
  Proof.
    induction 1 as [|chunk chunks Hchunk _ IH]; [easy|]. cbn [marks map size concat]. fold (marks chunks f).
    rewrite filter_app, app_length, add_spec.
    pose proof (popcount_le (word f chunk)) as Hcount. rewrite word_bits in Hcount by easy.
    pose proof (bits_small (map f chunk)) as Hsmall. rewrite map_length in Hsmall.
    pose proof (ones_bits f 60 chunk).
    pose proof (to_Z_bounded (popcount (word f chunk))). pose proof (to_Z_bounded (size (marks chunks f))).
    rewrite Z.mod_le; lia.
  Qed.

  Lemma within_limit chunks f most : short chunks -> (Z.of_nat (length (filter f (concat chunks))) <= most)%Z ->
    (limit most <? size (marks chunks f))%uint63 = false.
  Proof.
    intros Hsize%(size_marks _ f) H. apply not_true_is_false. unfold limit.
    pose proof (to_Z_bounded (size (marks chunks f))). rewrite ltb_spec, of_Z_spec, Z.mod_small; lia.
  Qed.

  (** * Counting how many tests an item passes *)

  (** The items that pass the test move one place up in the list. Those of [below] enter at place 0. *)
  Fixpoint bump (none test below : vector) (places : list vector) : list vector :=
    match places with
    | [] => [choose test below none]
    | first :: rest => choose test below first :: bump none test first rest
    end.

  Section Counting.
    Variable chunks : list (list A).
    Hypothesis Hshort : short chunks.
    Let none := marks chunks (fun _ => false).

    Definition marks_each (places : list vector) (f : nat -> A -> bool) : Prop :=
      forall k, nth k places none = marks chunks (f k).

    Lemma bump_marks (test : A -> bool) places : forall below f h, marks_each places f ->
      (forall k x, In x (concat chunks) ->
         h k x = if test x then match k with O => below x | S j => f j x end else f k x) ->
      marks_each (bump none (marks chunks test) (marks chunks below) places) h.
    Proof.
      intros below f h Hplaces Hh k. rewrite (marks_ext _ _ _ (Hh k)), <- choose_marks by easy.
      replace (marks chunks (fun x => match k with O => _ | S _ => _ end))
        with (nth k (marks chunks below :: places) none)
        by (destruct k; [easy|apply Hplaces]).
      rewrite <- Hplaces. generalize (marks chunks below). clear - Hshort. revert k.
      induction places as [|first places IH]; intros [|k] below; try easy; [|apply IH].
      cbn [bump nth]. destruct k; unfold none; rewrite ?nth_nil, choose_marks by easy;
        apply marks_ext; intros x _; now destruct (test x).
    Qed.

    Definition passed (tests : list (A -> bool)) (x : A) : nat := length (filter (fun test => test x) tests).

    Lemma marks_each_start f : (forall k x, f k x = (0 =? k)) -> marks_each [marks chunks (fun _ => true)] f.
    Proof. intros H [|[|k]]; apply marks_ext; intros x _; now rewrite H. Qed.

    Lemma exactly_marks tests :
      marks_each (fold_right (fun test => bump none test none) [marks chunks (fun _ => true)]
                             (map (marks chunks) tests))
                 (fun k x => passed tests x =? k).
    Proof.
      induction tests as [|test tests IH]; [now apply marks_each_start|]. apply (bump_marks _ _ _ _ _ IH).
      intros k x _. unfold passed. cbn [filter]. now destruct (test x), k.
    Qed.

    Lemma more_than_marks tests :
      marks_each (fold_right (fun test => bump none test (marks chunks (fun _ => true))) []
                             (map (marks chunks) tests))
                 (fun k x => k <? passed tests x).
    Proof.
      induction tests as [|test tests IH]; [now intros [|k]|]. apply (bump_marks _ _ _ _ _ IH).
      intros k x _. unfold passed. cbn [filter]. now destruct (test x), k.
    Qed.
  End Counting.

  (** * From a vector back to a list. All that matters is that it is a sublist. *)

  Fixpoint select_word (w : int) (chunk later : list A) : list A :=
    match chunk with
    | [] => later
    | x :: rest =>
        if w land 1 =? 1 then x :: select_word (w >> 1) rest later
        else if w =? 0 then later else select_word (w >> 1) rest later
    end%uint63.

  Fixpoint select (chosen : vector) (chunks : list (list A)) : list A :=
    match chosen, chunks with w :: words, chunk :: rest => select_word w chunk (select words rest) | _, _ => [] end.

  Lemma select_sublist chunks :
    forall chosen, exists others, Permutation (concat chunks) (select chosen chunks ++ others).
  Proof.
    induction chunks as [|chunk chunks IH]; intros [|w words]; cbn [concat select app]; eauto.
    destruct (IH words) as [rest Hrest]. revert w. induction chunk as [|x chunk IHchunk]; intros w; [eauto|].
    cbn [select_word]. destruct (IHchunk (w >> 1)%uint63) as [others H].
    destruct (_ =? 1)%uint63; [|destruct (w =? 0)%uint63].
    - exists others. now apply perm_skip.
    - exists (rest ++ x :: chunk). rewrite app_assoc, <- Hrest. apply Permutation_app_comm.
    - exists (x :: others). now apply Permutation_cons_app.
  Qed.
End Vectors.
