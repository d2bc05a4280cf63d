import type { FunctionDefinition } from '../definition.ts';

export const DATETIME_FUNCTIONS: readonly FunctionDefinition[] = [];
