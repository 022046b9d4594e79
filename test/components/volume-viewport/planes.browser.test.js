import { expect } from '@open-wc/testing';
import { AXIAL, ctSlice, image } from '../../support/dicom-writer.js';
import { writeNifti } from '../../support/nifti-writer.js';
import { ball, blob, evenly, ramp, scan, sum } from '../../support/phantom.js';
import {
  canvasPixels,
  colorAt,
  command,
  greyAtWorld,
  middleOf,
  screenshot,
  show,
  showVolume,
  textOf,
  until,
} from '../../support/viewport.js';

const UNEVEN = [
  -30, -28, -26, -24, -22, -20, -19, -18, -17, -14, -11, -8, -5, -2, -1, 0, 2, 4, 6, 9, 12, 15, 18, 19, 20, 21, 22, 24,
  26, 28, 30,
];

/** A marker of its own grey towards the left, the back and the head. */
const markers = scan(sum(ball([20, 0, 0], 7, 250), ball([0, 20, 0], 7, 150), ball([0, 0, 20], 7, 70)));
const ramped = scan(ramp);

function sideOf(picture, grey) {
  const { x, y, count } = blob(picture, (red) => Math.abs(red - grey) < 3);
  if (count < 100) return 'absent';
  const [across, down] = [x - picture.width / 2, y - picture.height / 2];
  return Math.abs(across) > Math.abs(down) ? (across > 0 ? 'right' : 'left') : down > 0 ? 'bottom' : 'top';
}

for (const renderer of ['cpu', 'gpu']) {
  describe(`planes on the ${renderer}`, () => {
    const sides = {
      axial: ['right', 'bottom', 'absent'],
      coronal: ['right', 'absent', 'top'],
      sagittal: ['absent', 'right', 'top'],
    };
    for (const [orientation, wanted] of Object.entries(sides)) {
      it(`put left, posterior and head where a radiologist expects, in ${orientation}`, async () => {
        const viewport = await showVolume(markers, { orientation, renderer });
        const picture = await screenshot(viewport);
        expect([250, 150, 70].map((grey) => sideOf(picture, grey))).to.eql(wanted);
        expect(viewport.events.render.at(-1).renderer).to.equal(renderer);
      });
    }

    for (const interpolation of ['nearest', 'linear']) {
      it(`keep a sphere round under tilt and uneven gaps, with ${interpolation} sampling`, async () => {
        const files = scan(ball([0, 0, 0], 20, 200), { size: 65, spacing: 1, heights: UNEVEN, tilt: 25 });
        const viewport = await showVolume(files, { orientation: 'sagittal', renderer, interpolation, width: 400 });
        const picture = await screenshot(viewport);
        const greyAt = (radius, angle) =>
          colorAt(picture, ...viewport.worldToCanvas([0, radius * Math.cos(angle), radius * Math.sin(angle)]))[0];
        // The widest gap is 3 mm, so half a voxel is 1.5 mm.
        for (const angle of evenly(72, Math.PI / 36))
          expect([greyAt(18.4, angle) > 100, greyAt(21.6, angle) < 100]).to.eql([true, true]);
        const { left, right, top, bottom } = blob(picture, (red) => red > 100);
        const millimetre = viewport.worldToCanvas([0, 1, 0])[0] - viewport.worldToCanvas([0, 0, 0])[0];
        for (const diameter of [right - left, bottom - top]) expect(diameter / millimetre).to.be.closeTo(40, 3);
      });
    }

    it('cut obliquely, rescaling each slice before blending', async () => {
      const each = (index) => ({ RescaleSlope: 0.01 * (1 + (index % 3)), RescaleIntercept: 10 * (index % 2) });
      const viewport = await showVolume(scan(ramp, { each }), {
        orientation: '1 2 3 0 0 1',
        renderer,
        interpolation: 'linear',
      });
      for (const at of [
        [128, 128],
        [100, 140],
        [150, 110],
      ]) {
        const point = viewport.canvasToWorld(at.map((px) => px + 0.5));
        expect(colorAt(canvasPixels(viewport), ...at)[0]).to.be.closeTo(ramp(...point), 1.5);
      }
      const [a, b] = [viewport.canvasToWorld([0, 0]), viewport.canvasToWorld([200, 77])];
      expect([1, 2, 3].reduce((along, part, axis) => along + part * (a[axis] - b[axis]), 0)).to.be.closeTo(0, 1e-9);
    });

    it('project a slab, or the whole volume', async () => {
      const viewport = await showVolume(ramped, { renderer, slice: 16, slab: 8 });
      const point = [5, -3, 1];
      const cases = [
        ['mip', 8, 8],
        ['minip', 8, -8],
        ['average', 8, 0],
        ['mip', null, 60],
        ['minip', null, -64],
        ['mpr', 8, 0],
      ];
      for (const [mode, slab, offset] of cases) {
        Object.assign(viewport, { mode, slab });
        await viewport.settled();
        expect(greyAtWorld(viewport, point), `${mode} ${slab}`).to.equal(ramp(...point) + offset);
      }
    });

    it('hatch a slice that failed, and say so', async () => {
      // A file that is cut short still has its position, so a probe there gets its error. Junk has none.
      for (const [bad, probed] of [
        [ramped[20].slice(0, -9), 'truncated'],
        [new TextEncoder().encode('junk'), null],
      ]) {
        const viewport = await showVolume(ramped.with(20, bad), { orientation: 'coronal', renderer });
        const amber = blob(canvasPixels(viewport), (red, green, blue) => red === 204 && green === 140 && blue === 0);
        expect(amber.y).to.be.closeTo(viewport.worldToCanvas([0, 0, 9])[1], 1);
        expect(amber.bottom - amber.top).to.be.closeTo(7, 1);
        expect(textOf(viewport, 'warning')).to.include('missing');
        expect(await viewport.probeWorld([1, 1, 9]).catch(({ code }) => code)).to.equal(probed);
      }
    });
  });
}

describe('the two renderers', () => {
  /** The greatest difference between them, over pixels whose neighbours are alike, and the share of such pixels. */
  async function compare(open, source, properties) {
    const pictures = [];
    for (const renderer of ['cpu', 'gpu']) {
      const viewport = await open(source, { ...properties, renderer });
      expect(viewport.events.render.at(-1).renderer).to.equal(renderer);
      pictures.push(canvasPixels(viewport));
    }
    const [cpu, gpu] = pictures;
    let [worst, compared] = [0, 0];
    for (let y = 2; y < cpu.height - 2; y++) {
      for (let x = 2; x < cpu.width - 2; x++) {
        const own = colorAt(cpu, x, y);
        const around = [-1, 0, 1].flatMap((dy) => [-1, 0, 1].map((dx) => colorAt(cpu, x + dx, y + dy).join()));
        if (around.some((color) => color !== own.join()) || cpu.data[4 * (y * cpu.width + x) + 3] === 0) continue;
        compared++;
        worst = Math.max(worst, ...colorAt(gpu, x, y).map((level, channel) => Math.abs(level - own[channel])));
      }
    }
    expect(compared / (cpu.width * cpu.height)).to.be.above(0.15);
    return worst;
  }

  const noise = (x, y, z) => Math.round(1e4 * Math.sin(x * 12.9898 + y * 78.233 + z * 37.719)) % 300;
  const coarse = { size: 12, spacing: 4, heights: evenly(10, 5, -22) };
  const regular = scan(noise, coarse);
  const crooked = scan(noise, {
    ...coarse,
    heights: [-22, -18, -9, -5, 3, 7, 13, 22],
    tilt: 20,
    each: (k) => ({ RescaleSlope: 0.5 + k }),
  });
  const sform = [
    [4, 0, 0, 0],
    [0, 4, 0, 0],
    [0, 0, 5, 0],
  ];
  const turned = { rotation: 20, flipVertical: true, zoom: 1.4 };
  const planes = {
    axial: [regular, {}],
    'turned and coloured': [regular, { orientation: 'coronal', colormap: 'hot', invert: true, ...turned }],
    oblique: [regular, { orientation: [1, 0.5, 2, 0, 1, 0], zoom: 1.5 }],
    'tilted sagittal': [crooked, { orientation: 'sagittal', windowCenter: 20, windowWidth: 90 }],
    'tilted, as acquired': [crooked, { orientation: 'acquisition' }],
    slab: [crooked, { orientation: 'sagittal', mode: 'average', slab: 12 }],
    floats: [
      writeNifti(
        Float32Array.from({ length: 1000 }, (_, i) => Math.sin(i) / 1e3),
        [10, 10, 10],
        { sform },
      ),
      { orientation: 'coronal' },
    ],
    bytes: [
      writeNifti(
        Uint8Array.from({ length: 1000 }, (_, i) => i * 37),
        [10, 10, 10],
        { sform },
      ),
      { orientation: 'sagittal' },
    ],
  };
  for (const [name, [source, properties]] of Object.entries(planes)) {
    it(`agree to 2 levels on a plane: ${name}`, async () =>
      expect(await compare(showVolume, source, properties)).to.be.at.most(2));
  }

  const values = Array.from({ length: 144 }, (_, i) => noise(i, 1, 2));
  const stacks = {
    signed: [regular[3], turned],
    'MONOCHROME1 with a shutter': [
      image(values, {
        Rows: 12,
        PhotometricInterpretation: 'MONOCHROME1',
        ShutterShape: 'CIRCULAR',
        CenterOfCircularShutter: [6, 6],
        RadiusOfCircularShutter: 5,
      }),
      turned,
    ],
    '8 bits': [image(Uint8Array.from(values), { Rows: 12, PixelAspectRatio: [4, 3] }), { colormap: 'jet' }],
    floats: [image(Float32Array.from(values), { Rows: 12 }), {}],
    colour: [image(Uint8Array.from(values), { Rows: 6, SamplesPerPixel: 3 }), { invert: true }],
  };
  for (const [name, [source, properties]] of Object.entries(stacks)) {
    it(`agree to 2 levels on a stack: ${name}`, async () =>
      expect(await compare(show, source, properties)).to.be.at.most(2));
  }
});

describe('slices of a volume', () => {
  it('step one voxel towards left, posterior or head, and start in the middle', async () => {
    const backwards = scan(ramp, { size: 20, heights: evenly(11, -3, 15) });
    const cases = [
      ['sagittal', 0, 20, 2],
      ['coronal', 1, 20, 2],
      ['axial', 2, 11, 3],
      ['acquisition', 2, 11, 3],
    ];
    for (const [orientation, axis, count, step] of cases) {
      const viewport = await showVolume(backwards, { orientation });
      expect([viewport.sliceCount, viewport.slice]).to.eql([count, count >> 1]);
      const before = middleOf(viewport)[axis];
      viewport.slice += 1;
      expect(middleOf(viewport)[axis] - before).to.be.closeTo(step, 1e-9);
    }
  });

  it('fit the whole volume, with no margin', async () => {
    const viewport = await showVolume(scan(ramp, { heights: evenly(8, 4) }), { orientation: 'coronal' });
    expect([viewport.worldToCanvas([-32, 0, 30]), viewport.worldToCanvas([32, 0, -2])]).to.eql([
      [0, 64],
      [256, 192],
    ]);
  });

  it('come from enhanced multi-frame and dose files', async () => {
    const shared = { NumberOfFrames: 3, Rows: 2, PixelSpacing: [5, 5], ImageOrientationPatient: AXIAL };
    const pixels = [1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3];
    const PerFrameFunctionalGroupsSequence = [10, 0, 5].map((z) => ({
      PlanePositionSequence: [{ ImagePositionPatient: [0, 0, z] }],
    }));
    const enhanced = await showVolume(image(pixels, { ...shared, PerFrameFunctionalGroupsSequence }));
    expect((await enhanced.probeWorld([0, 0, 9])).value).to.equal(1);
    const grid = {
      Modality: 'RTDOSE',
      DoseUnits: 'GY',
      DoseGridScaling: 0.5,
      ImagePositionPatient: [0, 0, 0],
      GridFrameOffsetVector: [0, 2, 7],
    };
    const dose = await showVolume(image(pixels, { ...shared, ...grid }));
    expect([await dose.probeWorld([5, 5, 6]), await dose.probeWorld([50, 5, 6])]).to.eql([
      { value: 1.5, unit: 'Gy' },
      null,
    ]);
  });

  it('leave out a localiser and a duplicate, and say so', async () => {
    const localiser = ctSlice(9, { ImageOrientationPatient: [1, 0, 0, 0, 0, -1], InstanceNumber: 0 });
    const viewport = await showVolume([localiser, ...ramped, ramped[3].slice()], { info: true });
    expect([viewport.sliceCount, viewport.timePointCount]).to.eql([32, 1]);
    expect(textOf(viewport, 'warning')).to.include('2 of the 34 images');
  });

  it('are not made up across a stretch that was not scanned', async () => {
    const viewport = await showVolume(scan(ramp, { heights: [...evenly(5, 2, -30), ...evenly(5, 2, 20)] }), {
      orientation: 'coronal',
    });
    expect(textOf(viewport, 'warning')).to.include('hatched');
    expect(await viewport.probeWorld([0, 0, 0])).to.equal(null);
    expect(colorAt(canvasPixels(viewport), 128, 128)[2]).to.equal(0);
  });

  it('open a version 1 state', async () => {
    const state = {
      version: 1,
      orientation: [0, 1, 0, 0, 0, 1],
      point: [1, 3, 5],
      mode: 'mip',
      slab: 6,
      timePoint: 0,
      crop: [0, 1, 0.25, 1, 0, 1],
    };
    const viewport = await showVolume(markers, { state });
    expect(viewport.state).to.deep.include(state);
    expect(middleOf(viewport)[1]).to.be.closeTo(3, 1e-9);
  });

  it('are restored from state, oblique or not', async () => {
    const first = await showVolume(markers, { mode: 'mip', slab: 10, orientation: 'coronal', slice: 12 });
    command(first, 'orbit', { x: 20, y: 5 });
    await first.settled();
    const second = await showVolume(markers, { state: JSON.stringify(first.state) });
    expect(canvasPixels(second).data.join()).to.equal(canvasPixels(first).data.join());
    first.reset();
    expect(first.orientation).to.equal('coronal');
  });
});

describe('time points', () => {
  const files = [0, 1, 2].flatMap((time) =>
    scan(() => 50 * (time + 1), {
      size: 8,
      heights: evenly(4, 2),
      each: (k) => ({ InstanceNumber: 4 * time + k, SOPInstanceUID: `2.25.${time}.${k}` }),
    }),
  );

  it('are stepped through, in picture and probe', async () => {
    const viewport = await showVolume([...files].reverse(), { info: true, orientation: 'sagittal' });
    expect([viewport.timePointCount, viewport.events.warning[0].code]).to.eql([3, 'time-points']);
    for (const [timePoint, value] of [
      [0, 50],
      [2, 150],
      [9, 150],
      [1, 100],
    ]) {
      viewport.timePoint = timePoint;
      await viewport.settled();
      expect([greyAtWorld(viewport, [1, 1, 2]), (await viewport.probeWorld([1, 1, 2])).value]).to.eql([value, value]);
    }
    expect(textOf(viewport, 'info')).to.include('Time 2 / 3');
    expect(viewport.events.load).to.have.length(1);
  });

  it('play', async () => {
    const viewport = await showVolume(files);
    viewport.playing = true;
    await until(() => viewport.timePoint === 2);
    expect(viewport.slice).to.equal(2);
  });

  it('are never mixed where one is lacking', async () => {
    const viewport = await showVolume(files.toSpliced(1, 1));
    expect(textOf(viewport, 'warning')).to.include('lack a time point');
    expect(await viewport.probeWorld([1, 1, 2])).to.equal(null);
  });
});
