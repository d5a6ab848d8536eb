export const warn = (message: string): void => process.emitWarning(message, 'HystrixWarning');
export const ignore = (): void => undefined;

/** A listener that throws or rejects changes nothing. */
export function tell<News>(listener: (news: News) => unknown, news: News): void {
  new Promise((resolve) => resolve(listener(news))).catch((error: unknown) =>
    warn(`A configuration listener threw: ${String(error)}`),
  );
}
