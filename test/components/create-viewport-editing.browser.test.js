// This file imports dicom-elements/core alone, so no tag is defined in its page.
import { expect } from '@open-wc/testing';
import { createViewport, Engine } from 'dicom-elements/core';
import { devtools, nextFrame } from '../support/browser.js';
import { create, destroyCreated, heard } from '../support/created.js';
import { click, drag, hover, keys, stroke } from '../support/input.js';
import { flatSeries, rowsOfCsv } from '../support/patients.js';
import { ramp } from '../support/phantom.js';

const CT = flatSeries(1, 1, ramp);
const OTHER_SERIES = flatSeries(1, 2, 50);
const OTHER_PATIENT = flatSeries(2, 1, 70);

/** The voxels of a slice whose centres are within 5 mm of a corner between four of them. */
const DAB = 80;

const LINE = [
  [-10, 0, 0],
  [10, 0, 0],
];
const SQUARE = [
  [-5, -5, 0],
  [5, -5, 0],
  [5, 5, 0],
  [-5, 5, 0],
];

async function open(options) {
  const made = create({ sources: CT, slice: 4, ...options });
  await made.viewport.settled();
  return made;
}

async function show(viewport, options) {
  viewport.set(options);
  await viewport.settled();
}

const centreOf = (element) => {
  const { x, y, width, height } = element.getBoundingClientRect();
  return [x + width / 2, y + height / 2];
};
const textsOf = ({ parts }) => parts('text').map(({ innerText }) => innerText.replace(/\s+/g, ' '));
const countsOf = ({ segments }) => segments.map(({ voxelCount }) => voxelCount);
const isGrey = ([red, green, blue]) => red === green && green === blue;
const codeOf = (promise) => promise.then(String, ({ code }) => code);

afterEach(destroyCreated);

describe('the tools of createViewport', () => {
  it('measure, undo and redo with no call but set and run', async () => {
    const made = await open();
    const { viewport, at } = made;
    await show(viewport, { tool: 'length' });
    await drag(at(-10, 0), at(10, 0));
    expect(textsOf(made)).to.eql(['20 mm']);
    viewport.run('undo');
    await nextFrame();
    expect(textsOf(made)).to.eql([]);
    await keys('Control+y');
    expect(textsOf(made)).to.eql(['20 mm']);
  });

  it('draw a contour, and fill it into a segment from its bar', async () => {
    const { viewport, at, parts } = await open({ tool: 'freehand-roi' });
    await stroke([...SQUARE, SQUARE[0]].map((point) => at(...point)));
    const [annotations, masks] = [await viewport.annotations(), await viewport.segmentation()];
    expect(annotations.annotations).to.have.length(1);
    expect(annotations.annotations[0].stats).to.include({ area: 100, mean: 128, count: 100 });
    await click(at(5, 0));
    const commands = heard(viewport, 'command');
    await click(centreOf(parts('bar')[0].querySelector('[aria-label="Add it to “Segment 1”"]')));
    expect([commands.map(({ command }) => command), countsOf(masks)]).to.eql([['add-contour'], [100]]);
    expect(annotations.annotations).to.eql([]);
  });

  it('paint, and undo, with no call but set and run', async () => {
    const { viewport, at, parts, colorAt } = await open({ tool: 'brush' });
    await click(at(0, 0));
    await viewport.settled();
    expect([isGrey(colorAt(0, 0, 0)), isGrey(colorAt(8, 0, 0)), parts('brush').length]).to.eql([false, true, 1]);
    viewport.run('undo');
    await viewport.settled();
    expect(isGrey(colorAt(0, 0, 0))).to.equal(true);
  });

  it('show the probe’s reading over a text box', async () => {
    const { viewport, find, parts } = await open({ tool: 'probe' });
    (await viewport.annotations()).addAnnotation({ points: LINE });
    await viewport.settled();
    await hover(centreOf(parts('text')[0]));
    await nextFrame();
    const [text, probe] = [parts('text')[0], find('[part=probe]')];
    // Only what takes the pointer is found at a point.
    for (const { style } of [text, probe]) style.pointerEvents = 'auto';
    expect(probe.getRootNode().elementFromPoint(...centreOf(text)) === probe).to.equal(true);
  });

  it('work on the planes of a volume', async () => {
    const { viewport, at } = await open({ kind: 'volume', orientation: 'coronal', slice: 32, tool: 'length' });
    const [, y] = viewport.canvasToWorld([128, 128]);
    await drag(at(-20, y, -6), at(-20, y, 6));
    await show(viewport, { tool: 'brush' });
    await click(at(0, y, 0));
    const [annotations, masks] = [await viewport.annotations(), await viewport.segmentation()];
    expect(annotations.annotations[0].stats.length).to.be.closeTo(12, 1e-6);
    // Rows of 6, 10, 10, 10 and 6 voxels, at z = -4 to 4.
    expect(countsOf(masks)).to.eql([42]);
  });
});

describe('viewport.annotations()', () => {
  it('is one object, which leaves the tool as it is and sends each change', async () => {
    const { viewport } = create({ sources: CT, slice: 4 });
    const annotations = await viewport.annotations();
    expect([await viewport.annotations(), viewport.tool]).to.eql([annotations, 'window']);
    const changes = heard(annotations, 'annotation-change');
    const id = annotations.addAnnotation({ points: LINE });
    await annotations.settled();
    annotations.updateAnnotation(id, { label: 'Lesion' });
    expect(annotations.annotations[0]).to.include({ id, type: 'length', label: 'Lesion' });
    annotations.removeAnnotation(id);
    annotations.undo();
    annotations.redo();
    expect(changes.map(({ cause, modified }) => `${cause} ${modified}`)).to.eql([
      'edit true',
      'edit true',
      'edit false',
      'undo true',
      'redo false',
    ]);
  });

  it('gives a type to points that come without one', async () => {
    const annotations = await (await open()).viewport.annotations();
    for (const points of [SQUARE, SQUARE.slice(1)]) annotations.addAnnotation({ points, closed: true });
    annotations.addAnnotation({ points: [...SQUARE, [-9, 9, 0]] });
    expect(annotations.annotations.map(({ type }) => type)).to.eql(['rectangle', 'freehand', 'freehand']);
  });

  for (const format of ['json', 'sr']) {
    it(`exports ${format}, and reads it as an edit or as its src`, async () => {
      const first = await (await open()).viewport.annotations();
      first.addAnnotation({ points: LINE, label: 'Lesion' });
      const file = await first.export(format);
      expect(first.modified).to.equal(true);
      first.markSaved();
      expect(first.modified).to.equal(false);

      const made = await open();
      const second = await made.viewport.annotations();
      await second.import(file);
      expect([second.annotations[0].stats.length, second.modified]).to.eql([20, true]);
      second.undo();
      const loads = heard(second, 'load');
      second.src = URL.createObjectURL(file);
      await made.viewport.settled();
      expect([textsOf(made)[0].slice(0, 12), second.modified, loads.length]).to.eql(['Lesion 20 mm', false, 1]);
    });
  }

  it('obeys readOnly, hidden and type, and says what it cannot take', async () => {
    const made = await open({ tool: 'length' });
    const annotations = await made.viewport.annotations();
    const [warnings, errors] = [heard(annotations, 'warning'), heard(annotations, 'error')];
    annotations.addAnnotation({ points: LINE });
    for (const properties of [{ readOnly: true }, { readOnly: false, type: 'angle' }]) {
      Object.assign(annotations, properties);
      await drag(made.at(-10, 20), made.at(20, 20));
      expect(textsOf(made)).to.eql(['20 mm']);
    }
    Object.assign(annotations, { hidden: true, type: 'ruler', src: URL.createObjectURL(new Blob(['no file'])) });
    const code = await codeOf(annotations.settled());
    expect([textsOf(made), warnings.map((each) => each.code)]).to.eql([[], ['invalid-attribute']]);
    expect(errors.map((each) => each.code)).to.eql([code]);
    expect(made.find('[part=warning]').textContent).to.include('The annotations cannot be shown.');
  });

  it('keeps a shape to its series and its patient', async () => {
    const made = await open();
    const annotations = await made.viewport.annotations();
    annotations.addAnnotation({ points: SQUARE, closed: true });
    await show(made.viewport, { sources: OTHER_SERIES });
    expect(textsOf(made)[0]).to.include('Mean 50 HU');
    await show(made.viewport, { sources: OTHER_PATIENT });
    annotations.undo();
    expect([textsOf(made), annotations.annotations[0].stats.mean, annotations.modified]).to.eql([[], 128, true]);
    expect((await rowsOfCsv(await annotations.export('csv'))).map(Object.values)[0]).to.include('2.25.1.1');
    await show(made.viewport, { sources: CT });
    expect(textsOf(made)[0]).to.include('Mean 128 HU');
  });
});

describe('viewport.segmentation()', () => {
  it('paints as its properties say, and has the segments, their values and their changes', async () => {
    const { viewport, at, colorAt } = await open({ tool: 'brush' });
    const masks = await viewport.segmentation();
    const changes = heard(masks, 'segmentation-change');
    Object.assign(masks, { brushSize: 2, opacity: 1, outline: 0 });
    const index = await masks.addSegment({ label: 'Liver', color: '#00ff00' });
    await click(at(0, 0));
    await viewport.settled();
    expect([colorAt(0.5, 0.5, 0), masks.segments[0].volumeMl]).to.eql([[0, 255, 0], 0.008]);
    expect(await masks.statistics(index)).to.include({ count: 4, mean: 128, min: 127, max: 129 });
    await masks.updateSegment(index, { locked: true });
    await click(at(10, 0));
    expect([countsOf(masks), await codeOf(masks.editSegment(index, 'keep-largest-island'))]).to.eql([
      [4],
      'invalid-command',
    ]);
    await masks.removeSegment(index);
    masks.undo();
    expect([changes.map(({ cause }) => cause), countsOf(masks)]).to.eql([
      ['edit', 'edit', 'edit', 'edit', 'undo'],
      [4],
    ]);
  });

  for (const format of ['seg', 'rtstruct', 'nifti']) {
    it(`exports ${format}, and reads it as an edit or as its source`, async () => {
      const { viewport, at } = await open({ tool: 'brush' });
      await click(at(0, 0));
      const first = await viewport.segmentation();
      const file = await first.export(format);
      expect(first.modified).to.equal(true);
      first.markSaved();
      expect(first.modified).to.equal(false);

      const second = await (await open()).viewport.segmentation();
      await second.import(file);
      expect([countsOf(second), second.modified]).to.eql([[DAB], true]);
      second.undo();
      second.sources = [file];
      await second.settled();
      expect([countsOf(second), second.modified]).to.eql([[DAB], false]);
    });
  }

  it('keeps a segment to its series and its patient', async () => {
    const { viewport, at, colorAt } = await open({ tool: 'brush' });
    await click(at(0, 0));
    const masks = await viewport.segmentation();
    await show(viewport, { sources: OTHER_SERIES });
    expect([isGrey(colorAt(0, 0, 0)), (await masks.statistics(1)).mean]).to.eql([false, 128]);
    await show(viewport, { sources: OTHER_PATIENT });
    masks.undo();
    expect([isGrey(colorAt(0, 0, 0)), masks.segments, masks.modified]).to.eql([true, [], true]);
    await show(viewport, { sources: CT });
    expect([isGrey(colorAt(0, 0, 0)), countsOf(masks)]).to.eql([false, [DAB]]);
  });
});

describe('the edits of createViewport', () => {
  it('are shared within a scope, with one history, and not outside it', async () => {
    const one = await open({ scope: 'shared', tool: 'length' });
    const other = await open({ scope: 'shared', kind: 'volume' });
    const outsider = await open();
    await drag(one.at(-10, 20), one.at(10, 20));
    await show(one.viewport, { tool: 'brush' });
    await click(one.at(0, 0));
    await other.viewport.settled();
    expect([textsOf(other), isGrey(other.colorAt(0, 0, 0)), textsOf(outsider)]).to.eql([['20 mm'], false, []]);
    other.viewport.run('undo');
    expect((await one.viewport.segmentation()).segments).to.eql([]);
    one.viewport.destroy();
    await other.viewport.settled();
    expect(textsOf(other)).to.eql(['20 mm']);
  });

  for (const edited of [false, true]) {
    it(`${edited ? 'keep an edited' : 'lose an unedited'} mask when the viewport with its source is destroyed`, async () => {
      const painter = await open({ tool: 'brush' });
      await click(painter.at(0, 0));
      const file = await (await painter.viewport.segmentation()).export('seg');
      destroyCreated();
      const [first, second] = [await open({ scope: 'source', tool: 'brush' }), await open({ scope: 'source' })];
      const masks = await first.viewport.segmentation();
      masks.sources = [file];
      await masks.settled();
      if (edited) await click(first.at(10, 10));
      first.viewport.destroy();
      expect(countsOf(await second.viewport.segmentation())).to.eql(edited ? [2 * DAB] : []);
    });
  }

  it('end with the last viewport of their scope, and a destroyed viewport refuses more', async () => {
    const { viewport } = await open({ scope: 'gone' });
    const [annotations, masks] = [await viewport.annotations(), await viewport.segmentation()];
    annotations.addAnnotation({ points: LINE });
    await masks.addSegment();
    viewport.destroy();
    expect([annotations.annotations, masks.segments]).to.eql([[], []]);
    expect(() => annotations.addAnnotation({ points: LINE })).to.throw('destroyed');
    for (const call of [() => annotations.export(), () => masks.export(), () => viewport.annotations()])
      expect(await call().catch(({ message }) => message)).to.equal('The viewport has been destroyed.');
    const next = (await open({ scope: 'gone' })).viewport;
    expect([(await next.annotations()).annotations, (await next.segmentation()).segments]).to.eql([[], []]);
  });

  it('do not keep a destroyed viewport in memory, even while its scope lives on', async () => {
    const stays = await open({ scope: 'lasting' });
    const engine = new Engine();
    const use = async () => {
      const container = document.body.appendChild(document.createElement('div'));
      const viewport = createViewport(container, { sources: CT, slice: 4, scope: 'lasting', engine });
      const [annotations, masks] = [await viewport.annotations(), await viewport.segmentation()];
      annotations.addAnnotation({ points: LINE });
      await masks.editSegment(await masks.addSegment(), 'add-contour', {
        id: annotations.addAnnotation({ points: SQUARE, closed: true }),
        consume: true,
      });
      masks.sources = [await masks.export('nifti')];
      await viewport.settled();
      const box = new WeakRef(container.firstChild);
      viewport.destroy();
      container.remove();
      return box;
    };
    const box = await use();
    await stays.viewport.settled();
    for (let tries = 0; tries < 20 && box.deref(); tries++) {
      await nextFrame();
      await devtools('HeapProfiler.collectGarbage');
    }
    expect([Boolean(box.deref()), engine.cacheBytes]).to.eql([false, 0]);
    expect([textsOf(stays), countsOf(await stays.viewport.segmentation())]).to.eql([['20 mm'], [100]]);
  });
});
