import { gridRequests } from './grid/requests';
import type { EngineJob } from './handler';
import { promptRequests } from './promptRequests';
import { resultRequests } from './resultRequests';

/** All that the extension can ask of the worker. Each handler takes plain data and an EngineJob. */
export const requests = {
  ...promptRequests,
  ...resultRequests,
  ...gridRequests,

  keepOnly: ({ paths }: { paths: string[] }, job: EngineJob): boolean => job.cache.keepOnly(paths),
};
