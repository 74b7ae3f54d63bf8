;; Copies JSON objects into CSV rows, for as long as they go from value to value along known paths.
;; A path is three words, and from byte 16 on its bytes. The words are the next path from the same column, the column
;; that it leads to, and its length. One that ends the row leads past the last column.
;; The input ends in zeros, which stop every loop. Up to 32 bytes may be read and written past the ends.
(module
  (import "env" "memory" (memory 1))
  (global $written (export "written") (mut i32) (i32.const 0))
  (global $rowCount (export "rowCount") (mut i32) (i32.const 0))

  ;; Takes rows from $at on, until one is not regular or $out passes $limit. Returns the end of the last row.
  ;; $firstPaths has a word for the start of a row and for each column, and $holds a byte for each column.
  ;; In a list, a comma comes before each row.
  (func (export "copyRows") (param $at i32) (param $out i32) (param $limit i32) (param $isList i32)
    (param $firstPaths i32) (param $holds i32) (param $lastColumn i32) (result i32)
    (local $rowEnd i32) (local $column i32) (local $commas i32) (local $path i32) (local $length i32) (local $i i32)
    (local $to i32) (local $value i32) (local $byte i32) (local $kind i32) (local $hits i32) (local $bytes v128)
    (global.set $rowCount (i32.const 0))
    (block $stop
      (loop $eachRow
        (local.set $rowEnd (local.get $at))
        (global.set $written (local.get $out))
        (br_if $stop (i32.ge_u (local.get $out) (local.get $limit)))
        (local.set $at (call $afterSpace (local.get $at)))
        (if (local.get $isList) (then
          (br_if $stop (i32.ne (i32.load8_u (local.get $at)) (i32.const 0x2c)))
          (local.set $at (call $afterSpace (i32.add (local.get $at) (i32.const 1))))))
        (local.set $column (i32.const -1))
        (local.set $commas (i32.const 0))
        (loop $eachValue
          (local.set $path (i32.add (local.get $firstPaths) (i32.shl (i32.add (local.get $column) (i32.const 1)) (i32.const 2))))
          (loop $eachPath
            (br_if $stop (i32.eqz (local.tee $path (i32.load (local.get $path)))))
            (local.set $length (i32.load offset=8 (local.get $path)))
            (local.set $i (i32.const 0))
            (loop $eachVector
              (local.set $hits (i8x16.bitmask (i8x16.eq
                (v128.load (i32.add (local.get $at) (local.get $i)))
                (v128.load offset=16 (i32.add (local.get $path) (local.get $i))))))
              (local.set $i (i32.add (local.get $i) (i32.ctz (i32.xor (local.get $hits) (i32.const -1)))))
              (if (i32.lt_u (local.get $i) (local.get $length)) (then
                (br_if $eachVector (i32.eq (local.get $hits) (i32.const 0xffff)))
                (br $eachPath))))
            (local.set $value (i32.add (local.get $at) (local.get $length)))
            (local.set $to (i32.load offset=4 (local.get $path)))
            (local.set $byte (i32.load8_u (local.get $value)))
            ;; A longer path may go on through a brace or a space.
            (br_if $eachPath (i32.and
              (i32.le_s (local.get $to) (local.get $lastColumn))
              (i32.or (i32.eq (local.get $byte) (i32.const 0x7b)) (i32.le_u (local.get $byte) (i32.const 0x20))))))
          (local.set $at (local.get $value))
          (local.set $column (local.get $to))
          (if (i32.gt_s (local.get $to) (local.get $lastColumn)) (then (local.set $to (local.get $lastColumn))))
          (local.set $i (local.get $out))
          (local.set $out (i32.add (local.get $out) (i32.sub (local.get $to) (local.get $commas))))
          (local.set $commas (local.get $to))
          (loop $eachVector
            (v128.store (local.get $i) (i8x16.splat (i32.const 0x2c)))
            (br_if $eachVector (i32.lt_u (local.tee $i (i32.add (local.get $i) (i32.const 16))) (local.get $out))))

          (if (i32.gt_s (local.get $column) (local.get $lastColumn)) (then
            ;; A row of bare commas has to be written another way.
            (br_if $stop (i32.eq (i32.sub (local.get $out) (global.get $written)) (local.get $lastColumn)))
            (i32.store8 (local.get $out) (i32.const 0x0a))
            (local.set $out (i32.add (local.get $out) (i32.const 1)))
            (global.set $rowCount (i32.add (global.get $rowCount) (i32.const 1)))
            (br $eachRow)))

          ;; The kinds are the bits of HOLDS: 1 for a number, 2 for an ISO date and 4 for a text.
          (block $copied
            (if (i32.eq (local.get $byte) (i32.const 0x22)) (then
              (local.set $i (local.get $out))
              (local.set $at (i32.add (local.get $at) (i32.const 1)))
              (loop $eachVector
                (v128.store (local.get $out) (local.tee $bytes (v128.load (local.get $at))))
                (local.set $hits (i8x16.bitmask (v128.or
                  (v128.or (i8x16.eq (local.get $bytes) (i8x16.splat (i32.const 0x22))) (i8x16.eq (local.get $bytes) (i8x16.splat (i32.const 0x2c))))
                  (v128.or (i8x16.eq (local.get $bytes) (i8x16.splat (i32.const 0x5c))) (i8x16.lt_u (local.get $bytes) (i8x16.splat (i32.const 0x20)))))))
                (local.set $length (i32.ctz (i32.or (local.get $hits) (i32.const 0x10000))))
                (local.set $at (i32.add (local.get $at) (local.get $length)))
                (local.set $out (i32.add (local.get $out) (local.get $length)))
                (br_if $eachVector (i32.eqz (local.get $hits))))
              (if (i32.ne (i32.load8_u (local.get $at)) (i32.const 0x22)) (then
                (local.set $at (call $copyText (i32.add (local.get $value) (i32.const 1)) (local.get $i)
                  (i32.eq (i32.load8_u (local.get $at)) (i32.const 0x2c))))
                (br_if $stop (i32.eqz (local.get $at)))
                (local.set $out (global.get $cellEnd))))
              (local.set $length (i32.sub (i32.sub (local.get $at) (local.get $value)) (i32.const 1)))
              (local.set $at (i32.add (local.get $at) (i32.const 1)))
              (br_if $eachValue (i32.eqz (local.get $length)))
              (br_if $eachValue (i32.and (i32.load8_u (i32.add (local.get $holds) (local.get $column))) (i32.const 4)))
              (local.set $kind (select (i32.const 2) (i32.const 4) (i32.and
                (i32.and (i32.ge_u (local.get $length) (i32.const 10))
                  (i32.eq (i32.and (i32.load offset=5 (local.get $value)) (i32.const 0xff0000ff)) (i32.const 0x2d00002d)))
                (i32.and
                  (i32.le_u (i32.sub (i32.load8_u offset=1 (local.get $value)) (i32.const 0x30)) (i32.const 9))
                  (i32.le_u (i32.sub (i32.load8_u offset=10 (local.get $value)) (i32.const 0x30)) (i32.const 9))))))
              (br $copied)))

            (local.set $i (i32.load (local.get $at)))
            (if (i32.eq (local.get $i) (i32.const 0x6c6c756e)) (then ;; null
              (local.set $at (i32.add (local.get $at) (i32.const 4)))
              (br $eachValue)))
            (local.set $kind (i32.const 4))
            (block $measured
              (local.set $length (i32.const 4))
              (br_if $measured (i32.eq (local.get $i) (i32.const 0x65757274))) ;; true
              (local.set $length (i32.const 5))
              (br_if $measured (i32.and ;; false
                (i32.eq (local.get $i) (i32.const 0x736c6166)) (i32.eq (i32.load8_u offset=4 (local.get $at)) (i32.const 0x65))))
              (local.set $kind (i32.const 1))
              (br_if $stop (i32.eqz (local.tee $length (call $numberLength (local.get $at))))))
            (v128.store (local.get $out) (v128.load (local.get $at)))
            (if (i32.gt_u (local.get $length) (i32.const 16)) (then
              (v128.store offset=16 (local.get $out) (v128.load offset=16 (local.get $at)))))
            (local.set $at (i32.add (local.get $at) (local.get $length)))
            (local.set $out (i32.add (local.get $out) (local.get $length))))
          (local.set $i (i32.add (local.get $holds) (local.get $column)))
          (i32.store8 (local.get $i) (i32.or (i32.load8_u (local.get $i)) (local.get $kind)))
          (br $eachValue))))
    (local.get $rowEnd))

  (func $afterSpace (param $at i32) (result i32)
    (local $byte i32)
    (loop $eachByte
      (local.set $byte (i32.load8_u (local.get $at)))
      (if (i32.or
        (i32.or (i32.eq (local.get $byte) (i32.const 0x20)) (i32.eq (local.get $byte) (i32.const 0x0a)))
        (i32.or (i32.eq (local.get $byte) (i32.const 0x0d)) (i32.eq (local.get $byte) (i32.const 0x09)))) (then
        (local.set $at (i32.add (local.get $at) (i32.const 1)))
        (br $eachByte))))
    (local.get $at))

  ;; Zero unless it is a number of under 32 bytes.
  (func $numberLength (param $at i32) (result i32)
    (local $others i32) (local $length i32) (local $digits i32) (local $byte i32)
    (local.set $others (i32.or
      (i8x16.bitmask (i8x16.gt_u (i8x16.sub (v128.load (local.get $at)) (i8x16.splat (i32.const 0x30))) (i8x16.splat (i32.const 9))))
      (i32.shl
        (i8x16.bitmask (i8x16.gt_u (i8x16.sub (v128.load offset=16 (local.get $at)) (i8x16.splat (i32.const 0x30))) (i8x16.splat (i32.const 9))))
        (i32.const 16))))
    (block $none
      (local.set $length (i32.eq (i32.load8_u (local.get $at)) (i32.const 0x2d)))
      (br_if $none (i32.eqz (local.tee $digits (i32.ctz (i32.shr_u (local.get $others) (local.get $length))))))
      (if (i32.eq (i32.load8_u (i32.add (local.get $at) (local.get $length))) (i32.const 0x30)) (then (local.set $digits (i32.const 1))))
      (br_if $none (i32.gt_u (local.tee $length (i32.add (local.get $length) (local.get $digits))) (i32.const 29)))
      (if (i32.eq (i32.load8_u (i32.add (local.get $at) (local.get $length))) (i32.const 0x2e)) (then
        (local.set $length (i32.add (local.get $length) (i32.const 1)))
        (br_if $none (i32.eqz (local.tee $digits (i32.ctz (i32.shr_u (local.get $others) (local.get $length))))))
        (br_if $none (i32.gt_u (local.tee $length (i32.add (local.get $length) (local.get $digits))) (i32.const 29)))))
      (if (i32.eq (i32.or (i32.load8_u (i32.add (local.get $at) (local.get $length))) (i32.const 0x20)) (i32.const 0x65)) (then
        (local.set $byte (i32.load8_u offset=1 (i32.add (local.get $at) (local.get $length))))
        (local.set $length (i32.add (i32.add (local.get $length) (i32.const 1))
          (i32.or (i32.eq (local.get $byte) (i32.const 0x2d)) (i32.eq (local.get $byte) (i32.const 0x2b)))))
        (br_if $none (i32.eqz (local.tee $digits (i32.ctz (i32.shr_u (local.get $others) (local.get $length))))))
        (br_if $none (i32.gt_u (local.tee $length (i32.add (local.get $length) (local.get $digits))) (i32.const 31)))))
      (return (local.get $length)))
    (i32.const 0))

  (global $cellEnd (mut i32) (i32.const 0))

  ;; Copies a string with commas or escapes. Returns the place of its closing quote, or zero if it is not regular.
  ;; It starts again once the cell proves to need quotes.
  (func $copyText (param $start i32) (param $cell i32) (param $isQuoted i32) (result i32)
    (local $at i32) (local $out i32) (local $bytes v128) (local $hits i32) (local $length i32) (local $code i32) (local $byte i32)
    (block $none
      (loop $fromStart
        (local.set $at (local.get $start))
        (i32.store8 (local.get $cell) (i32.const 0x22))
        (local.set $out (i32.add (local.get $cell) (local.get $isQuoted)))
        (loop $eachRun
          (v128.store (local.get $out) (local.tee $bytes (v128.load (local.get $at))))
          (local.set $hits (i8x16.bitmask (v128.or
            (v128.or
              (i8x16.eq (local.get $bytes) (i8x16.splat (i32.const 0x22)))
              (i8x16.eq (local.get $bytes) (i8x16.splat (select (i32.const 0x22) (i32.const 0x2c) (local.get $isQuoted)))))
            (v128.or (i8x16.eq (local.get $bytes) (i8x16.splat (i32.const 0x5c))) (i8x16.lt_u (local.get $bytes) (i8x16.splat (i32.const 0x20)))))))
          (local.set $length (i32.ctz (i32.or (local.get $hits) (i32.const 0x10000))))
          (local.set $at (i32.add (local.get $at) (local.get $length)))
          (local.set $out (i32.add (local.get $out) (local.get $length)))
          (br_if $eachRun (i32.eqz (local.get $hits)))
          (local.set $code (i32.load8_u (local.get $at)))
          (if (i32.eq (local.get $code) (i32.const 0x22)) (then
            ;; The closing quote has been copied with the run.
            (global.set $cellEnd (i32.add (local.get $out) (local.get $isQuoted)))
            (return (local.get $at))))
          (br_if $none (i32.lt_u (local.get $code) (i32.const 0x20)))
          (if (i32.eq (local.get $code) (i32.const 0x5c)) (then
            (local.set $byte (i32.load8_u offset=1 (local.get $at)))
            (local.set $at (i32.add (local.get $at) (i32.const 2)))
            (if (i32.eq (local.get $byte) (i32.const 0x75))
              (then
                (local.set $code (call $hexAt (local.get $at)))
                (local.set $at (i32.add (local.get $at) (i32.const 4))))
              (else (local.set $code (call $escaped (local.get $byte)))))
            ;; Surrogates are left to the caller.
            (br_if $none (i32.or (i32.lt_s (local.get $code) (i32.const 0)) (i32.eq (i32.shr_u (local.get $code) (i32.const 11)) (i32.const 0x1b))))))
          (if (i32.and (i32.eqz (local.get $isQuoted)) (i32.or
            (i32.or (i32.eq (local.get $code) (i32.const 0x22)) (i32.eq (local.get $code) (i32.const 0x2c)))
            (i32.or (i32.eq (local.get $code) (i32.const 0x0a)) (i32.eq (local.get $code) (i32.const 0x0d))))) (then
            (local.set $isQuoted (i32.const 1))
            (br $fromStart)))
          (local.set $out (call $putCharacter (local.get $out) (local.get $code)))
          (br $eachRun))))
    (i32.const 0))

  ;; What a letter after a backslash stands for, or -1.
  (func $escaped (param $letter i32) (result i32)
    (local $hits i32)
    (local.set $hits (i8x16.bitmask (i8x16.eq (i8x16.splat (local.get $letter))
      (v128.const i8x16 0x22 0x5c 0x2f 0x62 0x66 0x6e 0x72 0x74 0x22 0x22 0x22 0x22 0x22 0x22 0x22 0x22))))
    (if (i32.eqz (local.get $hits)) (then (return (i32.const -1))))
    (i8x16.extract_lane_u 0 (i8x16.swizzle
      (v128.const i8x16 0x22 0x5c 0x2f 0x08 0x0c 0x0a 0x0d 0x09 0 0 0 0 0 0 0 0) (i8x16.splat (i32.ctz (local.get $hits))))))

  ;; The value of four hexadecimal digits, or -1.
  (func $hexAt (param $at i32) (result i32)
    (local $value i32) (local $i i32) (local $byte i32) (local $digit i32)
    (loop $eachDigit
      (local.set $byte (i32.load8_u (i32.add (local.get $at) (local.get $i))))
      (if (i32.gt_u (local.tee $digit (i32.sub (local.get $byte) (i32.const 0x30))) (i32.const 9)) (then
        (local.set $digit (i32.sub (i32.or (local.get $byte) (i32.const 0x20)) (i32.const 0x61)))
        (if (i32.gt_u (local.get $digit) (i32.const 5)) (then (return (i32.const -1))))
        (local.set $digit (i32.add (local.get $digit) (i32.const 10)))))
      (local.set $value (i32.or (i32.shl (local.get $value) (i32.const 4)) (local.get $digit)))
      (br_if $eachDigit (i32.lt_u (local.tee $i (i32.add (local.get $i) (i32.const 1))) (i32.const 4))))
    (local.get $value))

  ;; Writes a code below 0x10000 as UTF-8, and a quote twice. Returns the end.
  (func $putCharacter (param $out i32) (param $code i32) (result i32)
    (if (i32.lt_u (local.get $code) (i32.const 0x80)) (then
      (i32.store16 (local.get $out) (i32.mul (local.get $code) (i32.const 0x101)))
      (return (i32.add (i32.add (local.get $out) (i32.const 1)) (i32.eq (local.get $code) (i32.const 0x22))))))
    (if (i32.lt_u (local.get $code) (i32.const 0x800))
      (then (i32.store8 (local.get $out) (i32.or (i32.const 0xc0) (i32.shr_u (local.get $code) (i32.const 6)))))
      (else
        (i32.store8 (local.get $out) (i32.or (i32.const 0xe0) (i32.shr_u (local.get $code) (i32.const 12))))
        (local.set $out (i32.add (local.get $out) (i32.const 1)))
        (i32.store8 (local.get $out) (i32.or (i32.const 0x80) (i32.and (i32.shr_u (local.get $code) (i32.const 6)) (i32.const 0x3f))))))
    (i32.store8 offset=1 (local.get $out) (i32.or (i32.const 0x80) (i32.and (local.get $code) (i32.const 0x3f))))
    (i32.add (local.get $out) (i32.const 2))))
