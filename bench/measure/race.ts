import { median, sum } from './statistics.ts';

/** Runs that every entrant gets, and that its engine's best one gets however slow it is. */
const TRIAL_RUNS = 2;
const FEWEST_RUNS = 3;
/** An entrant that has used this much time stops early. */
const BUDGET_MS = 1000;
/** An entrant this many times slower than another of the same engine is dropped after its trial. */
const HOPELESS_RATIO = 1.4;

export interface Entrant {
  readonly engine: string;
  readonly label: string;
  readonly run: () => unknown;
}

export interface Timing {
  readonly label: string;
  readonly ms: number;
}

interface Lane extends Entrant {
  readonly times: number[];
}

/**
 * Times the entrants in turns, so that a busy moment on the machine hits all alike.
 * Gives, by engine, the median of its fastest entrant.
 */
export async function race(entrants: readonly Entrant[], repetitions: number): Promise<Map<string, Timing>> {
  let lanes = entrants.map((entrant): Lane => ({ ...entrant, times: [] }));
  // The garbage of loading must not be collected on an entrant's clock.
  globalThis.gc?.();
  for (const lane of lanes) await lane.run();

  for (let round = 0; round < repetitions; round++) {
    if (round === TRIAL_RUNS) lanes = withoutHopeless(lanes);
    for (const lane of lanes) {
      if (round >= FEWEST_RUNS && sum(lane.times) > BUDGET_MS) continue;
      const start = performance.now();
      await lane.run();
      lane.times.push(performance.now() - start);
    }
  }
  return fastestByEngine(lanes);
}

function withoutHopeless(lanes: readonly Lane[]): Lane[] {
  return lanes.filter(({ engine, times }) => {
    const engineTimes = lanes.flatMap((other) => (other.engine === engine ? other.times : []));
    return Math.min(...times) <= HOPELESS_RATIO * Math.min(...engineTimes);
  });
}

function fastestByEngine(lanes: readonly Lane[]): Map<string, Timing> {
  const fastest = new Map<string, Timing>();
  for (const { engine, label, times } of lanes) {
    const ms = median(times);
    if (ms < (fastest.get(engine)?.ms ?? Infinity)) fastest.set(engine, { label, ms });
  }
  return fastest;
}
