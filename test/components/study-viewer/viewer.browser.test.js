import { expect } from '@open-wc/testing';
import { executeServerCommand } from '@web/test-runner-commands';
import { zipSync } from 'fflate';
import { centreOf, square } from '../../support/edits.js';
import { click, drag, keys } from '../../support/input.js';
import { countsOf } from '../../support/masks.js';
import {
  control,
  deepAll,
  derivedFiles,
  focused,
  mountViewer,
  SERIES,
  seriesOf,
  showViewer,
  viewportsOf,
} from '../../support/viewer.js';
import { colorAtWorld, command, failureOf, mountHtml, textOf, until } from '../../support/viewport.js';

before(() => executeServerCommand('viewport', { width: 1000, height: 600 }));

const seriesIn = (viewer) => viewportsOf(viewer).map(({ series }) => series.at(-1));
const offersIn = (viewer) => deepAll(viewer, '[part=offers] button').filter((each) => each.checkVisibility());
const annotate = (viewer) =>
  viewer.activeViewport.querySelector('freehand-roi').addAnnotation({ points: square(0, 0, 5), closed: true });
const annotationsIn = (viewer) => viewer.activeViewport.querySelector('freehand-roi').annotations;

async function run(viewer, name, options) {
  command(viewer, name, options);
  await viewer.settled();
}

function drop(viewer, files) {
  const dataTransfer = new DataTransfer();
  files.forEach((file, at) => dataTransfer.items.add(new File([file], `${at}.dcm`)));
  viewer.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
}

describe('<study-viewer>', () => {
  it('lists the series, and opens the largest or the one that is named', async () => {
    const viewer = await showViewer();
    expect(viewer.displaySets.map(({ label }) => label)).to.eql(['Series 1', 'Series 2', 'Series 3']);
    expect([seriesIn(viewer), textOf(viewer.activeViewport, 'warning')]).to.eql([['2'], undefined]);
    viewer.series = '2.25.2.3';
    await viewer.settled();
    expect([seriesIn(viewer), seriesIn(await showViewer({ series: '2.25.2.1' }))]).to.eql([['3'], ['1']]);
  });

  it('keeps views and edits through its layouts', async () => {
    const viewer = await showViewer();
    annotate(viewer);
    await run(viewer, 'set', { slice: 3 });
    await run(viewer, 'set-layout', { layout: '2 × 2' });
    expect(seriesIn(viewer)).to.eql(['2', '1', '3']);
    await run(viewer, 'set-layout', { layout: 'mpr' });
    expect(
      viewportsOf(viewer).map(({ mode, orientation, series }) => [mode === '3d' ? mode : orientation, series]),
    ).to.eql(['axial', 'sagittal', 'coronal', '3d'].map((plane) => [plane, '2.25.2.2']));
    expect(annotationsIn(viewer)).to.have.length(1);
    await run(viewer, 'set-layout', { layout: '1' });
    expect([viewer.activeViewport.slice, annotationsIn(viewer).length]).to.eql([3, 1]);
  });

  it('does not carry one series’ window to the next, and keeps the tool', async () => {
    const viewer = await showViewer();
    await run(viewer, 'set', { slice: 3, windowWidth: 20, tool: 'pan' });
    await run(viewer, 'step-series', { by: -1 });
    expect(viewer.activeViewport).to.include({ series: '2.25.2.1', slice: 0, windowWidth: 256, tool: 'pan' });
  });

  it('opens a series in the viewport that it is dragged to, and links viewports', async () => {
    const viewer = await showViewer({ layout: '1x2' });
    const dataTransfer = new DataTransfer();
    const send = (element, type) => element.dispatchEvent(new DragEvent(type, { dataTransfer, bubbles: true }));
    await run(viewer, 'toggle-sync');
    await run(viewer, 'set', { slice: 4 });
    expect(viewportsOf(viewer).map(({ slice }) => slice)).to.eql([4, 2]);
    send(control(viewer, 'Series 3').parentElement, 'dragstart');
    send(viewportsOf(viewer)[1], 'drop');
    await viewer.settled();
    expect([seriesIn(viewer), viewer.activeViewport.series]).to.eql([['2', '3'], '2.25.2.3']);
  });

  for (const [form, pack] of [
    ['files', (files) => files],
    [
      'a ZIP',
      async (files) => [
        zipSync({
          ...(await Promise.all(files.map(async (each) => new Uint8Array(await new Blob([each]).arrayBuffer())))),
        }),
      ],
    ],
  ]) {
    it(`offers the masks and reports among ${form} on their own images`, async () => {
      const viewer = await showViewer({
        sources: await pack([...SERIES.flat(), ...Object.values(await derivedFiles())]),
      });
      expect([seriesIn(viewer), offersIn(viewer).length]).to.eql([['2'], 3]);
      await run(viewer, 'open-series', { id: '2.25.2.3' });
      expect(offersIn(viewer)).to.eql([]);

      const setOf = (modality) => viewer.displaySets.find(({ series }) => series.modality === modality);
      await run(viewer, 'open-series', { id: setOf('RTSTRUCT').id });
      const layer = viewer.activeViewport.querySelector('segmentation-layer');
      expect([seriesIn(viewer), countsOf(layer), layer.modified, viewer.panel]).to.eql([
        ['2'],
        [720],
        false,
        'segments',
      ]);
      while (offersIn(viewer).length > 0) await click(centreOf(offersIn(viewer)[0])).then(() => viewer.settled());
      expect([countsOf(layer), annotationsIn(viewer).map(({ label }) => label)]).to.eql([[720, 720], ['Found']]);
      await run(viewer, 'undo');
      expect(offersIn(viewer)).to.have.length(1);

      await run(viewer, 'open-series', { id: setOf('SR').id });
      expect([
        viewer.activeViewport,
        deepAll(viewer, 'dicom-report')[0].shadowRoot.textContent.includes('Found'),
      ]).to.eql([undefined, true]);
      await run(viewer, 'toggle-panel', { panel: 'tags' });
      expect(deepAll(viewer, 'dicom-tags')[0].shadowRoot.textContent).to.contain('Content Sequence');
    });
  }

  it('fuses a PET over the CT of its frame of reference, for as long as that is shown', async () => {
    const viewer = await showViewer({ sources: [...SERIES.flat(), ...seriesOf(4, { Modality: 'PT' }, [-8, -6])] });
    const isGrey = () =>
      new Set(colorAtWorld(viewer.activeViewport, [20, 20, viewer.activeViewport.canvasToWorld([0, 0])[2]])).size === 1;
    await click(centreOf(control(viewer, 'Fuse “Series 4”')));
    await viewer.settled();
    expect([isGrey(), control(viewer, 'Fuse').ariaPressed]).to.eql([false, 'true']);
    await run(viewer, 'open-series', { id: '2.25.2.3' });
    expect([isGrey(), control(viewer, 'Fuse')]).to.eql([true, undefined]);
  });

  it('offers a mask again after an undo, though another has taken its segment number', async () => {
    const { seg, rtstruct } = await derivedFiles();
    const viewer = await showViewer({ sources: [...SERIES[1], seg, rtstruct] });
    const [first, second] = viewer.displaySets.filter(({ overlay }) => overlay);
    await run(viewer, 'open-series', { id: first.id });
    await run(viewer, 'undo');
    await run(viewer, 'open-series', { id: second.id });
    const layer = viewer.activeViewport.querySelector('segmentation-layer');
    expect([layer.segments.map(({ index }) => index), offersIn(viewer).length]).to.eql([[1], 1]);
  });

  it('says whose each series is, where there are several patients', async () => {
    const other = seriesOf(4, { PatientName: '<b>Roe^Rae', StudyInstanceUID: '2.25.3' });
    const viewer = await showViewer({ sources: [...seriesOf(1, { PatientName: 'Doe^Jo' }), ...other] });
    expect(deepAll(viewer, '.heading').map(({ textContent }) => textContent)).to.eql(['Doe Jo', '<b>Roe Rae']);
  });

  it('keeps each study’s edits apart', async () => {
    const viewer = await showViewer();
    const { sources } = viewer;
    annotate(viewer);
    viewer.sources = seriesOf(4, { StudyInstanceUID: '2.25.3' });
    await viewer.settled();
    expect([seriesIn(viewer), annotationsIn(viewer)]).to.eql([['4'], []]);
    viewer.sources = sources;
    await viewer.settled();
    expect(annotationsIn(viewer)).to.have.length(1);
  });

  it('opens dropped files, adds those of the open study, and asks before it drops edits', async () => {
    const { seg } = await derivedFiles();
    const viewer = await showViewer({ src: '' });
    expect(control(viewer, 'Open files')).to.not.equal(undefined);
    drop(viewer, SERIES[1]);
    await until(() => viewer.displaySets.length === 1);
    drop(viewer, [seg]);
    await until(() => viewer.panel === 'segments');
    expect(countsOf(viewer.activeViewport.querySelector('segmentation-layer'))).to.eql([720]);
    annotate(viewer);
    for (const [answer, series] of [
      ['Enter', '2'],
      ['Tab Enter', '4'],
    ]) {
      drop(viewer, seriesOf(4, { PatientID: 'two', StudyInstanceUID: '2.25.3' }));
      await until(() => viewer.shadowRoot.querySelector('dialog[open]'));
      await keys(...answer.split(' '));
      await viewer.settled();
      expect(seriesIn(viewer)).to.eql([series]);
    }
  });

  it('says why a source cannot be shown, and tells of a file that is missing', async () => {
    const viewer = mountViewer({ src: '/no-such-study.json' });
    expect((await failureOf(viewer)).code).to.equal('not-found');
    await until(() =>
      deepAll(viewer, '[role=alert]').some((each) => each.checkVisibility() && /404/.test(each.textContent)),
    );
    const partial = await showViewer({ sources: [...SERIES[1].slice(0, 4), '/missing.dcm', ...SERIES[1].slice(5)] });
    expect(textOf(partial.activeViewport, 'warning')).to.contain('An image is missing');
  });

  it('keeps its edits when it is moved, or removed and added again', async () => {
    const viewer = await showViewer();
    const parent = viewer.parentElement;
    annotate(viewer);
    await run(viewer, 'step-series', { by: -1 });
    parent.append(viewer);
    await viewer.settled();
    expect(seriesIn(viewer)).to.eql(['1']);
    viewer.remove();
    await viewer.settled();
    parent.append(viewer);
    await viewer.settled();
    expect(annotationsIn(viewer)).to.have.length(1);
  });

  it('warns only of files that it does not list, and says once that there is nothing', async () => {
    const { sr } = await derivedFiles();
    const viewer = await showViewer({
      sources: [...SERIES.flat(), sr, new File(['Notes'], 'notes.docx')],
      omit: 'tags',
    });
    command(viewer, 'toggle-panel', { panel: 'tags' });
    await viewer.settled();
    expect(viewer.events.warning.map(({ code, source }) => `${code} ${source}`)).to.eql(['skipped-file notes.docx']);
    const [reportOnly, lost] = [await showViewer({ sources: [sr] }), mountViewer({ src: 'nowhere:x' })];
    await lost.settled().catch(() => undefined);
    expect([reportOnly, lost].map(({ events }) => events.error.map(({ element }) => element))).to.eql([
      [],
      ['study-viewer'],
    ]);
  });

  it('takes parts of the page’s own, which find its active viewport', async () => {
    const markup =
      '<measurement-table slot="series"></measurement-table><div slot="toolbar"><button>Flip</button></div>';
    const viewer = await showViewer({ markup, omit: 'share, Tags' });
    annotate(viewer);
    await viewer.firstElementChild.settled();
    viewer
      .querySelector('button')
      .dispatchEvent(new CustomEvent('dicom-command', { bubbles: true, detail: { command: 'flip-vertical' } }));
    expect([
      viewer.firstElementChild.shadowRoot.querySelectorAll('li').length,
      viewer.activeViewport.flipVertical,
    ]).to.eql([1, true]);
    expect(['Series 1', 'Pan tool', 'Share', 'DICOM tags'].filter((name) => control(viewer, name))).to.eql([]);
  });

  for (const width of [360, 1000]) {
    for (const theme of ['dark', 'light']) {
      it(`fits ${width} pixels and is accessible in the ${theme} theme`, async () => {
        const viewer = await showViewer({
          width,
          theme,
          layout: '1x2',
          panel: 'segments',
          sources: [...SERIES.flat(), (await derivedFiles()).seg],
        });
        const outside = deepAll(viewer, 'button, select').filter(
          (each) => each.checkVisibility() && each.getBoundingClientRect().right > width,
        );
        expect(outside).to.eql([]);
        expect(
          Math.min(...viewportsOf(viewer).flatMap(({ clientWidth, clientHeight }) => [clientWidth, clientHeight])),
        ).to.be.above(140);
        expect(getComputedStyle(viewer).backgroundColor).to.equal(
          theme === 'dark' ? 'rgb(20, 24, 31)' : 'rgb(250, 251, 252)',
        );
        await expect(viewer).to.be.accessible();
      });
    }
  }

  describe('commands and keys', () => {
    it('do not reach another viewer', async () => {
      const [first, second] = [
        await showViewer({ height: 300 }),
        await showViewer({ height: 300, hotkeys: { i: 'flip-vertical' } }),
      ];
      for (const viewer of [first, second]) {
        await click(centreOf(viewer.activeViewport));
        await keys('i');
      }
      await keys('2');
      await second.settled();
      const looks = ({ activeViewport: { invert, flipVertical }, layout }) => [invert, flipVertical, layout];
      expect([first, second].map(looks)).to.eql([
        [true, false, undefined],
        [false, true, '1x2'],
      ]);
    });

    it('rotate a stack in its plane, and turn 3D about its upright axis', async () => {
      const viewer = await showViewer({ width: 500, height: 400 });
      await run(viewer, 'rotate');
      expect(viewer.activeViewport.rotation).to.equal(90);
      await run(viewer, 'set-layout', { layout: 'mpr' });
      const solid = viewportsOf(viewer)[3];
      await click(centreOf(solid));
      await run(viewer, 'rotate');
      expect([solid.rotation, solid.orientation.map((value) => Math.abs(Math.round(value)))]).to.eql([
        0,
        [1, 0, 0, 0, 0, 1],
      ]);
    });

    it('keep the focus when the focused viewport goes', async () => {
      const viewer = await showViewer({ layout: '1x2' });
      await click(centreOf(viewportsOf(viewer)[1]));
      await keys('1');
      await viewer.settled();
      await until(() => focused().getRootNode().host === viewer.activeViewport);
      expect(seriesIn(viewer)).to.eql(['1']);
    });

    it('are listed, and the reader can change them', async () => {
      const viewer = await showViewer();
      const changes = [];
      viewer.addEventListener('dicom-viewer-change', ({ detail }) => changes.push(detail.hotkeys));
      await click(centreOf(viewer.activeViewport));
      await keys('?');
      await until(() => control(viewer, 'Invert: I'));
      await expect(viewer).to.be.accessible();
      control(viewer, 'Invert: I').focus();
      await keys('Enter', 'Alt+k', 'Escape', 'i');
      expect(viewer.activeViewport.invert).to.equal(false);
      await keys('Alt+k');
      expect([viewer.activeViewport.invert, changes]).to.eql([true, [{ i: null, 'alt+k': 'invert' }]]);
    });

    it('go to full screen and back', async () => {
      const viewer = await showViewer();
      await click(centreOf(control(viewer, 'Full screen')));
      await until(() => document.fullscreenElement === viewer);
      await keys('f');
      await until(() => !document.fullscreenElement);
    });
  });
});

describe('<viewport-toolbar>', () => {
  async function twoViewports(attributes = '', content = '') {
    const holder = mountHtml(`<div><viewport-toolbar for="a b" ${attributes}>${content}</viewport-toolbar>
      ${['a', 'b'].map((id) => `<dicom-viewport id="${id}" style="display:inline-block;width:200px"></dicom-viewport>`).join('')}</div>`);
    for (const each of [...holder.children].reverse()) await Object.assign(each, { sources: SERIES[1] }).settled();
    return [...holder.children];
  }

  it('acts on the viewport that last had focus, and gives both its tool', async () => {
    const [toolbar, a, b] = await twoViewports();
    await click(centreOf(b));
    for (const name of ['Invert', 'Pan tool']) await click(centreOf(control(toolbar, name)));
    await drag(centreOf(a), [10, 100]);
    expect([a, b].map(({ invert, tool }) => [invert, tool])).to.eql([
      [false, 'pan'],
      [true, 'pan'],
    ]);
    expect(control(toolbar, 'Invert').ariaPressed).to.equal('false');
  });

  it('leaves buttons out, and runs those of the page', async () => {
    const [toolbar, a] = await twoViewports(
      'omit="probe reset"',
      `<button data-command="rotate" data-options='{"degrees":45}'>Tilt</button>`,
    );
    await click(centreOf(control(toolbar, 'Tilt')));
    expect([a.rotation, control(toolbar, 'Probe'), control(toolbar, 'Reset')]).to.eql([45, undefined, undefined]);
  });

  it('leaves keys to a viewport, whose hotkeys can be changed', async () => {
    const [, a] = await twoViewports();
    const warnings = [];
    a.addEventListener('dicom-warning', ({ detail }) => warnings.push(detail.code));
    a.hotkeys = { 'Shift + Ctrl + X': { command: 'rotate', options: { degrees: 30 } }, r: null, 'hyper+x': 'invert' };
    a.focus();
    await keys('r', 'x', 'Control+Shift+X');
    expect([a.rotation, a.invert, warnings]).to.eql([30, false, ['invalid-attribute']]);
  });
});
