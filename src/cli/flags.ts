import { InvalidArgumentError } from 'commander';
import type { Options } from '../api/options.ts';

export interface CommonFlags {
  readonly ansi: boolean;
  readonly timeZone?: string;
  readonly param?: readonly (readonly [name: string, value: unknown])[];
}

/** No argument can hold this character, so it can mark one. */
const SHIELD = '\0';

/** Keeps a filter such as `-delay > 5` from being taken for a flag. */
export function shieldFilters(argv: readonly string[]): string[] {
  return argv.map((argument) =>
    /^-(?![-o]\S*$)(?!-[a-z-]+=).*[\s<>=(]/s.test(argument) ? SHIELD + argument : argument,
  );
}

export function unshield(argument: string): string {
  return argument.replace(SHIELD, '');
}

export function parseCount(text: string): number {
  if (/^\d+$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a whole number.');
}

function parseValue(text: string): unknown {
  if (/^-?[1-9]\d*$/.test(text) && !Number.isSafeInteger(Number(text))) return BigInt(text);
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    return text;
  }
  // JSON.parse would round an id of more than 15 digits without a word.
  if (!Array.isArray(value) || !value.some((item) => Number.isInteger(item) && !Number.isSafeInteger(item)))
    return value;
  if (value.every((item) => typeof item === 'number'))
    return text
      .trim()
      .slice(1, -1)
      .split(',')
      .map((item) => parseValue(item.trim()));
  throw new InvalidArgumentError('A list with very large integers can hold only numbers.');
}

export function collectParam(text: string, earlier: CommonFlags['param'] = []): CommonFlags['param'] {
  const match = /^:?([^=]+)=(.*)$/s.exec(text);
  if (!match) throw new InvalidArgumentError('Write it as name=value.');
  return [...earlier, [match[1], parseValue(match[2])]];
}

export function optionsOf({ ansi, timeZone, param = [] }: CommonFlags): Options {
  return { ansi, timeZone, params: Object.fromEntries(param) };
}
