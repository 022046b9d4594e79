import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { deflateRawSync } from 'node:zlib';
import { centreOf, volumeMl, voxelAt, voxelCount } from '../../../core/labelmap/voxel-grid.js';
import { readMasks } from '../../../loaders/formats/masks/read.js';
import { seeded, times } from '../../core/polygons/shapes.js';
import { assertVoxels, voxelsOf } from '../../core/segmentation/dense.js';
import { BIG_ENDIAN, ctSlice, IMPLICIT, join } from '../../support/dicom-writer.js';
import { cine, codesOf, KEY, packBits, read, reference, segFile, series, targetFrom } from './files.js';

const target = await series();
const all = () => true;
const corner = (i, j) => i < 3 && j < 2;
const mm3 = ({ grid, mask }) => Math.round(1000 * volumeMl(grid, mask));

describe('reading a SEG', () => {
  it('finds each voxel, whatever the size and order of the frames and however the segments overlap', async () => {
    for (let seed = 1; seed <= 40; seed++) {
      const random = seeded(seed);
      const [Columns, Rows, share] = [1 + random.int(30), 1 + random.int(6), [0.05, 0.5, 0.97][seed % 3]];
      const images = await series({ columns: Columns, rows: Rows });
      const frames = times(12, (at) => ({ segment: 1 + (at % 2), z: 2 * (at >> 1), order: random() }))
        .filter(({ z, order }) => z === 4 || order < 0.7)
        .map((frame) => ({ ...frame, pixels: times(Columns * Rows, () => Number(random() < share)) }))
        .sort((a, b) => a.order - b.order);
      const options = [
        {},
        { syntax: IMPLICIT },
        { syntax: BIG_ENDIAN },
        { syntax: '1.2.840.10008.1.2.1.99', pack: deflateRawSync },
      ];
      const masks = await read(segFile(frames, { Columns, Rows, options: options[seed % 4] }), images);
      assert.deepEqual([masks.segments.map(({ label }) => label), masks.warnings], [['Part 1', 'Part 2'], []]);
      for (const { index, grid, mask } of masks.segments) {
        assert.equal(grid, images.grid);
        const frameAt = (k) => frames.find(({ segment, z }) => segment === index && z === 2 * k);
        assertVoxels(mask, ([i, j, k]) => frameAt(k)?.pixels[j * Columns + i] === 1);
      }
    }
  });

  it('reads frames that a writer has each started on a byte', async () => {
    const frames = times(6, (k) => ({ z: 2 * k, pixels: times(35, (at) => Number(at % 7 === k)) }));
    const PixelData = join(frames.map(({ pixels }) => packBits(pixels)));
    assertVoxels((await read(segFile(frames, { PixelData }), target)).segments[0].mask, ([i, , k]) => i === k);
  });

  it('counts fractions from half of their maximum, and says so', async () => {
    const fractional = (pixels) =>
      segFile([{ z: 0, pixels }], { BitsAllocated: 8, [KEY.type]: 'FRACTIONAL', [KEY.maximum]: 100 });
    const masks = await read(
      fractional((i) => 47 + i),
      target,
    );
    assertVoxels(masks.segments[0].mask, ([i, , k]) => i >= 3 && k === 0);
    assert.deepEqual(codesOf(masks), ['approximate-mask']);
    assert.deepEqual(
      codesOf(
        await read(
          fractional((i) => 100 * (i % 2)),
          target,
        ),
      ),
      [],
    );
  });

  it('reads a label map of 16 bits, with its own background, a palette and a label that it does not describe', async () => {
    const values = [9, 300, 300, 0, 9, 2, 9];
    const table = (channel) =>
      Uint16Array.from(times(301, (label) => (label === 300 ? [65535, 0x8080, 0][channel] : 0)));
    const file = segFile([{ z: 2, pixels: (i) => values[i] }], {
      BitsAllocated: 16,
      [KEY.type]: 'LABELMAP',
      [KEY.segments]: [0, 9, 300].map((number) => ({ [KEY.number]: number, [KEY.label]: `Part ${number}` })),
      PixelPaddingValue: 9,
      PhotometricInterpretation: 'PALETTE COLOR',
      ...Object.fromEntries(
        [0, 1, 2].flatMap((at) => [
          [`0028110${at + 1} US`, [301, 0, 16]],
          [`0028120${at + 1} OW`, table(at)],
        ]),
      ),
    });
    const { segments } = await read(file, target);
    assert.deepEqual(
      segments.map(({ index, label }) => [index, label]),
      [
        [301, 'Part 0'],
        [2, 'Segment 2'],
        [300, 'Part 300'],
      ],
    );
    assert.equal(segments[2].color, '#ff8000');
    [0, 2, 300].forEach((value, at) => assertVoxels(segments[at].mask, ([i, , k]) => k === 1 && values[i] === value));
  });

  it('moves onto the grid of the images when it is flipped, cropped or cut another way', async () => {
    const inside = ([x, y, z]) => x >= 2 && x <= 4 && y >= 1 && y <= 2 && z >= 2 && z <= 6 && x + y + z !== 7;
    const flipped = segFile(
      [6, 2, 4].map((z) => ({ position: [4, 1, z], pixels: (i, j) => inside([4 - i, 1 + j, z]) })),
      { Columns: 3, Rows: 2, orientation: [-1, 0, 0, 0, 1, 0] },
    );
    const sagittal = segFile(
      [2, 3, 4].map((x) => ({ position: [x, -1, 12], pixels: (i, j) => inside([x, i - 1, 12 - 2 * j]) })),
      { Rows: 8, orientation: [0, 1, 0, 0, 0, -1], measures: { PixelSpacing: [2, 1], SliceThickness: 1 } },
    );
    for (const file of [flipped, sagittal]) {
      const { segments, warnings } = await read(file, target);
      assert.deepEqual([segments[0].grid === target.grid, warnings], [true, []]);
      assertVoxels(segments[0].mask, (voxel) => inside(centreOf(target.grid, voxel)));
    }
  });

  it('keeps a grid of its own when that is finer, coarser or shifted', async () => {
    const frames = (heights) => heights.map((z) => ({ z, pixels: corner }));
    for (const [file, volume] of [
      [segFile(frames([2, 4]), { measures: { PixelSpacing: [0.5, 0.5] } }), 6],
      [segFile(frames([2, 6]), { measures: { SliceThickness: 4, SpacingBetweenSlices: 4 } }), 48],
      [segFile(frames([2, 3, 6]), { measures: { SliceThickness: 1 } }), 18],
      [segFile(frames([2.7, 4.7])), 24],
    ]) {
      const { segments, warnings } = await read(file, target);
      assert.deepEqual([segments[0].grid === target.grid, mm3(segments[0]), warnings], [false, volume, []]);
    }
  });

  it('does not spread its frames over the slices that it leaves out', async () => {
    const volumeOf = async (heights, measures, images) =>
      mm3(
        (
          await read(
            segFile(
              heights.map((z) => ({ z, pixels: corner })),
              { measures },
            ),
            images,
          )
        ).segments[0],
      );
    assert.equal(await volumeOf([2, 6], {}, target), 24);
    assert.equal(await volumeOf([2, 6], { SpacingBetweenSlices: 2 }), 24);
    assert.equal(await volumeOf([0, 2, 8], {}), 36);
    assert.equal(await volumeOf([0, 51], {}), 24);
    // A wrong thickness does not count against frames in neighbouring slices.
    assert.equal(await volumeOf([2, 4, 8], { SliceThickness: 1, SpacingBetweenSlices: 1 }, target), 36);
  });

  it('lies on the slices of a tilted and uneven series', async () => {
    const images = await series({ heights: [0, 1, 2, 5, 8, 11], tilt: 0.3 });
    const file = segFile([1, 2, 4].map((k) => ({ position: images.grid.positions[k], pixels: corner })));
    const [{ grid, mask }] = (await read(file, images)).segments;
    assert.equal(grid, images.grid);
    assertVoxels(mask, ([i, j, k]) => corner(i, j) && [1, 2, 4].includes(k));
  });

  it('gives each segment its own grid where their frames are not one stack', async () => {
    const file = segFile([
      { position: [0, 0, 2], pixels: corner },
      { segment: 2, position: [2.5, 1, 2], pixels: corner },
    ]);
    const [one, other] = (await read(file, target)).segments;
    assert.equal(one.grid, target.grid);
    assert.deepEqual([centreOf(other.grid, [0, 0, 0]), voxelCount(other.mask)], [[2.5, 1, 2], 6]);
  });

  it('places frames by their source images alone', async () => {
    const file = segFile([5, 2].map((k) => ({ source: reference(`2.25.1.${k + 1}`), pixels: (i) => i === k })));
    assertVoxels((await read(file, target)).segments[0].mask, ([i, , k]) => i === k && [2, 5].includes(k));
    const part = await read(file, await series({ heights: [0, 2, 4] }));
    assert.deepEqual([voxelCount(part.segments[0].mask), codesOf(part)], [5, ['outside-images']]);
    await assert.rejects(read(file), { code: 'invalid-mask', message: /needs the images/ });
    await assert.rejects(read(file, await series({ heights: [0] })), { code: 'other-frame-of-reference' });
    await assert.rejects(read(file, await series({ columns: 9 })), { message: /not their source images'/ });
  });

  it('places frames on those of a cine loop', async () => {
    const loop = await targetFrom([cine(4)]);
    const file = segFile([3, 1].map((k) => ({ source: reference('2.25.1.1', k + 1), pixels: (i) => i === k })));
    const [{ grid, mask }] = (await read(file, loop)).segments;
    assert.equal(grid, loop.grid);
    assertVoxels(mask, ([i, , k]) => i === k && k % 2 === 1);
    await assert.rejects(read(segFile([{ z: 0, pixels: all }]), loop), { code: 'other-frame-of-reference' });
    await assert.rejects(read(segFile([{ source: reference('2.25.1.1'), pixels: all }]), loop), /which frames/);
  });

  it('keeps what sticks out of the images, and says so', async () => {
    const masks = await read(segFile([8, 10, 12].map((z) => ({ z, pixels: all }))), target);
    const [{ grid, mask }] = masks.segments;
    assert.deepEqual([voxelCount(mask), codesOf(masks)], [105, ['outside-images']]);
    assert.equal(voxelsOf(grid).filter((voxel) => voxelAt(target.grid, centreOf(grid, voxel))).length, 70);
    const wider = segFile([{ position: [-3, 0, 2], pixels: all }], { Columns: 13 });
    assert.deepEqual(codesOf(await read(wider, target)), ['outside-images']);
  });

  it('numbers the segments of several files apart', async () => {
    const files = [
      [1, 4],
      [1, 2],
    ].map((numbers) => ({
      bytes: segFile(numbers.map((segment) => ({ segment, z: 0, pixels: all }))),
      name: '',
    }));
    assert.deepEqual(
      (await readMasks(files, target)).segments.map(({ index }) => index),
      [1, 4, 5, 2],
    );
  });
});

describe('a mask that cannot be used', () => {
  const frames = [2, 4].map((z) => ({ z, pixels: corner }));
  const whole = segFile(frames);
  const text = (words) => new TextEncoder().encode(words);
  const many = times(1025, (at) => ({ [KEY.number]: at + 1 }));
  const cases = [
    ['for another patient', segFile(frames, { PatientID: 'P2' }), 'other-study', /another patient/],
    ['with another name and no ID', segFile(frames, { PatientID: '', PatientName: 'B' }), 'other-study', /patient/],
    [
      'in another frame',
      segFile(frames, { FrameOfReferenceUID: '2.25.8' }),
      'other-frame-of-reference',
      /another frame/,
    ],
    ['in no frame', segFile(frames, { FrameOfReferenceUID: undefined }), 'other-frame-of-reference', /refers to none/],
    ['above the images', segFile([{ z: 40, pixels: all }]), 'outside-images', /wholly/],
    ['beside the images', segFile([{ position: [7, 0, 2], pixels: all }]), 'outside-images', /wholly/],
    ['cut in its pixels', whole.subarray(0, -4), 'truncated', /cut short/],
    ['cut in its header', whole.subarray(0, 400), 'truncated', /cut short/],
    ['with more frames than pixels', segFile(frames, { NumberOfFrames: 90000 }), 'truncated', /cut short/],
    [
      'with more pixels than frames',
      segFile([...frames, ...frames], { NumberOfFrames: 2 }),
      'invalid-mask',
      /more pixel/,
    ],
    ['of two time points', segFile([...frames, { z: 2, pixels: all }]), 'invalid-mask', /one position/],
    ['of tiles', segFile([...frames, { position: [3, 0, 2], pixels: all }]), 'invalid-mask', /not one stack/],
    ['of a slide', segFile(frames, { '00480006 UL': 4000 }), 'invalid-mask', /slide/],
    ['with no place', segFile([{ pixels: all }]), 'invalid-mask', /no position/],
    ['with a number twice', segFile(frames, { [KEY.segments]: [many[0], many[0]] }), 'invalid-mask', /number 1/],
    ['with too many segments', segFile(frames, { [KEY.segments]: many }), 'too-large', /1024/],
    ['with huge frames', segFile([{ z: 0, pixels: [1] }], { Rows: 65535, Columns: 65535 }), 'too-large', /limits/],
    [
      'with too many voxels',
      segFile([{ z: 0, pixels: [1] }], { Rows: 9000, Columns: 9000, NumberOfFrames: 9000 }),
      'too-large',
      /2\^35/,
    ],
    ['that spans too many slices', segFile([0, 2, 1e9].map((z) => ({ z, pixels: all }))), 'too-large', /65535 slices/],
    ['that is an image', ctSlice(0), 'invalid-mask', /is an image/],
    ['that is a web page', text('<!doctype html><p>Sign in'), 'html-page', /login/],
    ['that is text', text('liver'), 'invalid-mask', /not a DICOM SEG/],
    ['that is empty', text(''), 'invalid-mask', /empty/],
  ];
  for (const [what, bytes, code, message] of cases) {
    it(`is refused: one ${what}`, async () => {
      const files = [
        { bytes: whole, name: 'good.dcm' },
        { bytes, name: 'bad.dcm' },
      ];
      await assert.rejects(readMasks(files, target), { name: 'DicomError', code, message, source: 'bad.dcm' });
    });
  }

  it('is not one whose name is spelled another way, or that names its images in place of a frame', async () => {
    const referring = [{ z: 2, pixels: corner, source: reference('2.25.1.2') }];
    const file = segFile(referring, { PatientID: '', PatientName: 'PHANTOM^MASK^^', FrameOfReferenceUID: undefined });
    assert.equal(voxelCount((await read(file, target)).segments[0].mask), 6);
  });

  it('gives a typed error or a mask, whichever byte is damaged', async () => {
    const random = seeded(1);
    let refused = 0;
    for (let at = 132; at < whole.length; at++) {
      await read(whole.with(at, random.int(256)), target).catch((error) => {
        assert.equal(error.name, 'DicomError');
        assert.doesNotMatch(error.message, /undefined|is not a function|NaN|Invalid/, `byte ${at}`);
        refused++;
      });
    }
    assert.ok(refused > 50);
  });

  it('stops when it is called off', async () => {
    const reading = readMasks([{ bytes: whole, name: '' }], target, { signal: AbortSignal.abort() });
    await assert.rejects(reading, { name: 'AbortError' });
  });
});
