(** The checker of refutations. A set is lost if it is too large, or if each question has a lost part or tells
    nothing. *)

From Pegproof Require Export Sieve Covers.

(** The secrets that give this answer to this question. *)
Notation condition := (list int * (nat * nat))%type (only parsing).

(** That the secrets over the first [breadth] colors that meet the conditions are lost in [allowance] questions. *)
Record claim := { allowance : nat; breadth : int; history : list condition }.

(** A subset that meets a condition and has none of some colors. It must be lost by the sizes of its parts. *)
Record leaf := { leaf_condition : condition; dropped : list symbol }.

(** A link gives the number of a claim, and the moves that make its set a subset. *)
Record reasons := { symmetries : list (list move); leaves : list leaf; links : list (int * list move) }.

(** * Subsets. The proof needs no more of them than that they are subsets. *)

Definition column_in (t : table) (x : symbol) : column :=
  match find (fun c => same_symbol (color c) x) (columns t) with
  | Some c => c
  | None => {| color := x; on_peg := []; more_than := [] |}
  end.

Definition meeting (t : table) (c : condition) : vector :=
  let q := map (column_in t) (fst c) in part t (by_total t q) (by_black t q) (snd c).

Definition leaf_set (t : table) (l : leaf) : list clause :=
  let without x chosen := choose (hd (none t) (more_than (column_in t x))) (none t) chosen in
  select (fold_right without (meeting t (leaf_condition l)) (dropped l)) (chunks t).

(** * The checker *)

Fixpoint ascending (l : list int) : bool :=
  match l with x :: ((y :: _) as rest) => if (x <? y)%uint63 then ascending rest else false | _ => true end.

Section Checker.
  Variables (v : variant) (p : nat).

  Definition check_set (palette : list symbol) (set : list clause) : bool :=
    ascending (map key set) && forallb (fun s => (length s =? p) && forallb (fun x => has x palette) s) set.

  (** The set is lost if it has more than [most] secrets. A question is closed if a part has more than [most_next],
      or is the whole set, or if it is among those that [closing] returns. *)
  Definition check_lost (answers : list (nat * nat)) (most most_next : Z) (t : table)
                        (closing : list survivor -> clause -> bool) (set : list clause) : bool :=
    let count := Z.of_nat (length set) in
    if (most <? count)%Z then true else
    let most_in_part := Z.min most_next (count - 1) in
    let largest := limit most_in_part in
    let open := survivors v p t largest (limits_for p most_in_part) in
    let is_closed := closing open in
    let settled bag q :=
      if is_closed (map color q) then true else has_large_part t largest answers (totals bag) q in
    (1 <=? most_in_part)%Z && forallb (fun bag => forallb (settled bag) (asks bag)) open.

  Variables (claims : int -> option claim) (set_of : claim -> list clause).

  (** The image of a link's set, if the link's claim is for enough questions. *)
  Definition linked_set (needed : nat) (link : int * list move) : list (list clause) :=
    match claims (fst link) with
    | Some c =>
        let moves := snd link in
        if (needed <=? allowance c) && forallb keeps_dot moves then [map (moved moves) (set_of c)] else []
    | None => []
    end.

  Definition check_claim (c : claim) (r : reasons) : bool :=
    let set := set_of c in
    let k := allowance c in
    let t := table_of p (names 15) set in
    let inside := knows (set_of_clauses set) in
    let answers := going_on p in
    let most_next := capacity p (k - 1) in
    let most_after_next := capacity p (k - 1 - 1) in
    let leaf_sets := map (leaf_set t) (leaves r) in
    let linked_sets := flat_map (linked_set (k - 1)) (links r) in
    let closing open :=
      knows (covered p (symmetries r) (map cover_of (leaf_sets ++ linked_sets))
                     (map (fun bag => map (map color) (asks bag)) open)) in
    let is_symmetry moves := forallb keeps_dot moves && forallb (fun s => inside (moved moves s)) set in
    let is_lost_leaf subset :=
      check_lost answers most_next most_after_next (table_of p (live t) subset) (fun _ _ => false) subset in
    check_set (names 15) set && forallb is_symmetry (symmetries r) && forallb (forallb inside) linked_sets &&
    forallb is_lost_leaf leaf_sets && check_lost answers (capacity p k) most_next t closing set.
End Checker.

Lemma ascending_distinct l : ascending l = true -> NoDup l.
Proof.
  intros H. enough (NoDup l /\ forall x y, hd_error l = Some x -> In y l -> (to_Z x <= to_Z y)%Z) by easy.
  induction l as [|x [|y l] IH];
    [now split; [constructor|]|split; [now repeat constructor|now intros ? ? [= ->] [->|[]]]|].
  cbn [ascending] in H. destruct (ltbP x y); [|easy]. destruct (IH H) as [? Hleast]. specialize (Hleast y).
  split; [constructor; [intros ?%Hleast; [lia|easy]|easy]|]. intros ? z [= <-] [->|?%Hleast]; [easy|lia|easy].
Qed.

Section Soundness.
  Variables (v : variant) (p : nat).
  Hypothesis Hp : 0 < p.

  Definition set_over (palette : list symbol) (set : list clause) : Prop :=
    is_set p set /\ forall s, In s set -> incl s palette /\ ~ In DOT s.

  Lemma check_set_sound u set : u <= ROOM -> check_set p (names u) set = true -> set_over (names u) set.
  Proof.
    intros Hu [Hdistinct%ascending_distinct%NoDup_map_inv H]%andb_prop. rewrite forallb_forall in H.
    split; [split; [easy|]|]; intros s [?%Nat.eqb_eq Hs]%H%andb_prop; [easy|].
    apply (subset_spec _ same_symbol_spec) in Hs. split; [easy|]. now intros []%Hs%names_proper.
  Qed.

  Lemma over_live palette set : set_over palette set -> set_over (live (table_of p palette set)) set.
  Proof.
    intros [? H]. split; [easy|]. intros s Hs. destruct (H s Hs) as [Hincl ?]. split; [|easy]. intros x Hx.
    apply filter_In. split; [auto|]. apply any_spec. exists s. now rewrite has_spec.
  Qed.

  (** If the set is lost in j questions, and [closing] is right for j, then it is lost in one more. *)
  Lemma check_lost_step answers k palette closing set j : set_over palette set -> j <= k ->
    check_lost v p answers (capacity p k) (capacity p (k - 1)) (table_of p palette set) closing set = true ->
    (forall i, j = S i -> ~ won v p i set /\ forall open q, closing open q = true -> closed v p i set q) ->
    ~ won v p j set.
  Proof.
    intros [Hset Hlive]%over_live Hj Hcheck Hbefore Hwon. unfold check_lost in Hcheck.
    pose proof (within_capacity v p k set Hset (won_later _ _ _ _ _ Hj Hwon)).
    destruct (Z.ltb_spec (capacity p k) (Z.of_nat (length set))); [lia|]. set (most := Z.min _ _) in Hcheck.
    apply andb_prop in Hcheck as [Hone%Z.leb_le Hcheck].
    destruct j as [|i]; [apply (f_equal (@length _)) in Hwon; cbn [length] in Hwon; lia|].
    destruct (Hbefore i eq_refl) as [Hlost Hclosing], Hwon as (first & Hfirst & Hfirst_wins).
    destruct (with_dots v p (live (table_of p palette set)) first Hfirst) as (q & Hq & Hcolors & Hsame).
    assert (Hwins : forall a, fst a < p -> won v p i (child q set a)).
    { intros a Ha%Hfirst_wins. revert Ha. apply won_subset. intros s [Hs <-]%in_child. apply in_child.
      split; [easy|]. symmetry. apply Hsame; now apply Hlive. }
    assert (Hsmall : forall a, (Z.of_nat (length (child q set a)) <= most)%Z).
    { intros a. apply Z.nlt_ge. intros Hlarge.
      assert (Hpart : won v p i (child q set a))
        by (apply Hwins, (large_part_goes_on p q set); [easy|apply Hq|lia]).
      apply Hlost. refine (won_subset _ _ _ _ _ _ Hpart).
      apply NoDup_length_incl; [apply NoDup_filter, Hset| |apply incl_filter].
      apply (won_later _ _ _ (k - 1)), within_capacity in Hpart; [lia|now apply is_set_filter|lia]. }
    destruct (sieve_complete v p palette set most q (proj2 Hset) (proj1 Hq) Hsmall answers Hp Hq Hcolors)
      as (bag & columns & Hbag & Hcolumns & <- & Hnot_large).
    rewrite forallb_forall in Hcheck. apply Hcheck in Hbag. rewrite forallb_forall in Hbag. apply Hbag in Hcolumns.
    destruct (closing _ _) eqn:E; [|congruence]. destruct (Hclosing _ _ E (proj1 Hq)) as (a & ? & ?). auto.
  Qed.

  Lemma leaf_set_over palette set l : set_over palette set ->
    let t := table_of p palette set in incl (leaf_set t l) set /\ set_over (live t) (leaf_set t l).
  Proof.
    intros [[Hdistinct Hlength] Hcolors]%over_live t. unfold leaf_set. set (chosen := fold_right _ _ _).
    destruct (select_sublist (chunks t) chosen) as [others H].
    rewrite (proj1 (chunks_of_spec set) : concat (chunks t) = set) in H.
    assert (incl (select chosen (chunks t)) set) by (intros s ?; rewrite H; auto with datatypes).
    split; [easy|]. split; [split|]; auto. rewrite H in Hdistinct. now apply NoDup_app_parts in Hdistinct.
  Qed.

  Theorem check_claim_sound claims set_of :
    (forall c, In c claims -> exists r, check_claim v p (index claims) set_of c r = true) ->
    forall j c, In c claims -> j <= allowance c -> ~ won v p j (set_of c).
  Proof.
    intros Hchecked. induction j as [j IH] using lt_wf_ind. intros c Hc Hj. destruct (Hchecked c Hc) as [r H].
    unfold check_claim in H. set (set := set_of c) in *. rewrite !andb_true_iff, !forallb_forall in H.
    destruct H as ((((Hset%check_set_sound & Hsymmetries) & Hlinks) & Hleaves) & Hlost); [|lia].
    pose proof (knows_member set) as Hinside.
    apply (check_lost_step _ _ _ _ _ _ Hset Hj Hlost). intros i ->. split; [apply IH; auto; lia|].
    intros open q. apply covered_closed; [apply Hset| |].
    - intros moves [? H]%Hsymmetries%andb_prop. rewrite forallb_forall in H. auto.
    - intros ? (subset & <- & [Hleaf|Hlink]%in_app_iff)%in_map_iff; cbn [members cover_of].
      + pose proof (Hleaves _ Hleaf) as Hcheck. apply in_map_iff in Hleaf as (l & <- & _).
        destruct (leaf_set_over _ _ l Hset) as [? Hover]. split; [easy|].
        assert (Hi : i <= allowance c - 1) by lia. clear - Hi Hover Hcheck Hp.
        induction i as [i IH] using lt_wf_ind. apply (check_lost_step _ _ _ _ _ _ Hover Hi Hcheck).
        intros before ->. split; [apply IH; lia|discriminate].
      + pose proof (Hlinks _ Hlink) as Hsubset. rewrite forallb_forall in Hsubset. split; [intros s ?; auto|].
        apply in_flat_map in Hlink as ([number moves] & _ & Hlink). unfold linked_set in Hlink.
        cbn [fst snd] in Hlink.
        destruct (index claims number) as [target|] eqn:Htarget; [apply index_in in Htarget|easy].
        destruct (_ && _) eqn:E; [|easy]. apply andb_prop in E as [Henough%Nat.leb_le Hmoves].
        destruct Hlink as [<-|[]].
        intros Hwon. apply (IH i (le_n _) target Htarget); [lia|]. revert Hwon.
        apply (won_moved _ _ moves); [easy| |apply in_map]. intros s Hs. rewrite <- (length_moved moves).
        now apply Hset, Hinside, Hsubset, in_map.
  Qed.
End Soundness.
