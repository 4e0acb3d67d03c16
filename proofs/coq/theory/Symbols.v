(** The symbols of patterns and questions, and the answer to a question in symbols.
    Symbols are machine integers only so that they compare quickly. *)

From Coq Require Export Uint63.
From Pegproof Require Export Codes.

Notation symbol := int (only parsing).
Notation clause := (list int) (only parsing).
Notation pattern := (list (list int)) (only parsing).

(** In a clause, any color that has no name yet. *)
Notation STAR := 15%uint63 (only parsing).
(** In a question, a color that no secret of the pattern has. *)
Notation DEAD := 16%uint63 (only parsing).

Notation same_symbol := Uint63.eqb (only parsing).
Definition same_symbol_spec := Uint63.eqb_spec.

Lemma symbol_reflect (x y : symbol) : reflect (x = y) (same_symbol x y).
Proof. apply iff_reflect. symmetry. apply same_symbol_spec. Qed.

(** These two are [member] and [same_list], spelled out because the checker spends its time in them. *)
Fixpoint has (x : symbol) (l : list symbol) : bool :=
  match l with [] => false | y :: rest => if same_symbol x y then true else has x rest end.

Fixpoint same_clause (a b : clause) : bool :=
  match a, b with
  | [], [] => true
  | x :: a', y :: b' => if same_symbol x y then same_clause a' b' else false
  | _, _ => false
  end.

Lemma has_spec x l : has x l = true <-> In x l.
Proof. exact (member_spec _ same_symbol_spec x l). Qed.

Lemma same_clause_spec a b : same_clause a b = true <-> a = b.
Proof. exact (same_list_spec _ same_symbol_spec a b). Qed.

(** * Names

    The explicit colors of a pattern have the names 0 to 14, and then 17, 18, ... past [STAR] and [DEAD]. *)

(** The most names that a pattern may have. *)
Notation ROOM := 36%nat (only parsing).

Fixpoint name_of (i : nat) : symbol :=
  match i with
  | O => 0
  | S j => let next := name_of j + 1 in if same_symbol next STAR then DEAD + 1 else next
  end%uint63.
Fixpoint names (count : nat) : list symbol := match count with O => [] | S i => name_of i :: names i end.

Lemma names_distinct u : u <= ROOM -> NoDup (DEAD :: STAR :: names u).
Proof.
  intros H. apply (distinct_spec _ same_symbol_spec).
  apply (forallb_forall (fun u => distinct same_symbol (DEAD :: STAR :: names u)) (seq 0 (S ROOM)));
    [now vm_compute|].
  apply in_seq. lia.
Qed.

Lemma names_proper u x : u <= ROOM -> In x (names u) -> x <> STAR /\ x <> DEAD.
Proof. intros H%names_distinct Hx. rewrite !NoDup_cons_iff in H. split; intros ->; simpl in H; tauto. Qed.

Lemma name_fresh u : u < ROOM -> ~ In (name_of u) (DEAD :: STAR :: names u).
Proof. intros H%names_distinct. cbn [names] in H. rewrite !NoDup_cons_iff in H. cbn [In] in *. intuition. Qed.

Lemma star_alive : STAR <> DEAD.
Proof. now intros H%same_symbol_spec. Qed.

Definition is_name (x : symbol) : bool := if same_symbol x STAR then false else negb (same_symbol x DEAD).

Lemma is_name_spec x : is_name x = true <-> x <> STAR /\ x <> DEAD.
Proof. unfold is_name. destruct (symbol_reflect x STAR), (symbol_reflect x DEAD); simpl; intuition easy. Qed.

(** In the AB game no name stands twice. Stars and dead colors may, since they stand for many colors. *)
Definition allowed (v : variant) (c : list symbol) : bool :=
  match v with Mastermind => true | AB => distinct same_symbol (filter is_name c) end.

(** * Well-formed patterns *)

Section Wellformed.
  Variables (v : variant) (p u : nat).

  Definition good_clause (c : clause) : Prop := length c = p /\ incl c (STAR :: names u) /\ allowed v c = true.
  Definition good_pattern (clauses : pattern) : Prop := NoDup clauses /\ forall c, In c clauses -> good_clause c.

  Definition check_pattern (clauses : pattern) : bool :=
    let symbols := STAR :: names u in
    distinct same_clause clauses &&
    forallb (fun c => (length c =? p) && subset same_symbol c symbols && allowed v c) clauses.

  Lemma check_pattern_sound clauses : check_pattern clauses = true -> good_pattern clauses.
  Proof.
    intros [Hdistinct H]%andb_prop. split; [now apply (distinct_spec _ same_clause_spec)|].
    rewrite forallb_forall in H. intros c Hc%H. split_checks.
    repeat split; [now apply Nat.eqb_eq|now apply (subset_spec _ same_symbol_spec)|easy].
  Qed.

  Lemma good_pattern_filter test clauses : good_pattern clauses -> good_pattern (filter test clauses).
  Proof. intros []. split; [now apply NoDup_filter|]. intros c []%filter_In. auto. Qed.
End Wellformed.

(** * Answers *)

Fixpoint exact_hits (c q : list symbol) : nat :=
  match c, q with
  | x :: c', y :: q' => if same_symbol x y then S (exact_hits c' q') else exact_hits c' q'
  | _, _ => 0
  end.

Fixpoint cross_out (x : symbol) (q : list symbol) : list symbol :=
  match q with [] => [] | y :: rest => if same_symbol x y then rest else y :: cross_out x rest end.

Fixpoint hits (c q : list symbol) : nat :=
  match c with [] => 0 | x :: c' => if has x q then S (hits c' (cross_out x q)) else hits c' q end.

Definition reply (c q : list symbol) : nat * nat := let b := exact_hits c q in (b, hits c q - b).

Section Faithful.
  Variable name : nat -> symbol.

  (** The names confuse no color of the secret with another color of the question. *)
  Definition faithful (s q : code) : Prop := forall x y, In x s -> In y q -> name x = name y -> x = y.

  Lemma exact_hits_black s q : faithful s q -> exact_hits (map name s) (map name q) = black s q.
  Proof.
    revert q. induction s as [|x s IH]; intros [|y q] H; try easy.
    rewrite black_cons. simpl. rewrite IH by (red; auto with datatypes).
    destruct (symbol_reflect (name x) (name y)), (Nat.eqb_spec x y) as [|Hne]; try easy; [|congruence].
    destruct Hne. auto with datatypes.
  Qed.

  Lemma cross_out_color x q : (forall y, In y q -> name x = name y -> x = y) -> In (name x) (map name q) ->
    exists rest, Permutation q (x :: rest) /\ cross_out (name x) (map name q) = map name rest.
  Proof.
    induction q as [|y q IH]; simpl; [easy|]. intros H Hx. destruct (symbol_reflect (name x) (name y)).
    - exists q. now rewrite (H y) by auto.
    - destruct IH as (rest & Hq & ->); [auto|intuition congruence|].
      exists (y :: rest). split; [|easy]. rewrite Hq. apply perm_swap.
  Qed.

  Lemma hits_common palette s q : NoDup palette -> incl q palette -> faithful s q ->
    hits (map name s) (map name q) = common_over palette s q.
  Proof.
    intros Hpalette. revert q. induction s as [|x s IH]; intros q Hq H; [now rewrite common_over_nil|].
    simpl. pose proof (has_spec (name x) (map name q)) as Hhas. destruct (has (name x) (map name q)).
    - destruct (cross_out_color x q) as (rest & Hrest & ->); [auto with datatypes|tauto|].
      assert (Hsub : incl (x :: rest) q) by (intros y; now rewrite Hrest).
      rewrite (common_over_permutation _ _ _ _ _ (Permutation_refl _) Hrest), common_over_hit.
      rewrite IH by (red; auto 6 with datatypes).
      unfold occurrences. rewrite (proj1 (NoDup_count_occ' _ _) Hpalette); auto with datatypes.
    - rewrite common_over_miss by now intros ?%(in_map name)%Hhas. apply IH; [easy|red; auto with datatypes].
  Qed.

  Lemma reply_answer s q : faithful s q -> reply (map name s) (map name q) = answer s q.
  Proof.
    intros H. unfold reply. rewrite exact_hits_black, (hits_common (nodup Nat.eq_dec q)); auto using NoDup_nodup.
    intros x. apply nodup_In.
  Qed.
End Faithful.

(** The clauses that give this answer. *)
Definition child (q : list symbol) (clauses : pattern) (a : nat * nat) : pattern :=
  filter (fun c => same_answer (reply c q) a) clauses.
