;; Searches through a heap, 16 bytes at a time. Each function may read up to 64 bytes past the end that it is given.
(module
  (import "env" "memory" (memory 1))

  ;; The first place from $at on where the $length bytes at $needle lie wholly before $end, or $end if there is none.
  ;; $fold is or-ed into each byte that is searched, so 0x20 lets an ASCII capital match its small letter.
  (func (export "find") (param $at i32) (param $end i32) (param $needle i32) (param $length i32) (param $fold i32) (result i32)
    (local $first v128) (local $last v128) (local $folds v128) (local $lastAt i32) (local $hits i32) (local $hit i32) (local $i i32)
    (local.set $lastAt (i32.sub (local.get $length) (i32.const 1)))
    (local.set $first (v128.load8_splat (local.get $needle)))
    (local.set $last (v128.load8_splat (i32.add (local.get $needle) (local.get $lastAt))))
    (local.set $folds (i8x16.splat (local.get $fold)))
    (block $none
      (loop $eachVector
        (br_if $none (i32.ge_s (i32.add (local.get $at) (local.get $lastAt)) (local.get $end)))
        (local.set $hits (i8x16.bitmask (v128.and
          (i8x16.eq (v128.or (v128.load (local.get $at)) (local.get $folds)) (local.get $first))
          (i8x16.eq (v128.or (v128.load (i32.add (local.get $at) (local.get $lastAt))) (local.get $folds)) (local.get $last)))))
        (loop $eachHit
          (if (i32.eqz (local.get $hits)) (then
            (local.set $at (i32.add (local.get $at) (i32.const 16)))
            (br $eachVector)))
          (local.set $hit (i32.add (local.get $at) (i32.ctz (local.get $hits))))
          (local.set $hits (i32.and (local.get $hits) (i32.sub (local.get $hits) (i32.const 1))))
          (br_if $none (i32.ge_s (i32.add (local.get $hit) (local.get $lastAt)) (local.get $end)))
          (local.set $i (i32.const 1))
          (loop $eachByte
            (if (i32.ge_s (local.get $i) (local.get $lastAt)) (then (return (local.get $hit))))
            (br_if $eachHit (i32.ne
              (i32.or (i32.load8_u (i32.add (local.get $hit) (local.get $i))) (local.get $fold))
              (i32.load8_u (i32.add (local.get $needle) (local.get $i)))))
            (local.set $i (i32.add (local.get $i) (i32.const 1)))
            (br $eachByte)))))
    (local.get $end))

  ;; The first place from $at on of a byte in a set, or $end. The set is 32 bytes at $set, 16 for ASCII and 16 for the
  ;; rest: a byte's low four bits pick one of the 16, and its next three bits pick a bit of that.
  (func (export "findAny") (param $at i32) (param $end i32) (param $set i32) (result i32)
    (local $ascii v128) (local $others v128) (local $bytes v128) (local $low v128) (local $hits i32)
    (local.set $ascii (v128.load (local.get $set)))
    (local.set $others (v128.load offset=16 (local.get $set)))
    (block $none
      (loop $eachVector
        (br_if $none (i32.ge_s (local.get $at) (local.get $end)))
        (local.set $bytes (v128.load (local.get $at)))
        ;; A swizzle gives 0 for an index whose top bit is set, so each byte is looked up in just one half.
        (local.set $low (v128.and (local.get $bytes) (i8x16.splat (i32.const 0x8f))))
        (local.set $hits (i32.xor (i32.const 0xffff) (i8x16.bitmask (i8x16.eq (i8x16.splat (i32.const 0)) (v128.and
          (v128.or (i8x16.swizzle (local.get $ascii) (local.get $low))
                   (i8x16.swizzle (local.get $others) (v128.xor (local.get $low) (i8x16.splat (i32.const 0x80)))))
          (i8x16.swizzle (v128.const i8x16 1 2 4 8 16 32 64 128 1 2 4 8 16 32 64 128)
                         (i8x16.shr_u (local.get $bytes) (i32.const 4))))))))
        (if (i32.eqz (local.get $hits)) (then
          (local.set $at (i32.add (local.get $at) (i32.const 16)))
          (br $eachVector)))
        (local.set $at (i32.add (local.get $at) (i32.ctz (local.get $hits))))
        (br_if $none (i32.ge_s (local.get $at) (local.get $end)))
        (return (local.get $at))))
    (local.get $end))

  ;; Lists at $found, counted from 0, those of $count ranges that hold a byte in a set, and returns how many they are.
  (func (export "rangesWithAny") (param $starts i32) (param $ends i32) (param $count i32) (param $set i32) (param $found i32) (result i32)
    (local $ascii v128) (local $others v128) (local $bits v128) (local $lowMask v128) (local $topBit v128) (local $lowFour v128)
    (local $bytes v128) (local $low v128) (local $row i32) (local $at i32) (local $end i32) (local $next i32) (local $step i32)
    (local.set $ascii (v128.load (local.get $set)))
    (local.set $others (v128.load offset=16 (local.get $set)))
    (local.set $bits (v128.const i8x16 1 2 4 8 16 32 64 128 1 2 4 8 16 32 64 128))
    (local.set $lowMask (i8x16.splat (i32.const 0x8f)))
    (local.set $topBit (i8x16.splat (i32.const 0x80)))
    (local.set $lowFour (i8x16.splat (i32.const 0x0f)))
    (local.set $next (local.get $found))
    (loop $eachRange
      (local.set $at (i32.load (i32.add (local.get $starts) (i32.shl (local.get $row) (i32.const 2)))))
      (local.set $end (i32.load (i32.add (local.get $ends) (i32.shl (local.get $row) (i32.const 2)))))
      (loop $eachVector
        (local.set $bytes (v128.load (local.get $at)))
        (local.set $low (v128.and (local.get $bytes) (local.get $lowMask)))
        ;; This moves on to the first hit, or by 16 bytes if there is none.
        (local.set $at (i32.add (local.get $at) (local.tee $step (i32.ctz (i32.xor (i32.const 0x1ffff) (i8x16.bitmask (i8x16.eq
          (v128.const i64x2 0 0)
          (v128.and
            (v128.or (i8x16.swizzle (local.get $ascii) (local.get $low))
                     (i8x16.swizzle (local.get $others) (v128.xor (local.get $low) (local.get $topBit))))
            (i8x16.swizzle (local.get $bits) (v128.and (i16x8.shr_u (local.get $bytes) (i32.const 4)) (local.get $lowFour)))))))))))
        (br_if $eachVector (i32.and (i32.shr_u (local.get $step) (i32.const 4)) (i32.lt_s (local.get $at) (local.get $end)))))
      (i32.store (local.get $next) (local.get $row))
      (local.set $next (i32.add (local.get $next) (i32.shl (i32.lt_s (local.get $at) (local.get $end)) (i32.const 2))))
      (br_if $eachRange (i32.lt_u (local.tee $row (i32.add (local.get $row) (i32.const 1))) (local.get $count))))
    (i32.shr_u (i32.sub (local.get $next) (local.get $found)) (i32.const 2))))
