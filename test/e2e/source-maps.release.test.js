import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { SourceMap } from 'node:module';
import path from 'node:path';
import { describe, it } from 'node:test';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { runInNewContext } from 'node:vm';
import { build, root } from '../support/prerequisites.js';

const read = (file) => readFileSync(path.join(build, file), 'utf8');
const files = readdirSync(build, { recursive: true }).filter(
  (name) => /\.(js|map)$/.test(name) && statSync(path.join(build, name)).isFile(),
);

// Stacks must show the built files, as a browser's do.
process.setSourceMapsEnabled(false);

const inRepository = (source) => source.replace(/^(\.\.\/)+/, '');

/** The file and the text of the source line that a position leads to. Lines and columns count from 1, as in a stack. */
function sourceAt(mapText, line, column) {
  const { originalSource, originalLine } = new SourceMap(JSON.parse(mapText)).findEntry(line - 1, column - 1);
  const file = inRepository(originalSource);
  return `${file}: ${readFileSync(path.join(root, file), 'utf8').split('\n')[originalLine].trim()}`;
}

const topFrame = (stack) => /([^\s(]+):(\d+):(\d+)\)?$/m.exec(stack.slice(stack.indexOf('\n    at '))).slice(1);

describe('source maps', () => {
  for (const entry of ['core.js', 'esm/core.js']) {
    it(`lead from a stack frame of ${entry} to its TypeScript line`, async () => {
      const { setLogLevel } = await import(pathToFileURL(path.join(build, entry)));
      assert.throws(
        () => setLogLevel('', 'loud'),
        ({ stack }) => {
          const [url, line, column] = topFrame(stack);
          const map = readFileSync(`${url.startsWith('file:') ? fileURLToPath(url) : url}.map`, 'utf8');
          assert.match(sourceAt(map, line, column), /^core\/base\/logging\/logger\.ts: .*throw new TypeError/);
          return true;
        },
      );
    });
  }

  const workers = [
    [files.find((name) => /^chunks.rle-worker-.*js$/.test(name)), (url) => readFileSync(new URL(url), 'utf8')],
    ['esm/codecs/rle-worker.js', (url) => Buffer.from(url.split(',')[1], 'base64').toString()],
  ];
  for (const [file, readMap] of workers) {
    it(`lead from a stack frame in the worker of ${path.dirname(file)}/`, async () => {
      const { default: script } = await import(pathToFileURL(path.join(build, file)));
      const self = {};
      runInNewContext(script, { self });
      const ask = (data) => new Promise((postMessage) => Object.assign(self, { postMessage }).onmessage({ data }));
      await ask({});
      const frame = { bytes: new Uint8Array(1), columns: 1, rows: 1, samples: 1, bitsAllocated: 8 };
      const [, line, column] = topFrame((await ask({ frame })).error.stack);
      const map = readMap(/sourceMappingURL=(.+)$/.exec(script)[1]);
      assert.match(sourceAt(map, line, column), /^loaders\/codecs\/failures\.ts: .*new Error/);
    });
  }

  it("lead from the companion's code to its TypeScript line", () => {
    const lines = read('server/cli.js').split('\n');
    const line = lines.findIndex((text) => text.includes('Cannot listen on'));
    const found = sourceAt(read('server/cli.js.map'), line + 1, lines[line].indexOf('new Error') + 1);
    assert.match(found, /^server\/cli\.ts: .*Cannot listen on/);
  });

  it('are there for every script', () => {
    const isMapped = (name) =>
      existsSync(path.join(build, `${name}.map`)) && read(name).includes(`MappingURL=${path.basename(name)}.map`);
    assert.deepEqual(
      files.filter((name) => name.endsWith('.js') && !isMapped(name)),
      [],
    );
  });

  it('name no folder of the machine that built them', () => {
    const leaks = (name) => read(name).includes(root);
    assert.deepEqual(files.filter(leaks), []);
    const sources = files.filter((name) => name.endsWith('.map')).flatMap((name) => JSON.parse(read(name)).sources);
    assert.deepEqual(
      sources.filter(
        (source) => !/^(core|loaders|components|server|scripts|node_modules)\//.test(inRepository(source)),
      ),
      [],
    );
  });
});
