import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, renameSync } from 'node:fs';
import path from 'node:path';
import { describe, it } from 'node:test';
import { distance } from '../../../core/geometry/vector.js';
import { signedArea } from '../../../core/geometry/polygons/polygon.js';
import { forEachSpan } from '../../../core/geometry/polygons/spans.js';
import { centreOf, emptyMask, volumeMl, voxelAt, voxelCount } from '../../../core/labelmap/voxel-grid.js';
import { traceOutlines } from '../../../core/labelmap/trace.js';
import { fromLab, fromRgb, toLab } from '../../../loaders/formats/masks/colors.js';
import { withKeyholes } from '../../../loaders/formats/masks/keyholes.js';
import { lossesOf, obstacleTo, writeMasks } from '../../../loaders/formats/masks/write.js';
import { forSeeds, seeded, times } from '../../core/polygons/shapes.js';
import { assertVoxels, axial, maskOf, noise, voxelsOf } from '../../core/segmentation/dense.js';
import { validate, withFiles } from '../../support/dicom-judges.js';
import { writeNifti } from '../../support/nifti-writer.js';
import { withoutTools } from '../../support/prerequisites.js';
import { cine, read, series, seriesFiles, targetFrom } from './files.js';

/** Debian's packages are for the system's Python, which may not be the first on the path. */
const python = ['python3', '/usr/bin/python3'].find(
  (each) => spawnSync(each, ['-c', 'import pydicom, nibabel']).status === 0,
);
const withoutPython = !python && withoutTools('python3 with pydicom and nibabel');

function readBack(cwd, ...files) {
  const script = path.join(import.meta.dirname, 'read-back.py');
  return JSON.parse(execFileSync(python, [script, ...files], { cwd, maxBuffer: 2 ** 26 }));
}

/** Checks that some points are the centres of exactly the voxels expected. */
function assertCentres(grid, centres = [], expected) {
  const voxels = centres.map((centre) => voxelAt(grid, centre));
  assert.ok(voxels.every((voxel, at) => distance(centreOf(grid, voxel), centres[at]) < 1e-3));
  assert.deepEqual(voxels.map(String).sort(), voxelsOf(grid).filter(expected).map(String).sort());
}

const bytesOf = async (...args) => new Uint8Array(await (await writeMasks(...args)).arrayBuffer());
const segment = (index, grid, isInside, more) => ({
  index,
  label: `Part ${index}`,
  color: '#3ddc84',
  visible: true,
  locked: false,
  grid,
  mask: maskOf(grid, isInside),
  ...more,
});

const code = (value, meaning) => ({ value, scheme: 'SCT', meaning });
const DETAILS = {
  label: 'Niere – links 腎',
  color: '#b0413e',
  description: 'Two lines\r\nof text',
  category: code('91723000', 'Anatomical Structure'),
  type: code('64033007', 'Kidney'),
  modifiers: [code('7771000', 'Left')],
  region: code('818981001', 'Abdomen'),
  algorithm: { type: 'AUTOMATIC', name: 'Model 2' },
};

/** A ring with an island in it, a block across it that touches the edge, speckle, and an empty segment. */
function phantom({ grid }) {
  const random = seeded(1);
  const radius = ([i, j]) => Math.hypot(i - 11, j - 14);
  return [
    segment(
      1,
      grid,
      (voxel) => [1, 2, 4].includes(voxel[2]) && (radius(voxel) < 2 || Math.abs(radius(voxel) - 8) < 2),
      DETAILS,
    ),
    segment(2, grid, ([i, j, k]) => i > 15 && j < 16 && k < 3),
    segment(3, grid, ([, j, k]) => j > 26 && k === 4 && random() < 0.7),
    segment(4, grid, () => false),
  ];
}

/** The segment that a file of labels has at a voxel: the smallest that is there. */
const labelAt = (segments, voxel) =>
  segments.filter(({ mask }) => mask.has(...voxel)).sort((a, b) => voxelCount(a.mask) - voxelCount(b.mask))[0]?.index;

const SIZE = { columns: 23, rows: 38, PixelSpacing: [0.7, 0.9], ImagePositionPatient: [46.4649, -5.01881, -177.75] };
const GEOMETRIES = {
  axial: SIZE,
  oblique: { ...SIZE, ImageOrientationPatient: [0.6, 0.8, 0, 0.48, -0.36, -0.8] },
  tilted: { ...SIZE, tilt: 0.3 },
  uneven: { ...SIZE, tilt: 0.3, heights: [0, 1, 2, 5, 8, 11] },
};
const DICOM_KINDS = [['rtstruct'], ['seg'], ['seg', { type: 'fractional' }]];

for (const [name, geometry] of Object.entries(GEOMETRIES)) {
  const files = seriesFiles(geometry);
  const target = await targetFrom(files);
  const segments = phantom(target);
  const labelled = name === 'uneven' ? [['seg', { type: 'labelmap' }]] : [['seg', { type: 'labelmap' }], ['nifti']];

  describe(`writing masks of a series of 23 × 38 that is ${name}`, () => {
    it('loses nothing in SEG or RTSTRUCT', async () => {
      for (const [format, options] of DICOM_KINDS) {
        assert.deepEqual(await lossesOf(format, segments, target, options), []);
        const masks = await read(await bytesOf(format, segments, target, options), target);
        assert.deepEqual([masks.segments.length, masks.warnings], [4, []]);
        assert.deepEqual(masks.segments[0], { ...masks.segments[0], ...DETAILS });
        masks.segments.forEach(({ index, grid, mask }, at) => {
          assert.deepEqual([index, grid === target.grid], [at + 1, true]);
          assertVoxels(mask, (voxel) => segments[at].mask.get(...voxel));
        });
      }
    });

    it('gives a SEG the same volumes without its images', async () => {
      const alone = await read(await bytesOf('seg', segments, target));
      const volumes = (list) => list.map(({ grid, mask }) => volumeMl(grid, mask).toFixed(6));
      assert.deepEqual(volumes(alone.segments), volumes(segments));
    });

    it('lets the smaller segment keep a voxel in a file of labels, and says so first', async () => {
      for (const [format, options] of labelled) {
        assert.match((await lossesOf(format, segments, target, options))[0], /"Niere.*" and "Part 2" overlap/);
        const masks = await read(await bytesOf(format, segments, target, options), target);
        assert.equal(masks.segments.length, format === 'seg' ? 4 : 3);
        for (const { index, mask } of masks.segments) assertVoxels(mask, (voxel) => labelAt(segments, voxel) === index);
      }
    });

    it('makes no error that dciodvfy finds', { skip: withoutTools('dciodvfy') }, async () => {
      for (const [format, options] of DICOM_KINDS) {
        const kind = format === 'seg' ? 'Segmentation' : 'RTStructureSet';
        assert.deepEqual(validate(await bytesOf(format, segments, target, options)), { kind, errors: [] });
      }
    });

    it('gives pydicom and nibabel the same voxels', { skip: withoutPython }, async () => {
      const kinds = [...DICOM_KINDS.slice(1), ...labelled];
      const names = kinds.map(([format], at) => (format === 'seg' ? `${at}.dcm` : `${at}.nii.gz`));
      const written = await Promise.all(kinds.map(([format, options]) => bytesOf(format, segments, target, options)));
      const found = withFiles(Object.fromEntries(names.map((file, at) => [file, written[at]])), (cwd) =>
        readBack(cwd, ...names),
      );
      found.forEach(({ centres }, at) => {
        for (const { index, mask } of segments) {
          const expected = (voxel) => (at < 2 ? mask.has(...voxel) : labelAt(segments, voxel) === index);
          assertCentres(target.grid, centres[index], expected);
        }
      });
      assert.deepEqual(
        found[0].labels,
        segments.map(({ label }) => label),
      );
      assert.ok(found[0].sources.length >= 7);
      for (const [uid, origin] of found[0].sources) assert.equal(uid, `2.25.1.${voxelAt(target.grid, origin)[2] + 1}`);
      if (found[3]) assert.equal(found[3].qformAgrees, geometry.tilt ? null : true);
    });

    // plastimatch has no place for tilt.
    if (geometry.tilt) return;
    it('gives plastimatch the same voxels', { skip: withoutTools('plastimatch') || withoutPython }, async () => {
      const drawn = segments.slice(0, 3).map((each) => ({ ...each, label: `part${each.index}` }));
      const inputs = { 'rs.dcm': await bytesOf('rtstruct', drawn, target), ...files };
      const found = withFiles(inputs, (cwd) => {
        mkdirSync(path.join(cwd, 'ct'));
        for (const at of files.keys()) renameSync(path.join(cwd, `${at}`), path.join(cwd, 'ct', `${at}.dcm`));
        const options = '--input rs.dcm --referenced-ct ct --output-prefix out --prefix-format nii.gz';
        execFileSync('plastimatch', ['convert', ...options.split(' ')], { cwd, stdio: 'pipe' });
        return readBack(cwd, ...drawn.map(({ label }) => `out/${label}.nii.gz`));
      });
      drawn.forEach(({ mask }, at) => assertCentres(target.grid, found[at].centres[1], (voxel) => mask.has(...voxel)));
    });
  });
}

const target = await series();
const left = ([i]) => i < 3;

describe('writing masks', () => {
  const fine = axial(8, 6, [1.5, 2.5, 3.5, 4.5], { pixelWidth: 0.5, pixelHeight: 0.5 });

  it("keeps a grid that all segments share, and resamples onto the images' when they do not", async () => {
    const own = [segment(1, fine, left), segment(2, target.grid, () => false)];
    for (const format of ['seg', 'nifti']) {
      assert.doesNotMatch((await lossesOf(format, own, target)).join(), /resampled/);
      const [{ grid, mask }] = (await read(await bytesOf(format, own, target), target)).segments;
      assert.deepEqual([grid.positions, grid.pixelWidth], [fine.positions, 0.5]);
      assertVoxels(mask, left);
    }
    const mixed = [own[0], segment(2, target.grid, ([i]) => i === 6)];
    for (const [format, segments] of [
      ['seg', mixed],
      ['nifti', mixed],
      ['rtstruct', own],
    ]) {
      assert.match((await lossesOf(format, segments, target))[0], /voxels of "Part 1" are resampled/);
      const [{ mask }] = (await read(await bytesOf(format, segments, target), target)).segments;
      assertVoxels(mask, ([i, j, k]) => i < 2 && j < 3 && (k === 1 || k === 2));
    }
  });

  it('resamples uneven slices for NIfTI, and says so first', async () => {
    const uneven = await series({ heights: [0, 1, 2, 5, 8, 11] });
    const segments = [segment(1, uneven.grid, ([, , k]) => k === 1 || k === 4)];
    assert.match((await lossesOf('nifti', segments, uneven))[0], /unevenly spaced/);
    const [{ grid, mask }] = (await read(await bytesOf('nifti', segments, uneven), uneven)).segments;
    assertVoxels(mask, (voxel) => [1, 7, 8, 9].includes(centreOf(grid, voxel)[2]));
  });

  it('numbers a SEG from 1 and says so, while the other files keep their numbers', async () => {
    const segments = [segment(300, target.grid, left), segment(7, target.grid, ([i]) => i === 5)];
    for (const [format, options, expected] of [
      ['seg', {}, { 1: 30, 2: 90 }],
      ['seg', { type: 'labelmap' }, { 7: 30, 300: 90 }],
      ['rtstruct', {}, { 7: 30, 300: 90 }],
      ['nifti', { gzip: false }, { 7: 30, 300: 90 }],
    ]) {
      assert.equal(/numbered anew/.test((await lossesOf(format, segments, target, options)).join()), 1 in expected);
      const masks = await read(await bytesOf(format, segments, target, options), target);
      assert.deepEqual(
        Object.fromEntries(masks.segments.map(({ index, mask }) => [index, voxelCount(mask)])),
        expected,
      );
    }
  });

  it('says first that it cuts long text, drops an empty segment or a radiotherapy type', async () => {
    const segments = [segment(1, target.grid, () => false, { label: 'é'.repeat(40), interpretedType: 'GTV' })];
    assert.match((await lossesOf('seg', segments, target)).join(), /64 bytes.*radiotherapy type/);
    assert.match((await lossesOf('nifti', segments, target)).join(), /empty segment.*names, colours/);
    const [roi] = (await read(await bytesOf('rtstruct', segments, target), target)).segments;
    assert.deepEqual([roi.label, roi.interpretedType], ['é'.repeat(32), 'GTV']);
  });

  it('writes a NIfTI for a NIfTI, with its voxels in the same order, and no DICOM', async () => {
    const voxels = Uint8Array.from(voxelsOf(target.grid), ([i, j, k]) => i + j < k);
    for (const sform of [
      [
        [1, 0, 0, 5],
        [0, -2, 0, 6],
        [0, 0, 3, 7],
      ],
      [
        [1, 0, 0, 5],
        [0, 2, 0, 6],
        [0, 0, 3, 7],
      ],
      undefined,
    ]) {
      const file = writeNifti(voxels, [7, 5, 6], { sform });
      const images = await targetFrom([file]);
      const { segments } = await read(file, images);
      const written = await bytesOf('nifti', segments, images, { gzip: false });
      assert.deepEqual(written.subarray(352), voxels);
      assert.deepEqual([written[254], written.subarray(280, 328)], [file[254], file.subarray(280, 328)]);
      for (const format of ['seg', 'rtstruct']) {
        assert.match(obstacleTo(format, segments, images), /by UID.*NIfTI instead/);
        await assert.rejects(writeMasks(format, segments, images), { code: 'cannot-export' });
      }
    }
  });

  it('writes a SEG for images with no position, and no RTSTRUCT', async () => {
    const loop = await targetFrom([cine(4)]);
    const isInside = ([i, , k]) => i === k && k % 2 === 1;
    const segments = [segment(1, loop.grid, isInside)];
    for (const format of ['seg', 'nifti']) {
      assertVoxels((await read(await bytesOf(format, segments, loop), loop)).segments[0].mask, isInside);
    }
    await assert.rejects(writeMasks('rtstruct', segments, loop), { code: 'cannot-export', message: /SEG instead/ });
  });

  it('makes no error that dciodvfy finds in unusual files', { skip: withoutTools('dciodvfy') }, async () => {
    const [loop, lossy] = [await targetFrom([cine(4)]), await series({ '00282110 CS': '01' })];
    const empty = [segment(1, target.grid, () => false, { label: ' ', description: 'x'.repeat(2000) })];
    for (const [format, segments, images] of [
      ['seg', empty, target],
      ['rtstruct', empty, target],
      ['seg', [segment(5, fine, left, { algorithm: { type: 'SEMIAUTOMATIC' } })], target],
      ['seg', [segment(1, loop.grid, left)], loop],
      ['seg', [segment(1, lossy.grid, left)], lossy],
    ]) {
      assert.deepEqual(validate(await bytesOf(format, segments, images)).errors, []);
    }
  });

  it('writes a contour that is too long for explicit VRs', async () => {
    const wide = await series({ columns: 120, rows: 120, heights: [0] });
    const sieve = ([i, j]) => i % 2 === 0 || j % 2 === 0;
    const [{ mask }] = (await read(await bytesOf('rtstruct', [segment(1, wide.grid, sieve)], wide), wide)).segments;
    assertVoxels(mask, sieve);
  });

  it('refuses what it cannot write', async () => {
    const segments = [segment(1, target.grid, left)];
    await assert.rejects(writeMasks('seg', [], target), { code: 'cannot-export', message: /no segments/ });
    await assert.rejects(writeMasks('stl', segments, target), { code: 'cannot-export', message: /not stl/ });
    await assert.rejects(writeMasks('seg', segments, target, { type: 'x' }), { code: 'cannot-export' });
    const grid = axial(60000, 60000, 3);
    const huge = { ...segments[0], grid, mask: emptyMask(grid) };
    for (const k of [0, 1, 2]) huge.mask.set(0, 0, k, true);
    await assert.rejects(writeMasks('seg', [huge], target), { code: 'too-large', message: /1 GB/ });
    await assert.rejects(writeMasks('nifti', [huge], target), { code: 'cannot-export', message: /32767/ });
  });
});

describe('withKeyholes', () => {
  it('gives one ring along the edges of pixels, with the area and the pixels of its outline', () => {
    forSeeds(200, (random) => {
      const grid = axial(14, 14, 1);
      const mask = noise(random, grid, random.between(0.5, 0.95));
      const filled = emptyMask(grid);
      let area = 0;
      for (const ring of traceOutlines(mask, 0).map(withKeyholes)) {
        assert.ok(ring.every(([x, y], at) => (x === ring.at(at - 1)[0]) !== (y === ring.at(at - 1)[1])));
        forEachSpan([ring], 14, 14, (j, first, last) => filled.setRun(first, last, j, 0, true));
        area += signedArea(ring);
      }
      assertVoxels(filled, (voxel) => mask.get(...voxel));
      assert.equal(area, voxelCount(mask));
    });
  });
});

describe('colours in CIELab', () => {
  it("come back as they were, and agree with DCMTK's", () => {
    const random = seeded(1);
    for (const color of ['#000000', '#ffffff', ...times(2000, () => fromRgb(times(3, () => random.int(256))))]) {
      assert.equal(fromLab(toLab(color)), color);
    }
    assert.deepEqual([fromLab([34886, 53484, 50172]), fromLab([16732, 45246, 42677])], ['#ff0000', '#800000']);
  });
});
