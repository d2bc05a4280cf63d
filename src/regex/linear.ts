// Matching in linear time, on re2js.
import { RE2JS } from 're2js';
import { type Assertion, testerOf } from './assertions.ts';
import type { Engine, Search, Spend } from './engine.ts';
import { ASSERTION_SLOTS, LinearInput, SHIFT } from './linear-input.ts';
import { printRe2 } from './print.ts';
import { unsupported } from './refusal.ts';
import { type Node, nodesOf, type Pattern, sizeOf } from './tree.ts';

const UNANCHORED = 0;

/** Few of a pattern's steps are under way at one character, so this many count as one step of work. */
const STEPS_PER_WORK = 4;
/** Each step under way carries the bounds of all groups, and this many cost as much as the step. */
const GROUPS_PER_STEP = 16;
const WORK_PER_MATCH = 16;

function assertionsOf(nodes: readonly Node[]): Assertion[] {
  const assertions = [
    ...new Set(nodes.flatMap((node) => (node.kind === 'assertion' ? [node.assertion] : []))),
  ];
  if (assertions.length <= ASSERTION_SLOTS.length) return assertions;
  throw unsupported(`Using more than ${ASSERTION_SLOTS.length} kinds of anchor`);
}

/** The work of one character. */
export function weightOf({ root, groupCount }: Pattern, captures: boolean): number {
  return Math.ceil((sizeOf(root) * (1 + (captures ? groupCount / GROUPS_PER_STEP : 0))) / STEPS_PER_WORK);
}

/** `cacheBytes` bounds the automaton that re2js builds up while it tests texts. */
export function linearEngine(pattern: Pattern, captures: boolean, cacheBytes: number, spend: Spend): Engine {
  const { root, groupCount } = pattern;
  const nodes = nodesOf(root);
  const assertions = assertionsOf(nodes);
  const testers = assertions.map(testerOf);
  // Java starts a match between the halves of a pair, unless the pattern could match a whole one.
  const joinsPairs = nodes.some((node) => node.kind === 'set' && node.set.some(([, last]) => last >= 0xd800));
  const weight = weightOf(pattern, captures);
  const bounds = captures ? 2 * (groupCount + 1) : 2;

  const slotOf = (assertion: Assertion): string => ASSERTION_SLOTS[assertions.indexOf(assertion)].spelling;
  const compileExact = (): RE2JS => RE2JS.compile(printRe2(root, captures, slotOf));
  let exact = captures ? compileExact() : undefined;

  const searchIn = (text: string): Search => {
    exact ??= compileExact();
    const program = exact.re2();
    const input = new LinearInput(text, testers, joinsPairs);
    spend(text.length * weight);
    return (from) => {
      input.reach = from;
      const match: number[] | null = program.executeEngine(input, from + SHIFT, UNANCHORED, bounds);
      if (!match) return undefined;
      for (let i = 0; i < bounds; i++) match[i] = match[i] >= SHIFT ? match[i] - SHIFT : -1;
      // What was read past the match will be read again, which is how finding all matches can be quadratic.
      spend(WORK_PER_MATCH + Math.max(0, input.reach - match[1]) * weight);
      return match;
    };
  };
  const testExactly = (text: string): boolean => searchIn(text)(0) !== undefined;
  if (captures) return { test: testExactly, searchIn };

  // The automaton is much faster, but knows only RE2's own assertions.
  const quick = RE2JS.compile(printRe2(root, false, ({ re2 }) => re2));
  const { dfa } = quick.re2();
  dfa.stateBudget = dfa.memBudget = cacheBytes;
  const doubts = [...new Set(assertions.flatMap(({ mayDiffer }) => mayDiffer ?? []))];
  const test = (text: string): boolean => {
    for (const mayDiffer of doubts) if (mayDiffer(text)) return testExactly(text);
    spend(text.length * weight);
    return quick.test(text);
  };
  return { test, searchIn };
}
