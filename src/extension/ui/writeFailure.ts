import { RowsmithError } from '../../core/errors';

interface WaysOut {
  retry(): PromiseLike<unknown>;
  saveAs(): PromiseLike<unknown>;
}

/** A write that may work later or elsewhere, as when Excel holds the file. `showError` offers both. */
export class WriteFailure extends RowsmithError {
  readonly buttons: Map<string, () => PromiseLike<unknown>>;

  constructor({ code, message }: RowsmithError, { retry, saveAs }: WaysOut) {
    super(code, message);
    this.buttons = new Map([
      ['Retry', retry],
      ['Save As…', saveAs],
    ]);
  }
}

/** Gives the ways out to an error that is the target's fault, and passes any other through. */
export function withWaysOut(error: unknown, waysOut: WaysOut): unknown {
  return error instanceof RowsmithError && error.code === 'FILE_NOT_CREATABLE'
    ? new WriteFailure(error, waysOut)
    : error;
}
