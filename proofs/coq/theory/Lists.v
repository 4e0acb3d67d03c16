(** Facts about lists that the standard library lacks, and tests of membership that compute quickly. *)

From Coq Require Export Bool Arith ZArith Lia List Permutation.
Export ListNotations.

(** Splits every hypothesis of the form [a && b = true]. *)
Ltac split_checks :=
  repeat match goal with H : _ && _ = true |- _ => apply andb_prop in H; destruct H end.

Lemma filter_filter {A} (f g : A -> bool) l : filter f (filter g l) = filter (fun x => g x && f x) l.
Proof. induction l as [|x l IH]; simpl; [easy|]. destruct (g x); simpl; now rewrite IH. Qed.

Lemma filter_all {A} (f : A -> bool) l : (forall x, In x l -> f x = true) -> filter f l = l.
Proof. induction l as [|x l IH]; simpl; intros H; [easy|]. rewrite H, IH; auto. Qed.

Lemma filter_none {A} (f : A -> bool) l : (forall x, In x l -> f x = false) -> filter f l = [].
Proof. induction l as [|x l IH]; simpl; intros H; [easy|]. rewrite H, IH; auto. Qed.

Lemma filter_iff {A} (f g : A -> bool) l :
  (forall x, In x l -> f x = true <-> g x = true) -> filter f l = filter g l.
Proof. intros H. apply filter_ext_in. intros x Hx. now apply eq_true_iff_eq, H. Qed.

Lemma length_filter_split {A} (f : A -> bool) l :
  length l = length (filter f l) + length (filter (fun x => negb (f x)) l).
Proof. induction l as [|x l IH]; simpl; [easy|]. destruct (f x); simpl; lia. Qed.

Lemma NoDup_append {A} (a b : list A) :
  NoDup a -> NoDup b -> (forall x, In x a -> ~ In x b) -> NoDup (a ++ b).
Proof.
  induction 1 as [|x a Hx _ IH]; simpl; intros Hb Hapart; [easy|].
  constructor; [|auto]. rewrite in_app_iff. intros [H|H]; [easy|]. apply (Hapart x); auto.
Qed.

Lemma NoDup_map_injective {A B} (f : A -> B) l x y :
  NoDup (map f l) -> In x l -> In y l -> f x = f y -> x = y.
Proof.
  induction l as [|z l IH]; simpl; [easy|]. rewrite NoDup_cons_iff.
  intros [Hz Hl] [->|Hx] [->|Hy] E; auto; destruct Hz; [rewrite E|rewrite <- E]; now apply in_map.
Qed.

Lemma NoDup_map_on {A B} (f : A -> B) l :
  (forall x y, In x l -> In y l -> f x = f y -> x = y) -> NoDup l -> NoDup (map f l).
Proof.
  intros H. induction 1 as [|x l Hx _ IH]; constructor; [|auto with datatypes].
  intros (y & E & Hy)%in_map_iff. apply H in E as ->; auto with datatypes.
Qed.

Lemma NoDup_app_parts {A} (a b : list A) : NoDup (a ++ b) -> NoDup a /\ NoDup b /\ forall x, In x a -> ~ In x b.
Proof.
  induction a as [|x a IH]; simpl; [auto using NoDup_nil|]. rewrite !NoDup_cons_iff, in_app_iff.
  intros [Hx (? & ? & Hapart)%IH]. repeat split; try tauto. intros y [<-|]; auto.
Qed.

Lemma fold_left_keeps {A B} (P : A -> Prop) (f : A -> B -> A) l :
  (forall a x, In x l -> P a -> P (f a x)) -> forall a, P a -> P (fold_left f l a).
Proof. induction l; simpl; auto 6. Qed.

(** * Lists with a choice of head *)

Definition with_heads {A} (heads : list A) (tails : A -> list (list A)) : list (list A) :=
  flat_map (fun x => map (cons x) (tails x)) heads.

Lemma in_with_heads {A} heads tails (l : list A) :
  In l (with_heads heads tails) <-> match l with [] => False | x :: rest => In x heads /\ In rest (tails x) end.
Proof.
  unfold with_heads. rewrite in_flat_map. split.
  - intros (x & Hx & H). apply in_map_iff in H as (rest & <- & H). auto.
  - destruct l as [|x rest]; [easy|]. intros [Hx H]. eauto using in_map.
Qed.

Lemma NoDup_with_heads {A} (heads : list A) tails :
  NoDup heads -> (forall x, NoDup (tails x)) -> NoDup (with_heads heads tails).
Proof.
  intros Hheads Htails. induction Hheads as [|x heads Hx _ IH]; [constructor|].
  apply NoDup_append; [|easy|].
  - apply FinFun.Injective_map_NoDup; [|easy]. now intros a b [= ->].
  - intros l Hl H. apply in_map_iff in Hl as (rest & <- & _). now apply in_with_heads in H.
Qed.

Lemma length_with_heads {A} (heads : list A) tails (each : Z) :
  (forall x, In x heads -> Z.of_nat (length (tails x)) = each) ->
  Z.of_nat (length (with_heads heads tails)) = (Z.of_nat (length heads) * each)%Z.
Proof.
  unfold with_heads. induction heads as [|x heads IH]; intros H; [easy|].
  cbn [flat_map length]. rewrite app_length, map_length, Nat2Z.inj_add, IH, H by auto with datatypes. lia.
Qed.

(** * Swapping two neighbors *)

Fixpoint swap {A} (i : nat) (l : list A) : list A :=
  match i, l with
  | 0, x :: y :: rest => y :: x :: rest
  | S j, x :: rest => x :: swap j rest
  | _, _ => l
  end.

Lemma swap_swap {A} i (l : list A) : swap i (swap i l) = l.
Proof. revert l. induction i; intros [|x [|y l]]; simpl; now rewrite ?IHi. Qed.

Lemma swap_map {A B} (f : A -> B) i l : swap i (map f l) = map f (swap i l).
Proof. revert l. induction i; intros [|x l]; simpl; [easy|now destruct l|easy|now rewrite IHi]. Qed.

Lemma swap_permutation {A} i (l : list A) : Permutation (swap i l) l.
Proof. revert l. induction i; intros [|x [|y l]]; simpl; auto using perm_swap. Qed.

Lemma in_map_swap {A} i (l : list A) ls : In l (map (swap i) ls) <-> In (swap i l) ls.
Proof.
  rewrite in_map_iff. split.
  - intros (x & <- & H). now rewrite swap_swap.
  - eauto using swap_swap.
Qed.

(** * Joining two lists place by place, and keeping the rest of the longer *)

Definition zip {A} (f : A -> A -> A) : list A -> list A -> list A :=
  fix zip a b :=
    match a, b with
    | [], _ => b
    | _, [] => a
    | x :: a', y :: b' => f x y :: zip a' b'
    end.

Lemma nth_nil {A} i (d : A) : nth i [] d = d.
Proof. now destruct i. Qed.

Lemma nth_zip {A} (R : A -> A -> A -> Prop) f d :
  (forall x y, R x y (f x y)) -> (forall x, R x d x) -> (forall y, R d y y) ->
  forall a b i, R (nth i a d) (nth i b d) (nth i (zip f a b) d).
Proof. intros Hf Hl Hr. induction a as [|x a IH]; intros [|y b] [|i]; simpl; auto. Qed.

(** * Boolean membership

    These use [if], not [&&] and [||], whose second argument [vm_compute] would always evaluate. *)

Section Membership.
  Context {A : Type} (eqb : A -> A -> bool).
  Hypothesis eqb_eq : forall x y, eqb x y = true <-> x = y.

  Fixpoint member (x : A) (l : list A) : bool :=
    match l with [] => false | y :: rest => if eqb x y then true else member x rest end.

  Fixpoint distinct (l : list A) : bool :=
    match l with [] => true | x :: rest => if member x rest then false else distinct rest end.

  Definition subset (a b : list A) : bool := forallb (fun x => member x b) a.

  Fixpoint same_list (a b : list A) : bool :=
    match a, b with
    | [], [] => true
    | x :: a', y :: b' => if eqb x y then same_list a' b' else false
    | _, _ => false
    end.

  Lemma member_spec x l : member x l = true <-> In x l.
  Proof.
    induction l as [|y l IH]; simpl; [easy|]. rewrite <- IH.
    assert (y = x <-> eqb x y = true) as -> by (rewrite eqb_eq; now split). destruct (eqb x y); intuition easy.
  Qed.

  Lemma distinct_spec l : distinct l = true <-> NoDup l.
  Proof.
    induction l as [|x l IH]; simpl; [now split; constructor|].
    rewrite NoDup_cons_iff, <- member_spec. destruct (member x l); intuition congruence.
  Qed.

  Lemma subset_spec a b : subset a b = true <-> incl a b.
  Proof. unfold subset, incl. rewrite forallb_forall. now setoid_rewrite member_spec. Qed.

  Lemma same_list_spec a b : same_list a b = true <-> a = b.
  Proof.
    revert b. induction a as [|x a IH]; intros [|y b]; simpl; try easy.
    specialize (eqb_eq x y). specialize (IH b). destruct (eqb x y); split; try easy.
    - intros H. f_equal; tauto.
    - intros [= ? ?]. tauto.
    - intros [= ? ?]. tauto.
  Qed.
End Membership.

(** * Checks *)

(** Each claim has an item that passes the test with it. *)
Fixpoint check_each {C A} (test : C -> A -> bool) (claims : list C) (items : list A) : bool :=
  match claims, items with
  | [], _ => true
  | c :: claims', item :: items' => if test c item then check_each test claims' items' else false
  | _, [] => false
  end.

Lemma check_each_sound {C A} test claims (items : list A) (c : C) :
  check_each test claims items = true -> In c claims -> exists item, test c item = true.
Proof.
  revert items. induction claims as [|first claims IH]; intros [|item items]; try easy. simpl.
  destruct (test first item) eqn:E; [|easy]. intros H [<-|]; eauto.
Qed.

(** This is [existsb], but it stops at the first item that passes. *)
Fixpoint any {A} (test : A -> bool) (l : list A) : bool :=
  match l with [] => false | x :: rest => if test x then true else any test rest end.

Lemma any_spec {A} (test : A -> bool) l : any test l = true <-> exists x, In x l /\ test x = true.
Proof.
  rewrite <- existsb_exists.
  now replace (any test l) with (existsb test l) by (induction l; simpl; now rewrite ?IHl).
Qed.
