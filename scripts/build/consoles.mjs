import path from 'node:path';

const FOREIGN = path.resolve(import.meta.dirname, '../../core/base/logging/foreign.ts');

/** Loggers by package or scope. loglevel is here only as dcmjs's logger. */
const LOGGERS = { dcmjs: 'dcmjs', '@dcmjs-org': 'dcmjs', loglevel: 'dcmjs', '@kitware': 'vtk' };

/** A Rollup plugin that gives dcmjs and vtk.js our log for a console. It must follow the conversion of CommonJS. */
export const foreignConsoles = () => ({
  name: 'foreign-consoles',
  transform(code, id) {
    const [, name] = /.*node_modules\/([^/]+)/.exec(id.replaceAll('\\', '/')) ?? [];
    if (!LOGGERS[name] || !/\bconsole\b/.test(code)) return null;
    const redirected = `import { foreignConsole } from ${JSON.stringify(FOREIGN)};
      const console = /* @__PURE__ */ foreignConsole('${LOGGERS[name]}');
      ${code.replaceAll('globalThis.console', 'console')}`;
    return { code: redirected, map: { mappings: '' } };
  },
});
