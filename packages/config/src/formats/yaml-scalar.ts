import type { Scalar } from 'yaml';

const NULL = /^(~|null|Null|NULL)$/;
const TRUE = /^(true|True|TRUE|yes|Yes|YES|on|On|ON)$/;
const FALSE = /^(false|False|FALSE|no|No|NO|off|Off|OFF)$/;
const INTEGER = /^([+-]?)(0b_*[01][01_]*|0x_*[\da-fA-F][\da-fA-F_]*|0[0-7_]*|[1-9][\d_]*)$/;

/** The text that Spring makes of a value. It reads YAML 1.1, where `on` is true and `1_000` a number. */
export function scalarText({ source = '', tag, type }: Scalar): string {
  // YAML takes an unquoted `!prod` for a tag, and dropping it would make a document apply everywhere.
  if (tag !== undefined && /^!./.test(tag)) return `${tag} ${source}`.trim();
  if (type !== 'PLAIN' || tag?.endsWith(':str')) return source;
  if (NULL.test(source)) return '';
  if (TRUE.test(source)) return 'true';
  if (FALSE.test(source)) return 'false';
  const [, sign, digits] = INTEGER.exec(source) ?? [];
  if (digits === undefined) return source;
  const number = Number(digits.replaceAll('_', '').replace(/^0(?=\d)/, '0o'));
  return Number.isSafeInteger(number) ? String(sign === '-' ? -number : number) : source;
}
