import { EOF, type IToken, tokenMatcher } from 'chevrotain';
import type { Problem, Span } from '../src/errors/diagnostic.ts';
import { code } from '../src/errors/quote.ts';
import { THE_END } from './expectations.ts';
import * as t from './tokens.ts';

export const SYNTAX_ERROR = 'PARSE_SYNTAX_ERROR';

export type Finding = Problem & Span;

export function spanOf(token: IToken): Span {
  return { start: token.startOffset, end: t.endOf(token) };
}

/** Words the place where the parser stopped: at `tokens[at]`, or at the end. */
export function syntaxProblem(tokens: readonly IToken[], at: number, expected: string): Finding {
  const token = tokens[at];
  const previous = tokens[at - 1];
  if (!token || tokenMatcher(token, EOF)) {
    if (!previous) return { code: 'PARSE_EMPTY_STATEMENT', message: 'The text is empty.', start: 0, end: 0 };
    return {
      code: SYNTAX_ERROR,
      message: `Expected ${expected} after ${code(previous.image)}.`,
      ...spanOf(previous),
    };
  }
  const message =
    expected === THE_END
      ? `Unexpected ${code(token.image)}.`
      : `Expected ${expected}, but found ${code(token.image)}.`;
  return { code: SYNTAX_ERROR, message, ...spanOf(token) };
}
