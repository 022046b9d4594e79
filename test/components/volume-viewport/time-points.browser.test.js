import { expect } from '@open-wc/testing';
import { AXIAL, image } from '../../support/dicom-writer.js';
import { ENHANCED, GROUPINGS, POSITIONS, valueOf, volumes } from '../../support/time-points.js';
import { greyAtWorld, showVolume, textOf } from '../../support/viewport.js';

/** The value at each position of each time point. */
async function valuesIn(viewport, heights = POSITIONS.map((k) => 2 * k)) {
  const all = [];
  for (let timePoint = 0; timePoint < viewport.timePointCount; timePoint++) {
    await Object.assign(viewport, { timePoint }).settled();
    all.push(await Promise.all(heights.map(async (z) => (await viewport.probeWorld([1, 1, z]))?.value)));
  }
  return all;
}

const whole = (count) => Array.from({ length: count }, (_, time) => POSITIONS.map((k) => valueOf(time, k)));

const codesOf = (viewport) => viewport.events.warning.map(({ code }) => code);

describe('repeated positions', () => {
  for (const [name, describeImage] of Object.entries(GROUPINGS)) {
    it(`are grouped by ${name}, whatever the instance numbers`, async () => {
      const viewport = await showVolume(volumes(3, describeImage).flat());
      expect(await valuesIn(viewport)).to.eql(whole(3));
      expect(codesOf(viewport)).to.eql(['time-points']);
    });
  }

  for (const [name, file] of Object.entries(ENHANCED)) {
    it(`of an enhanced file are grouped by ${name}`, async () => {
      expect(await valuesIn(await showVolume(file))).to.eql(whole(3));
    });
  }

  it('keep diffusion volumes in the order of their acquisition, with repeats of one b-value', async () => {
    const diffusion = (time, k) => ({ '00189087 FD': [0, 1000, 0, 500][time], InstanceNumber: 10 * time + k });
    expect(await valuesIn(await showVolume(volumes(4, diffusion).flat().reverse()))).to.eql(whole(4));
  });

  it('never mix diffusion directions of one b-value', async () => {
    const diffusion = (time) => ({ '00189087 FD': 1000, '00189089 FD': [0, 1, 2].map((axis) => +(axis === time)) });
    expect(await valuesIn(await showVolume(volumes(3, diffusion).flat()))).to.have.deep.members(whole(3));
  });

  it('never mix water and fat', async () => {
    const dixon = (time) => ({ ImageType: ['DERIVED', 'PRIMARY', 'WF'[time]] });
    expect(await valuesIn(await showVolume(volumes(2, dixon).flat()))).to.have.deep.members(whole(2));
  });

  it('follow the acquisition time, where the trigger time only wavers from beat to beat', async () => {
    const perfusion = (time, k) => ({
      AcquisitionTime: `10000${time}.${k}`,
      '00181060 DS': 100 * k + ((time + k) % 3),
    });
    expect(await valuesIn(await showVolume(volumes(3, perfusion).flat()))).to.eql(whole(3));
  });

  it('follow instance numbers, where each position went through its phases in another order', async () => {
    const breathing = (time, k) => ({ AcquisitionTime: `100${k}0${(time + k) % 3}`, InstanceNumber: 10 * time + k });
    expect(await valuesIn(await showVolume(volumes(3, breathing).flat()))).to.eql(whole(3));
  });

  it('follow instance numbers, where the time passes midnight and the date does not', async () => {
    for (const AcquisitionDate of [undefined, '20240101']) {
      const late = (time, k) => ({
        AcquisitionDate,
        AcquisitionTime: ['235958', '235959', '000001'][time],
        InstanceNumber: 10 * time + k,
      });
      expect(await valuesIn(await showVolume(volumes(3, late).flat()))).to.eql(whole(3));
    }
  });

  it('are not split by an identifier that differs in every image', async () => {
    const numbered = (time, k) => ({ '00200100 IS': 10 * time + k });
    expect(await valuesIn(await showVolume(volumes(3, numbered).flat()))).to.eql(whole(3));
  });

  it('come with a warning on the picture if the files do not tell them apart', async () => {
    for (const numberOf of [() => undefined, (k) => k + 1]) {
      const viewport = await showVolume(volumes(2, (time, k) => ({ InstanceNumber: numberOf(k) })).flat());
      expect(textOf(viewport, 'warning')).to.include('may mix');
    }
  });

  it('keep the phase images of a field map, with their own unit and window', async () => {
    const phase = { ImageType: ['ORIGINAL', 'PRIMARY', 'P'], RescaleType: 'Hz', WindowCenter: 0, WindowWidth: 2 };
    const fieldMap = (time) => (time ? phase : { ImageType: ['ORIGINAL', 'PRIMARY', 'M'] });
    const viewport = await showVolume(volumes(2, fieldMap).flat());
    expect(await valuesIn(viewport)).to.eql(whole(2));
    expect([viewport.metadata.unit, greyAtWorld(viewport, [1, 1, 2])]).to.eql(['Hz', 255]);
  });

  for (const name of ['echo time', 'Frame Reference Time']) {
    it(`have a hole only where an image is missing, when grouped by ${name}`, async () => {
      const files = volumes(3, GROUPINGS[name]);
      const wanted = whole(3);
      for (const [time, k] of [
        [0, 1],
        [2, 2],
      ])
        files[time][k] = wanted[time][k] = undefined;
      const viewport = await showVolume(files.flat().filter(Boolean));
      expect(await valuesIn(viewport)).to.eql(wanted);
      expect(textOf(viewport, 'warning')).to.include('2 of the positions lack a time point');
    });
  }

  it('are one volume where two acquisitions overlap by a slice', async () => {
    const [lower, upper] = volumes(2, (time) => ({ Modality: 'CT', '00200012 IS': time + 1 }));
    const viewport = await showVolume([...lower.slice(0, 3), ...upper.slice(2)]);
    expect(await valuesIn(viewport)).to.eql([[...whole(2)[0].slice(0, 3), valueOf(1, 3)]]);
  });

  it('leave out a lone image of another kind', async () => {
    const [first, second] = volumes(2, (time) => ({ '00180081 DS': 9 - time }));
    const viewport = await showVolume([...first, second[1]]);
    expect(await valuesIn(viewport)).to.eql(whole(1));
    expect(viewport.events.warning[0].message).to.include('1 of the 5 images');
  });
});

describe('a SPECT reconstruction', () => {
  /** `frames` holds the volume and the slice of each frame. */
  const spect = (type, vector, frames) =>
    image(Uint16Array.from(frames.flatMap(([time, k]) => Array(16).fill(valueOf(time, k)))), {
      Modality: 'NM',
      ImageType: ['ORIGINAL', 'PRIMARY', type, 'EMISSION'],
      Rows: 4,
      NumberOfFrames: frames.length,
      PixelSpacing: [1, 1],
      SpacingBetweenSlices: -2,
      DetectorInformationSequence: [{ ImagePositionPatient: [0, 0, 10], ImageOrientationPatient: AXIAL }],
      [vector]: frames.map(([time]) => time + 1),
      '00540080 US': frames.map(([, k]) => k + 1),
    });
  const frames = POSITIONS.flatMap((k) => [0, 1].map((time) => [(time + k) % 2, k]));

  it('that is gated has a volume for each time slot', async () => {
    const viewport = await showVolume(spect('RECON GATED TOMO', '00540070 US', frames));
    expect(await valuesIn(viewport, [10, 8, 6, 4])).to.eql(whole(2));
  });

  it('has a volume for each energy window', async () => {
    const viewport = await showVolume(spect('RECON TOMO', '00540010 US', frames));
    expect(await valuesIn(viewport, [10, 8, 6, 4])).to.eql(whole(2));
  });
});
