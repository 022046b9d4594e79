import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, it } from 'node:test';
import { Engine } from '../../../core/engine/engine.js';
import { volumeMl, voxelCount } from '../../../core/labelmap/voxel-grid.js';
import { maskStatistics } from '../../../core/labelmap/statistics.js';
import { loadSegmentation, loadSeries } from '../../../loaders/index.js';
import { imagesOn, targetOf } from '../../../core/labelmap/target.js';
import { writeMasks } from '../../../loaders/formats/masks/write.js';
import { corpus, withoutCorpus } from '../../support/prerequisites.js';
import { read } from './files.js';

const bytesOf = (file) => new Uint8Array(readFileSync(path.join(corpus, file)));
const expected = withoutCorpus ? { seg: [], masks: [] } : JSON.parse(readFileSync(path.join(corpus, 'expected.json')));

async function open(folder) {
  const files = readdirSync(path.join(corpus, folder)).map((name) => bytesOf(path.join(folder, name)));
  const images = await loadSeries(files);
  const target = targetOf(images.images.map((image) => ({ ...image, frame: 0, frameCount: 1, name: '' })));
  return { images, target };
}

const countsOf = ({ segments }) => Object.fromEntries(segments.map(({ index, mask }) => [index, voxelCount(mask)]));

describe('the masks of the corpus', { skip: withoutCorpus }, () => {
  for (const { file, series, counts } of expected.seg) {
    it(`${file} has its counts without images`, async () => {
      const { segments } = await loadSegmentation(bytesOf(file));
      assert.deepEqual(Object.fromEntries(segments.map(({ index, voxelCount }) => [index, voxelCount])), counts);
    });
    if (!series) continue;
    it(`${file} has its counts on the grid of ${series}, and keeps them through SEG and RTSTRUCT`, async () => {
      const { target } = await open(series);
      const masks = await read(bytesOf(file), target);
      assert.deepEqual(countsOf(masks), counts);
      assert.ok(masks.segments.every(({ grid }) => grid === target.grid));
      for (const format of ['seg', 'rtstruct']) {
        const blob = await writeMasks(format, masks.segments, target);
        const again = await read(new Uint8Array(await blob.arrayBuffer()), target);
        assert.deepEqual(again.warnings, []);
        again.segments.forEach(({ mask, label, color, type }, at) => {
          const before = masks.segments[at];
          assert.deepEqual([label, color, type], [before.label, before.color, before.type]);
          assert.equal(Buffer.compare(mask.toArray(Uint8Array), before.mask.toArray(Uint8Array)), 0);
        });
        assert.deepEqual(countsOf(again), counts);
      }
    });
  }

  for (const { series, nifti, rtstruct, ...numbers } of expected.masks) {
    it(`${rtstruct} and ${nifti} have the same voxels, and their statistics`, async () => {
      const { images, target } = await open(series);
      const slices = imagesOn(target.grid, target);
      const values = async (k) => ({ pixels: await slices[k].values(), toValue: (value) => value });
      const masks = [];
      for (const file of [nifti, rtstruct]) {
        const { segments, warnings } = await read(bytesOf(file), target);
        assert.deepEqual([segments.length, warnings], [1, []]);
        const [{ grid, mask }] = segments;
        assert.equal(grid, target.grid);
        const found = { ...(await maskStatistics(mask, values)), volumeMl: volumeMl(grid, mask) };
        // To the last digit that the corpus gives.
        for (const [name, value] of Object.entries(numbers)) {
          assert.equal(+(name === 'volumeMl' ? found[name].toFixed(3) : found[name].toPrecision(7)), value, name);
        }
        masks.push(mask.toArray(Uint8Array));
        assert.equal((await loadSegmentation(bytesOf(file), { images })).segments[0].voxelCount, numbers.count);
      }
      assert.equal(Buffer.compare(...masks), 0);
    });
  }

  it('gives a sparse label map the thickness of its slices, not of the gap between its frames', async () => {
    const [liver] = (await loadSegmentation(bytesOf('seg/sparse-labelmap-noppv.dcm'))).segments;
    assert.deepEqual([liver.label, liver.color, liver.grid.positions.length], ['Liver', '#dd8265', 3]);
    assert.ok(Math.abs(liver.volumeMl - (630 * 0.7 * 0.7 * 2.5) / 1000) < 1e-9);
  });

  it('puts a structure set on the NIfTI of its series', async () => {
    const name = readdirSync(path.join(corpus, 'nifti')).find((each) => /ct/i.test(each));
    const images = await loadSeries(bytesOf(`nifti/${name}`), { engine: new Engine() });
    const { segments, warnings } = await loadSegmentation(bytesOf(expected.masks[0].rtstruct), { images });
    assert.deepEqual([segments[0].voxelCount, warnings], [expected.masks[0].count, []]);
  });

  it("refuses another patient's mask", async () => {
    const { target } = await open('series/ct-23x38');
    await assert.rejects(read(bytesOf('seg/liver.dcm'), target), { code: 'other-study' });
    await assert.rejects(read(bytesOf('seg/sparse-labelmap-noppv.dcm'), target), { code: 'other-frame-of-reference' });
    await assert.rejects(read(bytesOf(expected.masks[0].nifti), target), { code: 'outside-images' });
  });
});
