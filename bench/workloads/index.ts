import { FLIGHTS_WORKLOADS } from './flights.ts';
import { GENERATED_WORKLOADS } from './generated.ts';
import type { Workload } from './workload.ts';

export const WORKLOADS: readonly Workload[] = [...GENERATED_WORKLOADS, ...FLIGHTS_WORKLOADS];
