// Through the built package, which alone has the decoders.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, it } from 'node:test';
import { deflateRawSync } from 'node:zlib';
import { RunLengthMap } from 'dicom-elements/core';
import { loadSegmentation, loadSeries } from 'dicom-elements/loaders';
import { times } from '../../core/polygons/shapes.js';
import { assertVoxels } from '../../core/segmentation/dense.js';
import { encoderFor, WASM_FORMATS } from '../../support/compressed.js';
import { withFiles } from '../../support/dicom-judges.js';
import { join } from '../../support/dicom-writer.js';
import { withoutTools } from '../../support/prerequisites.js';
import { cine, KEY, packBits, reference, segFile, seriesFiles } from './files.js';

const SIZE = { Columns: 23, Rows: 38 };
const isInside = ([i, j, k]) => Math.hypot(i - 11, j - 14) < 2 * k + 1;
const frames = times(6, (k) => ({
  z: 2 * k,
  pixels: times(23 * 38, (at) => Number(isInside([at % 23, Math.floor(at / 23), k]))),
}));
const LABEL_MAP = { ...SIZE, BitsAllocated: 8, [KEY.type]: 'LABELMAP' };

async function assertReads(file) {
  const { segments, warnings } = await loadSegmentation(new Blob([file]));
  assert.deepEqual([segments.length, segments[0].mask instanceof RunLengthMap, warnings], [1, true, []]);
  assertVoxels(segments[0].mask, isInside);
}

const encapsulated = (attributes, syntax, encode) =>
  segFile(frames, {
    ...attributes,
    PixelData: { fragments: frames.map(({ pixels }) => encode(pixels)) },
    options: { syntax },
  });

/** One RLE segment of literal runs. */
function rle(bytes) {
  const header = new Uint8Array(Uint32Array.of(1, 64, ...times(14, () => 0)).buffer);
  const pieces = times(Math.ceil(bytes.length / 128), (at) => bytes.slice(128 * at, 128 * at + 128));
  return join([header, ...pieces.flatMap((piece) => [[piece.length - 1], piece])]);
}

describe('loadSegmentation', () => {
  for (const format of WASM_FORMATS) {
    it(`reads a label map and a binary SEG in ${format}`, async () => {
      const { syntax, encode } = await encoderFor(format);
      const picture = { columns: 23, rows: 38, samples: 1, precision: 8, signed: false };
      for (const attributes of [LABEL_MAP, SIZE]) {
        await assertReads(
          encapsulated(attributes, syntax, (pixels) => encode({ ...picture, data: Uint8Array.from(pixels) })),
        );
      }
    });
  }

  it('reads a binary SEG whose frames are deflated', () =>
    assertReads(encapsulated(SIZE, '1.2.840.10008.1.2.8.1', (pixels) => deflateRawSync(packBits(pixels)))));

  it('reads a binary SEG in RLE, with a bit or a byte to a pixel', async () => {
    for (const pack of [packBits, (pixels) => pixels]) {
      await assertReads(encapsulated(SIZE, '1.2.840.10008.1.2.5', (pixels) => rle(pack(pixels))));
    }
  });

  it('reads a fractional SEG that DCMTK has put in RLE', { skip: withoutTools('dcmcrle') }, async () => {
    const image = { SamplesPerPixel: 1, PhotometricInterpretation: 'MONOCHROME2', BitsStored: 8, HighBit: 7 };
    const fractional = {
      ...SIZE,
      ...image,
      BitsAllocated: 8,
      PixelRepresentation: 0,
      [KEY.type]: 'FRACTIONAL',
      [KEY.maximum]: 1,
    };
    await assertReads(
      withFiles({ 'in.dcm': segFile(frames, { ...fractional, SOPInstanceUID: '2.25.3' }) }, (cwd) => {
        execFileSync('dcmcrle', ['in.dcm', 'out.dcm'], { cwd, stdio: 'pipe' });
        return readFileSync(path.join(cwd, 'out.dcm'));
      }),
    );
  });

  it('names a frame that cannot be decoded', async () => {
    const file = encapsulated(LABEL_MAP, '1.2.840.10008.1.2.5', (pixels) => rle(pixels.slice(0, 99)));
    await assert.rejects(loadSegmentation(new File([file], 'a.dcm')), { code: 'decode-failed', source: 'a.dcm' });
  });

  it('takes URLs, and checks and places the mask by the images given', async () => {
    const url = `data:application/dicom;base64,${Buffer.from(segFile([frames[1]], SIZE)).toString('base64')}`;
    const images = await loadSeries(seriesFiles({ columns: 23, rows: 38 }));
    const [{ index, label, voxelCount, volumeMl, mask }] = (await loadSegmentation([url], { images })).segments;
    assert.deepEqual([index, label, voxelCount, volumeMl], [1, 'Part 1', 25, 0.05]);
    assertVoxels(mask, (voxel) => voxel[2] === 1 && isInside(voxel));
    const others = await loadSeries(seriesFiles({ PatientID: 'P2' }));
    await assert.rejects(loadSegmentation(url, { images: others }), { code: 'other-study' });
    await assert.rejects(loadSegmentation(7), { code: 'invalid-source' });

    const onLoop = segFile([{ source: reference('2.25.1.1', 3), pixels: () => true }]);
    const { segments } = await loadSegmentation(onLoop, { images: await loadSeries(cine(4)) });
    assertVoxels(segments[0].mask, ([, , k]) => k === 2);
  });
});
