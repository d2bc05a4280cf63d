import { figure, markdownTable } from './markdown.ts';

export interface Target {
  readonly name: string;
  readonly measured: number;
  readonly atMost: number;
}

export function targetTable(targets: readonly Target[]): string {
  return markdownTable(
    ['Figure', 'Measured', 'At most', 'Result'],
    targets.map(({ name, measured, atMost }) => [
      name,
      figure(measured, 2),
      figure(atMost, 2),
      measured <= atMost ? 'met' : 'not met',
    ]),
  );
}
