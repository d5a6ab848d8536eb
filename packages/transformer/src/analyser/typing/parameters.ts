import type * as TS from 'typescript';
import type { Context } from '../context.js';

export interface Parameter {
  readonly name: string;
  readonly type: TS.Type;
  readonly isOptional: boolean;
}

export interface Parameters {
  readonly fixed: readonly Parameter[];
  /** The type of each further argument. */
  readonly rest: TS.Type | undefined;
}

export const NO_PARAMETERS: Parameters = { fixed: [], rest: undefined };

export function parametersOf({ ts, checker }: Context, signature: TS.Signature): Parameters {
  const fixed: Parameter[] = [];
  for (const symbol of signature.parameters) {
    const type = checker.getTypeOfSymbol(symbol);
    const declaration = symbol.valueDeclaration;
    const written = declaration && ts.isParameter(declaration) ? declaration : undefined;
    // The checker makes up the parameters of a signature that it derives, and may hide a rest among them.
    if (written === undefined) return { fixed, rest: checker.getAnyType() };
    if (written.dotDotDotToken)
      return {
        fixed,
        rest: (checker.isArrayType(type) && type.getNumberIndexType()) || checker.getAnyType(),
      };
    fixed.push({
      name: symbol.name,
      type,
      isOptional: (written.questionToken ?? written.initializer) !== undefined,
    });
  }
  return { fixed, rest: undefined };
}
