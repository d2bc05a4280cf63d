/** Scores rowsieve on a JSON Lines file of Spark's answers to table-free expressions: `FILE [--verbose]`. */
import { existsSync, readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { evaluate, FilterError } from '../src/index.ts';

interface Case {
  expr: string;
  ansi: boolean;
  timeZone: string;
  type: string | null;
  output: string | null;
  error: string | null;
}

const VERDICTS = ['right', 'wrong value', 'wrong type', 'refused', 'wrongly accepted', 'crash'] as const;
const REQUIRED_SHARE = 0.98;
const FLOAT_TOLERANCE = 1e-12;
const MONTHS = { YEAR: 12n, MONTH: 1n };
const NANOS = {
  DAY: 86_400_000_000_000n,
  HOUR: 3_600_000_000_000n,
  MINUTE: 60_000_000_000n,
  SECOND: 1_000_000_000n,
};

interface Outcome {
  verdict: (typeof VERDICTS)[number];
  ours: string;
}

function judge({ expr, ansi, timeZone, type, output, error }: Case): Outcome {
  const run = (text: string): string => evaluate(text, undefined, { ansi, timeZone }).get(0) ?? 'NULL';
  try {
    // The line break ends any comment that trails the expression.
    const ourType = run(`typeof(${expr}\n)`);
    const value = run(`CAST(${expr}\n AS STRING)`).trim();
    const ours = `${value} (${ourType})`;
    if (error) return { verdict: 'wrongly accepted', ours };
    if (ourType !== type) return { verdict: 'wrong type', ours };
    return { verdict: sameOutput(ourType, (output ?? 'NULL').trim(), value) ? 'right' : 'wrong value', ours };
  } catch (thrown) {
    if (!(thrown instanceof FilterError)) return { verdict: 'crash', ours: String(thrown) };
    return { verdict: error ? 'right' : 'refused', ours: `${thrown.code}: ${thrown.message.split('\n')[0]}` };
  }
}

function sameOutput(type: string, spark: string, ours: string): boolean {
  if (spark === ours) return true;
  if (type.startsWith('interval')) return intervalAmount(spark, type) === intervalAmount(ours, type);
  if (type.startsWith('decimal')) return canonicalDecimal(spark) === canonicalDecimal(ours);
  if (type !== 'float' && type !== 'double') return false;
  const expected = Number(spark);
  return (
    Number.isFinite(expected) && Math.abs(expected - Number(ours)) <= FLOAT_TOLERANCE * Math.abs(expected)
  );
}

/** One spelling for each number, without rounding it: both 1.50 and 0.15E+1 give `15e-1`. */
function canonicalDecimal(text: string): string {
  const match = /^(-?\d+)(?:\.(\d*))?(?:E([+-]?\d+))?$/i.exec(text);
  if (!match) return text;
  const [, whole, fraction = '', exponent = '0'] = match;
  const digits = BigInt(whole + fraction).toString();
  if (digits === '0') return digits;
  const trimmed = digits.replace(/0+$/, '');
  return `${trimmed}e${Number(exponent) - fraction.length + digits.length - trimmed.length}`;
}

/** The golden files print an interval in Hive's style, `1 02:00:00.000000000`, where a cast gives `INTERVAL '26' HOUR`. */
function intervalAmount(text: string, type: string): bigint | string {
  const match = /^(?:INTERVAL '(-?)([^']*)' (\w+).*|(-?)(\d[\d :.-]*))$/.exec(text);
  if (!match) return text;
  const units = /year|month/.test(type) ? MONTHS : NANOS;
  const sizes = Object.values(units).slice(match[3] ? Object.keys(units).indexOf(match[3]) : 0);
  const [whole, fraction = ''] = (match[2] ?? match[5]).split('.');
  const amount = whole
    .split(/[ :-]/)
    .reduce((sum, part, i) => sum + BigInt(part) * sizes[i], BigInt(fraction.padEnd(9, '0')));
  return match[1] || match[4] ? -amount : amount;
}

function describe({ expr, ansi, type, output, error, verdict, ours }: Case & Outcome): string {
  const spark = error ?? `${output} (${type})`;
  return `${verdict} [${ansi ? 'ansi' : 'legacy'}] ${expr}\n    spark ${spark}\n    ours  ${ours}`;
}

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { verbose: { type: 'boolean', default: false } },
});
if (positionals.length !== 1 || !existsSync(positionals[0])) {
  console.error('Usage: npm run conformance -- FILE [--verbose], where FILE exists');
  process.exit(2);
}

const cases = readFileSync(positionals[0], 'utf8')
  .split('\n')
  .filter((line) => line.trim() !== '')
  .map((line): Case => JSON.parse(line));
const results = cases.map((item) => ({ ...item, ...judge(item) }));
const count = (verdict: Outcome['verdict']): number =>
  results.filter((item) => item.verdict === verdict).length;

if (flags.verbose) {
  for (const miss of results.filter(({ verdict }) => verdict !== 'right')) console.log(describe(miss));
}
for (const verdict of VERDICTS) console.log(`${verdict.padEnd(17)}${count(verdict)}`);
const share = count('right') / Math.max(cases.length, 1);
console.log(`${(share * 100).toFixed(2)}% of ${cases.length} right`);
if (share < REQUIRED_SHARE || count('wrong value') > 0 || count('crash') > 0) process.exitCode = 1;
