import type { FunctionDefinition } from '../definition.ts';

export const JSON_FUNCTIONS: readonly FunctionDefinition[] = [];
