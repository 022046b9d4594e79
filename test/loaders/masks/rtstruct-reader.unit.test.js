import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { centreOf, voxelCount } from '../../../core/labelmap/voxel-grid.js';
import { box, circle, times } from '../../core/polygons/shapes.js';
import { assertVoxels, voxelsOf } from '../../core/segmentation/dense.js';
import { cine, codesOf, read, rtStructFile, series, targetFrom } from './files.js';

const target = await series({ columns: 12, rows: 12 });
const at = (z, ring) => ring.map((point) => [...point, z]);
const square = (reach) => box(5 - reach, 5 - reach, 5 + reach, 5 + reach);
const away = ([i, j]) => Math.max(Math.abs(i - 5), Math.abs(j - 5));
const maskFrom = async (roi, images = target) => {
  const masks = await read(rtStructFile([roi]), images);
  assert.equal(masks.segments[0].grid, images.grid);
  return { mask: masks.segments[0].mask, codes: codesOf(masks) };
};

describe('reading an RTSTRUCT', () => {
  const [outer, hole, island] = [square(4.5), square(2.5), square(0.5)];
  const keyhole = [...outer, outer[0], hole[0], ...hole.toReversed(), outer[0]];
  for (const [how, rings, type] of [
    ['nested contours', [hole, outer, island]],
    ['a keyhole', [keyhole, island]],
    ['XOR', [island, outer, hole], 'CLOSEDPLANAR_XOR'],
    ['nested contours, one of them repeated', [outer, hole, outer, island]],
  ]) {
    it(`keeps a hole and an island in it from ${how}`, async () => {
      const { mask, codes } = await maskFrom({ type, contours: rings.map((ring) => at(4, ring)) });
      assertVoxels(mask, (voxel) => voxel[2] === 2 && [0, 3, 4].includes(away(voxel)));
      assert.deepEqual(codes, []);
    });
  }

  it('gives a contour to the nearest slice, and leaves empty the slices that have none', async () => {
    const contours = [at(-0.001, outer), at(0.001, hole), at(4.9, island), at(9.2, island)];
    const { mask, codes } = await maskFrom({ contours, source: '2.25.1.1' });
    assertVoxels(mask, (voxel) =>
      voxel[2] ? [2, 5].includes(voxel[2]) && !away(voxel) : [3, 4].includes(away(voxel)),
    );
    assert.deepEqual(codes, []);
  });

  it('does not let the contours of thinner slices cancel one another', async () => {
    const contours = times(9, (step) => at(2 + step / 2, square(step % 4 ? 3.5 : 1.5)));
    const { mask, codes } = await maskFrom({ contours, source: '2.25.5' });
    assertVoxels(mask, (voxel) => [1, 2, 3].includes(voxel[2]) && away(voxel) < 2);
    assert.deepEqual(codes, ['approximate-mask']);
  });

  it('leaves no stripes between the contours of thicker slices of another series', async () => {
    const thin = await series({ columns: 12, rows: 12, heights: times(30, (k) => k) });
    const { mask, codes } = await maskFrom({ contours: [3, 6, 9, 21].map((z) => at(z, hole)), source: '2.25.5' }, thin);
    assertVoxels(mask, (voxel) => away(voxel) < 3 && (Math.abs(voxel[2] - 6) <= 4 || Math.abs(voxel[2] - 21) <= 1));
    assert.deepEqual(codes, ['approximate-mask']);
  });

  it('fills a sphere that was drawn in another direction than the slices', async () => {
    const oblique = await series({
      columns: 24,
      rows: 24,
      heights: times(24, (k) => k),
      ImageOrientationPatient: [0.8, 0.6, 0, 0, 0, -1],
    });
    const centre = centreOf(oblique.grid, [12, 12, 12]);
    const contours = times(16, (k) => k - 7.5).map((z) =>
      at(centre[2] + z, circle(Math.sqrt(64 - z * z), 60, centre)).map((point) => point.map((mm) => mm.toFixed(3))),
    );
    const { mask, codes } = await maskFrom({ contours }, oblique);
    for (const voxel of voxelsOf(oblique.grid)) {
      const beyond = Math.hypot(...voxel.map((index) => index - 12)) - 8;
      if (Math.abs(beyond) > 0.6) assert.equal(mask.get(...voxel), beyond < 0);
    }
    assert.ok(Math.abs(voxelCount(mask) / ((4 / 3) * Math.PI * 512) - 1) < 0.03);
    assert.deepEqual(codes, ['approximate-mask']);
  });

  it('takes names, numbers and colours, and says what it leaves out', async () => {
    const crooked = hole.map((point, corner) => [...point, corner === 1 ? 5 : 2]);
    const file = rtStructFile([
      { number: 7, name: 'Body', contours: [at(2, square(9)), at(40, hole)] },
      { number: 0, name: 'Unused', contours: [] },
      { name: 'Isocentre', type: 'POINT', contours: [[[1, 1, 2]]] },
      { name: 'On MR', frame: '2.25.8', contours: [at(2, hole)] },
      { name: 'Bent', contours: [crooked, at(0, island)] },
    ]);
    const { segments, warnings } = await read(file, target);
    assert.deepEqual(
      segments.map(({ index, label, color, mask }) => [index, label, color, voxelCount(mask)]),
      [
        [7, 'Body', '#ff8000', 144],
        [8, 'Unused', '#ff8001', 0],
        [5, 'Bent', '#ff8004', 1],
      ],
    );
    assert.deepEqual(
      warnings.map(({ code, message }) => `${code} ${/".*"/.exec(message)}`),
      ['skipped-segment "On MR"', 'skipped-segment "Isocentre"', 'skipped-segment "Bent"', 'outside-images "Body"'],
    );
  });

  const roi = { contours: [at(2, hole)] };
  const zigzag = times(2000, (step) => [step % 9, step % 2 ? 65535 : 0, 0]);
  for (const [what, file, code, images = () => target] of [
    ['for another patient', rtStructFile([roi], { PatientID: 'P2' }), 'other-study'],
    ['in another frame of reference', rtStructFile([{ ...roi, frame: '2.25.8' }]), 'other-frame-of-reference'],
    ['for images with no position', rtStructFile([roi]), 'other-frame-of-reference', () => targetFrom([cine(2)])],
    ['without images', rtStructFile([roi]), 'invalid-mask', () => undefined],
    ['above the images', rtStructFile([{ contours: [at(11.1, hole)] }]), 'outside-images'],
    ['beside the images', rtStructFile([{ contours: [at(2, box(20, 0, 30, 9))] }]), 'outside-images'],
    ['that is cut short', rtStructFile([roi]).subarray(0, -9), 'truncated'],
    ['that ends before its contours', rtStructFile([roi], { '30060039 SQ': undefined }), 'truncated'],
    ['with a word for a number', rtStructFile([{ contours: [at('x', hole)] }]), 'invalid-mask'],
    ['with half a point', rtStructFile([{ contours: [[...at(2, hole), [1]]] }]), 'invalid-mask'],
    ['with a number twice', rtStructFile([roi, { ...roi, number: 1 }]), 'invalid-mask'],
    ['with too many ROIs', rtStructFile(times(1025, () => ({ contours: [] }))), 'too-large'],
    [
      'that would fill the memory',
      rtStructFile([{ contours: [zigzag] }]),
      'too-large',
      () => series({ rows: 65535, heights: [0] }),
    ],
  ]) {
    it(`refuses one ${what}`, async () => assert.rejects(read(file, await images()), { name: 'DicomError', code }));
  }
});
