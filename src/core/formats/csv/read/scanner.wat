;; The scanner's fast path, 64 bytes at a time. It takes only the records that need no judgement, and stops at any
;; other, which splitRecord.ts then splits. Positions are offsets in the heap, which it may read 64 bytes past.
(module
  (import "env" "memory" (memory 1))

  ;; Takes up to $most records from $start on that end by $limit, but none after one that reaches $enough.
  ;; It returns how many those were.
  ;; Their index goes to $marks, as records.ts describes it. The three lists of $most words from $lists on get each
  ;; record's end, the word at which its index starts, and its cell count. A $quote or $comment of -1 means none.
  (func (export "plainRecords")
    (param $start i32) (param $enough i32) (param $limit i32) (param $width i32) (param $most i32)
    (param $delimiter i32) (param $quote i32) (param $comment i32) (param $marks i32) (param $lists i32) (result i32)
    (local $window i32) (local $count i32) (local $first i32) (local $quotedUpTo i32) (local $windowMarks i32)
    (local $at i32) (local $mark i32) (local $cells i32) (local $pair i32) (local $out i32) (local $stride i32)
    (local $separators i64) (local $lineEnds i64) (local $quotes i64) (local $inside i64) (local $closing i64)
    (local $keep i64) (local $bits i64) (local $wasInside i64) (local $afterSeparator i64) (local $afterClosing i64)
    (local $a v128) (local $b v128) (local $c v128) (local $d v128)
    (local $endsA v128) (local $endsB v128) (local $endsC v128) (local $endsD v128)
    (local $delimiters v128) (local $quoteBytes v128) (local $lf v128) (local $cr v128)

    (local.set $delimiters (i8x16.splat (local.get $delimiter)))
    (local.set $quoteBytes (i8x16.splat (local.get $quote)))
    (local.set $lf (i8x16.splat (i32.const 10)))
    (local.set $cr (i8x16.splat (i32.const 13)))
    (local.set $stride (i32.shl (local.get $most) (i32.const 2)))
    (local.set $window (local.get $start))
    (local.set $afterSeparator (i64.const 1))
    (local.set $first (local.get $marks))
    (i32.store (local.get $marks) (i32.sub (local.get $start) (i32.const 1)))
    (local.set $marks (i32.add (local.get $marks) (i32.const 4)))

    (block $stop
      (loop $eachWindow
        (br_if $stop (i32.ge_s (local.get $window) (local.get $limit)))
        (local.set $a (v128.load (local.get $window)))
        (local.set $b (v128.load offset=16 (local.get $window)))
        (local.set $c (v128.load offset=32 (local.get $window)))
        (local.set $d (v128.load offset=48 (local.get $window)))

        ;; One bit for each CR and LF in the window, and one for each of those and each delimiter.
        (local.set $endsA (v128.or (i8x16.eq (local.get $a) (local.get $lf)) (i8x16.eq (local.get $a) (local.get $cr))))
        (local.set $endsB (v128.or (i8x16.eq (local.get $b) (local.get $lf)) (i8x16.eq (local.get $b) (local.get $cr))))
        (local.set $endsC (v128.or (i8x16.eq (local.get $c) (local.get $lf)) (i8x16.eq (local.get $c) (local.get $cr))))
        (local.set $endsD (v128.or (i8x16.eq (local.get $d) (local.get $lf)) (i8x16.eq (local.get $d) (local.get $cr))))
        (local.set $lineEnds (i64.or
          (i64.extend_i32_u (i32.or (i8x16.bitmask (local.get $endsA)) (i32.shl (i8x16.bitmask (local.get $endsB)) (i32.const 16))))
          (i64.shl (i64.extend_i32_u (i32.or (i8x16.bitmask (local.get $endsC)) (i32.shl (i8x16.bitmask (local.get $endsD)) (i32.const 16))))
                   (i64.const 32))))
        (local.set $separators (i64.or (local.get $lineEnds) (i64.or
          (i64.extend_i32_u (i32.or (i8x16.bitmask (i8x16.eq (local.get $a) (local.get $delimiters)))
                                    (i32.shl (i8x16.bitmask (i8x16.eq (local.get $b) (local.get $delimiters))) (i32.const 16))))
          (i64.shl (i64.extend_i32_u (i32.or (i8x16.bitmask (i8x16.eq (local.get $c) (local.get $delimiters)))
                                             (i32.shl (i8x16.bitmask (i8x16.eq (local.get $d) (local.get $delimiters))) (i32.const 16))))
                   (i64.const 32)))))
        (local.set $keep (i64.const -1))
        (if (i32.lt_s (i32.sub (local.get $limit) (local.get $window)) (i32.const 64)) (then
          (local.set $keep (i64.sub (i64.shl (i64.const 1) (i64.extend_i32_u (i32.sub (local.get $limit) (local.get $window)))) (i64.const 1)))))

        (local.set $a (i8x16.eq (local.get $a) (local.get $quoteBytes)))
        (local.set $b (i8x16.eq (local.get $b) (local.get $quoteBytes)))
        (local.set $c (i8x16.eq (local.get $c) (local.get $quoteBytes)))
        (local.set $d (i8x16.eq (local.get $d) (local.get $quoteBytes)))
        (local.set $closing (i64.const 0))
        (if (i32.and (i32.ge_s (local.get $quote) (i32.const 0)) (i32.or
              (v128.any_true (v128.or (v128.or (local.get $a) (local.get $b)) (v128.or (local.get $c) (local.get $d))))
              (i64.ne (i64.or (local.get $wasInside) (local.get $afterClosing)) (i64.const 0)))) (then
          (local.set $quotes (i64.or
            (i64.extend_i32_u (i32.or (i8x16.bitmask (local.get $a)) (i32.shl (i8x16.bitmask (local.get $b)) (i32.const 16))))
            (i64.shl (i64.extend_i32_u (i32.or (i8x16.bitmask (local.get $c)) (i32.shl (i8x16.bitmask (local.get $d)) (i32.const 16))))
                     (i64.const 32))))
          ;; A byte is inside quotes if an odd number of them lie at or before it.
          (local.set $inside (i64.xor (local.get $quotes) (i64.shl (local.get $quotes) (i64.const 1))))
          (local.set $inside (i64.xor (local.get $inside) (i64.shl (local.get $inside) (i64.const 2))))
          (local.set $inside (i64.xor (local.get $inside) (i64.shl (local.get $inside) (i64.const 4))))
          (local.set $inside (i64.xor (local.get $inside) (i64.shl (local.get $inside) (i64.const 8))))
          (local.set $inside (i64.xor (local.get $inside) (i64.shl (local.get $inside) (i64.const 16))))
          (local.set $inside (i64.xor (i64.xor (local.get $inside) (i64.shl (local.get $inside) (i64.const 32))) (local.get $wasInside)))
          (local.set $wasInside (i64.shr_s (local.get $inside) (i64.const 63)))
          (local.set $separators (i64.and (local.get $separators) (i64.xor (local.get $inside) (i64.const -1))))
          (local.set $closing (i64.and (local.get $quotes) (i64.xor (local.get $inside) (i64.const -1))))

          ;; An opening quote has to follow a separator or a closing quote, and a closing quote has to come before a
          ;; separator or an opening quote. Nothing from the first fault on is taken.
          (local.set $bits (i64.or
            (i64.and (i64.and (local.get $quotes) (local.get $inside)) (i64.xor (i64.const -1) (i64.or
              (i64.shl (i64.or (local.get $separators) (local.get $closing)) (i64.const 1))
              (i64.or (local.get $afterSeparator) (local.get $afterClosing)))))
            (i64.and (i64.or (i64.shl (local.get $closing) (i64.const 1)) (local.get $afterClosing))
                     (i64.xor (i64.const -1) (i64.or (local.get $separators) (local.get $quotes))))))
          (if (i64.ne (local.get $bits) (i64.const 0)) (then
            (local.set $keep (i64.and (local.get $keep) (i64.sub (i64.shl (i64.const 1) (i64.ctz (local.get $bits))) (i64.const 1))))
            (local.set $limit (i32.const 0))))
          (local.set $quotedUpTo (i32.add (local.get $window) (i32.const 64)))))
        (local.set $afterSeparator (i64.shr_u (local.get $separators) (i64.const 63)))
        (local.set $afterClosing (i64.shr_u (local.get $closing) (i64.const 63)))
        (local.set $separators (i64.and (local.get $separators) (local.get $keep)))
        (local.set $lineEnds (i64.and (local.get $lineEnds) (local.get $separators)))

        ;; The places of the separators are written four at a time, since a few too many cost less than a branch each.
        (local.set $windowMarks (local.tee $out (local.get $marks)))
        (local.set $marks (i32.add (local.get $marks) (i32.shl (i32.wrap_i64 (i64.popcnt (local.get $separators))) (i32.const 2))))
        (local.set $bits (local.get $separators))
        (loop $eachFour
          (i32.store (local.get $out) (i32.add (local.get $window) (i32.wrap_i64 (i64.ctz (local.get $bits)))))
          (local.set $bits (i64.and (local.get $bits) (i64.sub (local.get $bits) (i64.const 1))))
          (i32.store offset=4 (local.get $out) (i32.add (local.get $window) (i32.wrap_i64 (i64.ctz (local.get $bits)))))
          (local.set $bits (i64.and (local.get $bits) (i64.sub (local.get $bits) (i64.const 1))))
          (i32.store offset=8 (local.get $out) (i32.add (local.get $window) (i32.wrap_i64 (i64.ctz (local.get $bits)))))
          (local.set $bits (i64.and (local.get $bits) (i64.sub (local.get $bits) (i64.const 1))))
          (i32.store offset=12 (local.get $out) (i32.add (local.get $window) (i32.wrap_i64 (i64.ctz (local.get $bits)))))
          (local.set $bits (i64.and (local.get $bits) (i64.sub (local.get $bits) (i64.const 1))))
          (br_if $eachFour (i32.lt_u (local.tee $out (i32.add (local.get $out) (i32.const 16))) (local.get $marks))))

        (loop $eachLineEnd
          (if (i64.eqz (local.get $lineEnds)) (then
            (local.set $window (i32.add (local.get $window) (i32.const 64)))
            (br $eachWindow)))
          (local.set $at (i32.add (local.get $window) (i32.wrap_i64 (i64.ctz (local.get $lineEnds)))))
          (local.set $bits (i64.sub (local.get $lineEnds) (i64.const 1)))
          (local.set $mark (i32.add (local.get $windowMarks) (i32.shl (i32.wrap_i64 (i64.popcnt
            (i64.and (local.get $separators) (i64.and (local.get $bits) (i64.xor (local.get $lineEnds) (i64.const -1)))))) (i32.const 2))))
          (local.set $lineEnds (i64.and (local.get $lineEnds) (local.get $bits)))

          ;; The LF of a CRLF lies before the next record's start.
          (if (i32.lt_s (local.get $at) (local.get $start)) (then
            (local.set $first (local.get $mark))
            (br $eachLineEnd)))

          ;; A record of another width may be a blank line, or rows that stray quotes have run together.
          (local.set $cells (i32.shr_u (i32.sub (local.get $mark) (local.get $first)) (i32.const 2)))
          (if (i32.ne (local.get $cells) (local.get $width)) (then
            (br_if $stop (i32.or (i32.eq (local.get $cells) (i32.const 1)) (i32.gt_s (local.get $quotedUpTo) (local.get $start))))))
          (local.set $pair (i32.load16_u (local.get $at)))
          (br_if $stop (i32.or (i32.or (i32.eq (local.get $at) (local.get $start)) (i32.eq (local.get $pair) (i32.const 0x0d0d)))
                               (i32.eq (i32.load8_u (local.get $start)) (local.get $comment))))

          (local.set $start (i32.add (i32.add (local.get $at) (i32.const 1)) (i32.eq (local.get $pair) (i32.const 0x0a0d))))
          (i32.store (local.get $lists) (local.get $start))
          (i32.store (local.tee $out (i32.add (local.get $lists) (local.get $stride))) (i32.shr_u (local.get $first) (i32.const 2)))
          (i32.store (i32.add (local.get $out) (local.get $stride)) (local.get $cells))
          (local.set $lists (i32.add (local.get $lists) (i32.const 4)))
          (local.set $first (local.get $mark))
          (br_if $eachLineEnd (i32.and (i32.lt_s (local.get $start) (local.get $enough))
            (i32.lt_u (local.tee $count (i32.add (local.get $count) (i32.const 1))) (local.get $most)))))))
    (local.get $count)))
