import type { Job } from '../core/job';
import type { Answer, TableCache } from './tableCache';
import type { Query } from './query';

/** What a request's handler has to work with. */
export interface EngineJob extends Job {
  readonly cache: TableCache;
  answer(query: Query): Promise<Answer>;
  onTemporary(path: string): void;
}
