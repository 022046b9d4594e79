import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { frameOfReferenceOf, planeIn } from '../../../core/series/frame-of-reference.js';

const PLACED = { position: [0, 0, 0], orientation: [1, 0, 0, 0, 1, 0] };
const DICOM = { ...PLACED, sopClassUid: '1.2.840.10008.5.1.4.1.1.2', sopInstanceUid: '2.25.3' };

const frameOf = (metadata, more) =>
  frameOfReferenceOf({ metadata: { columns: 4, rows: 2, ...metadata }, frame: 0, name: 'scans/a', ...more });

function areRelated(one, other) {
  const plane = { origin: [1, 2, 3], right: [1, 0, 0], down: [0, 1, 0] };
  const moved = planeIn(frameOf(one), { frameOfReference: frameOf(other), plane });
  if (moved) assert.deepEqual(moved, plane);
  return moved !== undefined;
}

describe('a frame of reference', () => {
  it('has the key that stored annotations and links use', () => {
    assert.equal(frameOf({ ...DICOM, frameOfReferenceUid: '2.25.1' }).key, 'frame-of-reference:2.25.1');
    assert.equal(frameOf({ ...DICOM, seriesUid: '2.25.2' }).key, 'series:2.25.2');
    assert.equal(frameOf({ sopInstanceUid: '2.25.3' }, { frame: 2 }).key, 'image:2.25.3#2');
    assert.equal(frameOf({ ...PLACED, digest: 'ab' }).key, 'series:content-ab');
    assert.equal(frameOf({ digest: 'ab' }, { copy: 1 }).key, 'image:content-ab-1#0');
    assert.equal(frameOf({}).key, 'image:e40c292c-4x2#0');
  });

  it('relates images with one UID, and no others that name one', () => {
    const [first, second] = ['2.25.1', '2.25.9'].map((uid) => ({ ...DICOM, frameOfReferenceUid: uid }));
    assert.equal(areRelated(first, { ...first, seriesUid: '2.25.8' }), true);
    assert.equal(areRelated(first, second), false);
    assert.equal(areRelated(first, PLACED), false);
  });

  it('relates DICOM images without a UID only within their series', () => {
    const image = { ...DICOM, seriesUid: '2.25.2' };
    assert.equal(areRelated(image, { ...image, sopInstanceUid: '2.25.4' }), true);
    assert.equal(areRelated(image, { ...image, seriesUid: '2.25.8' }), false);
  });

  it('relates all files whose format can name none, if they have a position', () => {
    assert.equal(areRelated({ ...PLACED, digest: 'ab' }, { ...PLACED, digest: 'cd' }), true);
    assert.equal(areRelated({ digest: 'ab' }, { digest: 'cd' }), false);
  });
});
