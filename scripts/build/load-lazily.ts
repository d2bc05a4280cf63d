import type { Plugin } from 'esbuild';

const NAMESPACE = 'lazy';

/** In a CommonJS bundle, runs the matching modules only when one of their exports is first used. */
export function loadLazily(filter: RegExp): Plugin {
  return {
    name: 'load-lazily',
    setup(bundler): void {
      bundler.onResolve({ filter, namespace: 'file' }, ({ path }) => ({ path, namespace: NAMESPACE }));
      // The proxy is the prototype, since an import copies the module's own properties and keeps its prototype.
      bundler.onLoad({ filter, namespace: NAMESPACE }, ({ path }) => ({
        contents: `module.exports = Object.create(new Proxy({}, { get: (_, name) => require('${path}')[name] }));`,
        resolveDir: process.cwd(),
      }));
    },
  };
}
