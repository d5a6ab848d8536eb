import { HystrixConfigException } from '../config-exception.js';
import { lineAt } from '../formats/decode.js';
import type { KeyFilter } from '../formats/documents.js';
import { withoutBrackets } from '../sources/property.js';
import { isSection } from '../sources/stray-keys.js';
import { isOurs } from './read-config.js';
import type { FileProperties } from './read-properties.js';

// Most beginnings of a YAML or .properties file are valid too. Only the version before shows that one is cut short.

const lastLine = (text: string): number => lineAt(text, text.trimEnd().length);
const isJson = (file: string): boolean => /\.json$/i.test(file);

/** The last thing in the file is a key that matters, and is still waiting for what belongs under or after it. */
function endsInOpenKey(
  { properties }: FileProperties,
  file: string,
  text: string,
  matters: KeyFilter,
): boolean {
  const last = properties.findLast((property) => property.file === file);
  if (last === undefined || !matters(last.key) || /[}\]]$/.test(text.trimEnd())) return false;
  if (last.value === '') return last.line === lastLine(text);
  // YAML reads the start of the next key as the value of the heading above it.
  const isHeading = isOurs(last.key) && isSection(withoutBrackets(last.key));
  return isHeading && last.line! < lastLine(text) && text.endsWith(last.value);
}

function faultOf(
  after: FileProperties,
  file: string,
  earlier: string,
  matters: KeyFilter,
): string | undefined {
  const text = after.texts.get(file);
  if (text === undefined || text === earlier || earlier.trim() === '' || isJson(file)) return undefined;
  if (text.trim() === '') return 'it is empty. To remove every setting, leave a comment in it';
  const isCutInLine =
    earlier.endsWith('\n') && earlier.startsWith(text) && !/(^|\n)[ \t]*$/.test(text.slice(-200));
  if (isCutInLine && earlier[text.length] !== '\n')
    return 'it stops within a line. If that is meant, end the line';
  const isOpen = text.length < earlier.length && endsInOpenKey(after, file, text, matters);
  return isOpen ? 'its last key has no value. If that is meant, remove the key' : undefined;
}

/** Throws if a file is plainly cut short. */
export function refuseHalfWritten(
  before: FileProperties,
  after: FileProperties,
  matters: KeyFilter = isOurs,
): void {
  for (const [file, earlier] of before.texts) {
    const fault = faultOf(after, file, earlier, matters);
    if (fault === undefined) continue;
    const line = lastLine(after.texts.get(file)!);
    throw new HystrixConfigException(`The file looks half-written: ${fault}.`, { file, line });
  }
}

/** Whether a writer may only have paused: a file is gone, has fewer lines, or lacks its last line break. */
export function mayBeHalfWritten(before: FileProperties, after: FileProperties): boolean {
  return [...new Set([...before.texts.keys(), ...after.texts.keys()])].some((file) => {
    const [earlier = '', text] = [before.texts.get(file), after.texts.get(file)];
    if (text === undefined) return true;
    return text !== earlier && !isJson(file) && (!text.endsWith('\n') || lastLine(text) < lastLine(earlier));
  });
}
