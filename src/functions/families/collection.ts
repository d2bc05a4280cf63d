import type { FunctionDefinition } from '../definition.ts';
import { ACCESS_FUNCTIONS } from './collection/access.ts';
import { ARRAY_FUNCTIONS } from './collection/arrays.ts';
import { CONSTRUCTOR_FUNCTIONS } from './collection/constructors.ts';
import { LAMBDA_FUNCTIONS } from './collection/lambdas.ts';

export { COLLECTION_OPERATORS } from './collection/access.ts';

export const COLLECTION_FUNCTIONS: readonly FunctionDefinition[] = [
  ...CONSTRUCTOR_FUNCTIONS,
  ...ACCESS_FUNCTIONS,
  ...ARRAY_FUNCTIONS,
  ...LAMBDA_FUNCTIONS,
];
