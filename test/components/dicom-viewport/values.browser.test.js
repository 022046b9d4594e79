import { expect } from '@open-wc/testing';
import { AXIAL, image, IMPLICIT } from '../../support/dicom-writer.js';
import { greyAtWorld, greyGrid, show, showVolume, textOf, until } from '../../support/viewport.js';

/** The grey on screen and the probed value of each pixel of one row. */
async function shown(stored, attributes, options) {
  const viewport = await show(image(stored, attributes, options), { width: 20 * stored.length, height: 20 });
  const probes = await Promise.all([...stored].map((_, column) => viewport.probePixel(column, 0)));
  return {
    greys: greyGrid(viewport, stored.length, 1),
    values: probes.map(({ value }) => value),
    unit: probes[0].unit,
    warnings: viewport.events.warning.map(({ code }) => code),
  };
}

function expectGreys({ greys }, wanted) {
  wanted.forEach((grey, at) => expect(greys[at], `${greys}`).to.be.closeTo(grey, 1));
}

const WINDOW = { WindowCenter: 128, WindowWidth: 256 };

describe('a lookup table', () => {
  const ModalityLUTSequence = [{ LUTDescriptor: [3, 100, 16], LUTData: [1000, 2000, 4000] }];

  for (const [name, suffix] of Object.entries({ XA: '12.1', XRF: '12.2', 'biplane XA': '12.3' })) {
    it(`of ${name} is left out, since the window is for stored values`, async () => {
      const SOPClassUID = `1.2.840.10008.5.1.4.1.1.${suffix}`;
      const { greys, values } = await shown([100, 101, 102], { SOPClassUID, ModalityLUTSequence, ...WINDOW });
      expect(greys).to.eql([100, 101, 102]);
      expect(values).to.eql([100, 101, 102]);
    });
  }

  it('of a PET, whose class starts with the same digits, applies', async () => {
    const { values } = await shown([100, 102], { SOPClassUID: '1.2.840.10008.5.1.4.1.1.128', ModalityLUTSequence });
    expect(values).to.eql([1000, 4000]);
  });

  for (const white of [255, 1023, 4095, 65535]) {
    it(`that declares 16 bits is white at its last entry, ${white}`, async () => {
      const VOILUTSequence = [{ LUTDescriptor: [3, 0, 16], LUTData: [0, Math.round(white / 5), white] }];
      expectGreys(await shown([0, 1, 2], { VOILUTSequence }), [0, 51, 255]);
    });
  }

  it('of 8 bits that stays dark is not brightened', async () => {
    expectGreys(await shown([0, 1], { VOILUTSequence: [{ LUTDescriptor: [2, 0, 8], LUTData: [0, 100] }] }), [0, 100]);
  });

  for (const [name, item] of Object.entries({ 'empty values': { LUTDescriptor: '', LUTData: '' }, nothing: {} })) {
    it(`whose item holds ${name} is absent`, async () => {
      const tables = { ModalityLUTSequence: [item], VOILUTSequence: [item] };
      const rescale = { Modality: 'CT', RescaleSlope: 2, RescaleIntercept: 0 };
      expect(await shown([10, 50], { ...tables, ...rescale, ...WINDOW })).to.eql({
        greys: [20, 100],
        values: [20, 100],
        unit: 'HU',
        warnings: [],
      });
    });
  }
});

describe('a Real World Value Mapping', () => {
  const unit = (CodeValue) => ({ MeasurementUnitsCodeSequence: [{ CodeValue }] });
  const range = (first, last) => ({ '00409216 US': first, '00409211 US': last });
  const linear = (RealWorldValueSlope, RealWorldValueIntercept, more) => ({
    RealWorldValueSlope,
    RealWorldValueIntercept,
    ...unit('Hz'),
    ...more,
  });
  const mapping = (...items) => ({ RealWorldValueMappingSequence: items });
  const table = { ...range(10, 13), '00409212 FD': [0.5, 1, 10, 100], ...unit('ms') };

  const places = {
    'at the top level': mapping(linear(0.25, -10)),
    'in the shared groups': { SharedFunctionalGroupsSequence: [mapping(linear(0.25, -10))] },
    "in the frame's groups": {
      SharedFunctionalGroupsSequence: [mapping(table)],
      PerFrameFunctionalGroupsSequence: [mapping(linear(0.25, -10))],
    },
    'beside the identity rescale of a parametric map': {
      ...mapping(linear(0.25, -10)),
      RescaleSlope: 1,
      RescaleIntercept: 0,
      RescaleType: 'US',
    },
  };
  for (const [name, attributes] of Object.entries(places)) {
    it(`${name} gives the value and unit, and leaves the picture as it is`, async () => {
      const result = await shown([0, 100, 200], { ...attributes, ...WINDOW });
      expect([result.values, result.unit]).to.eql([[-10, 15, 40], 'Hz']);
      expectGreys(result, [0, 100, 200]);
    });
  }

  it('gives way to a rescale that changes the values or has a unit', async () => {
    const scaled = await shown([8], { ...mapping(linear(0.25, 0)), RescaleSlope: 2 });
    expect([scaled.values, scaled.unit]).to.eql([[16], '']);
    const ct = await shown([8], { ...mapping(linear(0.25, 0)), Modality: 'CT', RescaleSlope: 1, RescaleIntercept: 0 });
    expect([ct.values, ct.unit]).to.eql([[8], 'HU']);
  });

  it('keeps the polarity of the picture if its slope is negative', async () => {
    const result = await shown([0, 100, 200], { ...mapping(linear(-0.5, 0)), ...WINDOW });
    expect(result.values).to.eql([0, -50, -100]);
    expectGreys(result, [0, 100, 200]);
  });

  for (const slope of [0.001, -3]) {
    it(`of slope ${slope} leaves the picture of a VOI table as it is`, async () => {
      const VOILUTSequence = [{ LUTDescriptor: [3, 10, 8], LUTData: [20, 255, 90] }];
      const result = await shown([0, 10, 11, 12, 99], { ...mapping(linear(slope, 7)), VOILUTSequence });
      expectGreys(result, [20, 20, 255, 90, 90]);
      expect(result.values[1]).to.equal(10 * slope + 7);
    });
  }

  it('may be a table, and the window is still for stored values', async () => {
    const window = { WindowCenter: 12, WindowWidth: 4 };
    const result = await shown([10, 11, 12, 13], { ...mapping(table), ...window }, { syntax: IMPLICIT });
    expect([result.values, result.unit]).to.eql([[0.5, 1, 10, 100], 'ms']);
    expectGreys(result, [0, 85, 170, 255]);
  });

  it('may be a table that starts at a negative stored value', async () => {
    const { values } = await shown([-2, 1], mapping({ ...table, ...range(-2, 1) }), { syntax: IMPLICIT });
    expect(values).to.eql([0.5, 100]);
  });

  it('may come in pieces, beside one in another unit', async () => {
    const pieces = [
      linear(1, 0, range(0, 9)),
      linear(7, 0, { ...range(0, 99), ...unit('%') }),
      linear(10, 0, range(10, 99)),
    ];
    const result = await shown([9, 10, 99], mapping(...pieces));
    expect([result.values, result.unit]).to.eql([[9, 100, 990], 'Hz']);
  });

  it('takes a window that the page sets in its own unit', async () => {
    const file = image([0, 100, 400], { ...mapping(linear(0.25, 0)), ...WINDOW });
    const viewport = await show(file, { width: 60, height: 20 });
    expect(viewport).to.include({ windowCenter: 32, windowWidth: 64 });
    Object.assign(viewport, { windowCenter: 50, windowWidth: 100 });
    await viewport.settled();
    expect(greyGrid(viewport, 3, 1)).to.eql([0, 64, 255]);
  });

  it('holds in a volume', async () => {
    const files = [10, 12, 13].map((stored, k) =>
      image(new Uint16Array(16).fill(stored), {
        ...mapping(table),
        Rows: 4,
        PixelSpacing: [1, 1],
        ImagePositionPatient: [0, 0, k],
        ImageOrientationPatient: AXIAL,
        WindowCenter: 12,
        WindowWidth: 4,
      }),
    );
    const viewport = await showVolume(files);
    expect(await viewport.probeWorld([1, 1, 1])).to.eql({ value: 10, unit: 'ms' });
    expect(greyAtWorld(viewport, [1, 1, 1])).to.be.closeTo(170, 2);
  });
});

describe('the view in the corner', () => {
  const code = (CodeValue, meaning, ...modifiers) => ({
    CodeValue,
    '00080104 LO': meaning,
    '00540222 SQ': modifiers.length ? modifiers : undefined,
  });
  const view = (...parts) => ({ '00540220 SQ': [code(...parts)] });
  const frameSide = (side) => ({ SharedFunctionalGroupsSequence: [{ '00209071 SQ': [{ '00209072 CS': side }] }] });
  const left = { '00200062 CS': 'L' };

  const cases = {
    'a SNOMED CT code': [{ ...left, ...view('399368009', 'medio-lateral oblique') }, 'MG · L MLO'],
    'an older code': [{ ...left, ...view('R-10242', 'cranio-caudal') }, 'MG · L CC'],
    'a code with modifiers': [
      { ...left, '00185101 CS': 'CC', ...view('R-10242', '', code('R-102D6'), code('399209000')) },
      'MG · L MCCID',
    ],
    'a modifier that names the view': [{ ...left, ...view('R-10242', '', code('R-102D2')) }, 'MG · L CV'],
    'an unknown code': [{ ...left, ...view('X1', 'special view') }, 'MG · L special view'],
    'View Position beside an unknown code': [{ '00185101 CS': 'PA', ...view('X1', 'postero-anterior') }, 'MG · PA'],
    tomosynthesis: [{ ...frameSide('R'), ...view('399162004', 'cranio-caudal') }, 'MG · R CC'],
    'frames of an unpaired part': [frameSide('U'), 'MG'],
  };
  for (const [name, [attributes, wanted]] of Object.entries(cases)) {
    it(`is "${wanted}" for ${name}`, async () => {
      const viewport = await show(image([1], { Modality: 'MG', ...attributes }), { info: true, width: 500 });
      await until(() => textOf(viewport, 'info'));
      expect(viewport.shadowRoot.querySelector('.corner.top.right').innerText.trim()).to.equal(wanted);
    });
  }
});
