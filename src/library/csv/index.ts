export {
  getDialect,
  hasHeader,
  listDialects,
  registerDialect,
  sniff,
  unregisterDialect,
  type Options,
} from './dialects';
export {
  dictReader,
  dictWriter,
  type DictReader,
  type DictReaderOptions,
  type DictWriter,
  type DictWriterOptions,
} from './dicts';
export { fieldSizeLimit, reader, type Cell, type Reader } from './reader';
export { writer, type Sink, type Writer } from './writer';
