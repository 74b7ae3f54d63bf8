import type { Execution } from '../execute/execution';
import type { Dialect } from '../text/dialect';
import type { Codec } from '../text/encoding/codec';
import type { Spelling } from '../values/kinds';

/** How a file is written. The spelling is set only where the user chose it. */
export interface Format extends Partial<Spelling> {
  readonly dialect: Dialect;
  readonly codec: Codec;
  readonly hasBom: boolean;
  readonly quotedFields: ReadonlySet<number>;
  readonly comment?: string;
}

/** What steps need to know of a file that a table comes from, whatever its kind. */
export interface TableFile {
  /** What messages call it. */
  readonly name: string;
  /** What a recipe calls it. */
  readonly path: string;
  readonly format: Format;
  /** The spelling that a sample of all its columns proves, for a column that proves nothing alone. */
  provenSpelling<Part extends keyof Spelling>(part: Part, run: Execution): Spelling[Part] | undefined;
}
