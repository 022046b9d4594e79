import { expect } from '@open-wc/testing';
import { editing, labelled, partsIn, PHANTOM, square, textsIn } from '../../support/edits.js';
import { click, drag, hover, keys } from '../../support/input.js';
import { flatSeries } from '../../support/patients.js';
import { command, recordEvents, show, textOf, until } from '../../support/viewport.js';

const BOTH = '<freehand-roi></freehand-roi><measure-tool></measure-tool>';

const LINE = [
  [0, 0, 0],
  [3, 4, 0],
];

describe('a call before the code has come', () => {
  it('reports points that are refused, and keeps those that are not', async () => {
    const viewport = await show(PHANTOM);
    const late = viewport.appendChild(recordEvents(document.createElement('freehand-roi')));
    late.addAnnotation({ points: [[0, 0, NaN], ...LINE] });
    late.addAnnotation({ points: square(0, 0, 5) });
    await late.settled();
    expect(late.events.error.map(({ code }) => code)).to.eql(['invalid-annotations']);
    expect(late.annotations).to.have.length(1);
  });
});

describe('`modified` on the annotation elements', () => {
  it('is true from an edit until that is saved or undone, for each element’s own kinds', async () => {
    const { freehand, measure } = await editing(BOTH);
    const states = () => [freehand, measure].map((each) => each.modified && each.hasAttribute('modified'));
    expect(states()).to.eql([false, false]);
    const id = freehand.addAnnotation({ points: square(0, 0, 5) });
    expect([states(), freehand.events['annotation-change'][0].modified]).to.eql([[true, false], true]);
    freehand.undo();
    expect(freehand.modified).to.equal(false);
    freehand.redo();
    measure.addAnnotation({ points: LINE });
    freehand.markSaved();
    freehand.updateAnnotation(id, { hidden: true });
    expect([freehand.modified, measure.modified]).to.eql([false, true]);
    freehand.removeAnnotation(id);
    expect(freehand.modified).to.equal(true);
  });

  it('can be cleared from the table after the last saved annotation is deleted', async () => {
    const { measure, measurement: table } = await editing(`${BOTH}<measurement-table></measurement-table>`);
    const id = measure.addAnnotation({ points: LINE });
    measure.markSaved();
    measure.removeAnnotation(id);
    await table.settled();
    const buttons = ['CSV', 'JSON', 'SR'].map((format) => labelled(table, `Export as ${format}`));
    expect([measure.modified, buttons.map(({ disabled }) => disabled)]).to.eql([true, [true, false, true]]);
    await measure.import(await table.export('json'));
    buttons[1].click();
    await until(() => !measure.modified && buttons[1].disabled);
    expect(measure.annotations).to.eql([]);
  });

  it('is cleared only of what the last export held', async () => {
    const { freehand, measure, viewport } = await editing(BOTH);
    measure.addAnnotation({ points: LINE });
    await freehand.export();
    freehand.addAnnotation({ points: square(0, 0, 5) });
    freehand.markSaved();
    expect([freehand.modified, measure.modified]).to.eql([true, false]);
    command(viewport, 'calibrate', { factor: 2 });
    expect(measure.modified).to.equal(true);
  });

  it('stays true for a patient whose edits were not in what was saved', async () => {
    const { freehand, viewport } = await editing(BOTH, { sources: flatSeries(1, 1, 40) });
    freehand.addAnnotation({ points: square(0, 0, 5) });
    viewport.sources = flatSeries(2, 1, 70);
    freehand.addAnnotation({ points: square(0, 0, 5) });
    await freehand.export('sr');
    freehand.markSaved();
    expect([freehand.modified, freehand.annotations.map(({ stats }) => stats.mean)]).to.eql([true, [40, 70]]);
    await freehand.export('json');
    freehand.markSaved();
    expect(freehand.modified).to.equal(false);
  });

  it('is false for what `src` gives, and is kept when the viewport joins a scope', async () => {
    const first = await editing(BOTH);
    first.freehand.addAnnotation({ points: square(0, 0, 5) });
    const src = URL.createObjectURL(await first.freehand.export());
    const { freehand, measure, viewport } = await editing(BOTH.replace('>', ` src="${src}">`));
    measure.addAnnotation({ points: LINE });
    viewport.scope = 'joined';
    await freehand.settled();
    expect([freehand.annotations.length, freehand.modified, measure.modified]).to.eql([1, false, true]);
  });
});

describe('importing a file again', () => {
  for (const format of ['sr', 'json']) {
    it(`leaves what has been changed since, and says so, for ${format}`, async () => {
      const first = await editing(BOTH);
      for (const half of [5, 10]) first.freehand.addAnnotation({ points: square(0, 0, half), label: `${half}` });
      command(first.viewport, 'calibrate', { factor: 2 });
      const file = await first.freehand.export(format);
      await first.freehand.import(file);
      expect(first.freehand.events.warning).to.eql([]);

      const { freehand, viewport } = await editing(BOTH);
      await freehand.import(file);
      freehand.updateAnnotation(freehand.annotations[0].id, { points: square(0, 0, 7) });
      command(viewport, 'calibrate', { factor: 1 });
      freehand.markSaved();
      await freehand.import(file);
      await viewport.settled();
      expect(freehand.annotations.map(({ stats }) => stats.area)).to.eql([196, 400]);
      expect(freehand.events.warning.map(({ code }) => code)).to.eql(['skipped-annotation', 'skipped-annotation']);
      expect(textOf(viewport, 'warning')).to.include('“5” has been changed here');
    });
  }
});

describe('an angle with one arm', () => {
  const WAYS = {
    'another slice': ({ viewport }) => (viewport.slice = 5),
    'another tool': ({ viewport }) => (viewport.tool = 'length'),
    'another source': ({ viewport }) => (viewport.sources = flatSeries(1, 1, 40)),
    'a click on its vertex': () => click([60, 60]),
    'another slice after the pointer has moved on': async ({ viewport }) => {
      await hover([100, 200]);
      await viewport.settled();
      viewport.slice = 5;
    },
  };
  for (const [way, abandon] of Object.entries(WAYS)) {
    it(`has no number, and is not kept after ${way}`, async () => {
      const made = await editing(BOTH, { tool: 'angle' });
      await drag([20, 60], [60, 60]);
      await made.viewport.settled();
      expect([partsIn(made.viewport, 'shape').length, textsIn(made.viewport).join()]).to.eql([1, '']);
      await abandon(made);
      await made.viewport.settled();
      expect(made.measure.annotations).to.eql([]);
    });
  }

  it('is not kept when the keyboard leaves it', async () => {
    const { measure, viewport } = await editing(BOTH, { tool: 'angle' });
    viewport.focus();
    await keys('Enter', 'Enter', 'ArrowRight*4', 'Enter', 'Tab');
    await viewport.settled();
    expect(measure.annotations).to.eql([]);
  });
});
