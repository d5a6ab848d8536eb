import { HystrixDefinitionException } from '../exceptions.js';
import { describe } from '../support/describe.js';
import { PROPERTIES, type PropertyKind, type PropertySpec, type PropertyValue } from './table.js';

function convert(spec: PropertySpec, written: unknown): PropertyValue | undefined {
  const value = typeof written === 'string' ? written.trim() : written;
  switch (spec.type) {
    case 'integer': {
      const number = typeof value === 'string' && /^[+-]?\d+$/.test(value) ? Number(value) : value;
      if (typeof number !== 'number' || !Number.isInteger(number)) return undefined;
      return number >= spec.min && number <= spec.max ? number : undefined;
    }
    case 'boolean':
      if (typeof value === 'string' && /^(true|false)$/i.test(value)) return value.toLowerCase() === 'true';
      return typeof value === 'boolean' ? value : undefined;
    case 'enum':
      return spec.values.find((choice) => choice === value);
    case 'string':
      return typeof value === 'string' && value !== '' ? value : undefined;
  }
}

function expectation(spec: PropertySpec): string {
  switch (spec.type) {
    case 'integer':
      return `a whole number from ${spec.min} to ${spec.max}`;
    case 'boolean':
      return 'true or false';
    case 'enum':
      return spec.values.join(' or ');
    case 'string':
      return 'a name';
  }
}

/** Types and checks the value of a property, given by its full name. `subject` opens the error's sentence. */
export function parseValue(
  kind: PropertyKind,
  name: string,
  written: unknown,
  subject: string,
): PropertyValue {
  const spec = PROPERTIES[kind][name]!;
  const value = convert(spec, written);
  if (value !== undefined) return value;
  throw new HystrixDefinitionException(
    `${subject} must be ${expectation(spec)}, but is ${describe(written)}.`,
  );
}
