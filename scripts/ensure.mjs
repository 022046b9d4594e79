// Installs, builds and generates the sample study, skipping each step whose inputs have not changed.
// Given the names of steps, it takes only those.
// It runs before anything is installed, so it imports nothing but Node.
import { execSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';

process.chdir(path.resolve(import.meta.dirname, '..'));

const STAMPS = 'node_modules/.cache/dicom-elements';

const STEPS = [
  {
    name: 'install',
    inputs: ['package-lock.json'],
    outputs: ['node_modules/rollup'],
    command: 'npm ci --include=dev --ignore-scripts --no-audit --no-fund',
  },
  {
    name: 'build',
    inputs: [
      'core',
      'loaders',
      'components',
      'server',
      'scripts/build',
      'rollup.config.mjs',
      'package.json',
      'package-lock.json',
      'tsconfig.json',
      'tsconfig.build.json',
      'custom-elements-manifest.config.mjs',
    ],
    outputs: ['dist/dicom-elements.js', 'dist/server/cli.js', 'dist/types', 'custom-elements.json'],
    command: 'npm run build',
  },
  {
    name: 'sample',
    inputs: ['stories/sample-study', 'scripts/index-sample.mjs'],
    outputs: ['stories/public/sample'],
    command: 'node --import tsx stories/sample-study/generate.ts && node --import tsx scripts/index-sample.mjs',
  },
];

const filesIn = (entry) =>
  statSync(entry).isDirectory() ? readdirSync(entry).flatMap((name) => filesIn(path.join(entry, name))) : [entry];

function digest(inputs) {
  const hash = createHash('sha256');
  for (const file of inputs.flatMap(filesIn).sort()) hash.update(file).update(readFileSync(file));
  return hash.digest('hex');
}

const named = STEPS.filter(({ name }) => process.argv.includes(name));
const steps = named.length > 0 ? named : STEPS;

for (const { name, inputs, outputs, command } of steps) {
  const stamp = path.join(STAMPS, name);
  const wanted = digest(inputs);
  if ([stamp, ...outputs].every(existsSync) && readFileSync(stamp, 'utf8') === wanted) continue;
  console.log(`> ${command}`);
  rmSync(stamp, { force: true });
  try {
    execSync(command, { stdio: 'inherit' });
  } catch {
    process.exit(1);
  }
  mkdirSync(STAMPS, { recursive: true });
  writeFileSync(stamp, wanted);
}
