/** Where something was written. A source that is no file, such as the environment, gives its name and no line. */
export interface Place {
  readonly file: string;
  readonly line?: number | undefined;
}

export function formatPlace({ file, line }: Place): string {
  return line === undefined ? file : `${file}:${line}`;
}

/** Configuration cannot be read, or holds a bad value. The settings in force stay as they were. */
export class HystrixConfigException extends Error {
  readonly file: string | undefined;
  readonly line: number | undefined;

  constructor(message: string, place?: Place, options?: { cause?: unknown }) {
    super(place === undefined ? message : `${formatPlace(place)}: ${message}`, options);
    this.file = place?.file;
    this.line = place?.line;
  }
}

HystrixConfigException.prototype.name = 'HystrixConfigException';
