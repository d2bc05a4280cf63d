import type { Place } from '../errors/diagnostic.ts';
import { errorAt, FilterError, TIMEOUT } from '../errors/filter-error.ts';
import { exceeded, type Limits } from '../errors/limits.ts';

/** Reading the clock is slow, so it is read once in this many steps. */
const STEPS_BETWEEN_CLOCK_READS = 100_000;

/** Holds one filter to its limits on work, size and time. All its closures share one. */
export class Meter {
  private spent = 0;
  private untilClockRead = STEPS_BETWEEN_CLOCK_READS;
  private deadline = Number.POSITIVE_INFINITY;

  constructor(
    readonly limits: Limits,
    private readonly timeoutMs: number | undefined,
  ) {}

  startRun(): void {
    if (this.timeoutMs !== undefined) this.deadline = performance.now() + this.timeoutMs;
  }

  /** `steps` is the size of the tree that is about to run. */
  startRow(steps: number): void {
    this.spent = 0;
    this.tick(steps);
  }

  spend(steps: number, place: Place): void {
    this.spent += steps;
    if (this.spent > this.limits.workPerRow) throw errorAt(place, exceeded('workPerRow', this.limits));
    this.tick(steps);
  }

  /** To be called before a value of that size is built. */
  reserve(size: number, place: Place): void {
    if (size > this.limits.valueSize) throw errorAt(place, exceeded('valueSize', this.limits));
  }

  checkTime(): void {
    if (this.timeoutMs === undefined || performance.now() < this.deadline) return;
    throw new FilterError(TIMEOUT, `The filter ran for too long: \`timeoutMs\` is ${this.timeoutMs}.`);
  }

  /** Counts work towards the next look at the clock. */
  tick(steps: number): void {
    this.untilClockRead -= steps;
    if (this.untilClockRead > 0) return;
    this.untilClockRead = STEPS_BETWEEN_CLOCK_READS;
    this.checkTime();
  }
}
