(** Facts about the answers to questions in symbols. *)

From Pegproof Require Export Symbols.

(** In a question, a color that no secret has. It may stand more than once, even in the AB game. *)
Notation DOT := 15%uint63 (only parsing).

(** * Symbols as colors *)

Definition as_color (x : symbol) : nat := Z.to_nat (to_Z x).
Definition as_symbol (color : nat) : symbol := of_Z (Z.of_nat color).

Lemma as_symbol_color x : as_symbol (as_color x) = x.
Proof. unfold as_symbol, as_color. rewrite Z2Nat.id by apply to_Z_bounded. apply of_to_Z. Qed.

Lemma as_symbols_colors c : map as_symbol (map as_color c) = c.
Proof. now rewrite map_map, (map_ext _ _ as_symbol_color), map_id. Qed.

Lemma as_symbol_faithful s q : faithful as_symbol (map as_color s) (map as_color q).
Proof. intros ? ? (x & <- & _)%in_map_iff (y & <- & _)%in_map_iff. rewrite !as_symbol_color. now intros ->. Qed.

Lemma reply_as_colors s q : reply s q = answer (map as_color s) (map as_color q).
Proof. now rewrite <- (reply_answer _ _ _ (as_symbol_faithful s q)), !as_symbols_colors. Qed.

Lemma reply_swap i s q : length s = length q -> reply (swap i s) (swap i q) = reply s q.
Proof. intros H. rewrite !reply_as_colors, <- !swap_map. apply answer_swap. now rewrite !map_length. Qed.

(** * Renaming *)

Lemma reply_renamed (f : symbol -> symbol) s q : (forall x y, In x s -> In y q -> f x = f y -> x = y) ->
  reply (map f s) (map f q) = reply s q.
Proof.
  intros H. rewrite (reply_as_colors s q), <- (reply_answer (fun color => f (as_symbol color))).
  - now rewrite <- !(map_map as_symbol f), !as_symbols_colors.
  - intros ? ? (x & <- & Hx)%in_map_iff (y & <- & Hy)%in_map_iff. rewrite !as_symbol_color. intros E. f_equal. auto.
Qed.

(** * The total, by counting copies *)

Fixpoint copies (x : symbol) (c : list symbol) : nat :=
  match c with [] => 0 | y :: rest => if same_symbol x y then S (copies x rest) else copies x rest end.

Lemma copies_permutation x a b : Permutation a b -> copies x a = copies x b.
Proof. induction 1; simpl; repeat destruct (same_symbol x _); congruence. Qed.

Lemma cross_out_cases x q :
  has x q = false /\ copies x q = 0 \/ has x q = true /\ Permutation q (x :: cross_out x q).
Proof.
  induction q as [|y q IH]; simpl; [auto|]. destruct (symbol_reflect x y) as [->|]; [auto|].
  destruct IH as [|[? H]]; [auto|right]. split; [easy|]. rewrite H at 1. apply perm_swap.
Qed.

Definition sum_over (palette : list symbol) (f : symbol -> nat) : nat := list_sum (map f palette).

Lemma sum_over_le palette f h : (forall x, f x <= h x) -> sum_over palette f <= sum_over palette h.
Proof. intros H. unfold sum_over. induction palette as [|x ? IH]; simpl; [easy|]. specialize (H x). lia. Qed.

Lemma sum_over_add palette f h : sum_over palette f + sum_over palette h = sum_over palette (fun x => f x + h x).
Proof. unfold sum_over. induction palette; simpl; lia. Qed.

Lemma sum_over_zero palette : sum_over palette (fun _ => 0) = 0.
Proof. now induction palette. Qed.

Lemma sum_over_bumped palette x more f h : NoDup palette -> In x palette ->
  (forall y, h y = (if same_symbol y x then more else 0) + f y) -> sum_over palette h = more + sum_over palette f.
Proof.
  intros Hpalette Hx H. unfold sum_over. induction Hpalette as [|y palette Hy _ IH]; [easy|]. simpl. rewrite (H y).
  destruct (symbol_reflect y x) as [->|]; [|rewrite IH by (destruct Hx; easy); lia].
  rewrite (map_ext_in h f); [lia|]. intros z Hz. rewrite H. destruct (symbol_reflect z x); [congruence|easy].
Qed.

Lemma length_as_sum palette c : NoDup palette -> incl c palette ->
  length c = sum_over palette (fun x => copies x c).
Proof.
  intros Hpalette. induction c as [|x c IH]; [now rewrite sum_over_zero|]. intros [Hx H%IH]%incl_cons_inv.
  cbn [length]. rewrite H. symmetry. apply (sum_over_bumped _ x 1); try easy. intros y. simpl.
  now destruct (same_symbol y x).
Qed.

Lemma hits_as_sum palette s q : NoDup palette -> incl s palette ->
  hits s q = sum_over palette (fun x => Nat.min (copies x s) (copies x q)).
Proof.
  intros Hpalette. revert q. induction s as [|x s IH]; intros q; [now rewrite sum_over_zero|].
  intros [Hx Hs]%incl_cons_inv. cbn [hits].
  destruct (cross_out_cases x q) as [[-> Hq]|[-> Hq]]; rewrite IH by easy; symmetry.
  - apply (sum_over_bumped _ x 0); try easy. intros y. cbn [copies]. destruct (symbol_reflect y x) as [->|]; lia.
  - apply (sum_over_bumped _ x 1); try easy. intros y. rewrite (copies_permutation _ _ _ Hq). cbn [copies].
    destruct (same_symbol y x); lia.
Qed.

Lemma some_palette (l : list symbol) : exists palette, NoDup palette /\ incl l palette.
Proof. exists (nodup Uint63.eqs l). split; [apply NoDup_nodup|]. intros x. apply nodup_In. Qed.

(** Writes each total and each length in the goal as a sum over one palette, which has the symbols of [l]. *)
Ltac as_sums l :=
  let palette := fresh "palette" in
  let Hall := fresh "Hall" in
  destruct (some_palette l) as (palette & ? & Hall);
  rewrite ?(hits_as_sum palette), ?(length_as_sum palette)
    by (assumption || (intros ? ?; apply Hall; cbn [In] in *; rewrite ?in_app_iff; tauto));
  rewrite ?sum_over_add.

Lemma hits_symmetric s q : hits s q = hits q s.
Proof. as_sums (s ++ q). apply Nat.le_antisymm; apply sum_over_le; lia. Qed.

Lemma hits_permutation s q q' : Permutation q q' -> hits s q = hits s q'.
Proof.
  intros H. as_sums s. apply Nat.le_antisymm; apply sum_over_le; intros x; now rewrite (copies_permutation _ _ _ H).
Qed.

Lemma hits_le s q : hits s q <= length s.
Proof. as_sums s. apply sum_over_le. lia. Qed.

(** One more peg of the question earns a hit if the secret has a copy of its color to spare. *)
Lemma hits_cons s x q : hits s (x :: q) = (if copies x q <? copies x s then 1 else 0) + hits s q.
Proof.
  as_sums (x :: s). apply (sum_over_bumped _ x); auto with datatypes. intros y. cbn [copies].
  destruct (symbol_reflect y x) as [->|]; [|easy]. destruct (Nat.ltb_spec (copies x q) (copies x s)); lia.
Qed.

Lemma hits_triangle a b c : hits a b + hits a c <= length a + hits b c.
Proof. as_sums (a ++ b). apply sum_over_le. lia. Qed.

(** * The black pegs *)

Lemma exact_hits_symmetric s q : exact_hits s q = exact_hits q s.
Proof.
  revert q. induction s as [|x s IH]; intros [|y q]; try easy. simpl. rewrite IH.
  destruct (symbol_reflect x y), (symbol_reflect y x); congruence.
Qed.

Lemma exact_hits_le_hits s q : exact_hits s q <= hits s q.
Proof.
  revert q. induction s as [|x s IH]; intros [|y q]; try apply Nat.le_0_l. specialize (IH q). cbn [exact_hits].
  destruct (same_symbol x y) eqn:E; [simpl; rewrite E; lia|].
  rewrite hits_cons, (hits_symmetric (x :: s)), hits_cons, (hits_symmetric q). lia.
Qed.

Lemma exact_hits_le s q : exact_hits s q <= length s.
Proof. rewrite exact_hits_le_hits. apply hits_le. Qed.

Lemma exact_hits_all s q : length s = length q -> length s <= exact_hits s q -> s = q.
Proof.
  revert q. induction s as [|x s IH]; intros [|y q] Hlength; try easy. injection Hlength as Hlength. simpl.
  pose proof (exact_hits_le s q).
  destruct (symbol_reflect x y) as [->|]; [|lia]. intros ?. f_equal. apply IH; lia.
Qed.

Lemma exact_hits_triangle a b c : exact_hits a b + exact_hits a c <= length a + exact_hits b c.
Proof.
  revert b c. induction a as [|x a IH]; intros b c; [apply Nat.le_0_l|].
  pose proof (exact_hits_le (x :: a) b) as Hb. pose proof (exact_hits_le (x :: a) c) as Hc.
  destruct b as [|y b], c as [|z c]; try (simpl in *; lia). specialize (IH b c). simpl.
  destruct (symbol_reflect x y), (symbol_reflect x z), (symbol_reflect y z); lia || congruence.
Qed.

(** If all pegs but one are black, the last is not white. *)
Lemma all_but_one s q : length s = length q -> S (exact_hits s q) = length s -> hits s q < length s.
Proof.
  revert q. induction s as [|x s IH]; intros [|y q] Hlength; try easy. injection Hlength as Hlength.
  cbn [exact_hits length].
  destruct (same_symbol x y) eqn:E; intros [= H].
  - simpl. rewrite E. specialize (IH q Hlength H). lia.
  - assert (s = q) as <- by (apply exact_hits_all; lia). rewrite hits_cons, hits_symmetric. cbn [copies].
    destruct (symbol_reflect y x) as [->|]; [now rewrite Uint63.eqb_refl in E|]. rewrite Nat.ltb_irrefl.
    pose proof (hits_le s (x :: s)). lia.
Qed.
