import { parseExpression, parseType } from '../../grammar/parse.ts';
import type { Ast } from '../ast/node.ts';
import { print } from '../ast/print.ts';
import { validAst } from '../ast/validate.ts';
import { FilterError } from '../errors/filter-error.ts';
import { isStackOverflow, LIMIT_EXCEEDED, type Limits } from '../errors/limits.ts';
import { typeToDdl } from '../types/type-name.ts';
import type { Options } from './options.ts';
import { readOptions } from './read-options.ts';

/** Filter text, or an AST from `parse`. */
export type Expression = string | Ast;

export interface Parsed {
  readonly source: string;
  readonly ast: Ast;
}

/** With the limit `depth` raised far, the engine's stack can end first. That is a limit too, not a crash. */
export function withinStack<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (cause) {
    if (!isStackOverflow(cause)) throw cause;
    throw new FilterError(
      LIMIT_EXCEEDED,
      'The filter is nested too deeply for the call stack: lower the limit `depth`.',
    );
  }
}

/** An AST is printed and read again, so it meets every check that text does, and its errors point into that text. */
export function readExpression(expression: Expression, limits: Limits): Parsed {
  return withinStack(() => {
    const canonicalType = (ddl: string): string => typeToDdl(parseType(ddl, limits));
    const source =
      typeof expression === 'string' ? expression : print(validAst(expression, limits, canonicalType));
    return { source, ast: parseExpression(source, limits) };
  });
}

/**
 * Parses an expression into plain JSON data, without looking at names or types.
 * @throws FilterError for a syntax error, or past a limit.
 */
export function parse(text: string, options?: Options): Ast {
  return readExpression(text, readOptions(options).limits).ast;
}

/** The canonical text of an expression: one line, upper-case keywords, and no comments or needless brackets. */
export function format(expression: Expression, options?: Options): string {
  return withinStack(() => print(readExpression(expression, readOptions(options).limits).ast));
}
