import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { apply } from '../../core/geometry/affine.js';
import { cameraOf } from '../../core/viewport/camera.js';
import { samplingGridOf } from '../../core/rendering/sampling-grid.js';
import { axesOf, MprPositions } from '../../core/volume/mpr-positions.js';
import { slabOf } from '../../core/rendering/reformats.js';
import { Voxels } from '../../core/volume/voxels.js';

const GRID = { columns: 100, rows: 100, right: [1, 0, 0], down: [0, 1, 0], pixelWidth: 1, pixelHeight: 1 };
const positions = Array.from({ length: 30 }, (_, k) => [0, 0, 2 * k]);
const voxels = new Voxels(GRID, positions, 2, { capacity: 30 }, false);
const plane = new MprPositions(voxels, axesOf('sagittal', voxels)).planeAt(10);

/** The canvas pixels from and to which the cells lie, and how many there are each way. */
function cellsOnCanvas(side, settings = {}, density = 1) {
  const size = { width: side, height: side };
  const camera = cameraOf(settings, plane, size);
  const picture = { camera, size, canvas: { width: side * density, height: side * density }, smooth: true };
  const { left, top, width, height, stepX, stepY } = samplingGridOf(
    { voxels, plane, slab: slabOf(voxels, plane, {}) },
    picture,
    1,
  );
  const corner = (share) =>
    apply(camera.toCanvas, [left - 0.5 + share * width * stepX, top - 0.5 + share * height * stepY]);
  return [...[0, 1].flatMap(corner).map((at) => Math.round(at * density * 1e6) / 1e6 + 0), width, height];
}

describe('the cells of a sagittal plane of 100 by 60 mm', () => {
  it("are the canvas's own pixels where those are not many more", () => {
    assert.deepEqual(cellsOnCanvas(110), [0, 22, 110, 88, 110, 66]);
    assert.deepEqual(cellsOnCanvas(55, {}, 2), [0, 22, 110, 88, 110, 66]);
    assert.deepEqual(cellsOnCanvas(100, { imagePoint: [0.703, 0.5] }), [0, 20, 80, 80, 80, 60]);
  });

  it('are the finest voxels when it is much enlarged, or flipped', () => {
    assert.deepEqual(cellsOnCanvas(400), [0, 80, 400, 320, 100, 60]);
    assert.deepEqual(cellsOnCanvas(110, { flipHorizontal: true }), [110, 22, 0, 88, 100, 60]);
  });
});
