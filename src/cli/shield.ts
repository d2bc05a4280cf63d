import type { Command } from 'commander';

/** No argument can hold this character, so it can mark one. */
const SHIELD = '\0';

/** Starts with a minus, is not `--flag=value`, and has what no flag has: a space, an operator or a bracket. */
const NEGATED_FILTER = /^-(?!-[a-z-]+=).*(?:[\s<>=(]|::)/s;

/** Keeps a filter such as `-delay > 5` from being taken for a flag. A flag's value needs no such help. */
export function shieldFilters(argv: readonly string[], { commands }: Command): string[] {
  const options = commands.flatMap((command) => command.options).filter(({ required }) => required);
  const takesValue = (flag: string): boolean =>
    options.some(({ short, long }) => flag === long || (short !== undefined && flag === short));
  return argv.map((argument, i) =>
    NEGATED_FILTER.test(argument) && !takesValue(argv[i - 1]) ? SHIELD + argument : argument,
  );
}

export function unshield(text: string): string {
  return text.replaceAll(SHIELD, '');
}
