import { FilterError } from '../../src/index.ts';

/** What the work returns, or the FilterError that it throws. Any other error fails the test. */
export function outcomeOf(work) {
  try {
    return work();
  } catch (error) {
    if (error instanceof FilterError) return error;
    throw error;
  }
}

export function errorOf(work) {
  const outcome = outcomeOf(work);
  if (outcome instanceof FilterError) return outcome;
  throw new Error('Expected a FilterError.');
}
