(** Counts the set bits of a word of 60 bits with ten machine operations. The proof follows its ten digits
    in base 64, none of which ever carries into the next. *)

From Coq Require Import ZArith Lia List Uint63.
Local Open Scope Z_scope.

(** First each three bits become their number of ones, and then each six. The remainder modulo 63 adds those up.
    In octal the masks repeat 66, 44, 07 and 70. *)
Definition popcount (x : int) : int :=
  (let threes := x - ((x land 0xdb6db6db6db6db6) >> 1) - ((x land 0x924924924924924) >> 2) in
   ((threes land 0x1c71c71c71c71c7) + ((threes land 0xe38e38e38e38e38) >> 3)) mod 63)%uint63.

(** The ones among the lowest bits. *)
Fixpoint ones (places : nat) (x : Z) : Z := match places with O => 0 | S less => x mod 2 + ones less (x / 2) end.

Lemma ones_nonneg places : forall x, 0 <= ones places x.
Proof.
  induction places as [|? IH]; intros x; cbn [ones]; [easy|]. specialize (IH (x / 2)).
  pose proof (Z.mod_pos_bound x 2). lia.
Qed.

Lemma ones_split low high : forall d rest, 0 <= d < 2 ^ Z.of_nat low ->
  ones (low + high) (d + 2 ^ Z.of_nat low * rest) = ones low d + ones high rest.
Proof.
  induction low as [|low IH]; intros d rest;
    [change (2 ^ Z.of_nat 0) with 1; cbn [ones Nat.add]; intros ?; rewrite Z.add_0_l; f_equal; lia|].
  rewrite Nat2Z.inj_succ, Z.pow_succ_r by lia. intros Hd. cbn [ones Nat.add].
  rewrite <- Z.mul_assoc, (Z.mul_comm 2), Z.mod_add, Z.div_add, IH by (try Z.div_mod_to_equations; lia). lia.
Qed.

(** [x] with [f] applied to each of its lowest digits. *)
Fixpoint digitwise (digits : nat) (f : Z -> Z) (x : Z) : Z :=
  match digits with O => 0 | S less => f (x mod 64) + 64 * digitwise less f (x / 64) end.

Definition every_digit (test : Z -> bool) : bool := forallb test (map Z.of_nat (seq 0 64)).
Definition stays_digit (f : Z -> Z) : bool := every_digit (fun d => (0 <=? f d) && (f d <? 64))%bool.

Lemma every_digit_spec test x : every_digit test = true -> test (x mod 64) = true.
Proof.
  unfold every_digit. rewrite forallb_forall. intros H. pose proof (Z.mod_pos_bound x 64). apply H, in_map_iff.
  exists (Z.to_nat (x mod 64)). rewrite in_seq. lia.
Qed.

Lemma stays_digit_spec f x : stays_digit f = true -> 0 <= f (x mod 64) < 64.
Proof. now intros [?%Z.leb_le ?%Z.ltb_lt]%(every_digit_spec _ x)%andb_prop. Qed.

Lemma digitwise_id k : forall x, 0 <= x < 64 ^ Z.of_nat k -> digitwise k (fun d => d) x = x.
Proof.
  induction k as [|k IH]; intros x; [simpl; lia|]. rewrite Nat2Z.inj_succ, Z.pow_succ_r by lia. intros H.
  cbn [digitwise]. rewrite IH; Z.div_mod_to_equations; lia.
Qed.

Lemma digitwise_range f k : stays_digit f = true -> forall x, 0 <= digitwise k f x < 64 ^ Z.of_nat k.
Proof.
  intros H. induction k as [|k IH]; intros x; [easy|]. rewrite Nat2Z.inj_succ, Z.pow_succ_r by lia. cbn [digitwise].
  specialize (IH (x / 64)). apply (stays_digit_spec _ x) in H. lia.
Qed.

Lemma digitwise_linear a f b g h k : every_digit (fun d => h d =? a * f d + b * g d) = true ->
  forall x, digitwise k h x = a * digitwise k f x + b * digitwise k g x.
Proof.
  intros H. induction k as [|k IH]; intros x; cbn [digitwise]; [lia|].
  apply (every_digit_spec _ x), Z.eqb_eq in H. rewrite IH, H. ring.
Qed.

Lemma land_split a a' b b' : 0 <= a < 64 -> 0 <= b < 64 ->
  Z.land (a + 64 * a') (b + 64 * b') = Z.land a b + 64 * Z.land a' b'.
Proof.
  intros Ha Hb. remember (a + 64 * a') as x. remember (b + 64 * b') as y.
  assert (x mod 64 = a /\ x / 64 = a' /\ y mod 64 = b /\ y / 64 = b') as (<- & <- & <- & <-)
    by (Z.div_mod_to_equations; lia).
  rewrite (Z.div_mod (Z.land x y) 64) at 1 by easy. rewrite Z.add_comm. change 64 with (2 ^ 6). f_equal.
  - rewrite <- !Z.land_ones by easy. apply Z.bits_inj. intros i. rewrite !Z.land_spec.
    now destruct (Z.testbit x i), (Z.testbit y i), (Z.testbit (Z.ones 6) i).
  - now rewrite <- !Z.shiftr_div_pow2, Z.shiftr_land.
Qed.

Lemma digitwise_land f mask k : stays_digit f = true -> 0 <= mask < 64 -> forall x,
  Z.land (digitwise k f x) (digitwise k (fun _ => mask) 0) = digitwise k (fun d => Z.land (f d) mask) x.
Proof.
  intros Hf Hmask. induction k as [|k IH]; intros x; [easy|]. cbn [digitwise].
  now rewrite land_split, <- IH by auto using stays_digit_spec.
Qed.

Lemma digitwise_ones k : forall x, exists laps, digitwise k (ones 6) x = ones (k * 6) x + laps * 63.
Proof.
  induction k as [|k IH]; intros x; [now exists 0|]. destruct (IH (x / 64)) as [laps H]. cbn [digitwise]. rewrite H.
  exists (ones (k * 6) (x / 64) + 64 * laps). change (S k * 6)%nat with (6 + k * 6)%nat.
  replace (ones (6 + k * 6) x) with (ones (6 + k * 6) (x mod 64 + 2 ^ Z.of_nat 6 * (x / 64))).
  - rewrite ones_split by now apply Z.mod_pos_bound. ring.
  - f_equal. rewrite Z.add_comm. symmetry. now apply (Z.div_mod x 64).
Qed.

Section Steps.
  Variable x : Z.
  Definition has_digits (w : int) (f : Z -> Z) : Prop := to_Z w = digitwise 10 f x.

  Lemma fits f : stays_digit f = true -> digitwise 10 f x mod wB = digitwise 10 f x.
  Proof.
    intros H. pose proof (digitwise_range f 10 H x). assert (64 ^ Z.of_nat 10 < wB) by easy. apply Z.mod_small. lia.
  Qed.

  Lemma land_digits mask w m f : has_digits w f -> to_Z m = digitwise 10 (fun _ => mask) 0 ->
    (stays_digit f && stays_digit (fun _ => mask))%bool = true ->
    has_digits (w land m) (fun d => Z.land (f d) mask).
  Proof.
    unfold has_digits. intros Hw Hm [Hf Hmask%(stays_digit_spec _ 0)]%andb_prop.
    rewrite land_spec', Hw, Hm. now apply digitwise_land.
  Qed.

  Lemma shift_digits w places f : has_digits w f -> let unit := 2 ^ to_Z places in
    every_digit (fun d => f d =? unit * (f d / unit) + 0 * f d) = true -> 0 < unit ->
    has_digits (w >> places) (fun d => f d / unit).
  Proof.
    unfold has_digits. intros Hw H ?. rewrite lsr_spec, Hw, (digitwise_linear _ _ _ _ _ _ H).
    rewrite Z.mul_0_l, Z.add_0_r, Z.mul_comm. apply Z.div_mul. lia.
  Qed.

  Lemma sub_digits w w' f g : has_digits w f -> has_digits w' g -> stays_digit (fun d => f d - g d) = true ->
    has_digits (w - w') (fun d => f d - g d).
  Proof.
    unfold has_digits. intros Hw Hw' <-%fits.
    rewrite sub_spec, Hw, Hw', (digitwise_linear 1 f (-1) g (fun d => f d - g d)).
    - f_equal. lia.
    - apply forallb_forall. intros d _. apply Z.eqb_eq. lia.
  Qed.

  Lemma add_digits w w' f g h : has_digits w f -> has_digits w' g -> stays_digit h = true ->
    every_digit (fun d => h d =? 1 * f d + 1 * g d) = true -> has_digits (w + w') h.
  Proof.
    unfold has_digits. intros Hw Hw' <-%fits H. rewrite add_spec, Hw, Hw', (digitwise_linear _ _ _ _ _ _ H).
    f_equal. lia.
  Qed.
End Steps.

Theorem popcount_le w : to_Z w < 2 ^ 60 -> to_Z (popcount w) <= ones 60 (to_Z w).
Proof.
  intros Hw. set (x := to_Z w) in *. unfold popcount. set (threes := (w - _ - _)%uint63).
  assert (Hx : has_digits x w (fun d => d)).
  { symmetry. apply digitwise_id. split; [apply to_Z_bounded|easy]. }
  pose proof (land_digits x 54 _ 0xdb6db6db6db6db6 _ Hx eq_refl eq_refl) as Hupper.
  pose proof (land_digits x 36 _ 0x924924924924924 _ Hx eq_refl eq_refl) as Htop.
  pose proof (shift_digits x _ 1 _ Hupper eq_refl eq_refl) as Hhalves.
  pose proof (shift_digits x _ 2 _ Htop eq_refl eq_refl) as Hquarters.
  pose proof (sub_digits x _ _ _ _ (sub_digits x _ _ _ _ Hx Hhalves eq_refl) Hquarters eq_refl) as Hthrees.
  pose proof (land_digits x 7 threes 0x1c71c71c71c71c7 _ Hthrees eq_refl eq_refl) as Hlow.
  pose proof (land_digits x 56 threes 0xe38e38e38e38e38 _ Hthrees eq_refl eq_refl) as Hhigh.
  pose proof (add_digits x _ _ _ _ (ones 6) Hlow (shift_digits x _ 3 _ Hhigh eq_refl eq_refl) eq_refl eq_refl)
    as Hsixes.
  rewrite mod_spec, Hsixes.
  destruct (digitwise_ones 10 x) as [laps ->]. change (10 * 6)%nat with 60%nat.
  generalize (ones_nonneg 60 x). generalize (ones 60 x). clear. intros count ?. change (to_Z 63) with 63.
  rewrite Z.mod_add by lia. apply Z.mod_le; lia.
Qed.
