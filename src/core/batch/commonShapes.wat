;; Reads cells of up to 32 bytes by their shapes. commonShapes.ts describes the table, and says what each shape means.
(module
  (import "env" "memory" (memory 1))

  ;; Writes each cell's value to the doubles at $values. Three lists of $count bytes follow those: each cell's kind, its
  ;; decimal places, and the number of its entry. A cell that is not read gets the kind of entry 0.
  ;; It starts at $row and returns where it stopped: at $count, or at a new shape, which it has given the next entry.
  (func (export "readCells")
    (param $starts i32) (param $ends i32) (param $row i32) (param $count i32) (param $table i32) (param $values i32) (result i32)
    (local $start i32) (local $length i32) (local $tag i32) (local $slot i32) (local $number i32)
    (local $entry i32) (local $kinds i32) (local $out i32) (local $hash i64) (local $value f64)
    (local $year i32) (local $month i32) (local $day i32) (local $hours i32) (local $minutes i32) (local $seconds i32)
    (local $a v128) (local $b v128) (local $shapeA v128) (local $shapeB v128) (local $mixed v128) (local $pairs v128)
    (local $zeros v128) (local $tens v128) (local $byTen v128) (local $byHundred v128) (local $byTenThousand v128)
    (local.set $zeros (v128.load8_splat offset=264 (local.get $table)))
    (local.set $tens (v128.load8_splat offset=265 (local.get $table)))
    (local.set $byTen (v128.load16_splat offset=266 (local.get $table)))
    (local.set $byHundred (v128.load32_splat offset=268 (local.get $table)))
    (local.set $byTenThousand (v128.load32_splat offset=272 (local.get $table)))
    (local.set $kinds (i32.add (local.get $values) (i32.shl (local.get $count) (i32.const 3))))
    (loop $eachCell
      (local.set $start (i32.load (i32.add (local.get $starts) (i32.shl (local.get $row) (i32.const 2)))))
      (local.set $length (i32.sub (i32.load (i32.add (local.get $ends) (i32.shl (local.get $row) (i32.const 2)))) (local.get $start)))
      (block $done
        (block $unread
          (br_if $unread (i32.gt_u (local.get $length) (i32.const 32)))

          ;; Past the cell's end every byte becomes 0xFF, and a digit becomes its value.
          (local.set $out (i32.sub (local.get $table) (local.get $length)))
          (local.set $a (v128.or (v128.xor (v128.load (local.get $start)) (local.get $zeros)) (v128.load offset=352 (local.get $out))))
          (local.set $b (v128.or (v128.xor (v128.load offset=16 (local.get $start)) (local.get $zeros)) (v128.load offset=368 (local.get $out))))
          (local.set $shapeA (i8x16.lt_u (local.get $a) (local.get $tens)))
          (local.set $shapeB (i8x16.lt_u (local.get $b) (local.get $tens)))
          (local.set $tag (i32.ctz (i32.or (i8x16.bitmask (local.get $shapeA)) (i32.shl (i8x16.bitmask (local.get $shapeB)) (i32.const 16)))))
          (local.set $tag (i32.or (i32.shl (local.get $length) (i32.const 1)) (i32.and (i32.lt_u (local.get $tag) (i32.const 32))
            (i32.eq (i32.load8_u (i32.add (local.get $start) (local.get $tag))) (i32.const 0x30)))))
          (local.set $shapeA (v128.andnot (local.get $a) (local.get $shapeA)))
          (local.set $shapeB (v128.andnot (local.get $b) (local.get $shapeB)))
          (local.set $mixed (i64x2.add (local.get $shapeA) (i64x2.shl (local.get $shapeB) (i32.const 3))))
          (local.set $hash (i64.mul (i64.const 0x9e3779b97f4a7c15) (i64.add
            (i64.add (i64x2.extract_lane 0 (local.get $mixed)) (i64.extend_i32_u (local.get $tag)))
            (i64.rotl (i64x2.extract_lane 1 (local.get $mixed)) (i64.const 21)))))
          (local.set $slot (i32.wrap_i64 (i64.shr_u (local.get $hash) (i64.const 56))))
          (block $found
            (loop $eachSlot
              (local.set $number (i32.load8_u (i32.add (local.get $table) (local.get $slot))))
              (local.set $entry (i32.add (local.get $table) (i32.shl (local.get $number) (i32.const 7))))
              (br_if $found (i32.eqz (i32.or (i32.xor (i32.load offset=448 (local.get $entry)) (local.get $tag)) (v128.any_true (v128.or
                (v128.xor (v128.load offset=384 (local.get $entry)) (local.get $shapeA))
                (v128.xor (v128.load offset=400 (local.get $entry)) (local.get $shapeB)))))))
              (if (local.get $number) (then
                (local.set $slot (i32.and (i32.add (local.get $slot) (i32.const 1)) (i32.const 255)))
                (br $eachSlot))))
            (br_if $unread (i32.eqz (local.tee $number (i32.load8_u offset=256 (local.get $table)))))
            (i32.store8 (i32.add (local.get $table) (local.get $slot)) (local.get $number))
            (local.set $entry (i32.add (local.get $table) (i32.shl (local.get $number) (i32.const 7))))
            (v128.store offset=384 (local.get $entry) (local.get $shapeA))
            (v128.store offset=400 (local.get $entry) (local.get $shapeB))
            (i32.store offset=448 (local.get $entry) (local.get $tag))
            (return (local.get $row)))

          ;; The entry picks 16 digits, which become 8 numbers of two digits.
          (local.set $pairs (i16x8.shr_u (i16x8.mul (local.get $byTen) (v128.or
            (i8x16.swizzle (local.get $a) (v128.load offset=416 (local.get $entry)))
            (i8x16.swizzle (local.get $b) (v128.load offset=432 (local.get $entry))))) (i32.const 8)))
          (if (i32.eqz (i32.load8_u offset=454 (local.get $entry))) (then
            (local.set $pairs (i32x4.dot_i16x8_s (local.get $pairs) (local.get $byHundred)))
            (local.set $pairs (i32x4.dot_i16x8_s (i16x8.narrow_i32x4_u (local.get $pairs) (local.get $pairs)) (local.get $byTenThousand)))
            ;; Both are exact as doubles, so the quotient is the correctly rounded value. Adding 0 undoes a minus zero.
            (local.set $value (f64.add (f64.const 0) (f64.div
              (f64.convert_i64_s (i64.add (i64.mul (i64.extend_i32_u (i32x4.extract_lane 0 (local.get $pairs))) (i64.const 100000000))
                                          (i64.extend_i32_u (i32x4.extract_lane 1 (local.get $pairs)))))
              (f64.load offset=480 (local.get $entry)))))
            (br $done)))

          (local.set $year (i32.add (i32.mul (i16x8.extract_lane_u 0 (local.get $pairs)) (i32.const 100)) (i16x8.extract_lane_u 1 (local.get $pairs))))
          (local.set $month (i32.add (i16x8.extract_lane_u 2 (local.get $pairs)) (i32.load8_u offset=455 (local.get $entry))))
          (local.set $day (i16x8.extract_lane_u 3 (local.get $pairs)))
          (local.set $hours (i16x8.extract_lane_u 4 (local.get $pairs)))
          (local.set $minutes (i16x8.extract_lane_u 5 (local.get $pairs)))
          (local.set $seconds (i16x8.extract_lane_u 6 (local.get $pairs)))
          ;; Whatever is rare is left, such as 29 February, 24:00 and a leap second. The constant has two bits for each month.
          (br_if $unread (i32.or
            (i32.or (i32.eqz (local.get $year)) (i32.ge_u (i32.sub (local.get $month) (i32.const 1)) (i32.const 12)))
            (i32.or
              (i32.ge_u (i32.sub (local.get $day) (i32.const 1))
                (i32.add (i32.const 28) (i32.and (i32.shr_u (i32.const 0x3bbeecc) (i32.shl (local.get $month) (i32.const 1))) (i32.const 3))))
              (i32.or (i32.gt_u (local.get $hours) (i32.load8_u offset=456 (local.get $entry)))
                      (i32.or (i32.gt_u (local.get $minutes) (i32.const 59)) (i32.gt_u (local.get $seconds) (i32.const 59)))))))

          ;; A day past the 12th proves the order of day and month. Any other leaves it open, unless the two are equal.
          (i32.store offset=472 (local.get $entry) (i32.add (i32.load offset=472 (local.get $entry)) (i32.gt_u (local.get $day) (i32.const 12))))
          (if (i32.lt_s (i32.load offset=476 (local.get $entry)) (i32.const 0)) (then
            (if (i32.and (i32.le_u (local.get $day) (i32.const 12)) (i32.ne (local.get $day) (local.get $month))) (then
              (i32.store offset=476 (local.get $entry) (local.get $row))))))

          (local.set $hours (i32.add (i32.load8_u offset=457 (local.get $entry)) (i32.mul (local.get $hours)
            (i32.or (i32.ne (local.get $hours) (i32.const 12)) (i32.ne (i32.load8_u offset=456 (local.get $entry)) (i32.const 12))))))
          ;; Years that start in March have their leap day last.
          (local.set $out (i32.lt_u (local.get $month) (i32.const 3)))
          (local.set $year (i32.sub (local.get $year) (local.get $out)))
          (local.set $month (i32.add (local.get $month) (i32.mul (local.get $out) (i32.const 12))))
          (local.set $out (i32.div_u (local.get $year) (i32.const 100)))
          (local.set $day (i32.add
            (i32.add (i32.shr_u (i32.mul (local.get $year) (i32.const 1461)) (i32.const 2)) (i32.sub (i32.shr_u (local.get $out) (i32.const 2)) (local.get $out)))
            (i32.add (i32.div_u (i32.sub (i32.mul (local.get $month) (i32.const 153)) (i32.const 457)) (i32.const 5)) (i32.sub (local.get $day) (i32.const 719469)))))
          (local.set $value (f64.convert_i64_s (i64.add (i64.mul (i64.extend_i32_s (local.get $day)) (i64.const 86400000)) (i64.extend_i32_u (i32.add
            (i32.mul (i32.const 1000) (i32.add (local.get $seconds) (i32.mul (i32.const 60) (i32.add (local.get $minutes) (i32.mul (local.get $hours) (i32.const 60))))))
            (i32.add (i32.mul (i16x8.extract_lane_u 7 (local.get $pairs)) (i32.const 10))
                     (i32.and (i32.load8_u (i32.add (local.get $start) (i32.load8_u offset=458 (local.get $entry)))) (i32.load8_u offset=459 (local.get $entry)))))))))
          (br $done))
        (local.set $number (i32.const 0))
        (local.set $entry (local.get $table))
        (local.set $value (f64.const 0)))

      (f64.store (i32.add (local.get $values) (i32.shl (local.get $row) (i32.const 3))) (local.get $value))
      (i32.store8 (local.tee $out (i32.add (local.get $kinds) (local.get $row))) (i32.load8_u offset=452 (local.get $entry)))
      (i32.store8 (local.tee $out (i32.add (local.get $out) (local.get $count))) (i32.load8_u offset=453 (local.get $entry)))
      (i32.store8 (i32.add (local.get $out) (local.get $count)) (local.get $number))
      (i32.store offset=464 (local.get $entry) (i32.add (i32.load offset=464 (local.get $entry)) (i32.const 1)))
      (br_if $eachCell (i32.lt_u (local.tee $row (i32.add (local.get $row) (i32.const 1))) (local.get $count))))
    (local.get $count)))
