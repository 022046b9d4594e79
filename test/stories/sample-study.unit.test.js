import assert from 'node:assert/strict';
import { test } from 'node:test';
import dcmjs from 'dcmjs';
import { buildPhantom } from '../../stories/sample-study/anatomy/phantom.js';
import * as facts from '../../stories/sample-study/facts.js';
import { cineFile } from '../../stories/sample-study/series/cine.js';
import { ctFile } from '../../stories/sample-study/series/ct.js';
import { petSeries } from '../../stories/sample-study/series/pet.js';

const { parts, aroundHeart } = buildPhantom();
const petFile = petSeries(parts);

function parse(bytes) {
  const { DicomMessage, DicomMetaDictionary } = dcmjs.data;
  return DicomMetaDictionary.naturalizeDataset(DicomMessage.readFile(bytes.buffer).dict);
}

/** Reads values by patient position, trusting only the file's own attributes. */
function readSlice(bytes) {
  const tags = parse(bytes);
  const pixels = new Int16Array(tags.PixelData[0]);
  const [left, front, z] = tags.ImagePositionPatient;
  const valueAt = (x, y) => {
    const index = ((y - front) / tags.PixelSpacing[0]) * tags.Columns + (x - left) / tags.PixelSpacing[1];
    return pixels[index] * tags.RescaleSlope + tags.RescaleIntercept;
  };
  return { tags, z, valueAt };
}

const ct = (slice) => readSlice(ctFile(parts, slice));
const pet = (slice) => readSlice(petFile(slice));

function suvFactor(tags) {
  const seconds = (time) => 3600 * time.slice(0, 2) + 60 * time.slice(2, 4) + Number(time.slice(4));
  const [tracer] = tags.RadiopharmaceuticalInformationSequence;
  const elapsed = seconds(tags.SeriesTime) - seconds(tracer.RadiopharmaceuticalStartDateTime.slice(8));
  return (1000 * tags.PatientWeight) / (tracer.RadionuclideTotalDose * 0.5 ** (elapsed / tracer.RadionuclideHalfLife));
}

function assertNear(actual, expected, tolerance) {
  assert.ok(Math.abs(actual - expected) <= tolerance, `${actual} is not within ${tolerance} of ${expected}`);
}

for (const name of ['LUNG_LESION', 'LIVER_LESION', 'LIVER', 'AORTA', 'AIR']) {
  test(`${name} has its stated HU and SUV on a voxel centre of each series`, () => {
    const { centre, hu, suv, ctSlice, petSlice } = facts[name];
    const [x, y, z] = centre;
    const [anatomy, uptake] = [ct(ctSlice), pet(petSlice)];
    assert.deepEqual([anatomy.z, uptake.z], [z, z]);
    assert.equal(anatomy.valueAt(x, y), hu);
    assertNear(uptake.valueAt(x, y) * suvFactor(uptake.tags), suv, 0.005);
  });
}

for (const [name, threshold] of [
  ['LUNG_LESION', -400],
  ['LIVER_LESION', 75],
]) {
  test(`${name} has its stated diameter along each axis`, () => {
    const { centre, hu, diameter, ctSlice } = facts[name];
    const [x, y] = centre;
    const middle = ct(ctSlice);
    const extent = (valueAtStep, spacing) => {
      const inside = (step) => valueAtStep(step) > threshold === hu > threshold;
      let [low, high] = [0, 0];
      while (inside(low - 1)) low--;
      while (inside(high + 1)) high++;
      return (high - low + 1) * spacing;
    };
    assertNear(
      extent((step) => middle.valueAt(x + step, y), 1),
      diameter,
      1,
    );
    assertNear(
      extent((step) => middle.valueAt(x, y + step), 1),
      diameter,
      1,
    );
    assertNear(
      extent((step) => ct(ctSlice + step).valueAt(x, y), 3),
      diameter,
      3,
    );
  });
}

test("the liver is on the patient's right and the stomach's gas on the left", () => {
  const { tags, valueAt } = ct(facts.ABDOMEN_SLICE);
  assert.deepEqual(tags.ImageOrientationPatient, [1, 0, 0, 0, 1, 0]);
  assertNear(valueAt(-62, -60), facts.LIVER.hu, 40);
  assert.ok(valueAt(62, -46) < -900);
});

test('the PET shares the frame of the CT, varies its slope and opens at SUV 0 to 6', () => {
  const [anatomy, first, second] = [ct(0).tags, pet(0).tags, pet(1).tags];
  assert.deepEqual([anatomy.Rows, anatomy.Columns, first.Rows, first.Columns], [384, 384, 96, 96]);
  assert.equal(first.FrameOfReferenceUID, anatomy.FrameOfReferenceUID);
  assert.equal(new Set([anatomy, first, second].map((tags) => tags.SOPInstanceUID)).size, 3);
  assert.deepEqual([first.Units, first.DecayCorrection], ['BQML', 'START']);
  assert.notEqual(first.RescaleSlope, second.RescaleSlope);
  assertNear(first.WindowCenter * suvFactor(first), 3, 0.001);
  assertNear(first.WindowWidth * suvFactor(first), 6, 0.001);
});

test('the blood in the cine shrinks as the heart squeezes', () => {
  const tags = parse(cineFile(aroundHeart));
  const pixels = new Uint8Array(tags.PixelData[0]);
  const area = 192 * 192;
  assert.deepEqual([tags.NumberOfFrames, tags.FrameTime, pixels.length], [24, 40, 24 * area]);
  const bright = (frame) => pixels.subarray(frame * area, (frame + 1) * area).filter((grey) => grey > 180).length;
  assert.ok(bright(9) < 0.9 * bright(0));
});

test('a second phantom gives the same bytes', () => {
  const again = buildPhantom().parts;
  assert.ok(Buffer.from(ctFile(again, facts.CHEST_SLICE)).equals(ctFile(parts, facts.CHEST_SLICE)));
});
