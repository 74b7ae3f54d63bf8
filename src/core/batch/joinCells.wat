;; The copying loop of joinCells.ts. It may read and write 32 bytes past the end of a range.
(module
  (import "env" "memory" (memory 1))

  ;; Each part is three words: where its starts are, where its ends are, and a mask that is 0 if all rows share its
  ;; one range. The rows are written from $to on, and where each ends goes to the list at $rowEnds.
  (func (export "joinRows") (param $parts i32) (param $partsEnd i32) (param $count i32) (param $to i32) (param $rowEnds i32)
    (local $row i32) (local $part i32) (local $offset i32) (local $from i32) (local $end i32) (local $next i32)
    (loop $eachRow
      (local.set $part (local.get $parts))
      (loop $eachPart
        (local.set $offset (i32.and (local.get $row) (i32.load offset=8 (local.get $part))))
        (local.set $from (i32.load (i32.add (i32.load (local.get $part)) (local.get $offset))))
        (local.set $end (i32.load (i32.add (i32.load offset=4 (local.get $part)) (local.get $offset))))
        (local.set $next (i32.add (local.get $to) (i32.sub (local.get $end) (local.get $from))))
        (loop $eachPair
          (v128.store (local.get $to) (v128.load (local.get $from)))
          (v128.store offset=16 (local.get $to) (v128.load offset=16 (local.get $from)))
          (local.set $from (i32.add (local.get $from) (i32.const 32)))
          (br_if $eachPair (i32.lt_u (local.tee $to (i32.add (local.get $to) (i32.const 32))) (local.get $next))))
        (local.set $to (local.get $next))
        (br_if $eachPart (i32.lt_u (local.tee $part (i32.add (local.get $part) (i32.const 12))) (local.get $partsEnd))))
      (i32.store (i32.add (local.get $rowEnds) (local.get $row)) (local.get $to))
      (br_if $eachRow (i32.lt_u (local.tee $row (i32.add (local.get $row) (i32.const 4))) (i32.shl (local.get $count) (i32.const 2)))))))
