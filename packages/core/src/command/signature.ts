import type { AnyFunction } from '../support/functions.js';
import { readParameterList } from './parameter-list.js';

/** The parameters that a function declares. Its `length` will not do: that stops at the first default. */
export interface DeclaredParameters {
  /** Without the rest parameter. */
  readonly count: number;
  readonly hasRest: boolean;
}

export interface Signature extends DeclaredParameters {
  /** The keywords and name that the source gives the function, whatever its `name` says. */
  readonly head: string;
  readonly readsArguments: boolean;
  readonly lastParameter: string | undefined;
  /** An `async` function, compiled for a target that has none. */
  readonly isCompiledAsync: boolean;
}

const ASYNC_HELPER = /^[^]{0,400}?(?:__awaiter|__async|_async_to_generator|_asyncToGenerator)\b/;
/** What may stand before that helper: the declarations that a compiler hoists, and one `return`. */
const BEFORE_HELPER =
  /^\s*(?:=>\s*)?(?:\{\s*(?:(?:var|const|let)\s[^;]*;\s*)*return\s*)?(?:\(0,\s*)?[\w$.]*$/;
/** tsc and esbuild move parameters that have defaults into the generator that they make. */
const MOVED_PARAMETERS =
  /^[\w)]*\(\s*(?:this|void 0|null)\s*,\s*(?:arguments|\[[^\]]*\])\s*,(?:\s*void 0\s*,)?\s*(?=function)/;
/** For ES5, swc and Babel read defaults and the rest from `arguments`; tsc does so for the rest. */
const COMPILED_DEFAULT = /arguments\.length\s*>\s*(\d+)\s*&&/g;
const COMPILED_REST = /for\s*\(var _\w+ = (?:arguments\.length,|\d+; _\w+ < arguments\.length)/;

function parseSignature(body: AnyFunction): Signature {
  const list = readParameterList(Function.prototype.toString.call(body));
  if (list === undefined || /^\s*\{\s*\[native code\]/.test(list.tail)) {
    return {
      count: body.length,
      hasRest: true,
      head: '',
      readsArguments: false,
      lastParameter: undefined,
      isCompiledAsync: false,
    };
  }
  const helper = ASYNC_HELPER.exec(list.tail)?.[0];
  const isCompiledAsync = helper !== undefined && BEFORE_HELPER.test(helper);
  const helperCall = isCompiledAsync ? list.tail.slice(helper.length) : '';
  const moved = MOVED_PARAMETERS.exec(helperCall)?.[0];
  const inner = moved === undefined ? undefined : readParameterList(helperCall.slice(moved.length));
  const { parameters } = inner?.parameters.length ? inner : list;

  const declaresRest = parameters.at(-1)?.startsWith('...') ?? false;
  const prologue = list.tail.split(/\bfunction\b|\breturn\b/, 1)[0]!;
  const defaulted = [...prologue.matchAll(COMPILED_DEFAULT)].map(([, index]) => Number(index) + 1);
  return {
    count: Math.max(parameters.length - Number(declaresRest), ...defaulted),
    hasRest: declaresRest || COMPILED_REST.test(prologue),
    head: list.head,
    readsArguments: /\barguments\b/.test(list.tail),
    lastParameter: parameters.at(-1),
    isCompiledAsync,
  };
}

const signatures = new WeakMap<AnyFunction, Signature>();

export function readSignature(body: AnyFunction): Signature {
  let signature = signatures.get(body);
  if (signature === undefined) signatures.set(body, (signature = parseSignature(body)));
  return signature;
}

/** A fallback's arguments: the call's own, fitted to the declared parameters, and then the error. */
export function withError(
  args: readonly unknown[],
  { count, hasRest }: DeclaredParameters,
  error: unknown,
): unknown[] {
  const length = hasRest ? Math.max(count, args.length) : count;
  const fitted = new Array<unknown>(length + 1);
  for (let index = 0; index < length; index++) fitted[index] = args[index];
  fitted[length] = error;
  return fitted;
}
