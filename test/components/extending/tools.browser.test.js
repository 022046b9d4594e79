import { expect } from '@open-wc/testing';
import { registerExtension } from 'dicom-elements';
import { create, destroyCreated } from '../../support/created.js';
import { centreOf, editing, PHANTOM, square } from '../../support/edits.js';
import { click, drag, fingerStroke, hold, hover, keys, touch } from '../../support/input.js';
import { flatSeries } from '../../support/patients.js';
import { control, showViewer, viewportsOf } from '../../support/viewer.js';
import {
  canvasPixels,
  colorAt,
  decodePicture,
  mount,
  mountHtml,
  recordEvents,
  show,
  until,
} from '../../support/viewport.js';

let calls;

const note = (name) => (event) => void calls.push({ name, ...event });
const names = () => calls.map(({ name }) => name).filter((name, at, all) => name !== all[at - 1]);
const logger = {
  name: 'Logger',
  label: 'Log it',
  ...Object.fromEntries(['start', 'move', 'end', 'cancel'].map((name) => [name, note(name)])),
};
const use = (modules) => registerExtension({ id: 'test', ...modules });
const near = (got, wanted) => wanted.forEach((part, axis) => expect(got[axis]).to.be.closeTo(part, 0.01));

beforeEach(() => (calls = []));
afterEach(async () => {
  destroyCreated();
  await use({});
});

describe("an extension's tool", () => {
  const KINDS = {
    '<dicom-viewport>': (options) => mount(options),
    '<volume-viewport>': (options) => mount({ ...options, tag: 'volume-viewport' }),
    createViewport: (options) => create(options).viewport,
  };
  for (const [kind, make] of Object.entries(KINDS)) {
    it(`gets a drag in ${kind}, which named it before it was registered`, async () => {
      const viewport = make({ sources: PHANTOM, slice: 4, tool: 'logger' });
      await use({ tools: [logger] });
      await viewport.settled();
      await drag([128, 128], [168, 148], { modifiers: ['alt'] });
      expect(names()).to.deep.equal(['start', 'move', 'end']);
      expect(calls.at(-1)).to.deep.include({ canvas: [168, 148], altKey: true, shiftKey: false });
      expect(calls[0].viewport).to.equal(viewport);
      near(calls.at(-1).world, [10, 5, 0]);
      expect([viewport.windowWidth, viewport.events?.warning ?? []]).to.deep.equal([256, []]);
    });
  }

  it('has a button, a binding, touch and the keyboard cursor', async () => {
    await use({ tools: [logger] });
    const viewport = await show(PHANTOM, {
      controls: true,
      width: 700,
      height: 400,
      bindings: { secondary: 'logger' },
    });
    await drag([300, 100], [320, 100], { button: 'right' });
    expect(names()).to.deep.equal(['start', 'move', 'end']);
    await click(centreOf(control(viewport, 'Log it')));
    expect([viewport.tool, control(viewport, 'Log it').ariaPressed]).to.deep.equal(['logger', 'true']);
    await click([300, 100]);
    calls = [];
    await fingerStroke([
      [300, 100],
      [330, 100],
      [360, 100],
    ]);
    expect(names()).to.deep.equal(['start', 'move', 'end']);
    calls = [];
    await keys('Enter', 'Enter', 'ArrowRight*2', 'Shift+ArrowDown', 'Enter');
    expect(names()).to.deep.equal(['start', 'move', 'end']);
    near(
      calls.at(-1).canvas.map((at, axis) => at - calls[0].canvas[axis]),
      [20, 1],
    );
    expect(viewport.slice).to.equal(0);
  });

  it('is cancelled by Escape, a second finger and another series, and ended by another slice', async () => {
    await use({ tools: [logger] });
    const viewport = await show(PHANTOM, { tool: 'logger' });
    const during = async (act) => {
      calls = [];
      const release = await hold([100, 100], [120, 100]);
      await act();
      await hover([130, 100]);
      await release();
      return names();
    };
    expect(await during(() => keys('Escape'))).to.deep.equal(['start', 'move', 'cancel']);
    expect(await during(() => ((viewport.slice = 2), viewport.settled()))).to.deep.equal(['start', 'move', 'end']);
    expect([calls.at(-1).interrupted, calls.at(-1).world[2]]).to.deep.equal([true, -8]);
    expect(await during(() => ((viewport.sources = flatSeries(3, 1, 0)), viewport.settled()))).to.deep.equal([
      'start',
      'move',
      'cancel',
    ]);
    calls = [];
    await touch([
      [
        [100, 100],
        [80, 100],
      ],
      [
        [150, 100],
        [170, 100],
      ],
    ]);
    expect(names()).to.deep.equal(['start', 'cancel']);
    expect(viewport.zoom).to.be.above(1);
  });

  it('records steps among the built-in edits, and only its own study undoes them', async () => {
    const marks = [];
    const end = ({ world, record }) => {
      marks.push(world);
      record({ undo: () => marks.pop(), redo: () => marks.push(world) });
    };
    await use({ tools: [{ name: 'mark', end }] });
    const first = flatSeries(1, 1, 0);
    const { viewport, freehand } = await editing('<freehand-roi></freehand-roi>', { sources: first, tool: 'mark' });
    freehand.addAnnotation({ points: square(0, 0, 5) });
    await click([108, 128]);
    viewport.sources = flatSeries(2, 1, 0);
    await viewport.settled();
    await keys('Control+z');
    expect(marks).to.have.length(1);
    viewport.sources = first;
    await viewport.settled();
    await keys('Control+z');
    expect([marks.length, freehand.annotations.length]).to.deep.equal([0, 1]);
    await keys('Control+z', 'Control+y', 'Control+y');
    expect([marks.length, freehand.annotations.length]).to.deep.equal([1, 1]);
    freehand.remove();
    await viewport.settled();
    await keys('Control+z');
    expect(marks).to.have.length(0);
  });

  it('costs only itself when it throws, as a painter does', async () => {
    const fail = (context) => {
      context.save?.();
      context.translate?.(500, 500);
      throw new Error('Broken');
    };
    const dot = { id: 'dot', draw: (context) => Object.assign(context, { fillStyle: '#0f0' }).fillRect(0, 0, 9, 9) };
    await use({ tools: [{ ...logger, move: fail }], painters: [{ id: 'bad', draw: fail }, dot] });
    const viewport = await show(PHANTOM, { tool: 'logger' });
    await drag([100, 100], [150, 100]);
    await drag([100, 100], [100, 20], { button: 'right' });
    await viewport.settled();
    expect(names()).to.deep.equal(['start', 'cancel']);
    expect(viewport.events.warning.map(({ message }) => message)).to.deep.equal([
      'The painter "bad" failed: Broken.',
      'The tool "Logger" failed: Broken.',
    ]);
    expect(viewport.zoom).to.be.above(1);
    expect(colorAt(canvasPixels(viewport), 4, 4)).to.deep.equal([0, 255, 0]);
  });

  it('belongs to the one viewer that uses it, in every layout', async () => {
    const viewer = await showViewer();
    const outside = await show(PHANTOM);
    await viewer.use({ id: 'own', tools: [logger] });
    viewer.layout = 'mpr';
    await viewer.settled();
    await click(centreOf(control(viewer, 'Log it')));
    const coronal = viewportsOf(viewer).find(({ orientation, mode }) => orientation === 'coronal' && mode === 'mpr');
    await click(centreOf(coronal));
    expect(calls[0].viewport).to.equal(coronal);
    outside.run('set', { tool: 'logger' });
    await until(() => outside.events.warning.length > 0);
    expect(outside.tool).to.equal('window');
  });

  it('gives createViewport its commands and keys too', async () => {
    await use({
      commands: [{ name: 'last', run: ({ viewport }) => viewport.set({ slice: 8 }) }],
      customizations: { hotkeys: { j: 'last' } },
    });
    const { viewport } = create({ sources: PHANTOM });
    await viewport.settled();
    await click([50, 50]);
    await keys('j');
    expect(viewport.slice).to.equal(8);
  });
});

describe('a painter', () => {
  for (const tag of ['dicom-viewport', 'volume-viewport']) {
    it(`follows the patient in a ${tag}, over masks, and is in the saved PNG`, async () => {
      let point = [10, -5, 0];
      const draw = (context, view) => {
        const [x, y] = view.worldToCanvas(point);
        context.fillStyle = view.distance(point) < 1 ? '#f0f' : '#00f';
        context.fillRect(x - 3, y - 3, 6, 6);
      };
      await use({ painters: [{ id: 'spot', draw }] });
      const { viewport, segmentation } = await editing('<segmentation-layer></segmentation-layer>', {
        tag,
        rotation: 90,
      });
      await segmentation.import({ voxels: new Uint8Array(64 * 64 * 9).fill(1) });
      const colors = async () => {
        await viewport.settled();
        const pictures = [canvasPixels(viewport), await decodePicture(await viewport.toBlob())];
        return pictures.map((picture) => String(colorAt(picture, ...viewport.worldToCanvas(point))));
      };
      expect(await colors()).to.deep.equal(['255,0,255', '255,0,255']);
      point = [-20, 20, 6];
      viewport.run('repaint');
      expect(await colors()).to.deep.equal(['0,0,255', '0,0,255']);
    });
  }
});

describe('a page that names what is not there', () => {
  const messages = ({ events }) => events.warning.map(({ message }) => message);

  it('is told of a tool that no element provides', async () => {
    for (const [tool, markup, tag] of [
      ['brush', '<measure-tool></measure-tool>', 'segmentation-layer'],
      ['angle', '<measure-tool type="length"></measure-tool>', 'measure-tool'],
      ['livewire', '', 'freehand-roi'],
    ]) {
      const { viewport } = await editing(markup, { tool });
      expect(messages(viewport).join()).to.match(new RegExp(`tool="${tool}".*<${tag}>`));
    }
  });

  it('is not told of a tool that an element of the scope provides', async () => {
    const { viewport } = await editing('<measure-tool></measure-tool>', { tool: 'box' });
    mount({ sources: PHANTOM, scope: 'shared' }).innerHTML = '<segmentation-layer></segmentation-layer>';
    const other = await show(PHANTOM, { scope: 'shared', tool: 'brush' });
    const viewer = await showViewer();
    viewer.activeViewport.tool = 'livewire';
    await viewer.settled();
    expect([viewport, other, viewer].flatMap(messages)).to.deep.equal([]);
  });

  it('is told once of each id in for that names nothing, and not of one that comes just after', async () => {
    const tags = [
      'viewport-toolbar',
      'measurement-table',
      'measure-tool',
      'image-layer',
      'viewport-text',
      'image-marker',
      'dicom-tags',
    ];
    const late = recordEvents(mountHtml('<segment-list for="late"></segment-list>'));
    const elements = tags.map((tag) => recordEvents(mountHtml(`<${tag} for="nobody"></${tag}>`)));
    await late.updateComplete;
    mount({ id: 'late' });
    await until(() => elements.every(({ events }) => events.warning.length > 0));
    for (const element of elements) expect(messages(element).join()).to.match(/^for="nobody" names nothing[^,]*$/);
    expect(messages(late)).to.deep.equal([]);
  });
});
