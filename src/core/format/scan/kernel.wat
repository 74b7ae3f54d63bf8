;; The scanner's fast path, 64 bytes at a time. It takes only the records that need no judgement,
;; and stops at any other, which record.ts then splits. Positions are offsets in the imported memory.
(module
  (import "host" "memory" (memory 1))

  ;; How many records the last call of plainRecords took.
  (global $taken (export "taken") (mut i32) (i32.const 0))

  ;; Takes up to $most records of exactly $width cells from $start on, and returns where it stopped.
  ;; Each record's start goes to $starts, and each cell's end, counted from that start, to $cells.
  ;; The input must be followed by 64 zero bytes. A $quote of 10 (LF) or a $comment of -1 means none.
  (func (export "plainRecords")
    (param $start i32) (param $limit i32) (param $width i32) (param $most i32)
    (param $delimiter i32) (param $quote i32) (param $comment i32)
    (param $starts i32) (param $cells i32) (result i32)
    (local $window i32) (local $marks i64) (local $at i32) (local $byte i32) (local $next i32)
    (local $cellStart i32) (local $lastCell i32) (local $inQuotes i32) (local $skipTo i32) (local $count i32)
    (local $delimiters v128) (local $quotes v128) (local $bytes v128) (local $shift i32)

    (local.set $delimiters (i8x16.splat (local.get $delimiter)))
    (local.set $quotes (i8x16.splat (local.get $quote)))
    (local.set $window (local.get $start))
    (local.set $cellStart (local.get $start))
    (local.set $width (i32.shl (local.get $width) (i32.const 2)))
    (local.set $lastCell (i32.sub (i32.add (local.get $cells) (local.get $width)) (i32.const 4)))

    (block $stop
      (loop $eachWindow
        (br_if $stop (i32.ge_u (local.get $window) (local.get $limit)))

        ;; One bit for each delimiter, quote, CR and LF in the window.
        (local.set $shift (i32.const 0))
        (loop $eachVector
          (local.set $bytes (v128.load (i32.add (local.get $window) (local.get $shift))))
          (local.set $marks (i64.or (local.get $marks) (i64.shl
            (i64.extend_i32_u (i8x16.bitmask (v128.or
              (v128.or (i8x16.eq (local.get $bytes) (local.get $delimiters))
                       (i8x16.eq (local.get $bytes) (local.get $quotes)))
              (v128.or (i8x16.eq (local.get $bytes) (i8x16.splat (i32.const 10)))
                       (i8x16.eq (local.get $bytes) (i8x16.splat (i32.const 13)))))))
            (i64.extend_i32_u (local.get $shift)))))
          (br_if $eachVector (i32.lt_u (local.tee $shift (i32.add (local.get $shift) (i32.const 16))) (i32.const 64))))

        (loop $eachMark
          (if (i64.eqz (local.get $marks)) (then
            (local.set $window (i32.add (local.get $window) (i32.const 64)))
            (br $eachWindow)))
          (local.set $at (i32.add (local.get $window) (i32.wrap_i64 (i64.ctz (local.get $marks)))))
          (local.set $marks (i64.and (local.get $marks) (i64.sub (local.get $marks) (i64.const 1))))
          (local.set $byte (i32.load8_u (local.get $at)))

          (if (local.get $inQuotes) (then
            (br_if $eachMark (i32.or (i32.ne (local.get $byte) (local.get $quote))
                                     (i32.lt_u (local.get $at) (local.get $skipTo))))
            (local.set $next (i32.load8_u offset=1 (local.get $at)))
            ;; A doubled quote is text.
            (if (i32.eq (local.get $next) (local.get $quote)) (then
              (local.set $skipTo (i32.add (local.get $at) (i32.const 2)))
              (br $eachMark)))
            ;; A closing quote has to end the cell.
            (br_if $stop (i32.and (i32.ne (local.get $next) (local.get $delimiter))
              (i32.and (i32.ne (local.get $next) (i32.const 10)) (i32.ne (local.get $next) (i32.const 13)))))
            (local.set $inQuotes (i32.const 0))
            (br $eachMark)))

          (if (i32.eq (local.get $byte) (local.get $delimiter)) (then
            (br_if $stop (i32.eq (local.get $cells) (local.get $lastCell)))
            (i32.store (local.get $cells) (i32.sub (local.get $at) (local.get $start)))
            (local.set $cells (i32.add (local.get $cells) (i32.const 4)))
            (local.set $cellStart (i32.add (local.get $at) (i32.const 1)))
            (br $eachMark)))

          ;; A quote has to start the cell.
          (if (i32.and (i32.ne (local.get $byte) (i32.const 10)) (i32.ne (local.get $byte) (i32.const 13))) (then
            (br_if $stop (i32.ne (local.get $at) (local.get $cellStart)))
            (local.set $inQuotes (i32.const 1))
            (br $eachMark)))

          ;; A line end. The LF of a CRLF lies before the next record's start.
          (br_if $eachMark (i32.lt_u (local.get $at) (local.get $start)))
          (br_if $stop (i32.or
            (i32.or (i32.ne (local.get $cells) (local.get $lastCell)) (i32.eq (local.get $at) (local.get $start)))
            (i32.eq (i32.load8_u (local.get $start)) (local.get $comment))))
          (local.set $next (i32.load16_u (local.get $at)))
          (br_if $stop (i32.eq (local.get $next) (i32.const 0x0d0d)))

          (i32.store (local.get $cells) (i32.sub (local.get $at) (local.get $start)))
          (i32.store (i32.add (local.get $starts) (i32.shl (local.get $count) (i32.const 2))) (local.get $start))
          (local.set $cells (i32.add (local.get $cells) (i32.const 4)))
          (local.set $lastCell (i32.add (local.get $lastCell) (local.get $width)))
          (local.set $start (i32.add (i32.add (local.get $at) (i32.const 1))
                                     (i32.eq (local.get $next) (i32.const 0x0a0d))))
          (local.set $cellStart (local.get $start))
          (local.set $count (i32.add (local.get $count) (i32.const 1)))
          (br_if $eachMark (i32.lt_u (local.get $count) (local.get $most))))))

    (global.set $taken (local.get $count))
    (local.get $start))

  ;; Whether the input up to $limit is valid UTF-8 without a NUL. It must be followed by zero bytes.
  (func (export "isCleanUtf8") (param $limit i32) (result i32)
    (local $at i32) (local $odd i32) (local $word i32) (local $bits i32)
    (loop $scan
      ;; As signed bytes, NUL and everything past ASCII are below 1.
      (local.set $odd (i8x16.bitmask (i8x16.lt_s (v128.load (local.get $at)) (i8x16.splat (i32.const 1)))))
      (if (i32.eqz (local.get $odd)) (then
        (local.set $at (i32.add (local.get $at) (i32.const 16)))
        (br $scan)))
      (local.set $at (i32.add (local.get $at) (i32.ctz (local.get $odd))))
      (if (i32.ge_u (local.get $at) (local.get $limit)) (then (return (i32.const 1))))
      (local.set $word (i32.load (local.get $at)))

      ;; 110xxxxx 10xxxxxx, not overlong.
      (if (i32.eq (i32.and (local.get $word) (i32.const 0xc0e0)) (i32.const 0x80c0)) (then
        (local.set $at (i32.add (local.get $at) (i32.const 2)))
        (br_if $scan (i32.and (local.get $word) (i32.const 0x1e)))))

      ;; 1110xxxx 10xxxxxx 10xxxxxx, neither overlong nor a surrogate.
      (if (i32.eq (i32.and (local.get $word) (i32.const 0xc0c0f0)) (i32.const 0x8080e0)) (then
        (local.set $at (i32.add (local.get $at) (i32.const 3)))
        (local.set $bits (i32.and (local.get $word) (i32.const 0x200f)))
        (br_if $scan (i32.and (i32.ne (local.get $bits) (i32.const 0)) (i32.ne (local.get $bits) (i32.const 0x200d))))))

      ;; 11110xxx 10xxxxxx 10xxxxxx 10xxxxxx, in planes 1 to 16.
      (if (i32.eq (i32.and (local.get $word) (i32.const 0xc0c0c0f8)) (i32.const 0x808080f0)) (then
        (local.set $at (i32.add (local.get $at) (i32.const 4)))
        (local.set $bits (i32.or (i32.shl (i32.and (local.get $word) (i32.const 7)) (i32.const 2))
                                 (i32.and (i32.shr_u (local.get $word) (i32.const 12)) (i32.const 3))))
        (br_if $scan (i32.lt_u (i32.sub (local.get $bits) (i32.const 1)) (i32.const 16))))))
    (i32.const 0)))
