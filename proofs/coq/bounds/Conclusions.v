(** The step from what the generated files prove to bounds in the terms of Statement.v. *)

From Pegproof Require Import Opening Winning Search.
Local Open Scope Z_scope.

Section Conclusions.
  Context {v : variant} {p : nat}.
  Let real_game (n : nat) : game := {| kind := v; pegs := p; colors := n; extra := 0 |}.
  Let at_most (n : nat) (w : Z) : Prop := exists t, wins (real_game n) t /\ cost (real_game n) Worst t <= w.
  Let at_least (n : nat) (w : Z) : Prop := forall t, wins (real_game n) t -> w <= cost (real_game n) Worst t.

  Lemma at_most_by_table {first table deficit} : upper_bound_from v p first table deficit ->
    forall n w, (first <= n)%nat -> tabled p first table deficit n <= w -> at_most n w.
  Proof. intros H n w (t & ? & ? & Hcost)%H Hw. exists t. split; [easy|]. now rewrite <- Hw. Qed.

  (** No entry of the table is above the formula. *)
  Lemma at_most_by_formula {first table deficit} : upper_bound_from v p first table deficit ->
    forallb (fun n => tabled p first table deficit n <=? formula p deficit n) (seq first (length table)) = true ->
    forall n w, (first <= n)%nat -> formula p deficit n <= w -> at_most n w.
  Proof.
    rewrite forallb_forall. intros H Htable n w Hn Hw. apply (at_most_by_table H); [easy|]. rewrite <- Hw.
    destruct (le_lt_dec (length table) (n - first)); [|apply Z.leb_le, Htable, in_seq; lia].
    unfold tabled. now rewrite nth_overflow.
  Qed.

  Lemma at_least_by_needs {size least} :
    needs v p size 0 least -> forall n w, n = size -> w <= least -> at_least n w.
  Proof. intros H n w -> Hw t []. rewrite Hw. apply H. now exists t. Qed.

  Lemma at_least_by_refutation {size k} : lost_from v p size k -> forall n w, (0 < p)%nat -> (size <= n)%nat ->
    w <= Z.of_nat k + 1 + (Z.of_nat n - Z.of_nat size) / Z.of_nat p -> at_least n w.
  Proof.
    intros H n w Hp Hn Hw. rewrite <- Nat2Z.inj_sub, <- Nat2Z.inj_div in Hw by easy.
    pose proof (Nat.mul_div_le (n - size) p).
    refine (at_least_by_needs (H ((n - size) / p)%nat n 0%nat _) _ _ _ _); lia.
  Qed.

  Lemma optimum_between n w : at_most n w -> at_least n w -> is_optimum (real_game n) Worst w.
  Proof. intros (t & Hwins & ?) Hleast. split; [|easy]. exists t. split; [easy|]. apply Z.le_antisymm; auto. Qed.
End Conclusions.

(** A tiny real game is refuted by brute force. *)
Lemma needs_by_search v p n depth least :
  search_refutes_less {| kind := v; pegs := p; colors := n; extra := 0 |} Worst depth least = true ->
  needs v p n 0 least.
Proof. intros H x. apply (search_refutes_less_sound _ _ _ _ _ H). Qed.

Ltac arithmetic := unfold formula; cbn [Z.of_nat Pos.of_succ_nat Pos.succ]; Z.div_mod_to_equations; lia.

(** These prove an upper and a lower bound for a variable n. *)
Ltac by_formula upper := apply (at_most_by_formula upper); [now vm_compute|arithmetic..].
Ltac by_refutation lost := refine (at_least_by_refutation lost _ _ _ _ _); arithmetic.

Ltac meeting upper lost := apply optimum_between; [by_formula upper|by_refutation lost].

(** [facts] is a tuple of what generated files prove. *)
Ltac by_one_of facts :=
  lazymatch facts with
  | (?others, ?last) => first [by_one_of last | by_one_of others]
  | _ => first [by_refutation facts | refine (at_least_by_needs facts _ _ _ _); arithmetic]
  end.

Ltac by_one_color := refine (at_least_by_needs (needs_by_search _ _ 1 0 1 _) _ _ _ _); [reflexivity|arithmetic..].

Ltac value upper facts :=
  apply optimum_between;
  [apply (at_most_by_table upper); [lia|now vm_compute]|first [by_one_of facts | by_one_color]].

Ltac values upper facts := repeat (apply conj; [value upper facts|]); exact I.
