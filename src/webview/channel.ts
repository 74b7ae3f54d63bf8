import { createBirpc, type BirpcReturn } from 'birpc';
import { messageOf } from '../core/errors';

export type Remote<Api extends object> = BirpcReturn<Api, object>;

/** One end of the line between the page and the extension. */
export function connect<Theirs extends object, Ours extends object>(
  ours: Ours,
  post: (message: unknown) => unknown,
  on: (receive: (message: unknown) => void) => unknown,
): Remote<Theirs> {
  return createBirpc<Theirs, object>(ours, {
    post,
    on,
    bind: 'functions',
    // Work on a large file has no time limit; the user cancels it instead.
    timeout: -1,
    // Messages travel as JSON, where an Error would lose its text.
    serialize: (message: { e?: unknown }) => (message.e ? { ...message, e: messageOf(message.e) } : message),
  });
}
