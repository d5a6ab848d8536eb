import type { ServerResponse } from 'node:http';

/** The longest that a client may go without taking any of the bytes that wait for it. */
const UNREAD_LIMIT = 300_000;

/** Silence alone cuts nothing, since a stream or a tunnel may rightly be quiet for hours. */
export function cutIfUnread(outgoing: ServerResponse): void {
  outgoing.setTimeout(UNREAD_LIMIT, () => outgoing.writableLength > 0 && outgoing.destroy());
}
