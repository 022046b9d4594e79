// Runs the tests named *.node.test.js. Node 20's test runner takes no patterns, and would run the browser's tests too.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import path from 'node:path';

const filters = process.argv.slice(2);
const files = readdirSync('test', { recursive: true })
  .filter((file) => file.endsWith('.node.test.js') && !file.includes('node_modules'))
  .filter((file) => filters.length === 0 || filters.some((filter) => file.includes(filter)))
  .map((file) => path.join('test', file));
if (files.length === 0) throw new Error(`No test file matches ${filters.join(', ')}`);

const options = ['--import', 'tsx', '--test', '--test-reporter=spec', '--test-concurrency=3'];
process.exit(spawnSync(process.execPath, [...options, ...files], { stdio: 'inherit' }).status ?? 1);
