import { currentCommand } from 'hystrix-ts/ambient';
import { Inject, Service, Token } from 'typedi';

export const BACKEND_URL = new Token<string>('backend URL');

/** Asking for something that does not exist is the caller's mistake, and says nothing of the backend's health. */
export class NotFoundError extends Error {}

@Service()
export class BackendClient {
  constructor(@Inject(BACKEND_URL) private readonly url: string) {}

  get<Answer>(path: string): Promise<Answer> {
    return this.send('GET', path);
  }

  put<Answer>(path: string, body: unknown): Promise<Answer> {
    return this.send('PUT', path, JSON.stringify(body));
  }

  private async send<Answer>(method: string, path: string, body?: string): Promise<Answer> {
    // The signal of whichever command is calling: its timeout aborts this request.
    const response = await fetch(this.url + path, { method, body, signal: currentCommand().signal });
    const answer = await response.text();
    if (response.status === 404) throw new NotFoundError(`There is no ${path}`);
    if (!response.ok) throw new Error(`${method} ${path} answered ${response.status}`);
    return JSON.parse(answer) as Answer;
  }
}
