import { RowsmithError } from '../errors';
import { grouped } from '../wording';

/** There is no limit unless the user sets one. */
export function checkFileSize(name: string, bytes: number, maxMegabytes = Infinity): void {
  if (bytes <= maxMegabytes * 2 ** 20) return;
  throw new RowsmithError(
    'LIMIT_EXCEEDED',
    `${name} is larger than the file size limit of ${grouped(maxMegabytes)} MB. ` +
      'Raise the limit (setting rowsmith.maxFileSizeMB, or --max-size).',
  );
}
