import type { Kind } from '../catalogue/factory.js';
import { scalar } from '../catalogue/kinds.js';
import type { HeaderList } from '../exchange/header-list.js';
import { IN_HEADER } from '../patterns/encodings.js';
import { compileTemplate, type Template } from '../patterns/template.js';

export const headerValue: Kind<string> = scalar('text', IN_HEADER.literal);

export const headerTemplate: Kind<Template, string | number | boolean> = scalar('text', (written) =>
  compileTemplate(written, IN_HEADER),
);

export function isMissingOrBlank(headers: HeaderList, name: string): boolean {
  return headers.getAll(name).every((value) => value.trim() === '');
}
