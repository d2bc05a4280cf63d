/** Records Spark's answers to our cases in fixtures/spark/: `record.ts [--suite NAME]…`. Needs Python and Java. */
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { PLAN_CASES, PLAN_TABLES, type PlanAnswer } from './plan-cases.ts';
import { type Answer, writeRecording } from './recording.ts';
import { SUITES } from './suites/index.ts';

interface Reply {
  spark: string;
  java: string;
  answers: Record<string, { ansi: Answer[]; legacy: Answer[] }[]>;
}

const PLANS = 'plans';
const HERE = import.meta.dirname;
const VENV = join(HERE, '../../.venv');
const PYTHON = join(VENV, process.platform === 'win32' ? 'Scripts/python.exe' : 'bin/python');

function installSpark(): void {
  if (!existsSync(PYTHON)) execFileSync('python3', ['-m', 'venv', VENV], { stdio: 'inherit' });
  const install = ['install', '--quiet', '--disable-pip-version-check', '-r', join(HERE, 'requirements.txt')];
  execFileSync(PYTHON, ['-m', 'pip', ...install], { stdio: 'inherit' });
}

function askSpark<Answers>(program: string, questions: unknown): Answers {
  // Spark leaves folders wherever it runs.
  const cwd = mkdtempSync(join(tmpdir(), 'rowsieve-spark-'));
  try {
    writeFileSync(join(cwd, 'questions.json'), JSON.stringify(questions));
    execFileSync(PYTHON, [join(HERE, program), 'questions.json', 'answers.json'], {
      cwd,
      stdio: 'inherit',
      env: { ...process.env, SPARK_LOCAL_IP: '127.0.0.1', SPARK_HOME: undefined, PYSPARK_PYTHON: PYTHON },
    });
    return JSON.parse(readFileSync(join(cwd, 'answers.json'), 'utf8'));
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}

function save(suite: string, { spark, java, answers }: Reply): void {
  const sections = SUITES[suite].map((section, position) => {
    const { ansi, legacy } = answers[suite][position];
    const cases = section.cases.map((question, n) => ({ question, ansi: ansi[n], legacy: legacy[n] }));
    return { ...section, cases };
  });
  writeRecording({ suite, spark, java, sections });
  console.log(`${suite}: ${sections.flatMap(({ cases }) => cases).length} cases, each in both modes`);
}

/** The first line holds the tables, and each further line a case with its answer. */
function recordPlans(): void {
  const { spark, answers } = askSpark<{ spark: string; answers: PlanAnswer[] }>('answer_plans.py', {
    tables: PLAN_TABLES,
    cases: PLAN_CASES,
  });
  const lines = [
    { spark, tables: PLAN_TABLES },
    ...PLAN_CASES.map((question, i) => ({ ...question, ...answers[i] })),
  ];
  writeFileSync(
    join(HERE, '../../fixtures/spark-plans.jsonl'),
    lines.map((line) => `${JSON.stringify(line)}\n`).join(''),
  );
  console.log(`${PLANS}: ${PLAN_CASES.length} cases`);
}

const known = [...Object.keys(SUITES), PLANS];
const names = parseArgs({ options: { suite: { type: 'string', multiple: true } } }).values.suite ?? known;
const unknown = names.find((name) => !known.includes(name));
if (unknown) {
  console.error(`No suite is named ${unknown}. Choose from: ${known.join(', ')}`);
  process.exit(2);
}
installSpark();
const suites = names.filter((name) => name !== PLANS);
if (suites.length > 0) {
  const reply = askSpark<Reply>('answer.py', Object.fromEntries(suites.map((name) => [name, SUITES[name]])));
  for (const name of suites) save(name, reply);
}
if (names.includes(PLANS)) recordPlans();
