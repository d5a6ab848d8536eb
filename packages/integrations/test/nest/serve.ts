import { onTestFinished } from 'vitest';

/** Starts an application on loopback for the length of one test, and gives its port. */
export async function serve(app): Promise<number> {
  onTestFinished(() => app.close());
  await app.listen(0, '127.0.0.1');
  return app.getHttpServer().address().port;
}
