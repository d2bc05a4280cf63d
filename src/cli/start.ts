#!/usr/bin/env node
import { runBundle } from './bundle.ts';

runBundle(new URL('cli/', import.meta.url));
