import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { cutUp, pack } from '../../core/rendering/gpu/tiling.js';
import { MISSING_COLORS } from '../../core/volume/color-scale.js';
import { chooseFactors } from '../../core/volume/decimation.js';
import { applyWindow, decimateInPlane, reorient, sliceRange } from '../../core/volume/modifiers.js';
import { MISSING, reslice } from '../../core/volume/reslice.js';
import { paintPerpendicular, paintValues } from '../../core/rendering/reformat-colors.js';
import { samplePerpendicular } from '../../core/volume/perpendicular.js';
import { Voxels } from '../../core/volume/voxels.js';
import { seededRandom } from '../loaders/codecs/images.js';

const valueAt = ([x, y, z]) => x + 10 * y + 100 * z;

function positionOf({ right, down, pixelWidth, pixelHeight }, position, column, row) {
  return position.map((mm, axis) => mm + column * pixelWidth * right[axis] + row * pixelHeight * down[axis]);
}

/** A volume whose values are a linear function of position. */
function linearVolume(positions, grid = {}) {
  const volume = { columns: 6, rows: 4, right: [1, 0, 0], down: [0, 1, 0], pixelWidth: 1, pixelHeight: 2, ...grid };
  const dataAt = (position) => ({
    pixels: Float64Array.from(
      { length: volume.columns * volume.rows },
      (_, i) => valueAt(positionOf(volume, position, i % volume.columns, Math.floor(i / volume.columns))) / 2,
    ),
    slope: 2,
    intercept: 0,
  });
  return {
    ...volume,
    slices: positions.map((position) => ({ position, data: dataAt(position), load: async () => dataAt(position) })),
  };
}

const stacked = (count) => Array.from({ length: count }, (_, k) => [5, 6, 3 * k]);

async function assertInPlace(volume) {
  for (const { position, load } of volume.slices) {
    const { pixels, slope, intercept } = await load();
    assert.equal(pixels.length, volume.columns * volume.rows);
    pixels.forEach((stored, i) => {
      const wanted = valueAt(positionOf(volume, position, i % volume.columns, Math.floor(i / volume.columns)));
      assert.ok(Math.abs(stored * slope + intercept - wanted) < 1e-9);
    });
  }
}

describe('volume modifiers', () => {
  it('decimate in plane, with spacing and origin corrected', async () => {
    const volume = decimateInPlane(3, 2)(linearVolume(stacked(2)));
    assert.deepEqual(
      [volume.columns, volume.rows, volume.pixelWidth, volume.pixelHeight, volume.slices[0].position],
      [2, 2, 3, 4, [6, 7, 0]],
    );
    await assertInPlace(volume);
  });

  it('take a range of slices', () => {
    assert.deepEqual(
      sliceRange(1, 6, 2)(linearVolume(stacked(9))).slices.map(({ position }) => position[2]),
      [3, 9, 15],
    );
  });

  it('reorient without moving a voxel', async () => {
    const backwards = linearVolume(stacked(5), { right: [-1, 0, 0], down: [0, -1, 0] });
    for (const [orientation, size] of Object.entries({ axial: [6, 4, 5], coronal: [6, 5, 4], sagittal: [4, 5, 6] })) {
      const volume = reorient(orientation)(backwards);
      assert.deepEqual([volume.columns, volume.rows, volume.slices.length], size);
      assert.ok(volume.right.every((part) => part >= 0));
      await assertInPlace(volume);
    }
  });

  it('apply a window in 8 bits, keeping the unit', async () => {
    const { pixels, slope, intercept } = await applyWindow(97.5, 51)(linearVolume(stacked(1))).slices[0].load();
    assert.ok(pixels instanceof Uint8Array);
    assert.deepEqual(
      [0, 6, 23].map((i) => Math.round(pixels[i] * slope + intercept)),
      [72, 85, 123],
    );
  });

  it('refuse what they cannot do', () => {
    const attempts = [
      () => decimateInPlane(1.5),
      () => sliceRange(3, 1),
      () => applyWindow(0, 0),
      () => reorient('up'),
    ];
    attempts.push(() =>
      reorient('coronal')(
        linearVolume([
          [0, 0, 0],
          [0, 0, 1],
          [0, 0, 5],
        ]),
      ),
    );
    for (const attempt of attempts) assert.throws(attempt, { code: 'invalid-modifier' });
  });
});

describe('automatic decimation', () => {
  const ct = (slices, gap) => ({
    columns: 512,
    rows: 512,
    pixelWidth: 0.7,
    pixelHeight: 0.7,
    slices: Array.from({ length: slices }, (_, k) => ({ position: [0, 0, k * gap] })),
  });
  const limits = (megabytes) => ({ budget: megabytes * 2 ** 20, side: 2048 });

  it('leaves alone what fits, and coarsens the finest direction first', () => {
    assert.deepEqual(chooseFactors(ct(200, 1), 2, 'auto', limits(100)), [1, 1, 1]);
    assert.deepEqual(chooseFactors(ct(200, 5), 2, 'auto', limits(99)), [2, 2, 1]);
    assert.deepEqual(chooseFactors(ct(200, 0.3), 2, 'auto', limits(99)), [1, 1, 2]);
  });

  it('keeps to the texture limit', () =>
    assert.deepEqual(chooseFactors(ct(5000, 1), 2, 'auto', limits(9999)), [1, 1, 3]));

  it('refuses what does not fit even so', () => {
    assert.throws(() => chooseFactors(ct(200, 1), 2, 'auto', limits(0.1)), /too large: decimated by 8 × 8 × 8/);
    assert.throws(() => chooseFactors(ct(200, 1), 2, [1, 1, 1], limits(99)), { code: 'too-large' });
  });
});

describe('reslicing', () => {
  const random = seededRandom(3);
  const between = (low, high) => low + ((high - low) * random(1e6)) / 1e6;
  const positions = [0, 1, 4, 5.5, 9, 10].map((z) => [0, 0.3 * z, z]);
  const volume = linearVolume(positions, { columns: 9, rows: 7 });
  const voxels = new Voxels(volume, positions, 1, {}, false);
  voxels.slices.forEach((slice, k) => (slice.data = volume.slices[k].data));
  const single = { mode: 'mip', first: 0, count: 1, step: [0, 0, 1] };

  /** Calls back with each point of random lines through the tilted, uneven volume, and what was sampled there. */
  function alongLines(smooth, check) {
    for (let run = 0; run < 200; run++) {
      const start = [between(-2, 10), between(-2, 16), between(-2, 12)];
      const step = [0, 1, 2].map((axis) => (run % 4 === axis ? 0 : between(-0.5, 0.5)));
      const points = {
        origin: voxels.fromWorld(start),
        across: voxels.stepOf(step),
        down: [0, 0, 0],
        width: 30,
        height: 1,
      };
      reslice(voxels, points, single, smooth).forEach((value, i) =>
        check(
          start.map((mm, axis) => mm + i * step[axis]),
          value,
        ),
      );
    }
  }

  it('gives the pixel of the nearest slice, or nothing outside', () => {
    let inside = 0;
    alongLines(false, ([x, y, z], value) => {
      const nudged = z + 1e-3;
      const position = positions.reduce((a, b) => (Math.abs(b[2] - nudged) < Math.abs(a[2] - nudged) ? b : a));
      const [column, row] = [Math.floor(x + 0.501), Math.floor((y - position[1]) / 2 + 0.501)];
      const within = column >= 0 && column < 9 && row >= 0 && row < 7 && nudged >= -0.5 && nudged < 10.5;
      assert.equal(value, within ? Math.fround(valueAt(positionOf(volume, position, column, row))) : NaN);
      inside += within;
    });
    assert.ok(inside > 1000);
  });

  /** Each colour is its value in tenths, plus 1,000, so that a picture can be read as numbers. Clear is 0. */
  const tenths = { low: -10, gain: 10, colors: Uint32Array.from({ length: 9000 }, (_, step) => 900 + step) };

  /** A plane that stands on the slices, painted over what an earlier paint has left. */
  function paintUpright(from, points, scale = tenths, spare) {
    const out = new Uint32Array(points.width * points.height).fill(7);
    paintPerpendicular(out, samplePerpendicular(from, points, single, spare), points.width, scale);
    return [...out];
  }

  function withSlice(index, slice) {
    const changed = new Voxels(volume, positions, 1, {}, false);
    changed.slices.forEach((each, k) => Object.assign(each, k === index ? slice : { data: volume.slices[k].data }));
    return changed;
  }

  it('gives a plane that stands on the slices the same colours as each of its points alone', () => {
    // It spans every value, and neighbouring steps hold values less than a thousandth apart.
    const fine = { low: -10, gain: 2000, colors: new Uint32Array(2.5e6).map((_, step) => 2 + step) };
    const lines = [
      { origin: [3, -1, -1], across: [0, 1, 0] },
      { origin: [8, 2, -1], across: [-1, 0, 0] },
      { origin: [0.3, 0.4, -1], across: [0.6, 0.45, 0] },
    ];
    // Many rows to a slice, fewer rows than slices, and upside down.
    const heights = [
      { start: 0, step: 0.4, height: 30, least: 100 },
      { start: 1.3, step: 6.5, height: 2, least: 6 },
      { start: 12, step: -0.7, height: 18, least: 54 },
    ];
    for (const from of [voxels, withSlice(2, { missing: true })])
      for (const { origin, across } of lines)
        for (const { start, step, height, least } of heights) {
          const points = { origin: origin.with(2, origin[2] + start), across, down: [0, 0, step], width: 9, height };
          const alone = new Uint32Array(9 * height);
          paintValues(alone, reslice(from, points, single, true), 9, fine);
          assert.ok(alone.filter(Boolean).length > least);
          assert.ok(!alone.includes(fine.colors[0]) && !alone.includes(fine.colors.at(-1)));
          // A value half-way between two steps may round either way.
          paintUpright(from, points, fine, new Float32Array(9 * 6).fill(NaN)).forEach((color, at) =>
            assert.ok(Math.abs(color - alone[at]) <= 1, `${color} and ${alone[at]} at ${at}`),
          );
        }
  });

  it('reads a long column of a slice in order, to its last pixel', () => {
    const tall = linearVolume(stacked(2), { columns: 3, rows: 21 });
    const from = new Voxels(tall, stacked(2), 1, {}, false);
    from.slices.forEach((slice, k) => (slice.data = tall.slices[k].data));
    assert.deepEqual(
      paintUpright(from, { origin: [1, 0, 0], across: [0, 1, 0], down: [0, 0, 1], width: 21, height: 1 }),
      Array.from({ length: 21 }, (_, row) => 1000 + 10 * valueAt([6, 6 + 2 * row, 0])),
    );
  });

  it('leaves what is no number clear, and gives values past the scale the colours of its ends', () => {
    const pixels = new Float32Array(9 * 7);
    pixels.set([NaN, Infinity, 1e30, -1e30, -10, 889.9, 2.5]);
    const from = withSlice(0, { data: { pixels, slope: 1, intercept: 0 } });
    assert.deepEqual(
      paintUpright(from, { origin: [0, 0, 0], across: [1, 0, 0], down: [0, 0, 1], width: 7, height: 1 }),
      [0, 9899, 9899, 900, 900, 9899, 1025],
    );
  });

  it('interpolates a linear function exactly', () => {
    let inside = 0;
    alongLines(true, (point, value) => {
      const [x, y, z] = point;
      if (x < 0 || x > 8 || y < 3 || y > 12 || z < 0 || z > 10) return;
      assert.ok(Math.abs(value - valueAt(point)) < 1e-3, `${value} at ${point}`);
      inside++;
    });
    assert.ok(inside > 500);
  });

  it('marks a missing slice, and does not blend it into its neighbours', () => {
    const holed = withSlice(2, { missing: true });
    const column = { origin: [0, 3, 2], across: [0, 0, 1], down: [0, 0, 0], width: 4, height: 1 };
    assert.deepEqual([...reslice(holed, column, single, true)], [160, MISSING, MISSING, 610]);
    const standing = { origin: [0, 3, 2], across: [1, 0, 0], down: [0, 0, 1], width: 1, height: 4 };
    assert.deepEqual(paintUpright(holed, standing), [2600, MISSING_COLORS[0], MISSING_COLORS[0], 7100]);
  });
});

describe('tiling', () => {
  it('covers every picture with tiles that fit and never overlap', () => {
    const random = seededRandom(5);
    const sizes = Array.from({ length: 40 }, () => [1 + random(250), 1 + random(250)]);
    const pieces = sizes.flatMap(([width, height]) => cutUp(width, height, 100));
    assert.equal(
      pieces.reduce((area, { tile }) => area + tile.width * tile.height, 0),
      sizes.reduce((area, [w, h]) => area + w * h, 0),
    );
    const passes = pack(pieces, 100);
    assert.deepEqual(passes.flat(), pieces);
    for (const tiles of passes.map((pass) => pass.map(({ tile }) => tile))) {
      tiles.forEach((a, index) => {
        assert.ok(a.x + a.width <= 100 && a.y + a.height <= 100);
        for (const b of tiles.slice(0, index)) assert.ok(a.x >= b.x + b.width || a.y >= b.y + b.height);
      });
    }
  });
});
