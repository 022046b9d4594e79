// What is public is supported for good. To add to the list, set UPDATE_SURFACE=1, which removes nothing.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { it } from 'node:test';
import { viewerCommands } from '../../components/study-viewer/viewer-commands.js';
import { getEngine } from '../../core/engine/engine.js';
import { SLIDE_COMMANDS } from '../../core/slides/slide-view.js';
import { registriesOf } from '../../core/viewport/features.js';
import { addBuiltInFeatures } from '../../loaders/assembly/built-in-features.js';
import { root } from '../support/prerequisites.js';
import { sourceText } from '../support/strings.js';
import { Surface } from './surface.js';

const LIST = new URL('surface.txt', import.meta.url);

const codes = () =>
  /type ProblemCode =([^;]+);/
    .exec(sourceText)[1]
    .match(/[\w-]+/g)
    .map((code) => `code ${code}`);

function commandsAndTools() {
  addBuiltInFeatures();
  const { commands, tools } = registriesOf(getEngine());
  return [
    ...tools.names.map((name) => `tool ${name}`),
    ...commands.names.map((name) => `command ${name}`),
    ...Object.keys(SLIDE_COMMANDS).map((name) => `command slide/${name}`),
    ...viewerCommands().commands.map(({ name }) => `command viewer/${name}`),
  ];
}

it('has the exports, elements, commands, tools, codes and types of the committed list', async () => {
  const surface = new Surface(root);
  const names = [...(await surface.exports()), ...surface.elements(), ...commandsAndTools(), ...codes()];
  const now = new Set([...names, ...surface.signatures(0)]);
  const read = () => new Set(readFileSync(LIST, 'utf8').split('\n').filter(Boolean));
  if (process.env.UPDATE_SURFACE) writeFileSync(LIST, `${[...new Set([...read(), ...now])].sort().join('\n')}\n`);
  const listed = read();
  const holding = new Set([...now, ...surface.signatures(2)]);
  assert.deepEqual(
    [...listed].filter((line) => !holding.has(line)),
    [],
    'These are public, and must not go',
  );
  assert.deepEqual(
    [...now].filter((line) => !listed.has(line)),
    [],
    'These are new: list them, or do not export them',
  );
});
