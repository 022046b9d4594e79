import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import path from 'node:path';
import { describe, it } from 'node:test';
import { emptyMask, voxelCount } from '../../../core/labelmap/voxel-grid.js';
import { readMasks } from '../../../loaders/formats/masks/read.js';
import { lossesOf, writeMasks } from '../../../loaders/formats/masks/write.js';
import { validate, withFiles } from '../../support/dicom-judges.js';
import { BIG_ENDIAN, IMPLICIT } from '../../support/dicom-writer.js';
import { withoutTools } from '../../support/prerequisites.js';
import { circle, contour, NESTED, SET_UID, structureSet } from '../../support/structure-sets.js';
import { KEY, read, segFile, series } from './files.js';

const python = ['python3', '/usr/bin/python3'].find((each) => spawnSync(each, ['-c', 'import pydicom']).status === 0);
const skip = !python && withoutTools('python3 with pydicom');

const dump = (...files) =>
  withFiles({ ...files }, (cwd) => {
    const script = path.join(import.meta.dirname, 'dump.py');
    return JSON.parse(
      execFileSync(python, [script, ...Object.keys(files)], { cwd, maxBuffer: 2 ** 26, stdio: 'pipe' }),
    );
  });

const bytesOf = async (...args) => new Uint8Array(await (await writeMasks(...args)).arrayBuffer());

const PLACE = { columns: 64, rows: 64, ImagePositionPatient: [-31.5, -31.5, 0] };
const target = await series({ ...PLACE, heights: [-8, -6, -4, -2, 0, 2, 4, 6, 8] });
const MODULES = ['StructureSetROISequence', 'ROIContourSequence', 'RTROIObservationsSequence'];

/** With a voxel added on slice `k`. */
function dabbed(segment, k) {
  const mask = segment.mask.copy();
  mask.set(2, 2, k, true);
  return { ...segment, mask };
}

/** The file and the one written after `edit`, as pydicom reads them, with the losses that were stated. */
async function resaved(file, edit = (segments) => segments, { format = 'rtstruct', images = target } = {}) {
  const segments = edit((await read(file, images)).segments);
  const bytes = await bytesOf(format, segments, images);
  const [before, after] = dump(file, bytes);
  const again = (await read(bytes, images)).segments;
  const counts = (list) => list.map(({ mask }) => voxelCount(mask));
  assert.deepEqual(counts(again), counts(segments));
  return { before, after, bytes, losses: await lossesOf(format, segments, images) };
}

const heightOf = ({ ContourData }) => Number(ContourData.split('\\')[2]);

describe('saving a structure set again', { skip }, () => {
  const details = {
    '30060028 ST': 'Größe \\ 腎',
    '30070010 LO': 'MAKER',
    '30071001 SQ': [{ '30060026 LO': 'Inside a private sequence' }],
  };
  const rich = NESTED.map((roi) => ({
    ...roi,
    item: { ...roi.item, ...details, '00281050 DS': '1.50', '00189087 FD': 0.1 },
  }));

  for (const [name, options] of [
    ['explicit', {}],
    ['implicit', { syntax: IMPLICIT, undefinedLengths: true }],
    ['big-endian', { syntax: BIG_ENDIAN }],
  ]) {
    it(`changes nothing in an untouched ${name} file, and refers to it`, async () => {
      const { before, after, losses } = await resaved(structureSet(rich, { '00080005 CS': 'ISO_IR 192' }, options));
      for (const key of [...MODULES, 'StructureSetLabel', 'StructureSetName'])
        assert.deepEqual(after[key], before[key]);
      assert.equal(after.PredecessorStructureSetSequence[0].ReferencedSOPInstanceUID, SET_UID);
      assert.notEqual(after.SOPInstanceUID, SET_UID);
      assert.deepEqual(losses, []);
    });
  }

  it('keeps text of another character set, and a contour too long for explicit VRs', async () => {
    const long = contour(Array.from({ length: 120 }, () => circle(0, 0, 9, 0)).flat(), 'OPEN_PLANAR');
    const rois = [
      { ...NESTED[0], contours: [...NESTED[0].contours, long], item: { '30060026 LO': Uint8Array.of(0xd6, 0x6c) } },
    ];
    const { before, after } = await resaved(structureSet(rois, { '00080005 CS': 'ISO_IR 100' }, { syntax: IMPLICIT }));
    assert.equal(after.StructureSetROISequence[0].ROIName, 'Öl');
    assert.deepEqual(after.ROIContourSequence, before.ROIContourSequence);
  });

  it('traces only the slices that were edited', async () => {
    const edit = ([gtv, ptv, body]) => [dabbed(gtv, 8), dabbed(ptv, 4), { ...body, label: 'Skin', color: '#010203' }];
    const { before, after, losses } = await resaved(structureSet(), edit);
    const [was, is] = [before, after].map((set) => set.ROIContourSequence.map((roi) => roi.ContourSequence));
    const isKept = (each) => heightOf(each) !== 0 || each.ContourGeometricType === 'OPEN_PLANAR';
    assert.deepEqual([is[0].slice(0, 3), is[0].slice(3).map(heightOf)], [was[0], [8]]);
    assert.deepEqual([is[1].filter(isKept), is[1].length], [was[1].filter(isKept), was[1].length + 1]);
    assert.deepEqual(is.slice(2), was.slice(2));
    assert.deepEqual(after.RTROIObservationsSequence, before.RTROIObservationsSequence);
    const [gtv, , body] = after.StructureSetROISequence;
    assert.deepEqual(
      [gtv.ROIVolume, body.ROIName, after.ROIContourSequence[2].ROIDisplayColor],
      [undefined, 'Skin', '1\\2\\3'],
    );
    assert.deepEqual(losses, []);
  });

  it('keeps the islands of an edited slice that were not touched, with their holes', async () => {
    const rings = [
      circle(-15, 0, 8, 0),
      circle(-15, 0, 3, 0),
      circle(0, 20, 0.2, 0),
      circle(15, 0, 8, 0),
      circle(15, 0, 3, 0),
    ];
    const file = structureSet([{ ...NESTED[0], contours: rings.map((ring) => contour(ring)) }]);
    const EDITS = { beside: [[55, 31], true], 'in the hole': [[46, 31], true], 'cut out': [[52, 31], false] };
    for (const [where, [[i, j], value]] of Object.entries(EDITS)) {
      const { before, after } = await resaved(file, ([segment]) => {
        const mask = segment.mask.copy();
        mask.set(i, j, 4, value);
        return [{ ...segment, mask }];
      });
      const [was, is] = [before, after].map((set) => set.ROIContourSequence[0].ContourSequence);
      const isKept = ({ ContourData }) => is.some((each) => each.ContourData === ContourData);
      assert.deepEqual(was.map(isKept), [true, true, true, false, false], where);
    }
  });

  it('removes the contours of an erased slice, repeated ones too, and keeps to XOR', async () => {
    const twice = { ...NESTED[0], contours: [...NESTED[0].contours, NESTED[0].contours[1]] };
    const xor = { ...NESTED[1], contours: [0, 2].map((z) => contour(circle(0, 0, 9, z), 'CLOSEDPLANAR_XOR')) };
    const { after } = await resaved(structureSet([twice, xor]), ([first, second]) => {
      const mask = first.mask.copy();
      for (let j = 0; j < 64; j++) mask.setRun(0, 63, j, 4, false);
      return [{ ...first, mask }, dabbed(second, 4)];
    });
    const [first, second] = after.ROIContourSequence.map((roi) => roi.ContourSequence);
    assert.deepEqual(first.map(heightOf), [-2, 2]);
    assert.deepEqual([...new Set(second.map((each) => each.ContourGeometricType))], ['CLOSEDPLANAR_XOR']);
  });

  it('gives a new ROI no number that the set has used, and drops references to a deleted one', async () => {
    const fresh = dabbed(
      { index: 7, label: 'New', color: '#ffffff', grid: target.grid, mask: emptyMask(target.grid) },
      0,
    );
    const { after } = await resaved(structureSet(), ([, ...rest]) => [...rest, fresh, { ...fresh, index: 3 }]);
    assert.deepEqual(
      after.StructureSetROISequence.map((roi) => roi.ROINumber),
      ['5', '6', '7', '8', '9'],
    );
    assert.equal(after.RTROIObservationsSequence[0].RTRelatedROISequence, undefined);
    assert.equal(new Set(after.RTROIObservationsSequence.map((each) => each.ObservationNumber)).size, 5);
  });

  it('joins two sets, with their references to their own ROIs, and says what that loses', async () => {
    const files = [structureSet(), structureSet(NESTED, { SOPInstanceUID: '2.25.481.2' })];
    const { segments } = await readMasks(
      files.map((bytes) => ({ bytes, name: '' })),
      target,
    );
    assert.match((await lossesOf('rtstruct', segments, target)).join(), /New ROI numbers.*Several files/);
    const [{ StructureSetROISequence: rois, RTROIObservationsSequence: seen }] = dump(
      await bytesOf('rtstruct', segments, target),
    );
    assert.equal(new Set(rois.map((roi) => roi.ROINumber)).size, 8);
    assert.equal(new Set(seen.map((each) => each.ObservationNumber)).size, 8);
    assert.equal(seen[5].RTRelatedROISequence[0].ReferencedROINumber, rois[4].ROINumber);
  });

  it('says first that an edit loses contours between the slices, an approval or private attributes', async () => {
    const images = await series({ ...PLACE, heights: [-5, 1, 7] });
    assert.deepEqual((await resaved(structureSet(), undefined, { images })).losses, []);
    const file = structureSet(NESTED, { '300e0002 CS': 'APPROVED', '32530010 LO': 'MAKER' });
    const { after, losses } = await resaved(file, ([gtv, ...rest]) => [dabbed(gtv, 1), ...rest], { images });
    assert.match(losses.join(), /"GTV" are traced anew.*unapproved.*Private/);
    assert.equal(after.ApprovalStatus, 'UNAPPROVED');
  });

  it('says first what the other formats leave out', async () => {
    const { segments } = await read(structureSet(), target);
    assert.match(
      (await lossesOf('seg', segments, target)).join(),
      /left out, of "Isocentre", "PTV" and "BODY".*observations/,
    );
    assert.match((await lossesOf('nifti', segments, target)).join(), /"Isocentre"/);
  });

  it('makes no error that dciodvfy finds', { skip: withoutTools('dciodvfy') }, async () => {
    const { bytes } = await resaved(structureSet(), ([gtv, ...rest]) => [dabbed(gtv, 4), ...rest]);
    assert.deepEqual(validate(bytes), { kind: 'RTStructureSet', errors: [] });
  });
});

describe('saving a SEG again', { skip }, async () => {
  const images = await series();
  const code = (value, more) => ({
    '00080100 SH': value,
    '00080102 SH': 'SCT',
    '00080104 LO': `Code ${value}`,
    ...more,
  });
  const item = (number) => ({
    [KEY.number]: number,
    [KEY.label]: `Part ${number}`,
    [KEY.lab]: [43803, 26565, 37722],
    '00082218 SQ': [code('1', { '00082220 SQ': [code('2')] }), code('3')],
    '00620003 SQ': [code('4')],
    '0062000f SQ': [code('5', { '00080103 SH': '2024' })],
    '00620007 SQ': [{ '0066002f SQ': [code('6')], '00660036 LO': 'Net', '00660031 LO': '2.1' }],
    '00620008 CS': 'AUTOMATIC',
    '00620009 LO': 'Net',
    '00620020 UT': `Lesion ${number}`,
    '00620021 UI': `2.25.62.${number}`,
  });
  const heading = {
    '0008103e LO': 'Reader 2',
    '00700080 CS': 'LESIONS',
    '00700081 LO': 'Baseline',
    '00120050 LO': 'T1',
  };
  const frames = [1, 2].map((segment) => ({ segment, z: 2, pixels: (i) => i === segment + 3 }));
  const fileIn = (options) => segFile(frames, { [KEY.segments]: [item(1), item(2)], ...heading, options });

  for (const [name, options] of [
    ['explicit', {}],
    ['implicit', { syntax: IMPLICIT }],
  ]) {
    it(`keeps the descriptions of an ${name} file, but for what was edited`, async () => {
      const edit = ([first, second]) => [first, { ...dabbed(second, 0), label: 'Node' }];
      const { before, after, losses } = await resaved(fileIn(options), edit, { format: 'seg', images });
      assert.deepEqual(after.SegmentSequence, [
        before.SegmentSequence[0],
        { ...before.SegmentSequence[1], SegmentLabel: 'Node' },
      ]);
      for (const key of ['SeriesDescription', 'ContentLabel', 'ContentDescription', 'ClinicalTrialTimePointID'])
        assert.equal(after[key], before[key]);
      assert.deepEqual(losses, []);
    });
  }

  it('says first that it loses fractions, another series, or details in an RTSTRUCT', async () => {
    const lossesFor = async (format, file) =>
      (await lossesOf(format, (await read(file, images)).segments, images)).join();
    const fractional = { BitsAllocated: 8, [KEY.type]: 'FRACTIONAL', [KEY.maximum]: 255 };
    assert.match(
      await lossesFor('seg', segFile([{ z: 2, pixels: (i) => 40 * i }], fractional)),
      /fractions of "Part 1"/,
    );
    assert.match(
      await lossesFor('seg', segFile(frames, { '00081115 SQ': [{ SeriesInstanceUID: '2.25.44' }] })),
      /another series/,
    );
    assert.match(await lossesFor('rtstruct', fileIn({})), /tracking identifiers/);
  });
});
