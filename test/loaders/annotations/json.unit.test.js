import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { describe, it } from 'node:test';
import { fromStored, toStored, writeJson } from '../../../loaders/formats/annotations/json.js';
import { readAnnotations } from '../../../loaders/formats/annotations/read.js';
import { openSeries, planarShapes, shapeOn } from './shapes.js';

const images = await openSeries();
const fixture = readFileSync(new URL('version-1.json', import.meta.url), 'utf8');
const read = (text, open = images) => readAnnotations(Buffer.from(text), open);
const written = (shapes) =>
  writeJson(
    shapes.map((shape) => ({ shape, stats: {} })),
    {},
  );

describe('annotations as JSON', () => {
  it('reads back every field, and holds statistics but no patient', async () => {
    const shapes = [...planarShapes(images[1]), shapeOn(images[0], 'point', [1 / 3, Math.PI])];
    const calibrations = { [shapes[0].frameOfReference]: 1 / 3 };
    const text = writeJson(
      shapes.map((shape) => ({ shape, stats: { area: 5 }, image: images[1] })),
      calibrations,
    );
    assert.deepEqual(await read(text), { shapes, calibrations, skipped: [] });
    assert.deepEqual(fromStored(toStored(shapes, calibrations)), { shapes, calibrations, skipped: [] });
    assert.equal(JSON.parse(text).annotations[0].stats.area, 5);
    assert.doesNotMatch(text, /Phantom|P1/);
    assert.deepEqual((await read(written([]))).shapes, []);
  });

  it('opens version 1, however an editor saved it', async () => {
    const { annotations, calibrations } = JSON.parse(fixture);
    delete annotations[0].stats;
    const shapes = [annotations[0], { ...annotations[1], label: '', holes: [], locked: false, hidden: false }].map(
      ({ space, ...shape }) => ({ ...shape, frameOfReference: space }),
    );
    const marked = `\ufeff${fixture.replaceAll('\n', '\r\n')}`;
    for (const bytes of [fixture, marked, Buffer.from(marked, 'utf16le'), Buffer.from(marked, 'utf16le').swap16()]) {
      assert.deepEqual(await read(bytes), { shapes, calibrations, skipped: [] });
    }
  });

  it('names what is wrong with a file', async () => {
    const withFile = (change) => JSON.stringify({ ...JSON.parse(fixture), ...change });
    const [ring, line] = JSON.parse(fixture).annotations;
    const withShape = (change) => withFile({ annotations: [line, { ...ring, ...change }] });
    for (const [text, message] of [
      ['', /empty/],
      ['a,b', /neither JSON nor/],
      [fixture.slice(0, 200), /not valid JSON/],
      ['[]', /another kind/],
      [withFile({ version: 2 }), /version 2.*newer release/],
      [withFile({ annotations: {} }), /annotations must be a list/],
      [withFile({ calibrations: { a: 0 } }), /above 0/],
      [withShape({ type: 'toString' }), /annotations\[1\]\.type/],
      [withShape({ points: [[0, 0, null]] }), /points\[0\] must be three numbers/],
      [withShape({ points: line.points }), /cannot have 2 points/],
      [withShape({ closed: false }), /holes/],
      [withShape({ normal: [0, 0, 0] }), /direction/],
      [withShape({ color: 'url(x)' }), /color/],
      [withShape({ id: line.id }), /id of an earlier/],
    ]) {
      await assert.rejects(read(text), { code: 'invalid-annotations', message });
    }
    await assert.rejects(read('<!DOCTYPE html><title>Sign in</title>'), { code: 'html-page' });
  });

  it('refuses too many annotations or points', () => {
    const file = JSON.parse(fixture);
    const withShapes = (annotations) => () => fromStored({ ...file, annotations });
    assert.throws(withShapes(new Array(20_001)), { code: 'too-large', message: /20,000 annotations/ });
    assert.throws(withShapes([{ ...file.annotations[0], points: new Array(2_000_001) }]), {
      message: /2,000,000 points/,
    });
  });

  it('keeps what is of the study, skips what is not, and refuses a file with nothing else', async () => {
    const elsewhere = { SOPInstanceUID: '2.25.50', FrameOfReferenceUID: '2.25.51' };
    const sameStudy = shapeOn((await openSeries(elsewhere))[0], 'point', [1, 1]);
    const foreign = shapeOn((await openSeries({ ...elsewhere, StudyInstanceUID: '2.25.52' }))[0], 'point', [1, 1]);
    const { shapes, skipped } = await read(written([foreign, sameStudy]));
    assert.deepEqual([shapes, skipped], [[sameStudy], ['"A point" was left out: it is for another study.']]);
    await assert.rejects(read(written([foreign])), { code: 'other-study' });
  });
});
