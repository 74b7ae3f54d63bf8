import type { Batch } from '../batch/batch';
import { byteCountOf, Cells } from '../batch/cells';
import { copyShort } from '../batch/heap';
import { PLAIN } from '../batch/origins';
import { valuesAs, valuesOf } from '../batch/values';
import { WrongGuess } from '../execute/plan';
import { limits } from '../limits';
import { toDecimal } from '../values/decimals';
import { NUMBER, type ColumnType } from '../values/kinds';
import { LONG } from '../values/plainNumbers.loops';
import type { Writing } from '../values/writeValue';
import { evaluateTest } from './evaluateTest';
import { operations } from './functions';
import { Call } from './functions/call';
import { isTest, nodesOf, type Expression, type Test } from './tree';
import { Scope, type Setting, type Tally, type Vector } from './vectors/scope';
import { TooMuchText } from './vectors/textBuilder';
import { BOOLEAN, Typed } from './vectors/typed';
import { CellVector, ChoiceVector, TextVector, ValueVector } from './vectors/vectors';

/** An expression with all that evaluating it has to know about its table. It is plain data. */
export interface Program {
  tree: Expression;
  /** The columns whose type counts. The values of those with `isRead` are read for the whole batch at once. */
  columns: Array<{ column: number; type: ColumnType; isRead: boolean }>;
  /** How calculated values are spelt. */
  writing: Writing;
  /** The column that dates are spelt like. */
  dateModel: number | undefined;
  /** Nothing shows whether a text such as 01/02/2025 has its day or its month first. */
  guessesDateOrder: boolean;
  /** An origin that has that spelling. */
  spellingOrigin: number;
  today: number;
  /** The results of a batch are guessed to take no more than this. */
  guessedBytes?: number;
}

/** Each node takes memory for every row, so a batch is evaluated in slices of about this many values in all. */
const SLICE_VALUES = 2 ** 17;
const LEAST_SLICE_ROWS = 64;
/** A slice that makes more text than this is divided. */
const SLICE_TEXT_BYTES = 2 ** 22;

/** One batch's evaluation. */
class Evaluation {
  private readonly setting: Setting;
  private readonly nodes: Expression[];
  private readonly tests = new Map<Test, Uint8Array>();
  private readonly cellVectors = new Map<number, CellVector>();
  private scope!: Scope;

  constructor(
    private readonly batch: Batch,
    private readonly program: Program,
  ) {
    const { heap } = batch;
    const { today, spellingOrigin, writing, guessesDateOrder } = program;
    // A plain number always works, whatever the file's spelling.
    const textOrigins = writing.spelling.decimal === '.' ? [spellingOrigin] : [spellingOrigin, PLAIN];
    this.setting = {
      heap,
      ceiling: 0,
      today,
      guessesDateOrder,
      textOrigins,
      tallies: new Map(),
    };
    this.nodes = nodesOf(program.tree);
    // The batch keeps what is worked out from its columns, so that must not lie in memory which a slice gives back.
    for (const node of this.nodes) {
      if (node.kind === 'column') this.readColumn(node.column);
      else if (isTest(node)) this.tests.set(node, evaluateTest(batch, node));
    }
  }

  get tallies(): Tally[] {
    return [...this.setting.tallies.values()];
  }

  /** `keep` gets each slice's result, and where its bytes start in the heap. It returns where those end that it needs, if any. */
  forEachSlice<T>(
    evaluate: (scope: Scope) => T,
    keep: (scope: Scope, result: T, floor: number) => number | void,
  ): void {
    const { heap, count } = this.batch;
    const { setting } = this;
    const usualRows = Math.max(LEAST_SLICE_ROWS, Math.floor(SLICE_VALUES / Math.max(16, this.nodes.length)));
    let mostRows = usualRows;
    let allowance: number = limits.formulaBatchBytes;
    for (let first = 0; first < count;) {
      const rows = Math.min(mostRows, count - first);
      const mark = heap.mark();
      const tallies = setting.tallies.size > 0 ? structuredClone(setting.tallies) : undefined;
      setting.ceiling = mark.top + (rows > 1 ? SLICE_TEXT_BYTES : allowance);
      this.cellVectors.clear();
      this.scope = new Scope(setting, first, rows, (node) => this.evaluate(node));
      try {
        const result = evaluate(this.scope);
        if (mostRows < usualRows) allowance -= heap.top - mark.top;
        mark.top = keep(this.scope, result, mark.top) ?? mark.top;
        first += rows;
      } catch (error) {
        if (!(error instanceof TooMuchText) || rows === 1) throw error;
        // These rows are evaluated again, fewer at a time, and must not be counted twice.
        mostRows = Math.ceil(rows / 4);
        setting.tallies = tallies ?? new Map<string, Tally>();
      }
      if (allowance < 0) throw new TooMuchText();
      heap.release(mark);
    }
  }

  private readColumn(column: number): { cells: Cells; isText: boolean; values?: ReturnType<typeof valuesOf> } {
    const cells = this.batch.cells(column);
    const { type = 'text', isRead } = this.program.columns.find((one) => one.column === column) ?? {};
    const values = !isRead ? undefined : type === 'text' ? valuesOf(cells) : valuesAs(cells, type);
    return { cells, isText: type === 'text', values };
  }

  private evaluate(node: Expression): Vector {
    const { scope } = this;
    const { heap, first, count } = scope;
    const { writing, spellingOrigin } = this.program;
    const ofValues = (typed: Typed): Vector => new ValueVector(heap, typed, writing);
    switch (node.kind) {
      case 'column':
        return this.cellVector(node.column);
      case 'omitted':
        return ofValues(scope.typed());
      case 'number':
        return ofValues(constantNumber(scope, node.plain));
      case 'truth':
        return ofValues(Typed.of(heap, BOOLEAN, heap.doubles(count).fill(Number(node.value))));
      case 'string': {
        const cells = Cells.blank(heap, count);
        cells.setText(0, node.text);
        cells.starts.fill(cells.starts[0]);
        cells.ends.fill(cells.ends[0]);
        // What is typed in a formula has a decimal point, like the formula's numbers.
        const isPlain = writing.spelling.decimal !== '.' && /^[-+]?\d+\.\d+$/.test(node.text);
        return new TextVector(scope, cells, isPlain ? [PLAIN] : [spellingOrigin]);
      }
      case 'call': {
        const result = operations.get(node.name)!.run(new Call(scope, node.name, node.args));
        if (result instanceof Typed) return ofValues(result);
        if (result instanceof Cells) return new TextVector(scope, result);
        return new ChoiceVector(heap, count, result, writing);
      }
      default: {
        const truths = heap.doubles(count);
        truths.set(this.tests.get(node)!.subarray(first, first + count));
        return ofValues(Typed.of(heap, BOOLEAN, truths));
      }
    }
  }

  private cellVector(column: number): CellVector {
    if (this.cellVectors.has(column)) return this.cellVectors.get(column)!;
    const { cells, isText, values } = this.readColumn(column);
    const { first, count } = this.scope;
    const cut = (list: Int32Array): Int32Array => list.subarray(first, first + count);
    const origins = typeof cells.origins === 'number' ? cells.origins : cut(cells.origins);
    const slice = new Cells(cells.heap, cut(cells.starts), cut(cells.ends), origins);
    const vector = new CellVector(slice, column, isText, values && { values, first });
    this.cellVectors.set(column, vector);
    return vector;
  }
}

function constantNumber({ heap, count }: Scope, plain: string): Typed {
  const decimal = toDecimal(plain);
  const one = Typed.filled(heap, 1);
  one.setDecimal(0, decimal);
  const places = one.places[0];
  const values = heap.doubles(count).fill(one.values[0]);
  return new Typed(heap.flags(count).fill(NUMBER), values, heap.flags(count).fill(places), () =>
    places === LONG ? decimal : one.exact(0),
  );
}

/** The program's results as cells of `origin`. A row that fails gets an empty one. */
export function resultCells(batch: Batch, program: Program, origin: number): { cells: Cells; tallies: Tally[] } {
  const cells = Cells.blank(batch.heap, batch.count, origin);
  const evaluation = new Evaluation(batch, program);
  let room = program.guessedBytes ?? Infinity;
  evaluation.forEachSlice(textsOf(program), (scope, texts, floor) => {
    const { first } = scope;
    scope.tallyFailures();
    const own = new Cells(
      cells.heap,
      cells.starts.subarray(first, first + scope.count),
      cells.ends.subarray(first, first + scope.count),
      origin,
    );
    takeResults(own, texts, scope.isOut);
    const size = byteCountOf(own);
    if ((room -= size) < 0) throw new WrongGuess('The results of a formula are long.');
    return withoutLeftovers(own, size, floor);
  });
  return { cells, tallies: evaluation.tallies };
}

/** The bytes that each row's result takes. */
export function resultSizes(batch: Batch, program: Program): Int32Array {
  const sizes = batch.heap.ints(batch.count);
  new Evaluation(batch, program).forEachSlice(textsOf(program), ({ first, count, isOut }, { starts, ends }) => {
    for (let row = 0; row < count; row++) sizes[first + row] = isOut[row] === 1 ? 0 : ends[row] - starts[row];
  });
  if (sizes.reduce((total, size) => total + size, 0) > limits.formulaBatchBytes) throw new TooMuchText();
  return sizes;
}

function textsOf({ tree }: Program): (scope: Scope) => Cells {
  return (scope) => scope.evaluate(tree).texts();
}

function takeResults({ starts, ends }: Cells, texts: Cells, isOut: Uint8Array): void {
  for (let row = 0; row < starts.length; row++) {
    starts[row] = texts.starts[row];
    ends[row] = isOut[row] === 1 ? texts.starts[row] : texts.ends[row];
  }
}

/** Moves texts down to `floor` if much more than they was made on the way to them. Returns where the heap may end. */
function withoutLeftovers(cells: Cells, size: number, floor: number): number {
  const { heap, starts, ends } = cells;
  if (heap.top - floor <= 4 * size + 4096) return heap.top;
  heap.reserve(size);
  const { view, top } = heap;
  for (let row = 0, at = 0; row < starts.length; row++) {
    copyShort(view, starts[row], ends[row], view, top + at);
    const length = ends[row] - starts[row];
    starts[row] = floor + at;
    ends[row] = floor + (at += length);
  }
  heap.bytes.copyWithin(floor, top, top + size);
  return floor + size;
}

/** For each row, 1 if the program gives TRUE. */
export function passingRows(batch: Batch, program: Program): { flags: Uint8Array; tallies: Tally[] } {
  const flags = batch.heap.flags(batch.count);
  const evaluation = new Evaluation(batch, program);
  const truthsOf = (scope: Scope): Uint8Array => new Call(scope, 'the filter', [program.tree]).truths(0);
  evaluation.forEachSlice(truthsOf, (scope, truths) => {
    const { first } = scope;
    scope.tallyFailures();
    for (let row = 0; row < truths.length; row++) flags[first + row] = truths[row] & 1 & ~scope.isOut[row];
  });
  return { flags, tallies: evaluation.tallies };
}
