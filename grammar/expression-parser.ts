import type { IOrAlt, IToken, ParserMethod } from 'chevrotain';
import type { Ast, AstOf, BinaryOperator } from '../src/ast/node.ts';
import { typeToDdl } from '../src/types/type-name.ts';
import { callNode, groupByPrecedence, groupLogical, type Operand } from './build-node.ts';
import { nameValue, operatorValue } from './token-values.ts';
import * as t from './tokens.ts';
import { WindowParser } from './window-parser.ts';

type Rule<Result, Args extends unknown[] = []> = ParserMethod<Args, Result>;

/** What a predicate such as `NOT IN (…)` needs to know of the text before it. */
interface Subject {
  readonly value: Ast;
  readonly negated: boolean;
  readonly start: number;
}

const TRIM_FUNCTIONS = new Map([
  [t.Leading, 'ltrim'],
  [t.Trailing, 'rtrim'],
]);

/** The expression grammar, from the loosest binding to the tightest. Each rule builds its AST node. */
export class ExpressionParser extends WindowParser {
  constructor() {
    super();
    this.performSelfAnalysis();
  }

  readonly expression: Rule<Ast> = this.RULE(
    'expression',
    (): Ast =>
      this.nested(() => {
        const runs = [[this.SUBRULE(this.condition)]];
        this.MANY(() => {
          this.OR([{ ALT: () => this.CONSUME(t.And) }, { ALT: () => this.CONSUME(t.Or) && runs.push([]) }]);
          runs[runs.length - 1].push(this.SUBRULE1(this.condition));
        });
        return this.ACTION(() => groupLogical(runs));
      }),
  );

  private readonly condition: Rule<Operand> = this.RULE('condition', () => {
    const outerStart = this.position;
    const negations: number[] = [];
    this.MANY(() => negations.push(this.CONSUME(t.Negation).startOffset));
    const start = this.position;
    const value = this.SUBRULE(this.value);
    let node = this.OPTION(() => this.SUBRULE(this.predicate, { ARGS: [value, start] })) ?? value;
    const { end } = this;
    for (const at of negations.reverse()) node = { kind: 'not', value: node, start: at, end };
    return { node, start: outerStart, end };
  });

  private readonly predicate: Rule<Ast, [Ast, number]> = this.RULE(
    'predicate',
    (value: Ast, start: number) => {
      const subject = (not: IToken | undefined): [Subject] => [{ value, negated: not !== undefined, start }];
      return this.OR([
        {
          ALT: () => {
            this.CONSUME(t.Is);
            return this.SUBRULE(this.isTest, { ARGS: subject(this.OPTION(() => this.CONSUME(t.Not))) });
          },
        },
        {
          ALT: () =>
            this.SUBRULE(this.negatable, { ARGS: subject(this.OPTION1(() => this.CONSUME1(t.Not))) }),
        },
      ]);
    },
  );

  private readonly isTest: Rule<Ast, [Subject]> = this.RULE('isTest', (subject: Subject) => {
    const is = ({ tokenType }: IToken): Ast => {
      const test = tokenType.name as AstOf<'is'>['test'];
      return { kind: 'is', ...subject, test, end: this.end };
    };
    return this.OR<Ast>([
      { ALT: () => is(this.CONSUME(t.Null)) },
      { ALT: () => is(this.CONSUME(t.True)) },
      { ALT: () => is(this.CONSUME(t.False)) },
      { ALT: () => is(this.CONSUME(t.Unknown)) },
      {
        ALT: () => {
          this.CONSUME(t.Distinct);
          this.CONSUME(t.From);
          return { kind: 'distinct', ...subject, other: this.SUBRULE(this.value), end: this.end };
        },
      },
    ]);
  });

  private readonly negatable: Rule<Ast, [Subject]> = this.RULE('negatable', (subject: Subject) =>
    this.OR<Ast>([
      {
        ALT: () =>
          this.CONSUME(t.In) && { kind: 'in', ...subject, list: this.SUBRULE(this.list), end: this.end },
      },
      {
        ALT: () => {
          this.CONSUME(t.Between);
          const low = this.SUBRULE(this.value);
          this.CONSUME(t.And);
          return { kind: 'between', ...subject, low, high: this.SUBRULE1(this.value), end: this.end };
        },
      },
      { ALT: () => this.SUBRULE(this.like, { ARGS: [subject] }) },
      {
        ALT: () => {
          this.OR1([{ ALT: () => this.CONSUME(t.Rlike) }, { ALT: () => this.CONSUME(t.Regexp) }]);
          return {
            kind: 'like',
            ...subject,
            operator: 'RLIKE',
            pattern: this.SUBRULE2(this.value),
            end: this.end,
          };
        },
      },
    ]),
  );

  private readonly like: Rule<Ast, [Subject]> = this.RULE('like', (subject: Subject) => {
    const operator = this.OR<'LIKE' | 'ILIKE'>([
      { ALT: () => this.CONSUME(t.Like) && 'LIKE' },
      { ALT: () => this.CONSUME(t.Ilike) && 'ILIKE' },
    ]);
    return this.OR1<Ast>([
      {
        GATE: () => this.sees(2, t.Open),
        ALT: () => {
          const quantifier = this.OR2<'ANY' | 'ALL'>([
            { ALT: () => this.CONSUME(t.Any) && 'ANY' },
            { ALT: () => this.CONSUME(t.Some) && 'ANY' },
            { ALT: () => this.CONSUME(t.All) && 'ALL' },
          ]);
          const patterns = this.SUBRULE(this.list);
          return { kind: 'likeMany', ...subject, operator, quantifier, patterns, end: this.end };
        },
      },
      {
        ALT: () => {
          const pattern = this.SUBRULE(this.value);
          const clause = this.OPTION(() => this.CONSUME(t.Escape) && { escape: this.SUBRULE(this.strings) });
          return { kind: 'like', ...subject, operator, pattern, ...clause, end: this.end };
        },
      },
    ]);
  });

  private readonly list: Rule<Ast[]> = this.RULE('list', () => {
    const items: Ast[] = [];
    this.CONSUME(t.Open);
    this.AT_LEAST_ONE_SEP({ SEP: t.Comma, DEF: () => items.push(this.SUBRULE(this.expression)) });
    this.CONSUME(t.Close);
    return items;
  });

  private readonly value: Rule<Ast> = this.RULE('value', (): Ast => {
    const operands = [this.SUBRULE(this.operand)];
    const operators: BinaryOperator[] = [];
    this.MANY(() => {
      let spelling = this.CONSUME(t.Operator).image;
      this.MANY1({
        GATE: () => (spelling === '>' || spelling === '>>') && this.position === this.end,
        DEF: () => {
          spelling += this.CONSUME(t.Greater).image;
        },
      });
      operators.push(operatorValue(spelling));
      operands.push(this.SUBRULE1(this.operand));
    });
    return this.ACTION(() => groupByPrecedence(operands, operators));
  });

  private readonly operand: Rule<Operand> = this.RULE('operand', () => {
    const outerStart = this.position;
    const prefixes: IToken[] = [];
    this.MANY({
      GATE: () => !(this.sees(1, t.Minus) && this.sees(2, t.Numeral)),
      DEF: () =>
        prefixes.push(this.OR([{ ALT: () => this.CONSUME(t.Sign) }, { ALT: () => this.CONSUME(t.Tilde) }])),
    });
    const start = this.position;
    let node = this.SUBRULE(this.primary);
    this.MANY1(() => {
      node = this.SUBRULE(this.suffix, { ARGS: [node, start] });
    });
    const { end } = this;
    for (const { image, startOffset } of prefixes.reverse()) {
      node = {
        kind: 'unary',
        operator: image as AstOf<'unary'>['operator'],
        value: node,
        start: startOffset,
        end,
      };
    }
    return { node, start: outerStart, end };
  });

  private readonly suffix: Rule<Ast, [Ast, number]> = this.RULE('suffix', (value: Ast, start: number) =>
    this.OR<Ast>([
      {
        ALT: () => {
          this.CONSUME(t.Dot);
          return { kind: 'field', value, name: nameValue(this.CONSUME(t.Name)), start, end: this.end };
        },
      },
      {
        ALT: () => {
          this.CONSUME(t.OpenSquare);
          const index = this.nested(() => this.SUBRULE(this.value));
          this.CONSUME(t.CloseSquare);
          return { kind: 'index', value, index, start, end: this.end };
        },
      },
      {
        ALT: () => {
          this.CONSUME(t.DoubleColon);
          const type = this.SUBRULE(this.type);
          return this.ACTION(
            (): Ast => ({ kind: 'cast', value, type: typeToDdl(type), start, end: this.end }),
          );
        },
      },
    ]),
  );

  // Built once, because this choice is made for every operand.
  private readonly primaries: IOrAlt<Ast>[] = [
    { ALT: () => this.SUBRULE(this.literal) },
    { GATE: () => this.seesLambda(), ALT: () => this.SUBRULE(this.lambda) },
    { ALT: () => this.SUBRULE(this.parentheses) },
    { GATE: () => this.seesCase(), ALT: () => this.SUBRULE(this.case) },
    { GATE: () => this.seesIntervalPart(2), ALT: () => this.SUBRULE(this.interval) },
    { GATE: () => this.seesTypedLiteral(), ALT: () => this.SUBRULE(this.typedLiteral) },
    { GATE: () => this.sees(2, t.Open), ALT: () => this.SUBRULE(this.call) },
    {
      ALT: () => {
        const name = this.CONSUME(t.Name);
        return { kind: 'column', name: nameValue(name), start: name.startOffset, end: this.end };
      },
    },
  ];

  private readonly primary: Rule<Ast> = this.RULE('primary', (): Ast => this.OR(this.primaries));

  private seesLambda(): boolean {
    if (!this.sees(1, t.Open)) return this.sees(2, t.Arrow);
    let ahead = 2;
    while (this.sees(ahead, t.Name) && this.sees(ahead + 1, t.Comma)) ahead += 2;
    return ahead > 2 && this.sees(ahead + 1, t.Close) && this.sees(ahead + 2, t.Arrow);
  }

  private readonly lambda: Rule<Ast> = this.RULE('lambda', (): Ast => {
    const start = this.position;
    const names: string[] = [];
    this.OR([
      { ALT: () => names.push(nameValue(this.CONSUME(t.Name))) },
      {
        ALT: () => {
          this.CONSUME(t.Open);
          this.AT_LEAST_ONE_SEP({ SEP: t.Comma, DEF: () => names.push(nameValue(this.CONSUME1(t.Name))) });
          this.CONSUME(t.Close);
        },
      },
    ]);
    this.CONSUME(t.Arrow);
    return { kind: 'lambda', names, body: this.SUBRULE(this.expression), start, end: this.end };
  });

  private readonly parentheses: Rule<Ast> = this.RULE('parentheses', (): Ast => {
    const start = this.CONSUME(t.Open).startOffset;
    const items: Ast[] = [];
    this.AT_LEAST_ONE_SEP({ SEP: t.Comma, DEF: () => items.push(this.SUBRULE(this.item)) });
    this.CONSUME(t.Close);
    return items.length === 1 ? items[0] : { kind: 'tuple', items, start, end: this.end };
  });

  private readonly item: Rule<Ast> = this.RULE('item', (): Ast => {
    const start = this.position;
    const value = this.SUBRULE(this.expression);
    const name = this.OPTION(() => this.CONSUME(t.As) && this.CONSUME(t.Name));
    return this.ACTION(
      (): Ast => (name ? { kind: 'alias', value, name: nameValue(name), start, end: this.end } : value),
    );
  });

  /** `case = 1` and `case IS NULL` are about a column. */
  private seesCase(): boolean {
    const followsName = [t.Close, t.Comma, t.Dot, t.And, t.Or, t.Is, t.In, t.Like, t.Between];
    if (this.sees(2, t.Operator)) return this.sees(2, t.Sign);
    return this.LA(2).image !== '' && !followsName.some((type) => this.sees(2, type));
  }

  private readonly case: Rule<Ast> = this.RULE('case', (): Ast => {
    const start = this.CONSUME(t.Case).startOffset;
    const value = this.OPTION({
      GATE: () => !this.sees(1, t.When),
      DEF: () => this.SUBRULE(this.expression),
    });
    const branches: { when: Ast; result: Ast }[] = [];
    this.AT_LEAST_ONE(() => {
      this.CONSUME(t.When);
      const when = this.SUBRULE1(this.expression);
      this.CONSUME(t.Then);
      branches.push({ when, result: this.SUBRULE2(this.expression) });
    });
    const otherwise = this.OPTION1(() => this.CONSUME(t.Else) && this.SUBRULE3(this.expression));
    this.CONSUME(t.End);
    return {
      kind: 'case',
      ...(value && { value }),
      branches,
      ...(otherwise && { otherwise }),
      start,
      end: this.end,
    };
  });

  private readonly call: Rule<Ast> = this.RULE(
    'call',
    (): Ast =>
      this.OR([
        { ALT: () => this.SUBRULE(this.cast) },
        { GATE: () => this.sees(4, t.From), ALT: () => this.SUBRULE(this.extract) },
        { ALT: () => this.SUBRULE(this.positionCall) },
        { ALT: () => this.SUBRULE(this.trim) },
        { ALT: () => this.SUBRULE(this.plainCall) },
      ]),
  );

  private readonly cast: Rule<Ast> = this.RULE('cast', (): Ast => {
    const start = this.position;
    const kind = this.OR<'cast' | 'tryCast'>([
      { ALT: () => this.CONSUME(t.Cast) && 'cast' },
      { ALT: () => this.CONSUME(t.TryCast) && 'tryCast' },
    ]);
    this.CONSUME(t.Open);
    const value = this.SUBRULE(this.expression);
    this.CONSUME(t.As);
    const type = this.SUBRULE(this.type);
    this.CONSUME(t.Close);
    return this.ACTION((): Ast => ({ kind, value, type: typeToDdl(type), start, end: this.end }));
  });

  private readonly extract: Rule<Ast> = this.RULE('extract', (): Ast => {
    const start = this.CONSUME(t.Extract).startOffset;
    this.CONSUME(t.Open);
    const word = this.CONSUME(t.Name);
    const field: Ast = { kind: 'string', value: nameValue(word), start: word.startOffset, end: this.end };
    this.CONSUME(t.From);
    return this.closeCall('extract', [field, this.SUBRULE(this.expression)], start);
  });

  private readonly positionCall: Rule<Ast> = this.RULE('positionCall', (): Ast => {
    const start = this.CONSUME(t.Position).startOffset;
    this.CONSUME(t.Open);
    const args = [this.nested(() => this.SUBRULE(this.value))];
    this.OR([
      { ALT: () => this.CONSUME(t.In) && args.push(this.SUBRULE(this.expression)) },
      { ALT: () => this.MANY(() => this.CONSUME(t.Comma) && args.push(this.SUBRULE1(this.expression))) },
    ]);
    return this.closeCall('position', args, start);
  });

  private readonly trim: Rule<Ast> = this.RULE('trim', (): Ast => {
    const start = this.CONSUME(t.Trim).startOffset;
    this.CONSUME(t.Open);
    const isColumn = (): boolean => this.sees(2, t.Close) || this.sees(2, t.Comma);
    const side = this.OPTION({
      GATE: () => !isColumn(),
      DEF: () =>
        this.OR<IToken>([
          { ALT: () => this.CONSUME(t.Both) },
          { ALT: () => this.CONSUME(t.Leading) },
          { ALT: () => this.CONSUME(t.Trailing) },
        ]),
    });
    const args: Ast[] = [];
    this.OPTION1({
      GATE: () => !this.sees(1, t.From) || isColumn(),
      DEF: () => args.push(this.SUBRULE(this.expression)),
    });
    this.OR1([
      { ALT: () => this.CONSUME(t.From) && args.push(this.SUBRULE1(this.expression)) },
      {
        GATE: () => !side,
        ALT: () => this.MANY(() => this.CONSUME(t.Comma) && args.push(this.SUBRULE2(this.expression))),
      },
    ]);
    return this.closeCall((side && TRIM_FUNCTIONS.get(side.tokenType)) ?? 'trim', args, start);
  });

  private readonly plainCall: Rule<Ast> = this.RULE('plainCall', (): Ast => {
    const name = this.CONSUME(t.Name);
    const args: Ast[] = [];
    this.CONSUME(t.Open);
    this.OR([
      {
        GATE: () => /^count$/i.test(name.image) && this.seesWindow(3),
        ALT: () =>
          args.push({ kind: 'number', text: '1', start: this.CONSUME(t.Star).startOffset, end: this.end }),
      },
      { ALT: () => this.MANY_SEP({ SEP: t.Comma, DEF: () => args.push(this.SUBRULE(this.item)) }) },
    ]);
    this.OPTION({
      GATE: () => args.length === 1 && /^substr(?:ing)?$/i.test(name.image),
      DEF: () => {
        this.CONSUME(t.From);
        args.push(this.SUBRULE(this.expression));
        this.OPTION1(() => this.CONSUME(t.For) && args.push(this.SUBRULE1(this.expression)));
      },
    });
    const call = this.closeCall(nameValue(name), args, name.startOffset) as AstOf<'call'>;
    const over = this.OPTION2({ GATE: () => this.seesWindow(1), DEF: () => this.SUBRULE(this.window) });
    return over ? { ...call, kind: 'window', ...over, end: this.end } : call;
  });

  private closeCall(name: string, args: Ast[], start: number): Ast {
    this.CONSUME(t.Close);
    return this.ACTION(() => callNode(name, args, { start, end: this.end }));
  }
}
