// `npm run bench`: see docs/performance.md. The tables go to standard output, and each turn's figures to standard error.
import { availableParallelism, cpus, loadavg } from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { CONTENDERS, ensurePeers, oursIn } from './contenders.mjs';
import { series } from './data.mjs';
import { median, startBrowser } from './harness.mjs';
import { MEASURES, SLOW_LINK, TENFOLD } from './measures.mjs';
import { profiled, traced } from './profile.mjs';
import { comparison, growth, slowLink } from './report.mjs';
import { visit } from './visit.mjs';

const { values: options } = parseArgs({
  options: {
    measures: { type: 'string' },
    contenders: { type: 'string' },
    rounds: { type: 'string' },
    against: { type: 'string' },
    tenfold: { type: 'boolean' },
    slow: { type: 'boolean' },
    profile: { type: 'boolean' },
    trace: { type: 'boolean' },
  },
});

function refuse(message) {
  console.error(message);
  process.exit(2);
}

function chosen(all, list) {
  const names = list?.split(',').filter(Boolean) ?? Object.keys(all);
  for (const name of names)
    if (!Object.hasOwn(all, name)) refuse(`"${name}" is not one of ${Object.keys(all).join(', ')}.`);
  return Object.fromEntries(names.map((name) => [name, all[name]]));
}

if (options.rounds && !/^[1-9]\d*$/.test(options.rounds)) refuse('--rounds takes a whole number from 1 up.');
if (options.slow && options.tenfold) refuse('--slow and --tenfold are two runs. Choose one.');
const measures = chosen((options.tenfold && TENFOLD) || (options.slow && SLOW_LINK) || MEASURES, options.measures);
const contenders = chosen(CONTENDERS, options.tenfold ? 'ours' : options.contenders);
if (options.against) contenders.other = oursIn(path.resolve(options.against), options.against);
if (Object.values(contenders).some(({ peer }) => peer)) ensurePeers();

const [started, load] = [Date.now(), loadavg()[0]];
const ct = series();
// Watching the network would copy every response to the debugger.
const { browser, processorTime } = await startBrowser({ networkEnabled: false });
const version = await browser.version();
const taken = Object.fromEntries(Object.keys(contenders).map((name) => [name, {}]));

const inspect = (options.profile && profiled) || (options.trace && traced);

async function takeTurn(measure, name, set, job) {
  const title = `${measure}, ${name}`;
  const watch = (page, part, act) =>
    inspect ? inspect(page, `${title}: ${part}`, () => processorTime(act)) : processorTime(act);
  try {
    const figures = await visit({ browser, processorTime, watch }, contenders[name], set, job, (tools) =>
      measures[measure].take(tools, set),
    );
    for (const [figure, value] of Object.entries(figures)) (taken[name][figure] ??= []).push(value);
    console.error(
      `${title}: ${Object.entries(figures)
        .map(([figure, value]) => `${figure} ${value.toFixed(2)}`)
        .join(', ')}`,
    );
  } catch (error) {
    if (!browser.connected) throw error;
    // A peer that drops out would flatter us, so it must not pass unseen.
    console.log(`**Failed:** ${title}: ${error.message}\n`);
    process.exitCode = 1;
  }
}

try {
  for (const [measure, { files, job, rounds, peerRounds = rounds, floor }] of Object.entries(measures)) {
    const set = await files(ct);
    const theJob = job(set);
    for (const [figure, value] of Object.entries((taken.floor && floor?.(set)) ?? {})) taken.floor[figure] = [value];
    for (let round = 0; round < Number(options.rounds ?? rounds); round++) {
      const takesPart = ([name, { lacks, peer }]) =>
        !lacks?.includes(measure) && !(floor && name === 'floor') && (!peer || options.rounds || round < peerRounds);
      const able = Object.entries(contenders)
        .filter(takesPart)
        .map(([name]) => name);
      // Each round starts with another, so that none always follows the same one.
      for (const turn of able.keys()) await takeTurn(measure, able[(round + turn) % able.length], set, theJob);
    }
  }
  const mediansOf = (figures) =>
    Object.fromEntries(Object.entries(figures).map(([figure, all]) => [figure, median(all)]));
  const medians = Object.fromEntries(Object.entries(taken).map(([name, figures]) => [name, mediansOf(figures)]));
  if (options.tenfold) console.log(Object.values(medians).map(growth).join('\n\n'));
  else console.log((options.slow ? slowLink : comparison)(contenders, medians));
  console.log(
    `\nOn ${ct.name}, in ${version} with emulated WebGL, on ${availableParallelism()} cores of ${cpus()[0].model.trim()}.`,
    `\nThe load average was ${load.toFixed(1)} at the start, and the run took ${((Date.now() - started) / 60_000).toFixed(1)} minutes.`,
  );
} finally {
  await browser.close();
}
