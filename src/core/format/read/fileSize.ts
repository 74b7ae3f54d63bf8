import { RowsmithError } from '../../errors';
import { limits } from '../../limits';
import { grouped } from '../../words';

export function checkFileSize(name: string, bytes: number, maxMegabytes: number = limits.fileMegabytes): void {
  if (bytes <= maxMegabytes * 2 ** 20) return;
  throw new RowsmithError(
    'LIMIT_EXCEEDED',
    `${name} is larger than the file size limit of ${grouped(maxMegabytes)} MB. ` +
      'If there is memory for it, raise the limit (setting rowsmith.maxFileSizeMB, or --max-size).',
  );
}
