// Runs tests by tier: `node scripts/test.mjs TIER[,TIER] [WORD...]`. With words, only the files whose path has one.
// Node 20's test runner takes no patterns, so the files are found here.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import path from 'node:path';
import { buildForDevelopment } from './build/development.mjs';

process.chdir(path.resolve(import.meta.dirname, '..'));

const inNode = (files) => [
  ...['--import', './test/support/source.js', '--test', '--test-reporter=spec', '--test-concurrency=3'],
  ...files,
];

const inPage = (files) => ['node_modules/@web/test-runner/dist/bin.js', ...files];

/** Each tier's kinds of file, named `*.KIND.test.js`, with the arguments that run them. */
const TIERS = {
  unit: { unit: inNode },
  browser: { browser: inPage, node: inNode },
  release: { release: inNode },
};

const [tiers = '', ...words] = process.argv.slice(2);

const chosen = readdirSync('test', { recursive: true })
  .map((file) => path.join('test', file))
  .filter((file) => !file.includes('node_modules'))
  .filter((file) => words.length === 0 || words.some((word) => file.includes(word)))
  .sort();

/** Returns whether the tests passed. A run that is `held` prints all at its end, so that two runs do not mix. */
async function run(parameters, env, held) {
  const child = spawn(process.execPath, parameters, { env, stdio: held ? 'pipe' : 'inherit' });
  const output = [];
  for (const stream of [child.stdout, child.stderr]) stream?.on('data', (chunk) => output.push(chunk));
  const [status] = await once(child, 'close');
  process.stdout.write(Buffer.concat(output));
  return status === 0;
}

const results = [];
for (const tier of tiers.split(',')) {
  if (!TIERS[tier]) throw new Error(`"${tier}" is no tier. Choose from ${Object.keys(TIERS).join(', ')}.`);
  const runs = Object.entries(TIERS[tier]).flatMap(([kind, parametersFor]) => {
    const files = chosen.filter((file) => file.endsWith(`.${kind}.test.js`));
    return files.length > 0 ? [parametersFor(files)] : [];
  });
  const env = { ...process.env, ...(tier === 'release' && { TEST_DIST: '1' }) };
  if (tier === 'browser' && runs.length > 0 && !env.TEST_DIST) {
    await buildForDevelopment();
    env.COMPANION_COMMAND = path.resolve('.build/server/cli.js');
  }
  results.push(...(await Promise.all(runs.map((each, index) => run(each, env, index < runs.length - 1)))));
}
if (results.length === 0) throw new Error(`No test file's path has ${words.join(' or ')} in it.`);
process.exitCode = results.every(Boolean) ? 0 : 1;
