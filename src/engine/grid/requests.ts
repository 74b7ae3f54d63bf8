import type { Job } from '../../core/job';
import type { Table } from '../../core/table/table';

export interface Edits {
  /** Stands for the edits in caches. */
  revision: string;
}

export function withEdits(table: Table, edits: Edits, job: Job): Table {
  job.progress(`Applying ${edits.revision}`);
  return table;
}

export const gridRequests = {};
