import type { FunctionDefinition } from '../definition.ts';

export const REGEX_FUNCTIONS: readonly FunctionDefinition[] = [];
