import type { Ast } from '../src/ast/node.ts';
import { walk } from '../src/ast/traverse.ts';
import { placeIn } from '../src/errors/diagnostic.ts';
import { errorAt } from '../src/errors/filter-error.ts';
import { DEFAULT_LIMITS, exceeded, type Limits } from '../src/errors/limits.ts';
import type { SqlType, StructField } from '../src/types/sql-type.ts';
import { ExpressionParser } from './expression-parser.ts';
import { syntaxProblem } from './syntax-problem.ts';
import { tokenize } from './tokenize.ts';

let shared: ExpressionParser | undefined;

function run<Result>(source: string, limits: Limits, rule: (parser: ExpressionParser) => Result): Result {
  const tokens = tokenize(source, limits);
  // Made on first use, because Chevrotain's analysis of the grammar would slow every import.
  shared ??= new ExpressionParser();
  try {
    shared.load(source, tokens, limits);
    const result = rule(shared);
    const [error] = shared.errors;
    if (!error) return result;
    const at = tokens.indexOf(error.token);
    const problem = syntaxProblem(tokens, at < 0 ? tokens.length : at, error.message);
    throw errorAt(placeIn(source, problem), problem);
  } finally {
    shared.load('', [], limits);
  }
}

/** Chains such as `a + b + c` are read by loops, so their depth shows only in the finished tree. */
function checkSize(root: Ast, source: string, limits: Limits): void {
  let size = 0;
  walk(root, (node, depth) => {
    if (depth > limits.depth) throw errorAt(placeIn(source, node), exceeded('depth', limits));
    if (++size > limits.treeSize) throw errorAt(placeIn(source, node), exceeded('treeSize', limits));
  });
}

export function parseExpression(source: string, limits: Limits): Ast {
  const root = run(source, limits, (parser) => parser.expression());
  checkSize(root, source, limits);
  return root;
}

export function parseType(source: string, limits = DEFAULT_LIMITS): SqlType {
  return run(source, limits, (parser) => parser.type());
}

/** Reads `a INT, b STRING`, and the same as one `STRUCT<…>`. */
export function parseFields(source: string, limits = DEFAULT_LIMITS): readonly StructField[] {
  if (source.trim() === '') return [];
  const whole = /^\s*struct\s*</i.test(source) && parseType(source, limits);
  return whole && whole.kind === 'struct' ? whole.fields : run(source, limits, (parser) => parser.schema());
}
