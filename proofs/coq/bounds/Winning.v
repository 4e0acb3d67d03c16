(** What it means that a set of secrets is won when any dead colors may be asked, and what follows from a loss. *)

From Pegproof Require Export Replies Play.

(** No symbol but the dot stands twice. *)
Fixpoint spread (q : list symbol) : Prop :=
  match q with [] => True | x :: rest => (x = DOT \/ ~ In x rest) /\ spread rest end.

Lemma spread_permutation a b : Permutation a b -> spread a -> spread b.
Proof.
  induction 1 as [|x a b H IH|x y l|]; simpl;
    [easy|pose proof (Permutation_in x (Permutation_sym H)); tauto| |tauto].
  destruct (symbol_reflect x y); intuition congruence.
Qed.

Lemma spread_map (f : symbol -> symbol) q :
  f DOT = DOT -> (forall x y, f x = f y -> f x = DOT \/ x = y) -> spread q -> spread (map f q).
Proof.
  intros Hdot Hf. induction q as [|x q IH]; simpl; [easy|]. intros [Hx ?]. split; [|auto].
  destruct (symbol_reflect (f x) DOT) as [|Hne]; [auto|right]. intros (y & E & Hy)%in_map_iff.
  destruct (Hf x y), Hx; congruence.
Qed.

Lemma in_child s q set a : In s (child q set a) <-> In s set /\ reply s q = a.
Proof. unfold child. now rewrite filter_In, same_answer_spec. Qed.

(** * Moves, which relabel secrets and questions *)

Inductive move := SwapPegs (i : nat) | SwapColors (x y : symbol).

Definition exchange (x y z : symbol) : symbol := if same_symbol z x then y else if same_symbol z y then x else z.

Definition apply_move (m : move) (c : clause) : clause :=
  match m with SwapPegs i => swap i c | SwapColors x y => map (exchange x y) c end.

Fixpoint moved (moves : list move) (c : clause) : clause :=
  match moves with [] => c | m :: earlier => apply_move m (moved earlier c) end.

Definition keeps_dot (m : move) : bool :=
  match m with SwapPegs _ => true | SwapColors x y => negb (has DOT [x; y]) end.

Lemma exchange_exchange x y z : exchange x y (exchange x y z) = z.
Proof.
  unfold exchange. destruct (symbol_reflect z x), (symbol_reflect z y);
    repeat match goal with |- context [same_symbol ?a ?b] => destruct (symbol_reflect a b) end; congruence.
Qed.

Lemma exchange_injective x y a b : exchange x y a = exchange x y b -> a = b.
Proof. intros H%(f_equal (exchange x y)). now rewrite !exchange_exchange in H. Qed.

Lemma move_twice m c : apply_move m (apply_move m c) = c.
Proof.
  destruct m; simpl; [apply swap_swap|]. now rewrite map_map, (map_ext _ _ (exchange_exchange x y)), map_id.
Qed.

Lemma length_move m c : length (apply_move m c) = length c.
Proof. destruct m; [apply Permutation_length, swap_permutation|apply map_length]. Qed.

Lemma length_moved moves c : length (moved moves c) = length c.
Proof. induction moves; simpl; now rewrite ?length_move. Qed.

Lemma reply_move m s q : length s = length q -> reply (apply_move m s) (apply_move m q) = reply s q.
Proof. destruct m; [apply reply_swap|]. intros _. apply reply_renamed. eauto using exchange_injective. Qed.

Lemma reply_moved moves s q : length s = length q -> reply (moved moves s) (moved moves q) = reply s q.
Proof. intros H. induction moves; simpl; now rewrite ?reply_move by now rewrite !length_moved. Qed.

Section Winning.
  Variables (v : variant) (p : nat).

  Definition proper (q : list symbol) : Prop := length q = p /\ (v = AB -> spread q).

  Lemma dots_proper : proper (repeat DOT p).
  Proof. split; [apply repeat_length|]. intros _. induction p; simpl; auto. Qed.

  (** Some strategy finds each secret within k questions. An answer with p black pegs ends the game. *)
  Fixpoint won (k : nat) (set : list clause) : Prop :=
    match k with
    | O => set = []
    | S less => exists q, proper q /\ forall a, fst a < p -> won less (child q set a)
    end.

  (** [set] can copy the strategy of [other], if each question has a counterpart with the same answers. *)
  Lemma won_by_copying (f : clause -> clause) k : forall set other,
    (forall q, proper q -> exists q', proper q' /\ forall s, In s set -> reply s q' = reply (f s) q) ->
    (forall s, In s set -> In (f s) other) -> won k other -> won k set.
  Proof.
    induction k as [|k IH]; intros set other Hcopy Hincl.
    { intros ->. destruct set as [|s ?]; [easy|]. destruct (Hincl s). now left. }
    intros (q & (q' & Hq' & Hsame)%Hcopy & Hchildren). exists q'. split; [easy|]. intros a Ha%Hchildren.
    revert Ha. apply IH.
    - intros later (later' & ? & H)%Hcopy. exists later'. split; [easy|]. intros s []%in_child. auto.
    - intros s [Hs <-]%in_child. apply in_child. split; [auto|symmetry; auto].
  Qed.

  Lemma won_subset k small large : incl small large -> won k large -> won k small.
  Proof. apply (won_by_copying (fun s => s)). eauto. Qed.

  Lemma proper_move m q : keeps_dot m = true -> proper q -> proper (apply_move m q).
  Proof.
    intros Hm [Hlength Hspread]. split; [now rewrite length_move|]. intros H%Hspread. revert H.
    destruct m as [i|x y].
    - apply spread_permutation, Permutation_sym, swap_permutation.
    - apply spread_map; [|eauto using exchange_injective]. unfold exchange. cbn [keeps_dot has] in Hm.
      now destruct (same_symbol DOT x), (same_symbol DOT y).
  Qed.

  Lemma won_moved moves k set other : forallb keeps_dot moves = true -> (forall s, In s set -> length s = p) ->
    (forall s, In s set -> In (moved moves s) other) -> won k other -> won k set.
  Proof.
    intros Hmoves Hlength. apply won_by_copying. induction moves as [|m moves IH]; [eauto|]. intros q Hq.
    apply andb_prop in Hmoves as [Hm Hmoves]. pose proof (proper_move m q Hm Hq) as Hmoved.
    destruct (IH Hmoves _ Hmoved) as (q' & ? & Hsame). exists q'. split; [easy|]. intros s Hs.
    rewrite Hsame, <- (reply_move m), move_twice; [easy| |easy]. rewrite length_moved, (proj1 Hmoved). auto.
  Qed.

  (** A question may as well have a dot for each color that no secret has. *)
  Lemma with_dots live q : proper q -> exists q', proper q' /\ incl q' (DOT :: live) /\
    forall s, incl s live -> ~ In DOT s -> reply s q' = reply s q.
  Proof.
    intros [Hlength Hspread]. set (f := fun x => if has x live then x else DOT).
    assert (Hf : forall x, In x live /\ f x = x \/ ~ In x live /\ f x = DOT).
    { intros x. unfold f. rewrite <- has_spec. destruct (has x live); auto. }
    exists (map f q). repeat split.
    - now rewrite map_length.
    - intros H%Hspread. revert H. apply spread_map; [destruct (Hf DOT); tauto|].
      intros x y. destruct (Hf x) as [[_ ->]|[_ ->]], (Hf y) as [[_ ->]|[_ ->]]; auto.
    - intros ? (x & <- & _)%in_map_iff. destruct (Hf x) as [[? ->]|[_ ->]]; auto with datatypes.
    - intros s Hs Hdot. assert (Hfixed : forall x, In x s -> f x = x) by (intros x ?%Hs; destruct (Hf x); tauto).
      rewrite <- (reply_renamed f s q); [now rewrite (map_ext_in f (fun x => x) s), map_id|].
      intros x y Hx _. rewrite Hfixed by easy. destruct (Hf y) as [[_ ->]|[_ ->]]; congruence.
  Qed.

  (** * The real game *)

  Definition is_code (palette : list nat) (s : code) : Prop :=
    length s = p /\ incl s palette /\ (v = AB -> NoDup s).

  Definition finds_within (t : strategy) (k : nat) (s : code) : Prop := finds t s /\ (turns t s <= Z.of_nat k)%Z.

  Lemma finds_within_none t s : ~ finds_within t 0 s.
  Proof. intros [?%turns_positive ?]. lia. Qed.

  Lemma finds_within_next q next k s : s <> q -> finds_within (Ask q next) (S k) s ->
    finds_within (next (answer s q)) k s.
  Proof.
    intros Hne [[|?] Hturns]; [easy|]. cbn [turns] in Hturns. destruct list_eq_dec; [easy|]. split; [easy|lia].
  Qed.

  Section Game.
    Variables (n e : nat).
    Let g := {| kind := v; pegs := p; colors := n; extra := e |}.

    (** [name] tells apart the colors that it does not make a dot. *)
    Lemma strategy_wins (name : nat -> symbol) k : (forall x y, name x = name y -> name x = DOT \/ x = y) ->
      forall t set, legal g t ->
      (forall c, In c set -> ~ In DOT c /\ exists s, map name s = c /\ length s = p /\ finds_within t k s) ->
      won k set.
    Proof.
      intros Hname. induction k as [|k IH]; intros t set Hlegal Hset.
      { destruct set as [|c ?]; [easy|]. now destruct (Hset c) as (_ & s & _ & _ & ?%finds_within_none); [left|]. }
      destruct t as [|q next].
      { exists (repeat DOT p). split; [apply dots_proper|].
        intros a _. apply (IH GiveUp); [easy|]. now intros c [(_ & s & _ & _ & [] & _)%Hset _]%in_child. }
      destruct Hlegal as [(Hlength & _ & Hdistinct)%in_codes Hlegal]. exists (map name q). split; [split|].
      - now rewrite map_length.
      - intros H%Hdistinct. clear - H Hname. induction H as [|x q Hx _ IH]; [easy|]. split; [|easy].
        destruct (symbol_reflect (name x) DOT); [auto|right]. intros (y & E & Hy)%in_map_iff.
        destruct (Hname x y); congruence.
      - intros a Ha. apply (IH (next a)); [easy|]. intros c [(Hdot & s & <- & Hs & Hfinds)%Hset <-]%in_child.
        split; [easy|]. exists s. do 2 (split; [easy|]). rewrite reply_answer in *.
        2,3: intros x y Hx%(in_map name) _ [|]%Hname; congruence.
        apply finds_within_next; [|easy]. intros ->. cbn [answer fst] in Ha.
        rewrite (proj2 (black_wins q q eq_refl) eq_refl), Hlength in Ha. cbn in Ha. lia.
    Qed.

    (** No strategy finds all codes over a palette of this size within k questions. *)
    Definition too_many (size k : nat) : Prop :=
      forall palette t, NoDup palette -> size <= length palette -> legal g t ->
      ~ (forall s, is_code palette s -> finds_within t k s).

    Lemma lost_too_many symbols k set : NoDup (DOT :: symbols) -> ~ won k set ->
      (forall c, In c set -> length c = p /\ incl c symbols /\ (v = AB -> NoDup c)) -> too_many (length symbols) k.
    Proof.
      intros Hsymbols Hlost Hset palette t Hpalette Hsize Hlegal Hfinds. apply Hlost.
      assert (exists name, (forall x y, name x = name y -> name x = DOT \/ x = y) /\
                           (forall color, name color = DOT \/ In color palette /\ In (name color) symbols) /\
                           forall x, In x symbols -> exists color : nat, In color palette /\ name color = x)
        as (name & Hname & _ & Honto).
      { clear - Hsymbols Hpalette Hsize. apply NoDup_cons_iff in Hsymbols as [_ Hsymbols].
        revert palette Hpalette Hsize. induction Hsymbols as [|x symbols Hx _ IH]; intros palette Hpalette Hsize.
        { exists (fun _ => DOT). repeat split; now auto. }
        destruct Hpalette as [|first palette Hfirst Hpalette]; simpl in Hsize; [lia|].
        destruct (IH palette Hpalette) as (name & Hname & Hrange & Honto); [lia|].
        exists (fun color => if color =? first then x else name color). repeat split.
        - intros a b. destruct (Nat.eqb_spec a first), (Nat.eqb_spec b first), (Hrange a), (Hrange b); auto;
            intuition congruence.
        - intros color. simpl. destruct (Nat.eqb_spec color first), (Hrange color); intuition auto.
        - intros y [<-|(color & ? & <-)%Honto]; [exists first; rewrite Nat.eqb_refl; auto with datatypes|].
          exists color. destruct (Nat.eqb_spec color first); [congruence|auto with datatypes]. }
      apply (strategy_wins name k Hname t); [easy|]. intros c (Hlength & Hc & Hdistinct)%Hset.
      split; [intros ?%Hc; now apply NoDup_cons_iff in Hsymbols|].
      assert (exists s, map name s = c /\ incl s palette) as (s & <- & Hs).
      { clear - Hc Honto. induction c as [|x c IH]; [now exists []|].
        apply incl_cons_inv in Hc as [(color & ? & <-)%Honto (s & <- & ?)%IH]. exists (color :: s).
        auto with datatypes. }
      rewrite map_length in Hlength. exists s. do 2 (split; [easy|]). apply Hfinds.
      repeat split; eauto using NoDup_map_inv.
    Qed.

    (** With p more colors, the first question may get no peg at all. *)
    Lemma too_many_more size k : 0 < p -> too_many size k -> too_many (size + p) (S k).
    Proof.
      intros Hp H palette [|q next] Hpalette Hsize Hlegal Hfinds.
      { apply (H palette GiveUp); try easy; [lia|]. now intros s []%Hfinds. }
      destruct Hlegal as [Hq%length_code Hlegal]. cbn in Hq. set (asked := fun color => member Nat.eqb color q).
      assert (Hasked : forall color, asked color = true <-> In color q) by (intros; apply member_spec, Nat.eqb_eq).
      apply (H (filter (fun color => negb (asked color)) palette) (next (0, 0))); auto using NoDup_filter.
      - rewrite (length_filter_split asked) in Hsize. enough (length (filter asked palette) <= length q) by lia.
        apply NoDup_incl_length; [now apply NoDup_filter|]. now intros color [_ ?%Hasked]%filter_In.
      - intros s (Hlength & Hs & Hdistinct).
        assert (Hapart : forall x, In x s -> ~ In x q).
        { intros x [_ Hx]%Hs%filter_In E%Hasked. now rewrite E in Hx. }
        replace (0, 0) with (answer s q).
        + apply finds_within_next; [|apply Hfinds; repeat split; try easy; now intros x []%Hs%filter_In].
          intros ->. destruct q as [|x q]; [simpl in Hq; lia|]. now apply (Hapart x); left.
        + clear - Hapart. unfold answer. change (common s q) with (common_over (nodup Nat.eq_dec q) s q).
          replace (common_over _ s q) with 0.
          * f_equal. revert q Hapart. induction s as [|x s IH]; intros [|y q] H; try easy. rewrite black_cons, IH.
            -- destruct (Nat.eqb_spec x y) as [->|]; [|easy]. now destruct (H y); left.
            -- intros z ? ?. now apply (H z); right.
          * induction s as [|x s IH]; [now rewrite common_over_nil|]. rewrite common_over_miss; auto with datatypes.
    Qed.
  End Game.

  (** With n colors and e additional ones, every strategy needs at least this many questions for some secret. *)
  Definition needs (n e : nat) (questions : Z) : Prop :=
    let g := {| kind := v; pegs := p; colors := n; extra := e |} in
    forall x, achieves g Worst (secrets g) x -> (questions <= x)%Z.

  (** What a refutation of [size] colors in k questions proves: each p further colors cost one more. *)
  Definition lost_from (size k : nat) : Prop :=
    forall laps n e, size + laps * p <= n -> needs n e (Z.of_nat (S (laps + k))).

  Theorem lost_for_every_n symbols k set : 0 < p -> NoDup (DOT :: symbols) -> ~ won k set ->
    (forall c, In c set -> length c = p /\ incl c symbols /\ (v = AB -> NoDup c)) -> lost_from (length symbols) k.
  Proof.
    intros Hp Hsymbols Hlost Hset laps n e Hn x (t & Hlegal & Hfinds & Hcost).
    assert (H : too_many n e (length symbols + laps * p) (laps + k)).
    { clear Hn. induction laps as [|laps IH]; [rewrite Nat.add_0_r; now apply (lost_too_many _ _ _ _ set)|].
      replace (_ + S laps * p) with (length symbols + laps * p + p) by lia. now apply too_many_more. }
    apply Z.nlt_ge. intros Hx. apply (H (seq 0 n) t); [apply seq_NoDup|now rewrite seq_length|easy|].
    intros s (Hlength & Hs & Hdistinct). set (g := Build_game _ _ _ _) in *.
    assert (Hsecret : In s (secrets g)) by (apply in_codes; repeat split; try easy; now intros ? ?%Hs%in_seq).
    split; [auto|]. pose proof (total_member Worst (turns t) _ s (fun s _ => turns_nonneg t s) Hsecret). lia.
  Qed.
End Winning.
