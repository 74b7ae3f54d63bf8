import { collectingJob, type Job, type Notice } from '../core/job';

function warn({ message, warning }: Notice): void {
  if (warning) process.emitWarning(message, 'RowsmithWarning');
}

/** A job whose warnings go to the process, unless the caller listens. */
export function listeningJob(onNotice: (notice: Notice) => void = warn): Job & { notices: Notice[] } {
  return collectingJob(undefined, onNotice);
}
