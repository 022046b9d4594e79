// The process that runs the trials, so that the test can watch it for a hang or a crash. Each request names a target.
import { writeSync } from 'node:fs';
import { Refusal } from '../../server/http/refusal.js';
import { seededRandom } from '../loaders/codecs/images.js';
import { mutateAttributes, mutateBytes, mutateJson } from './mutate.js';
import { TARGETS } from './targets.js';

/** What a message has in it when a slip of ours was caught further up and given a code. */
const SLIP =
  /is not (a function|iterable)|Cannot (read|convert|destr)|Invalid (typed )?array|out(side| of)( the)? bounds|call stack/i;

/** A decoder runs in a worker, and throws a plain phrase that is given its code on the other side. */
const isTyped = (error) =>
  error?.name === 'DicomError'
    ? error.code !== 'internal-error' && !SLIP.test(error.message)
    : error instanceof Refusal || (error?.name === 'Error' && /^(the|its) /.test(error.message));

function damageOf(seed, harmless) {
  // Neighbouring seeds would otherwise start alike.
  const random = seededRandom(Math.imul(seed, 0x9e3779b1) ^ Math.imul(seed, seed));
  const using = (mutate) => (sound) => (harmless ? sound : mutate(sound, random));
  const [bytes, json, attributes] = [mutateBytes, mutateJson, mutateAttributes].map(using);
  return {
    bytes: (sound) => Uint8Array.from(bytes(sound)),
    json,
    attributes,
    pick: (list) => list[random(list.length)],
  };
}

process.on('message', async ({ name, first, count }) => {
  const trial = await TARGETS[name]();
  // Damage to an input that is refused anyway would prove nothing.
  for (let seed = 0; seed < 30; seed++) await trial(damageOf(seed, true));
  const outcome = { read: 0, refused: 0, faults: {} };
  for (let seed = first; seed < first + count; seed++) {
    writeSync(3, `${seed}\n`);
    try {
      await trial(damageOf(seed));
      outcome.read++;
    } catch (error) {
      if (isTyped(error)) outcome.refused++;
      else outcome.faults[/at .*(loaders|core|server|test)\/.*/.exec(error?.stack)?.[0]] ??= `seed ${seed}: ${error}`;
    }
  }
  process.send(outcome);
});

process.send(Object.keys(TARGETS));
