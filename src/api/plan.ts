import { Analyzer, requireReadable } from '../analyze/analyzer.ts';
import type { Environment } from '../analyze/environment.ts';
import { foldName } from '../analyze/names.ts';
import type { Diagnostic } from '../errors/diagnostic.ts';
import { mapReportingAll } from '../errors/filter-error.ts';
import { exceeded } from '../errors/limits.ts';
import { CallSite } from '../functions/site.ts';
import { type Optimized, optimize } from '../optimize/optimize.ts';
import { constantValue } from '../scalar/closure.ts';
import { Meter } from '../scalar/meter.ts';
import { node, truth } from '../tree/build.ts';
import { type Expr, forEachNode, isConstant } from '../tree/expr.ts';
import { BOOLEAN, type StructField } from '../types/sql-type.ts';
import { typeName } from '../types/type-name.ts';
import { type Config, systemTime } from './read-options.ts';
import { type Parsed, withinStack } from './syntax.ts';

/** Expressions that have been checked against a schema and optimized. */
export interface Plan extends Optimized {
  /** One typed tree for each expression, as written. */
  readonly written: readonly Expr[];
  readonly warnings: readonly Diagnostic[];
  readonly environment: Environment;
  /** The current time, if the plan depends on it. */
  readonly madeAt: bigint | undefined;
}

export function environmentOf(
  columns: readonly StructField[],
  config: Config,
  now = systemTime,
): Environment {
  const { ansi, caseSensitive, regex, zone, params, functions, limits, timeoutMs } = config;
  const clock = { zone, now: (): bigint => config.now ?? now() };
  return {
    ansi,
    caseSensitive,
    regex,
    clock,
    meter: new Meter(limits, timeoutMs),
    columns,
    params,
    functions,
  };
}

/** The environment of the filter at that position: without what `allow` leaves out, unless it is trusted. */
export function restricted(
  environment: Environment,
  { allow, caseSensitive }: Config,
  position: number,
): Environment {
  if (position < (allow.trusted ?? 0) || !(allow.columns || allow.functions)) return environment;
  const visible = allow.columns && new Set(allow.columns.map((name) => foldName(name, caseSensitive)));
  return {
    ...environment,
    columns: environment.columns.filter(({ name }) => visible?.has(foldName(name, caseSensitive)) ?? true),
    allowedFunctions: allow.functions && new Set(allow.functions.map((name) => name.toLowerCase())),
  };
}

function requireCondition(expr: Expr, environment: Environment): Expr {
  if (expr.type.kind === 'boolean') return expr;
  return new CallSite(environment, expr.place).reject({
    code: 'DATATYPE_MISMATCH.FILTER_NOT_BOOLEAN',
    message: `A filter must be TRUE or FALSE, but this is ${typeName(expr.type)}.`,
    hint: 'Compare it with something.',
  });
}

/** Like Spark, fails at once on a bad constant, unless it stands in a branch that no row need take. */
function raiseConstantErrors(expr: Expr, meter: Meter): void {
  if (!expr.canFail || expr.kind === 'lambda') return;
  if (isConstant(expr)) constantValue(expr, meter);
  const isConditional = expr.kind === 'case' || expr.kind === 'coalesce';
  if (!isConditional && !isConstant(expr)) for (const arg of expr.args) raiseConstantErrors(arg, meter);
}

function adjacentFilters(filters: readonly Expr[]): Expr {
  if (filters.length < 2) return filters[0] ?? truth(true, { source: '', start: 0, end: 0 });
  return node({ kind: 'and', adjacent: true }, BOOLEAN, filters, filters[0].place);
}

/** Several expressions are adjacent filters. */
export function makePlan(
  inputs: readonly Parsed[],
  columns: readonly StructField[],
  config: Config,
  use: 'filter' | 'value',
): Plan {
  return withinStack(() => {
    let madeAt: bigint | undefined;
    const environment = environmentOf(columns, config, () => (madeAt ??= systemTime()));
    const { meter } = environment;
    meter.startRun();
    const written = mapReportingAll(inputs, ({ source, ast }, position) => {
      const expr = new Analyzer(source, restricted(environment, config, position)).analyze(ast);
      return use === 'filter'
        ? requireCondition(expr, environment)
        : requireReadable(new CallSite(environment, expr.place), expr);
    });
    const root = adjacentFilters(written);
    const { result, trace } = optimize(root, environment, use);
    if (Math.max(root.size, result.size) > meter.limits.treeSize) {
      new CallSite(environment, (written.at(-1) ?? root).place).reject(exceeded('treeSize', meter.limits));
    }
    raiseConstantErrors(result, meter);
    return { written, result, trace, warnings: [], environment, madeAt };
  });
}

/** The columns that the expressions name, as the schema spells them, in the order of first use. */
export function columnsOf(exprs: readonly Expr[]): string[] {
  const names = new Set<string>();
  for (const root of exprs) forEachNode(root, (expr) => expr.kind === 'column' && names.add(expr.path[0]));
  return [...names];
}
