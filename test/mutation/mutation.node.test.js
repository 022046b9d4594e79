import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { after, describe, it } from 'node:test';
import { withoutTools } from '../support/prerequisites.js';

const trials = Number(process.env.MUTATIONS ?? 200);
const first = Number(process.env.MUTATION_SEED ?? 1);
const only = new RegExp(process.env.MUTATION_TARGET ?? '', 'i');

/** Milliseconds that one trial may take. Most take less than one. */
const PATIENCE = 60_000;

/** Megabytes of heap, which no input of a few kilobytes may use up. */
const HEAP = 1024;

const TOOLS = { RLE: 'dcmcrle', 'lossless JPEG': 'dcmcjpeg', '12-bit JPEG': 'dcmcjpeg', '8-bit JPEG': 'dcmcjpeg' };

/** A failure inside WebAssembly costs a new instance, so these get a tenth of the trials. */
const SLOW = ['8-bit JPEG', 'JPEG-LS', 'JPEG 2000', 'JPEG XL'];

let child;

function start() {
  const execArgv = ['--import', './test/support/source.js', `--max-old-space-size=${HEAP}`];
  return fork(new URL('trials.js', import.meta.url), {
    execArgv,
    stdio: ['ignore', 'ignore', 'inherit', 'pipe', 'ipc'],
  });
}

/** The next message. It rejects, naming the seed, if the process dies or a trial does not end. */
function ask(request) {
  const asked = child;
  let seed = 'none';
  const timer = setTimeout(() => asked.kill('SIGKILL'), PATIENCE);
  return new Promise((resolve, reject) => {
    asked.stdio[3].removeAllListeners('data').on('data', (lines) => {
      seed = String(lines).trim().split('\n').at(-1);
      timer.refresh();
    });
    asked.removeAllListeners('exit').once('exit', (code, signal) => {
      child = undefined;
      reject(new Error(`Seed ${seed} ${asked.killed ? 'hung' : `ended the process (${signal ?? code})`}`));
    });
    asked.once('message', resolve);
    if (request) asked.send(request);
  }).finally(() => clearTimeout(timer));
}

after(() => child?.kill());

child = start();
const names = await ask();

describe('damaged input gives a result or a typed error', () => {
  for (const name of names.filter((each) => only.test(each))) {
    it(name, { skip: name in TOOLS && withoutTools(TOOLS[name]) }, async (t) => {
      if (!child) {
        child = start();
        await ask();
      }
      const count = SLOW.includes(name) ? Math.ceil(trials / 10) : trials;
      const { read, refused, faults } = await ask({ name, first, count });
      t.diagnostic(`${read} read, ${refused} refused`);
      assert.deepEqual(faults, {});
      assert.equal(read + refused, count);
    });
  }
});
