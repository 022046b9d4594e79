import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { deflateRawSync } from 'node:zlib';
import { BIG_ENDIAN, ctSlice, EXPLICIT, image, IMPLICIT, join, writeDataSet } from '../support/dicom-writer.js';
import { read, readAll } from '../support/read.js';
import { seededRandom } from './codecs/images.js';

const DEFLATED = '1.2.840.10008.1.2.1.99';

describe('reading a file', () => {
  const attributes = {
    PatientName: 'Test^One',
    SharedFunctionalGroupsSequence: [{ PixelValueTransformationSequence: [{ RescaleSlope: 2, RescaleIntercept: 1 }] }],
    '00091001 SQ': [{ '00091002 SQ': [{ '00091003 LO': 'nested' }] }, {}],
  };
  const layouts = {
    explicit: {},
    implicit: { syntax: IMPLICIT },
    'big endian': { syntax: BIG_ENDIAN },
    deflated: { syntax: DEFLATED, pack: deflateRawSync },
    'deflated and padded': { syntax: DEFLATED, pack: (bytes) => join([deflateRawSync(bytes), [0]]) },
    'without a preamble': { preamble: false },
    'without a meta header': { meta: false, syntax: IMPLICIT },
    'bare and explicit': { preamble: false, meta: false },
    'bare and implicit': { preamble: false, meta: false, syntax: IMPLICIT },
    'bare and big endian': { preamble: false, meta: false, syntax: BIG_ENDIAN },
    'implicit, said to be explicit': { syntax: EXPLICIT, written: IMPLICIT },
    'explicit, said to be implicit': { syntax: IMPLICIT, written: EXPLICIT },
    'with UN for every tag': { unknownVrs: true },
    'with junk at its end': { pack: (bytes) => join([bytes, [1, 2, 3, 4, 5, 6, 7, 8, 9]]) },
  };
  for (const [name, options] of Object.entries(layouts)) {
    it(`opens one that is ${name}`, async () => {
      for (const undefinedLengths of [false, true]) {
        const { values, patientName } = await read(image([-300, 2], attributes, { ...options, undefinedLengths }));
        assert.deepEqual([values, patientName], [[-599, 5], 'Test^One']);
      }
    });
  }

  it('passes over an extended offset table and a broken private sequence', async () => {
    const extras = { '7fe00001 OV': new Uint8Array(8), '00091001 UN': Uint8Array.of(0xfe, 0xff, 0, 0xe0, 99, 0, 0, 0) };
    assert.deepEqual((await read(image([7], extras))).values, [7]);
  });

  it('says that a file is cut short, wherever it is cut', async () => {
    for (const options of [{ undefinedLengths: true }, { syntax: DEFLATED, pack: deflateRawSync }]) {
      const file = image([1, 2, 3], attributes, options);
      for (let length = 132; length < file.length; length++) {
        // A cut between two elements leaves a valid file without an image.
        await assert.rejects(read(file.slice(0, length)), ({ code }) => ['truncated', 'no-image'].includes(code));
      }
    }
  });

  it('gives a result or a typed error for corrupted files', async () => {
    const random = seededRandom(1);
    const file = ctSlice(1, attributes);
    const outcomes = new Set();
    for (let run = 0; run < 600; run++) {
      const corrupted = file.slice();
      for (let hit = 0; hit < 3; hit++) corrupted[132 + random(file.length - 132)] = random(256);
      outcomes.add(
        await read(corrupted).then(
          () => 'read',
          ({ code }) => code,
        ),
      );
    }
    assert.ok(outcomes.has('read') && outcomes.has('truncated'));
    for (const untyped of [undefined, 'loader-failed', 'decode-failed']) assert.ok(!outcomes.has(untyped), untyped);
  });

  it('refuses sequences nested without end', async () => {
    const opening = writeDataSet({ '00081140 SQ': [{}] }, { undefinedLengths: true }).slice(0, 20);
    await assert.rejects(read(image([1], {}, { pack: () => join(Array(5000).fill(opening)) })), { code: 'too-large' });
  });
});

describe('stored values', () => {
  it('are read at every depth, in both byte orders', async () => {
    const arrays = [
      Uint8Array.of(1, 2, 255),
      Int8Array.of(1, -2, -128),
      Uint16Array.of(1, 258, 65535),
      Int16Array.of(1, -258, -32768),
      Uint32Array.of(1, 0x01020304, 0xffffffff),
      Int32Array.of(1, -0x01020304, -(2 ** 31)),
      Float32Array.of(0.5, -1e10, 3),
      Float64Array.of(0.1, -1e300, 3),
    ];
    for (const pixels of arrays) {
      for (const syntax of [EXPLICIT, BIG_ENDIAN]) {
        assert.deepEqual((await read(image(pixels, {}, { syntax }))).values, [...pixels]);
        const frames = await readAll(image(pixels, { NumberOfFrames: 3 }, { syntax }));
        assert.deepEqual(
          frames.flatMap(({ values }) => values),
          [...pixels],
        );
      }
    }
  });

  it('are masked and then sign-extended, leaving the source as it was', async () => {
    const words = Uint16Array.of(0x0800, 0x07ff, 0xf001, 0x1fff);
    const file = image(words, { BitsStored: 12, PixelRepresentation: 1 });
    const before = file.slice();
    assert.deepEqual((await read(file)).values, [-2048, 2047, 1, -1]);
    assert.deepEqual(file, before);
    assert.deepEqual((await read(image(words, { BitsStored: 12 }))).values, [2048, 2047, 1, 4095]);
    assert.deepEqual((await read(image(words, { BitsStored: 12, HighBit: 15 }))).values, [0x80, 0x7f, 0xf00, 0x1ff]);
  });

  it('of one bit run on from frame to frame', async () => {
    const attributes = { BitsAllocated: 1, BitsStored: 1, Columns: 5, NumberOfFrames: 3 };
    for (const syntax of [EXPLICIT, BIG_ENDIAN]) {
      const frames = await readAll(image(Uint8Array.of(0b10100011, 0b01000110), attributes, { syntax }));
      assert.deepEqual(
        frames.map(({ values }) => values.join('')),
        ['11000', '10101', '10001'],
      );
    }
  });

  it("are rescaled by each slice's own slope", async () => {
    const slices = await readAll(ctSlice(1, { RescaleSlope: '0,5' }), ctSlice(2, { RescaleSlope: [0.001, 7] }));
    assert.deepEqual(
      slices.map(({ values }) => values[0]),
      [5, 0.02],
    );
  });

  it('carry the right unit', async () => {
    const realWorld = [
      { RealWorldValueSlope: 1, RealWorldValueIntercept: 0, MeasurementUnitsCodeSequence: [{ CodeValue: 'ms' }] },
    ];
    const cases = [
      [{ Modality: 'CT' }, 'HU', 8],
      [{ Modality: 'CT', RescaleType: 'MGML' }, 'mg/ml', 8],
      [{ Modality: 'MR', RescaleType: 'US' }, '', 8],
      [{ Modality: 'MR', RealWorldValueMappingSequence: realWorld }, 'ms', 8],
      [{ Modality: 'MR', RealWorldValueMappingSequence: realWorld, RescaleSlope: 2 }, '', 16],
      [{ Modality: 'RTDOSE', DoseUnits: 'GY', DoseGridScaling: 0.25 }, 'Gy', 2],
      [{ Modality: 'RTDOSE', DoseUnits: 'RELATIVE', DoseGridScaling: 0.25 }, 'relative', 2],
    ];
    for (const [attributes, ...wanted] of cases) {
      const { unit, values } = await read(image([8], attributes));
      assert.deepEqual([unit, ...values], wanted);
    }
  });
});

describe('a screen capture of a CT', () => {
  it('has no unit', async () => assert.equal((await read(image(Uint8Array.of(1, 2), { Modality: 'CT' }))).unit, ''));
});

describe('character sets', () => {
  const cases = [
    ['ISO_IR 101', 'a3f364bc', 'Łódź'],
    ['ISO_IR 109', 'a1f8', 'Ħĝ'],
    ['ISO_IR 110', 'a3e0', 'Ŗā'],
    ['ISO_IR 148', 'd0fd', 'Ğı'],
    ['ISO_IR 203', 'bca4', 'Œ€'],
    ['\\ISO 2022 IR 203', '411b2d62bd20', 'Aœ'],
    ['ISO_IR 166', 'a1a2', 'กข'],
    ['ISO_IR 13', 'b1b2', 'ｱｲ'],
    ['\\ISO 2022 IR 159', '1b24284430211b284220', '丂'],
    ['\\ISO 2022 IR 58', '1b242941d5c5', '张'],
    ['GBK', 'd5c5', '张'],
    ['ISO IR 144', 'b0b1', 'АБ'],
    ['MADE UP', 'c3a9', 'é'],
    [undefined, '41e9', 'Aé'],
  ];
  for (const [SpecificCharacterSet, hex, name] of cases) {
    it(`reads ${SpecificCharacterSet ?? 'none'}`, async () => {
      const file = image([1], { SpecificCharacterSet, PatientName: Uint8Array.from(Buffer.from(hex, 'hex')) });
      assert.equal((await read(file)).patientName, name);
    });
  }
});
