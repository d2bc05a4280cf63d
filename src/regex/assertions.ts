/** A test of a position in the text, as Java makes it. */
export interface Assertion {
  /** Its exact meaning, as a JavaScript pattern. */
  readonly native: string;
  /** The nearest thing in RE2. */
  readonly re2: string;
  /** False only for a text on which the two agree. */
  readonly mayDiffer?: (text: string) => boolean;
  /** Java also looks between the halves of a surrogate pair. */
  readonly holdsInsidePair?: boolean;
}

export const LINE_TERMINATORS = '\n\r\x85\u2028\u2029';

const TERMINATOR = `[${LINE_TERMINATORS}]`;
const OUTSIDE_CRLF = '(?!(?<=\\r)\\n)';
const LETTER = '\\p{L}\\p{Nd}';
const WORD = '[\\p{Alphabetic}\\p{M}\\p{Nd}\\p{Pc}\\p{Join_Control}]';

// In Java 17 a word has the letters and digits of any script, with their accents.
// Leaving at once between two accents keeps the look back over a run of them linear.
const BOUNDARY =
  `(?!(?<=\\p{Mn})\\p{Mn})(?:(?<=_)(?![_${LETTER}])|(?<=[${LETTER}]\\p{Mn}*)(?![_${LETTER}\\p{Mn}])` +
  `|(?=[_${LETTER}])(?<!_|[${LETTER}]\\p{Mn}*))`;
const UNICODE_BOUNDARY = `(?:(?<=${WORD})(?!${WORD})|(?<!${WORD})(?=${WORD}))`;

const endsLine = (text: string): boolean => LINE_TERMINATORS.includes(text.slice(-1));
const hasOtherTerminators = (text: string): boolean => /[\r\x85\u2028\u2029]/.test(text);
const isBeyondAscii = (text: string): boolean => /[\x80-\uffff]/.test(text);

function boundary(native: string): Assertion {
  return { native, re2: '\\b', mayDiffer: isBeyondAscii };
}

function noBoundary(native: string): Assertion {
  return { native: `(?!${native})`, re2: '\\B', mayDiffer: isBeyondAscii, holdsInsidePair: true };
}

/** Those named `unix` know only `\n`, as under `(?d)`. */
export const ASSERTIONS = {
  start: { native: '^', re2: '\\A' },
  end: { native: '$', re2: '\\z' },
  lastLineEnd: { native: `(?=(?:\\r\\n|${TERMINATOR})?$)${OUTSIDE_CRLF}`, re2: '\\z', mayDiffer: endsLine },
  unixLastLineEnd: { native: '(?=\\n?$)', re2: '\\z', mayDiffer: endsLine },
  lineStart: {
    native: `(?<=^|${TERMINATOR})(?!$)${OUTSIDE_CRLF}`,
    re2: '(?m:^)',
    mayDiffer: (text) => endsLine(text) || hasOtherTerminators(text),
  },
  unixLineStart: { native: '(?<=^|\\n)(?!$)', re2: '(?m:^)', mayDiffer: endsLine },
  lineEnd: { native: `(?=${TERMINATOR}|$)${OUTSIDE_CRLF}`, re2: '(?m:$)', mayDiffer: hasOtherTerminators },
  unixLineEnd: { native: '(?=\\n|$)', re2: '(?m:$)' },
  outsideCrlf: { native: OUTSIDE_CRLF, re2: '', mayDiffer: hasOtherTerminators },
  boundary: boundary(BOUNDARY),
  noBoundary: noBoundary(BOUNDARY),
  unicodeBoundary: boundary(UNICODE_BOUNDARY),
  noUnicodeBoundary: noBoundary(UNICODE_BOUNDARY),
} satisfies Record<string, Assertion>;

export function isInsidePair(text: string, at: number): boolean {
  return at > 0 && (text.codePointAt(at - 1) as number) > 0xffff;
}

const testers = new Map<Assertion, (text: string, at: number) => boolean>();

export function testerOf(assertion: Assertion): (text: string, at: number) => boolean {
  if (assertion === ASSERTIONS.start) return (_, at) => at === 0;
  const known = testers.get(assertion);
  if (known) return known;
  const pattern = new RegExp(assertion.native, 'uy');
  const tester = (text: string, at: number): boolean => {
    if (isInsidePair(text, at)) return assertion.holdsInsidePair === true;
    pattern.lastIndex = at;
    return pattern.test(text);
  };
  testers.set(assertion, tester);
  return tester;
}
