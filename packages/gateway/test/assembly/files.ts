import { createGateway } from 'hystrix-ts/gateway';
import { fileWith } from '../support/harness.js';

/** For routes that are read and never called. */
export const URI = 'http://upstream.invalid';

/** `body` under `spring.cloud.gateway`, starting on line 2, and then the rest of the file. */
export const yaml = (body, rest = '') => `spring.cloud.gateway:\n${body.replace(/^/gm, '  ')}\n${rest}\n`;

/** One route, whose further keys start on line 5. */
export const route = (keys = '', uri = URI) =>
  `routes:\n- id: r\n  uri: ${uri}\n${keys.replace(/^/gm, '  ')}`;

/** Reads a file without listening. Each warning is `line: message`. */
export function read(text, options = {}, name = 'application.yml') {
  const warnings = [];
  const onWarning = ({ line, message }) => warnings.push(`${line}: ${message}`);
  const { routes } = createGateway({ file: fileWith(text, name), env: {}, onWarning, ...options });
  return { routes, warnings };
}

/** The error's lines, each as `line: message`. */
export function refusal(...file) {
  try {
    read(...file);
  } catch (error) {
    return error.message.replace(/^.*application\.\w+:\s*/gm, '').split('\n');
  }
  throw new Error('The file was accepted.');
}
