import { expect } from '@open-wc/testing';
import { executeServerCommand } from '@web/test-runner-commands';
import { registerExtension } from 'dicom-elements';
import { centreOf } from '../../support/edits.js';
import { click, keys } from '../../support/input.js';
import { control, deepAll, mountViewer, SERIES, showViewer } from '../../support/viewer.js';
import { command, mountHtml, show, until } from '../../support/viewport.js';
import { sampleExtension } from './sample-extension.js';

before(() => executeServerCommand('viewport', { width: 1000, height: 600 }));

const CONFIG = { greeting: 'Hello', degrees: 10, studies: { first: SERIES.flat() } };

const partText = (viewer, name) => deepAll(viewer, `[part~=${name}]`)[0].innerText.trim();
const codesOf = (viewer) => viewer.events.warning.map(({ code }) => code);

function fail() {
  throw new Error('Broken');
}

describe('an extension', () => {
  it('adds a command, a button, a key, a panel, a viewport, a handler and a data source', async () => {
    const viewer = mountViewer({ src: 'shelf:first' });
    expect(await viewer.use(sampleExtension, CONFIG)).to.equal(true);
    await viewer.settled();
    const press = async (name) => (await click(centreOf(control(viewer, name))), viewer.settled());
    expect(viewer.displaySets.map(({ label }) => label)).to.eql(['Series 1', 'Lower', 'Upper', 'Series 3']);
    expect([viewer.activeViewport.sliceCount, partText(viewer, 'panel'), control(viewer, 'Save as PNG')]).to.eql([
      6,
      'Hello, Lower',
      undefined,
    ]);

    await press('Tilt');
    expect([viewer.activeViewport.rotation, control(viewer, 'Tilt').ariaPressed]).to.eql([20, 'true']);
    await keys('y');
    command(viewer, 'tilt', { degrees: 1 });
    expect(viewer.activeViewport.rotation).to.equal(31);

    await press('Upper');
    await press('Tilt');
    expect([partText(viewer, 'cell'), partText(viewer, 'panel')]).to.eql(['Card of 3, tilted', 'Hello, Upper']);
    expect(codesOf(viewer)).to.eql([]);
  });

  it('joins a viewer that is running, and no other', async () => {
    const [viewer, other] = [await showViewer({ height: 280 }), await showViewer({ height: 280 })];
    await viewer.use(sampleExtension, CONFIG);
    await viewer.use({
      id: 'second',
      panels: ({ services }) => [{ id: 'p', label: services.get('greeting'), create: fail }],
    });
    await viewer.settled();
    command(other, 'tilt');
    await other.settled();
    expect(
      [viewer, other].map((each) => [
        each.displaySets.length,
        Boolean(control(each, 'Tilt')),
        Boolean(control(each, 'Hello')),
      ]),
    ).to.eql([
      [4, true, true],
      [3, false, false],
    ]);
    expect(codesOf(other)).to.eql(['invalid-command']);
  });

  it('takes the place of a built-in command in its own context alone', async () => {
    const viewer = await showViewer();
    const ran = [];
    await viewer.use({
      id: 'own',
      commands: ['volume', 'viewer'].map((context) => ({ name: 'invert', context, run: () => ran.push(context) })),
    });
    command(viewer, 'invert');
    expect([viewer.activeViewport.invert, ran]).to.eql([true, []]);
    await viewer.use({ id: 'own', commands: [{ name: 'invert', context: 'stack', run: () => ran.push('stack') }] });
    command(viewer, 'invert');
    expect([viewer.activeViewport.invert, ran]).to.eql([true, ['stack']]);
  });

  for (const [name, extension] of Object.entries({
    'a hook that throws': { setup: fail },
    'a hook that rejects': { setup: async () => fail() },
    'a module that throws': { panels: fail },
    'a command without a function': { commands: [{ name: 'x' }] },
    'a service that nobody offers': { setup: ({ services }) => services.get('nothing') },
  })) {
    it(`with ${name} is left out whole`, async () => {
      const viewer = mountViewer();
      const toolbar = [{ id: 'b', label: 'Half', command: 'invert' }];
      expect(await viewer.use({ id: 'faulty', toolbar, ...extension })).to.equal(false);
      await viewer.settled();
      expect([viewer.activeViewport.sliceCount, control(viewer, 'Half'), codesOf(viewer)]).to.eql([
        9,
        undefined,
        ['extension-failed'],
      ]);
      expect(viewer.events.warning.find(({ code }) => code === 'extension-failed').message).to.contain('"faulty"');
    });
  }

  it('that fails later costs only its own part', async () => {
    const viewer = await showViewer();
    await viewer.use({
      id: 'faulty',
      commands: [
        { name: 'now', run: fail },
        { name: 'later', run: async () => fail() },
      ],
      toolbar: [{ id: 'b', label: 'Faulty', command: 'now', pressed: fail }],
      panels: [{ id: 'p', label: 'P', create: fail }],
      viewports: [{ id: 'v', create: () => 'not an element' }],
      sopClassHandlers: [
        { id: 'h', sopClassUids: ['*'], displaySets: ({ number }) => (number === 1 ? [{ viewport: 'v' }] : fail()) },
      ],
    });
    await viewer.settled();
    viewer.events.warning.length = 0;
    for (const name of ['now', 'later']) command(viewer, name);
    await until(() => codesOf(viewer).length === 2);
    expect(viewer.activeViewport.sliceCount).to.equal(9);
    viewer.panel = 'p';
    command(viewer, 'step-series', { by: -1 });
    await viewer.settled();
    expect([partText(viewer, 'panel'), partText(viewer, 'cell')]).to.eql([
      'The panel "p" failed: Broken.',
      'The viewport "v" failed: its "create" must return an element.',
    ]);
    command(viewer, 'step-series');
    await viewer.settled();
    expect(viewer.activeViewport.sliceCount).to.equal(9);
  });

  it('of the page serves a bare viewport and its toolbar too', async () => {
    const viewport = await show(SERIES[1], { id: 'bare' });
    const toolbar = mountHtml('<viewport-toolbar for="bare"></viewport-toolbar>');
    const run = ({ viewport: target, viewer }) => (target.zoom = viewer ? 3 : 2);
    await registerExtension({
      id: 'page',
      commands: [{ name: 'closer', run }],
      toolbar: [{ id: 'closer', label: 'Closer', command: 'closer' }],
      customizations: { hotkeys: { k: 'closer' } },
    });
    await toolbar.settled();
    await click(centreOf(control(toolbar, 'Closer')));
    const byButton = viewport.zoom;
    Object.assign(viewport, { zoom: 1 }).focus();
    await keys('k');
    const viewer = await showViewer();
    control(viewer, 'Closer').click();
    expect([byButton, viewport.zoom, viewer.activeViewport.zoom]).to.eql([2, 2, 3]);
  });
});
