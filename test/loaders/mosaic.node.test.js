import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { describe, it } from 'node:test';
import { encoderFor } from '../support/compressed.js';
import { withFiles } from '../support/dicom-judges.js';
import { BIG_ENDIAN, image, IMPLICIT } from '../support/dicom-writer.js';
import { csaHeader, grid, mosaic, ORIENTATIONS, placeOf, sheetPixels, TILE, valueAt } from '../support/mosaics.js';
import { withoutTools } from '../support/prerequisites.js';
import { readAll } from '../support/read.js';

const { axial, oblique } = ORIENTATIONS;
const sagittal = ORIENTATIONS['sagittal, against the normal'];

const assertNear = (actual, wanted) =>
  assert.ok(Math.hypot(...wanted.map((part, axis) => part - actual[axis])) < 1e-4, `${actual} is not ${wanted}`);

function assertSlices(slices, axes, warning) {
  assert.equal(slices.length, TILE.count);
  slices.forEach(({ columns, rows, pixelSpacing, position, values }, slice) => {
    assert.deepEqual([columns, rows, pixelSpacing], [TILE.columns, TILE.rows, [TILE.pixelHeight, TILE.pixelWidth]]);
    assertNear(position, placeOf(axes, 0, 0, slice));
    assert.deepEqual(
      values,
      Array.from({ length: columns * rows }, (_, at) => valueAt(at % columns, Math.floor(at / columns), slice)),
    );
  });
  assert.equal(slices[0].warnings.length, warning ? 1 : 0);
  if (warning) assert.match(slices[0].warnings[0].message, warning);
}

for (const [kind, write] of Object.entries({ 'a Siemens mosaic': mosaic, 'a UIH grid': grid })) {
  describe(kind, () => {
    for (const [name, axes] of Object.entries(ORIENTATIONS))
      it(`is cut into slices: ${name}`, async () => assertSlices(await readAll(write(axes)), axes));

    it('may be in implicit VR or big endian', async () => {
      for (const syntax of [IMPLICIT, BIG_ENDIAN])
        assertSlices(await readAll(write(sagittal, {}, { syntax })), sagittal);
    });

    it('may be compressed', async () => {
      const { syntax, encode } = await encoderFor('JPEG-LS');
      const data = sheetPixels(write === grid ? 2 : 3);
      const columns = 3 * TILE.columns;
      const fragments = [
        encode({ data, columns, rows: data.length / columns, samples: 1, precision: 16, signed: false }),
      ];
      assertSlices(await readAll(write(oblique, { PixelData: { fragments } }, { syntax })), oblique);
    });

    it('without its private attributes is shown whole, with no position and a warning', async () => {
      const removed = { '00291010 OB': undefined, '00651050 DS': undefined, '00651051 SQ': undefined };
      const [sheet, ...more] = await readAll(write(axial, removed));
      assert.deepEqual([sheet.columns, sheet.position, more], [3 * TILE.columns, undefined, []]);
      assert.match(sheet.warnings[0].message, /mosaic.*private attributes/);
    });
  });
}

describe("a mosaic's private attributes", () => {
  const reversed = ORIENTATIONS['axial from the head down'];
  const stated = { NumberOfImagesInMosaic: [TILE.count], SliceNormalVector: reversed[2] };
  const count = { '00190010 LO': 'SIEMENS MR HEADER', '0019100a US': TILE.count };

  it('may be in the first version of the CSA header', async () => {
    assertSlices(await readAll(mosaic(reversed, { '00291010 OB': csaHeader(stated, 1) })), reversed);
  });

  it('may be in another block, or have lost their creator', async () => {
    const moved = { '00290010 LO': 'OTHER', '00291010 OB': Uint8Array.of(1, 2), '00290011 LO': 'SIEMENS CSA HEADER' };
    assertSlices(await readAll(mosaic(reversed, { ...moved, '00291110 OB': csaHeader(stated) })), reversed);
    assertSlices(await readAll(mosaic(reversed, { '00290010 LO': undefined })), reversed);
  });

  it('may give the count alone, and the usual direction is then assumed with a warning', async () => {
    for (const axes of [axial, sagittal]) {
      for (const header of [undefined, csaHeader(stated).slice(0, 300)])
        assertSlices(await readAll(mosaic(axes, { ...count, '00291010 OB': header })), axes, /may be mirrored/);
    }
  });

  it("may lack a grid's positions, which then follow from the sheet's with a warning", async () => {
    const file = grid(reversed, { '00651051 SQ': undefined, '00651014 DS': reversed[2] });
    assertSlices(await readAll(file), reversed, /shifted or mirrored/);
  });

  it('may lack the spacing, and the thickness is then used with a warning', async () => {
    const file = mosaic(axial, { SpacingBetweenSlices: undefined, SliceThickness: TILE.gap });
    assertSlices(await readAll(file), axial, /no gap/);
  });

  it('are not trusted with a count that does not divide the sheet', async () => {
    const slices = await readAll(mosaic(axial, { '00291010 OB': csaHeader({ NumberOfImagesInMosaic: [20] }) }));
    assert.deepEqual([slices.length, slices[0].position, slices[0].warnings.length], [1, undefined, 1]);
  });

  it('do not cut a slice that another program has already cut out', async () => {
    const attributes = { ...count, Rows: 6, ImageType: ['DERIVED', 'PRIMARY', 'MOSAIC'], '00181310 US': [6, 0, 0, 6] };
    const slices = await readAll(image(new Uint16Array(36), attributes));
    assert.deepEqual([slices.length, slices[0].warnings], [1, []]);
  });
});

const python = ['python3', '/usr/bin/python3'].find(
  (each) => spawnSync(each, ['-c', 'import pydicom, nibabel']).status === 0,
);

describe('nibabel', { skip: !python && withoutTools('python3 with pydicom and nibabel') }, () => {
  const script = `import json, sys
from nibabel.nicom.dicomwrappers import wrapper_from_file
read = [wrapper_from_file(name) for name in sys.argv[1:]]
print(json.dumps([[{'position': (each.affine @ [0, 0, k, 1])[:3].tolist(), 'values': each.get_data()[:, :, k].ravel().tolist()}
  for k in range(each.image_shape[2])] for each in read]))`;

  it('finds the same pixels in each slice, and the same positions', async () => {
    const files = Object.values(ORIENTATIONS).map((axes) =>
      mosaic(axes, {
        '00080070 LO': 'SIEMENS',
        '00291010 OB': csaHeader({
          NumberOfImagesInMosaic: [TILE.count],
          SliceNormalVector: axes[2],
          AcquisitionMatrixText: [4],
        }),
      }),
    );
    const run = (cwd) => execFileSync(python, ['-W', 'ignore', '-c', script, ...Object.keys(files)], { cwd });
    const theirs = JSON.parse(withFiles({ ...files }, run));
    for (const [index, file] of files.entries()) {
      const ours = await readAll(file);
      assert.equal(ours.length, theirs[index].length);
      ours.forEach(({ position, values }, slice) => {
        assert.deepEqual(values, theirs[index][slice].values);
        assertNear(position, theirs[index][slice].position);
      });
    }
  });
});
