import { expect } from '@open-wc/testing';
import { create, destroyCreated, heard } from '../../support/created.js';
import { image, IMPLICIT } from '../../support/dicom-writer.js';
import { centreOf, editing, PHANTOM, square } from '../../support/edits.js';
import { click, drag, fingerStroke, keys, touch } from '../../support/input.js';
import { flatSeries, niftiImage, petSeries } from '../../support/patients.js';
import { ramp } from '../../support/phantom.js';
import { control, seriesOf, showViewer, viewportsOf } from '../../support/viewer.js';
import { mount, mountHtml, show, showVolume, textOf, until } from '../../support/viewport.js';

const reasonOf = (promise) =>
  promise.then(
    () => undefined,
    (error) => error,
  );
const fetchedDictionary = () => performance.getEntriesByType('resource').some(({ name }) => /\/dictionary-/.test(name));

const KVP = '00180060 DS';
const SERIES = flatSeries(1, 1, 7, (index) => ({
  PatientName: 'Doe^<b>Jo</b>',
  [KVP]: 120,
  '00101010 AS': '045Y',
  '00181151 IS': 200 + index,
}));

afterEach(destroyCreated);

describe('readTag', () => {
  it('gives numbers, lists and text, without the dictionary for a common keyword', async () => {
    performance.setResourceTimingBufferSize(10_000);
    const attributes = {
      [KVP]: '120.5',
      ImageType: ['ORIGINAL', 'PRIMARY'],
      PixelSpacing: [0.5, 0.8],
      '00204000 LT': 'a\\b',
      '00081010 SH': '',
    };
    for (const options of [{}, { syntax: IMPLICIT }]) {
      const viewport = await show(image([1, 2, 3, 4], attributes, options));
      const names = [
        'KVP',
        '00180060',
        '(0018,0060)',
        'kvp',
        'ImageType',
        'PixelSpacing',
        'Rows',
        'ImageComments',
        'StationName',
        'EchoTime',
      ];
      expect(await Promise.all(names.map((name) => viewport.readTag(name)))).to.deep.equal([
        120.5,
        120.5,
        120.5,
        120.5,
        ['ORIGINAL', 'PRIMARY'],
        [0.5, 0.8],
        viewport.metadata.rows,
        'a\\b',
        undefined,
        undefined,
      ]);
    }
    expect(fetchedDictionary()).to.equal(false);
  });

  it('reads rare, private and nested attributes, and refuses what is no keyword', async () => {
    const attributes = {
      '00181170 IS': 7,
      '00090010 LO': 'ACME',
      '00091001 FD': 0.25,
      '00081140 SQ': [{ '00081155 UI': '2.25.4' }],
    };
    const viewport = await show(image([1, 2, 3, 4], attributes));
    expect([await viewport.readTag('GeneratorPower'), await viewport.readTag('00091001')]).to.deep.equal([7, 0.25]);
    expect(await viewport.readTag('ReferencedImageSequence')).to.deep.equal([{ ReferencedSOPInstanceUID: '2.25.4' }]);
    expect(fetchedDictionary()).to.equal(true);
    expect((await reasonOf(viewport.readTag('Kilovolts'))).message).to.match(/"Kilovolts" is no DICOM keyword/);
    expect(await (await show(niftiImage(0))).readTag('KVP')).to.equal(undefined);
  });

  it('resolves the functional groups of the frame shown, and does not fetch its file again', async () => {
    const group = (kvp) => ({ '00189325 SQ': [{ [KVP]: kvp }], '2005140f SQ': [{ '00180050 DS': 99 }] });
    const groups = {
      '52009229 SQ': [{ '00289110 SQ': [{ '00180050 DS': 3 }] }],
      '52009230 SQ': [group(80), group(140)],
    };
    const src = URL.createObjectURL(
      new Blob([image(new Int16Array(8), { Rows: 2, NumberOfFrames: 2, [KVP]: 1, ...groups })]),
    );
    const viewport = await show(src);
    URL.revokeObjectURL(src);
    expect([await viewport.readTag('KVP'), await viewport.readTag('SliceThickness')]).to.deep.equal([80, 3]);
    viewport.slice = 1;
    expect(await viewport.readTag('KVP')).to.equal(140);
  });

  it('gives a plane across the slices only what they all say', async () => {
    const { viewport } = create({ kind: 'volume', sources: SERIES, slice: 6 });
    expect(await viewport.readTag('XRayTubeCurrent')).to.equal(206);
    viewport.set({ orientation: 'sagittal' });
    expect([await viewport.readTag('XRayTubeCurrent'), await viewport.readTag('KVP')]).to.deep.equal([undefined, 120]);
  });
});

describe('<viewport-text>', () => {
  const TEXTS =
    '<viewport-text>Age {PatientAge}<br>Echo {EchoTime}<br>{XRayTubeCurrent} mA</viewport-text><viewport-text at="top-right"></viewport-text>';

  for (const tag of ['dicom-viewport', 'volume-viewport']) {
    it(`replaces corners of a ${tag}, follows the slice, and never shows the name`, async () => {
      const viewport = mount({ tag, sources: SERIES, info: true, slice: 2 });
      viewport.innerHTML = TEXTS;
      const seen = [];
      new MutationObserver(() => seen.push(viewport.shadowRoot.textContent)).observe(viewport.shadowRoot, {
        subtree: true,
        childList: true,
        characterData: true,
      });
      await viewport.settled();
      expect(textOf(viewport, 'info')).to.match(/^Age 045Y 202 mA 3 \/ 9/);
      viewport.slice = 5;
      await viewport.settled();
      expect(textOf(viewport, 'info')).to.match(/^Age 045Y 205 mA 6 \/ 9/);
      expect(seen.join()).not.to.match(/Doe|patient 1/);
      viewport.firstChild.textContent = '{PatientName}';
      await until(() => textOf(viewport, 'info').startsWith('Doe <b>Jo</b>'));
      viewport.lastChild.remove();
      await until(() => textOf(viewport, 'info').includes('Chest'));
    });
  }

  it('works for every cell of a viewer, and as an option of createViewport', async () => {
    const { viewport, find } = create({ sources: SERIES, corners: { 'bottom-left': '{KVP} kV' } });
    await viewport.settled();
    expect(find('[part=info]').innerText.trim()).to.equal('120 kV');
    const viewer = await showViewer({ sources: SERIES, markup: TEXTS });
    viewer.layout = 'mpr';
    await viewer.settled();
    expect(viewportsOf(viewer).map((each) => /^Age 045Y/.test(textOf(each, 'info')))).to.deep.equal([
      true,
      true,
      true,
      true,
    ]);
  });
});

describe('picking', () => {
  const picksOf = (element) => {
    const picks = [];
    element.addEventListener('dicom-pick', ({ detail }) => picks.push(detail));
    return picks;
  };

  for (const tag of ['dicom-viewport', 'volume-viewport']) {
    it(`says what is at a point of a ${tag}`, async () => {
      const markup =
        '<image-layer></image-layer><segmentation-layer></segmentation-layer><freehand-roi></freehand-roi>';
      const {
        viewport,
        image: layer,
        segmentation,
        freehand,
      } = await editing(markup, { tag, sources: flatSeries(1, 1, ramp) });
      layer.sources = petSeries(1, 2, 3);
      await segmentation.import({
        voxels: Uint8Array.from({ length: 64 * 64 * 9 }, (_, at) => at % 64 > 31),
        segments: { 1: { label: 'Left' } },
      });
      freehand.addAnnotation({ id: 'mine', points: square(10, 0, 5), data: { score: 0.9 } });
      await viewport.settled();
      const picked = viewport.pick(viewport.worldToCanvas([10.5, 0.5, 0]));
      expect(picked).to.deep.include({ world: [10.5, 0.5, 0], value: 139, unit: 'HU', series: '2.25.1.1' });
      expect(picked.layers[0]).to.include({ unit: 'SUVbw', series: '2.25.1.2' });
      expect(picked.layers[0].value).to.be.closeTo(3, 1e-6);
      expect([picked.segments[0].label, picked.annotation.id, picked.annotation.data]).to.deep.equal([
        'Left',
        'mine',
        { score: 0.9 },
      ]);
      layer.hidden = true;
      expect(viewport.pick([20, 20])).to.deep.include({ layers: [], segments: [], annotation: null });
      expect(viewport.pick([-50, 20]).value).to.equal(null);
    });
  }

  it('fires for a click, a tap and Enter at the cursor, and for nothing else', async () => {
    const viewport = await show(PHANTOM, { controls: true, width: 600, height: 340 });
    const picks = picksOf(viewport);
    await drag([200, 100], [230, 100]);
    await drag([200, 100], [200, 100], { button: 'right' });
    await click(centreOf(control(viewport, 'Invert')));
    await touch([
      [
        [200, 100],
        [200, 100],
      ],
      [
        [260, 100],
        [260, 100],
      ],
    ]);
    viewport.focus();
    await keys('Enter', 'ArrowLeft');
    expect(picks).to.deep.equal([]);
    await keys('Enter', 'Escape');
    await click([300, 120]);
    await fingerStroke([[320, 120]]);
    await until(() => picks.length === 3);
    const xs = picks.map(({ world }) => Math.round(viewport.worldToCanvas(world)[0]));
    expect(xs).to.deep.equal([290, 300, 320]);
  });

  it('fires on a bare viewport, at the cursor of a drawing tool, and through createViewport', async () => {
    const { viewport } = create({ sources: PHANTOM, slice: 4 });
    const picks = heard(viewport, 'pick');
    await viewport.settled();
    await click([130, 130]);
    await until(() => picks.length === 1);
    viewport.set({ tool: 'point' });
    await viewport.settled();
    await keys('Enter', 'ArrowRight', 'Enter');
    await until(() => picks.length === 2);
    expect(picks.map(({ world }) => world)).to.deep.equal([
      [0.5, 0.5, 0],
      [2.5, 0, 0],
    ]);
  });

  it('has no value in a slab, and no answer in 3D', async () => {
    const viewport = await showVolume(PHANTOM, { mode: 'mip' });
    expect(viewport.pick([128, 128]).value).to.equal(null);
    viewport.mode = '3d';
    expect(viewport.pick([128, 128])).to.equal(null);
  });
});

describe('<image-marker>', () => {
  const MARKER = '<image-marker at="10 -5 0" within="3"><button>Here</button></image-marker>';
  const expectAt = (content, viewport, point, box = viewport.getBoundingClientRect()) =>
    viewport
      .worldToCanvas(point)
      .forEach((at, axis) => expect(centreOf(content)[axis] - [box.x, box.y][axis]).to.be.closeTo(at, 1));

  it('follows zoom and slices, and takes its own clicks', async () => {
    const { viewport, image: marker } = await editing(MARKER, { zoom: 2, rotation: 90 });
    const button = marker.firstChild;
    await marker.settled();
    expectAt(button, viewport, [10, -5, 0]);
    const heardOf = [];
    for (const type of ['click', 'dicom-pick']) viewport.addEventListener(type, () => heardOf.push(type));
    await click(centreOf(button));
    expect(heardOf).to.deep.equal(['click']);
    const showsOn = async (slice) => ((viewport.slice = slice), await viewport.settled(), button.checkVisibility());
    expect([await showsOn(5), await showsOn(6), await showsOn(3)]).to.deep.equal([true, false, true]);
    marker.within = null;
    expect([await showsOn(5), await showsOn(4)]).to.deep.equal([false, true]);
    marker.at = '1 2';
    await until(() => marker.events.warning.length === 1 && !button.checkVisibility());
  });

  it('works in a viewer, by for, and through createViewport', async () => {
    const viewer = await showViewer({ sources: seriesOf(2), markup: MARKER, height: 300 });
    viewer.activeViewport.slice = 4;
    await viewer.firstChild.settled();
    expectAt(viewer.querySelector('button'), viewer.activeViewport, [10, -5, 0]);
    viewer.remove();
    const { viewport, container } = create({ sources: PHANTOM, slice: 4 });
    container.id = 'box';
    const named = mountHtml('<image-marker for="box" at="-10 5 0"></image-marker>');
    const content = Object.assign(document.createElement('b'), { textContent: 'Here' });
    const remove = viewport.addMarker(content, { at: [10, -5, 0] });
    await Promise.all([viewport.settled(), named.settled()]);
    expectAt(content, viewport, [10, -5, 0], container.getBoundingClientRect());
    expectAt(named, viewport, [-10, 5, 0], container.getBoundingClientRect());
    remove();
    expect(content.isConnected).to.equal(false);
  });
});
