import { parseType } from '../../grammar/parse.ts';
import { type Ast, type AstOf, isComparison } from '../ast/node.ts';
import { children } from '../ast/traverse.ts';
import { type Diagnostic, MAX_DIAGNOSTICS, placeIn } from '../errors/diagnostic.ts';
import { errorFrom, FilterError } from '../errors/filter-error.ts';
import { exceeded, LIMIT_EXCEEDED } from '../errors/limits.ts';
import type { Site } from '../functions/definition.ts';
import { caseNode } from '../functions/families/conditional.ts';
import { CallSite } from '../functions/site.ts';
import { junction, node as make, not } from '../tree/build.ts';
import type { Expr } from '../tree/expr.ts';
import { BOOLEAN, containsType, INT, type SqlType, STRING, VOID } from '../types/sql-type.ts';
import { typeName } from '../types/type-name.ts';
import { wellFormed } from '../types/utf8.ts';
import { fieldAccess, indexAccess } from './access.ts';
import { checkCall, externalCall, lambdaWidth } from './calls.ts';
import type { Environment } from './environment.ts';
import { intervalLiteral, numberLiteral, typedLiteral } from './literals.ts';
import { findField, foldName, nameSpan, unknownColumn } from './names.ts';
import { parameterList, parameterLiteral } from './parameters.ts';
import { asCondition, between, inList, isTest, like, likeMany } from './predicates.ts';

const OPERATOR_FUNCTIONS: Readonly<Record<string, string>> = {
  '||': 'concat',
  '<<': 'shiftleft',
  '>>': 'shiftright',
  '>>>': 'shiftrightunsigned',
};
const SIGN_FUNCTIONS = { '-': 'negative', '+': 'positive', '~': '~' };

/** These may be written without brackets, unless a column has the name. */
export const BARE_FUNCTIONS = /^current_(?:date|timestamp)$/i;

/** Turns one AST into a typed tree. After an error it goes on with the node's neighbours, to report them too. */
export class Analyzer {
  private readonly errors: Diagnostic[] = [];
  private readonly variables: { name: string; type: SqlType }[] = [];

  constructor(
    private readonly source: string,
    private readonly environment: Environment,
    /** Sees every node with its typed arguments, before any cast. */
    private readonly observe?: (node: Ast, args: readonly Expr[]) => void,
  ) {}

  analyze(root: Ast): Expr {
    const expr = this.visit(root);
    if (expr) return expr;
    throw errorFrom(this.errors);
  }

  /** Gives `undefined` once an error in the node has been recorded. */
  private attempt<Result>(work: () => Result | undefined): Result | undefined {
    if (this.errors.length >= MAX_DIAGNOSTICS || this.errors.at(-1)?.code === LIMIT_EXCEEDED)
      return undefined;
    try {
      return work();
    } catch (error) {
      if (!(error instanceof FilterError) || error.diagnostics.length === 0) throw error;
      this.errors.push(...error.diagnostics);
      return undefined;
    }
  }

  private visit(node: Ast): Expr | undefined {
    return this.attempt(() => {
      const args = this.argumentsOf(node);
      if (!args.every((arg) => arg !== undefined)) return undefined;
      const site = new CallSite(this.environment, placeIn(this.source, node), siteName(node), args);
      const expr = this.build(node, site);
      const { limits } = site.meter;
      if (expr.size > limits.treeSize) site.reject(exceeded('treeSize', limits));
      this.observe?.(node, args);
      return 'negated' in node && node.negated && node.kind !== 'likeMany' ? not(expr, site.place) : expr;
    });
  }

  private siteAt(node: Ast): Site {
    return new CallSite(this.environment, placeIn(this.source, node));
  }

  private argumentsOf(node: Ast): (Expr | undefined)[] {
    if (node.kind === 'call') return this.callArguments(node);
    if (node.kind === 'tuple') return this.namedFields(node.items);
    if (node.kind === 'lambda' || node.kind === 'alias') return [];
    if (node.kind !== 'in') return children(node).map((child) => this.visit(child));
    const expand = (item: Ast): Expr | Expr[] | undefined =>
      item.kind === 'parameter'
        ? this.attempt(() => parameterList(this.siteAt(item), item.name, this.environment.params))
        : this.visit(item);
    return [this.visit(node.value), ...node.list.flatMap(expand)];
  }

  private callArguments(call: AstOf<'call'>): (Expr | undefined)[] {
    const known = this.attempt(() => checkCall(call, this.source, this.environment) ?? true);
    if (!known)
      return [undefined, ...call.args.filter((arg) => arg.kind !== 'lambda').map((arg) => this.visit(arg))];
    if (call.name === 'struct') return this.namedFields(call.args);
    const args: (Expr | undefined)[] = [];
    for (const [position, arg] of call.args.entries()) {
      const width = lambdaWidth(call.name, position);
      args.push(width === 0 ? this.visit(arg) : args[0] && this.lambda(arg, args[0].type, width));
    }
    return args;
  }

  /** The arguments of the `named_struct` that a tuple or `struct(…)` stands for. */
  private namedFields(items: readonly Ast[]): (Expr | undefined)[] {
    return items.flatMap((item, i) => {
      const isNamed = item.kind === 'alias' || item.kind === 'column' || item.kind === 'field';
      const name = this.siteAt(item).literal(isNamed ? item.name : `col${i + 1}`, STRING);
      return [name, this.visit(item.kind === 'alias' ? item.value : item)];
    });
  }

  /** Spark takes a plain expression for a lambda that ignores its element. */
  private lambda(node: Ast, over: SqlType, width: number): Expr | undefined {
    const site = this.siteAt(node);
    const { names, body } = node.kind === 'lambda' ? node : { names: [], body: node };
    if (names.length > width) {
      const message = `This lambda takes ${width === 1 ? 'one name, for the element' : 'the element and at most its index'}.`;
      site.reject({ code: 'INVALID_LAMBDA_FUNCTION_CALL.NUM_ARGS_MISMATCH', message });
    }
    if (new Set(names.map((name) => foldName(name, site.caseSensitive))).size < names.length) {
      site.reject({
        code: 'INVALID_LAMBDA_FUNCTION_CALL.DUPLICATE_ARG_NAMES',
        message: 'The lambda has one name twice.',
      });
    }
    const slot = this.variables.length;
    const types = [over.kind === 'array' ? over.element : VOID, INT];
    this.variables.push(...names.map((name, i) => ({ name, type: types[i] })));
    const result = this.visit(body);
    this.variables.length = slot;
    return result && make({ kind: 'lambda', slot, names }, result.type, [result], site.place);
  }

  private column(site: Site, name: string): Expr {
    const folded = foldName(name, site.caseSensitive);
    const slot = this.variables.findLastIndex(
      (variable) => foldName(variable.name, site.caseSensitive) === folded,
    );
    if (slot >= 0) return make({ kind: 'variable', slot, name }, this.variables[slot].type, [], site.place);
    const { columns } = this.environment;
    const column = findField(site, columns, name);
    if (column) return make({ kind: 'column', path: [column.name] }, column.type, [], site.place);
    if (BARE_FUNCTIONS.test(name)) return site.invoke(name.toLowerCase(), []);
    return unknownColumn(
      site,
      name,
      [...this.variables, ...columns].map((field) => field.name),
    );
  }

  private build(node: Ast, site: Site): Expr {
    const { args, place } = site;
    const [first, second] = args;
    if (node.kind !== 'field' && node.kind !== 'index') for (const arg of args) requireReadable(site, arg);
    switch (node.kind) {
      case 'null':
        return site.literal(null, VOID);
      case 'boolean':
        return site.literal(node.value, BOOLEAN);
      case 'number':
        return numberLiteral(site, node.text);
      case 'string':
        return site.literal(wellFormed(node.value), STRING);
      case 'typed':
        return typedLiteral(site, node);
      case 'interval':
        return intervalLiteral(site, node);
      case 'parameter':
        return parameterLiteral(site, node.name, this.environment.params);
      case 'column':
        return this.column(site, node.name);
      case 'unit':
        return site.literal(node.name, STRING);
      case 'field':
        return fieldAccess(site, first, node.name, nameSpan(this.source, node, node.name));
      case 'index':
        return indexAccess(site, first, requireReadable(site, second));
      case 'unary':
        return site.invoke(SIGN_FUNCTIONS[node.operator], args);
      case 'binary':
        if (isComparison(node.operator)) return site.compare(node.operator, first, second);
        return site.invoke(OPERATOR_FUNCTIONS[node.operator] ?? node.operator, args);
      case 'and':
      case 'or':
        return junction(
          node.kind,
          args.map((arg) => asCondition(site, arg)),
          place,
        );
      case 'not':
        return not(asCondition(site, first), place);
      case 'is':
        return isTest(site, node.test, first);
      case 'distinct':
        return not(site.compare('<=>', first, second), place);
      case 'in':
        return inList(site, args);
      case 'between':
        return between(site, args);
      case 'like':
        return like(site, node, args);
      case 'likeMany':
        return likeMany(site, node, args);
      case 'case':
        return caseExpression(site, node);
      case 'cast':
      case 'tryCast':
        return site.cast(
          first,
          parseType(node.type, site.meter.limits),
          node.kind === 'tryCast' ? 'try' : undefined,
        );
      case 'tuple':
        return site.invoke('named_struct', args);
      case 'call': {
        const external = this.environment.functions.get(node.name);
        return external
          ? externalCall(site, external)
          : site.invoke(node.name === 'struct' ? 'named_struct' : node.name, args);
      }
      case 'lambda':
        return site.reject({
          code: 'INVALID_LAMBDA_FUNCTION_CALL.NON_HIGHER_ORDER_FUNCTION',
          message: 'A lambda belongs in `exists`, `forall`, `filter` or `transform`.',
        });
      case 'alias':
        return site.reject({
          code: 'PARSE_SYNTAX_ERROR',
          message: 'AS can name only the fields of a struct here.',
        });
    }
  }
}

/** How errors speak of the node, and the name of any operation that it makes itself. */
function siteName(node: Ast): string {
  if (node.kind === 'call') return node.name;
  if (node.kind === 'field' || node.kind === 'index') return '.';
  return node.kind === 'cast' || node.kind === 'tryCast' ? 'cast' : node.kind.toUpperCase();
}

function caseExpression(site: Site, { value, branches, otherwise }: AstOf<'case'>): Expr {
  const parts = value ? site.args.slice(1) : site.args;
  const conditions = branches.map((_, i) =>
    value ? site.compare('=', site.args[0], parts[2 * i]) : parts[2 * i],
  );
  const results = branches.map((_, i) => parts[2 * i + 1]);
  return caseNode(site, conditions, [
    ...results,
    otherwise ? parts[parts.length - 1] : site.literal(null, VOID),
  ]);
}

/** A column of a type that Spark lacks passes through, and is an error only once a filter uses it. */
export function requireReadable(site: Site, expr: Expr): Expr {
  if (!containsType(expr.type, ({ kind }) => kind === 'opaque')) return expr;
  return site.reject(
    { code: 'UNSUPPORTED_ARROWTYPE', message: `A filter cannot use a column of ${typeName(expr.type)}.` },
    expr,
  );
}
