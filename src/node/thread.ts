// A thread of the executor's pool. Importing the code that defines operators and tasks makes them known here.
import { parentPort } from 'node:worker_threads';
import '../core/chart/chart';
import '../core/chart/distributions';
import '../core/chart/rowOrder';
import '../core/edits/apply';
import '../core/formats/csv/read/csvRows';
import '../core/formats/parquet/read/parquetRows';
import '../core/formats/render';
import '../core/formats/split/findParts';
import '../core/formats/split/sortIntoParts';
import '../core/operators/textRows';
import '../core/profile/columnProfile';
import '../core/profile/find';
import '../core/profile/totals';
import '../core/edits/arrangement';
import '../core/steps';
import { servePool } from './servePool';

if (parentPort) servePool(parentPort);
