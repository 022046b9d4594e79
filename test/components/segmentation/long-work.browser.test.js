import { expect } from '@open-wc/testing';
import { centreOf, editing, square } from '../../support/edits.js';
import { click, drag } from '../../support/input.js';
import { evenly, ramp, scan } from '../../support/phantom.js';
import { sampled } from '../../support/volume-writers.js';
import { mountHtml, until } from '../../support/viewport.js';

const reasonOf = (promise) =>
  promise.then(
    () => undefined,
    (error) => error,
  );
const ENDS = { voxels: sampled((x, y, z) => Math.abs(z) === 8 && Math.hypot(x, y) < 10).voxels };
const PANEL = 'for="long" style="position:fixed;top:0;left:300px;width:320px;height:500px"';

/** Each look at the clock finds it later, so that small work is as slow as large work. */
function slowClock() {
  const now = performance.now.bind(performance);
  let added = 0;
  performance.now = () => now() + (added += 30);
  // A clock must not go back.
  return () => (performance.now = () => now() + added);
}

describe('long work on masks', () => {
  let layer, viewport, restoreClock;
  beforeEach(async () => {
    ({ viewport, segmentation: layer } = await editing('<segmentation-layer></segmentation-layer>', { id: 'long' }));
    await layer.import(ENDS);
    restoreClock = slowClock();
  });
  afterEach(() => restoreClock());

  const JOBS = {
    ...Object.fromEntries(
      ['seg', 'rtstruct', 'nifti', 'nrrd'].map((format) => [format, (options) => layer.export(format, options)]),
    ),
    statistics: (options) => layer.statistics(1, options),
    interpolation: (options) => layer.editSegment(1, 'interpolate-segment', options),
  };

  for (const [name, job] of Object.entries(JOBS)) {
    it(`can be cancelled, and tells its progress: ${name}`, async () => {
      const before = layer.segments;
      const stop = new AbortController();
      const onProgress = (done) => done > 0.3 && stop.abort('enough');
      expect(await reasonOf(job({ signal: stop.signal, onProgress }))).to.equal('enough');
      const warnings = viewport.events.warning.filter(({ code }) => code !== 'lossy-export');
      expect([layer.segments, warnings]).to.deep.equal([before, []]);
      const shares = [];
      await job({ onProgress: (done) => shares.push(done) });
      expect(shares).to.deep.equal(shares.toSorted((a, b) => a - b));
      expect([shares.some((done) => done > 0 && done < 1), shares.at(-1)]).to.deep.equal([true, 1]);
      expect(layer.segments[0].voxelCount).to.equal(before[0].voxelCount * (name === 'interpolation' ? 4.5 : 1));
    });
  }

  it('does not fill the gaps of a segment that has changed meanwhile', async () => {
    viewport.run('interpolate-segment');
    layer.undo();
    await layer.settled();
    expect(layer.segments).to.deep.equal([]);
    expect(viewport.events.warning[0].message).to.include('has changed meanwhile');
  });

  it('shows its progress in the list, whose Cancel leaves the work unsaved', async () => {
    const list = mountHtml(`<segment-list ${PANEL}></segment-list>`);
    await list.settled();
    await list.updateComplete;
    const cancelled = new Promise((resolve) => {
      const cancel = () => resolve(list.shadowRoot.querySelector('.working button')?.click() ?? undefined);
      new MutationObserver(() => list.shadowRoot.querySelector('progress') && cancel()).observe(list.shadowRoot, {
        childList: true,
        subtree: true,
      });
    });
    list.shadowRoot.querySelector('[aria-label*="RTSTRUCT"]').click();
    await cancelled;
    await until(() => !list.shadowRoot.querySelector('progress'));
    expect([layer.modified, list.shadowRoot.querySelector('.problem')]).to.deep.equal([true, null]);
  });
});

describe('a mask in a form', () => {
  async function inForm(attributes = '') {
    const markup = '<segmentation-layer name="mask"></segmentation-layer>';
    const { viewport, segmentation: layer } = await editing(markup, { tool: 'brush' });
    const form = mountHtml(`<form ${attributes}><button style="position:fixed;top:0;left:300px">Send</button></form>`);
    form.append(viewport);
    await viewport.settled();
    const sent = [];
    form.addEventListener('submit', (event) => (event.preventDefault(), sent.push(new FormData(form).get('mask'))));
    return { form, layer, sent };
  }

  for (const [way, attributes, submit] of [
    ['its button', '', (form) => click(centreOf(form.querySelector('button')))],
    ['requestSubmit()', 'novalidate', (form) => form.requestSubmit()],
  ]) {
    it(`is submitted once by ${way}, with the last stroke`, async () => {
      const { form, layer, sent } = await inForm(attributes);
      await drag([100, 100], [140, 100]);
      await layer.settled();
      await drag([100, 180], [140, 180]);
      await submit(form);
      await until(() => sent.length > 0);
      const { segmentation } = await editing('<segmentation-layer></segmentation-layer>');
      await segmentation.import(sent[0]);
      expect([sent.length, segmentation.segments]).to.deep.equal([1, layer.segments]);
    });
  }

  it('waits for an edit that its button makes, in each of two layers', async () => {
    const { form, layer, sent } = await inForm();
    const second = await editing('<segmentation-layer name="second"></segmentation-layer>');
    form.append(second.viewport);
    for (const each of [layer, second.segmentation]) await each.import(ENDS).then(() => each.settled());
    let other;
    form.addEventListener('submit', () => (other = new FormData(form).get('second')));
    form.querySelector('button').onclick = () => {
      for (const each of [layer, second.segmentation]) each.updateSegment(1, { label: 'Accepted' });
    };
    await click(centreOf(form.querySelector('button')));
    await until(() => sent.length > 0);
    for (const file of [sent[0], other]) expect(await file.text()).to.include('Accepted');
    expect([sent.length, layer.events.warning]).to.deep.equal([1, []]);
  });

  it('is refused, with a warning, when a script submits before an edit has been made', async () => {
    const { form, layer, sent } = await inForm();
    await layer.import(ENDS);
    await layer.settled();
    layer.removeSegment(1);
    form.requestSubmit();
    await layer.settled();
    expect([sent, layer.events.warning[0].code, form.checkValidity()]).to.deep.equal([[], 'cannot-export', true]);
  });

  it('is not written for each edit, and is never an old one', async () => {
    const { form, layer } = await inForm();
    await layer.import(ENDS);
    await layer.settled();
    const { setFormValue } = ElementInternals.prototype;
    let written = 0;
    ElementInternals.prototype.setFormValue = function (value) {
      written += value ? 1 : 0;
      setFormValue.call(this, value);
    };
    try {
      for (const label of 'abcde') await layer.updateSegment(1, { label });
      expect(new FormData(form).get('mask')).to.equal(null);
      await layer.settled();
      expect(layer.events.warning[0].code).to.equal('cannot-export');
      expect([written, form.checkValidity(), new FormData(form).get('mask').name]).to.deep.equal([
        1,
        true,
        'segmentation.dcm',
      ]);
    } finally {
      ElementInternals.prototype.setFormValue = setFormValue;
    }
  });
});

it('gives the labels on the voxels of the series that is shown', async () => {
  const { viewport, segmentation } = await editing('<segmentation-layer></segmentation-layer>');
  await segmentation.import(ENDS);
  viewport.sources = scan(ramp, {
    size: 32,
    spacing: 2,
    heights: evenly(9, 2, -8),
    each: () => ({ StudyInstanceUID: '2.25.2', SeriesInstanceUID: '2.25.77' }),
  });
  await viewport.settled();
  const { dimensions, voxels } = await segmentation.voxels();
  expect(dimensions).to.deep.equal([32, 32, 9]);
  expect(voxels.filter(Boolean).length).to.be.closeTo(632 / 4, 8);
});

describe('a long table', () => {
  const TABLES = {
    'measurement-table': ({ freehand }) => {
      for (let at = 1; at <= 300; at++) freehand.addAnnotation({ points: square(0, 0, 2), label: `Row ${at}` });
    },
    'segment-list': ({ segmentation }) => {
      const segments = Object.fromEntries(Array.from({ length: 301 }, (_, at) => [at, { label: `Row ${at}` }]));
      return segmentation.import({ voxels: new Uint16Array(64 * 64 * 9).map((_, at) => at % 301), segments });
    },
  };

  for (const [tag, fill] of Object.entries(TABLES)) {
    it(`renders the rows in view, and keeps the one with the focus: ${tag}`, async () => {
      await fill(
        await editing('<freehand-roi></freehand-roi><segmentation-layer></segmentation-layer>', { id: 'long' }),
      );
      const table = mountHtml(`<${tag} ${PANEL}></${tag}>`);
      await table.settled();
      await table.updateComplete;
      const list = table.shadowRoot.querySelector('ul');
      const rows = () => [...list.querySelectorAll('[part~=row]')];
      const rowAt = (y) => table.shadowRoot.elementFromPoint(400, y)?.closest('[part~=row]');
      const input = rows()[2].querySelector('input.quiet');
      input.focus();
      for (const share of [0.5, 1, 0.2]) {
        list.scrollTop = share * list.scrollHeight;
        const { top, bottom } = list.getBoundingClientRect();
        await until(() => rowAt(top + 2) && rowAt(bottom - 2));
        const row = rowAt(top + 2);
        expect(Number(row.ariaPosInSet)).to.be.closeTo(300 * share, 15);
        expect([row.ariaLabel, row.ariaSetSize]).to.deep.equal([`Row ${row.ariaPosInSet}`, '300']);
        expect([rows().length < 40, table.shadowRoot.activeElement]).to.deep.equal([true, input]);
      }
      await expect(table).to.be.accessible();
    });
  }
});
