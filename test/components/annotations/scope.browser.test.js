import { expect } from '@open-wc/testing';
import { sendKeys } from '@web/test-runner-commands';
import { centreOf, editing, labelled, partsIn, PHANTOM, square, textsIn } from '../../support/edits.js';
import { click } from '../../support/input.js';
import { evenly, ramp, scan } from '../../support/phantom.js';
import { failureOf, mount, mountHtml, recordEvents, show, showVolume, textOf, until } from '../../support/viewport.js';

const BOTH = '<freehand-roi></freehand-roi><measure-tool></measure-tool>';

const OTHER_STUDY = scan(ramp, {
  heights: [0],
  each: () => ({ StudyInstanceUID: '2.25.77', FrameOfReferenceUID: '2.25.78', SOPInstanceUID: '2.25.79' }),
});

/** Another series in the same frame of reference, with twice the values, at z = -6, -1 and 4. */
const THICK = scan((...point) => 2 * ramp(...point), {
  heights: evenly(3, 5, -6),
  each: (index) => ({ SeriesInstanceUID: '2.25.5', SOPInstanceUID: `2.25.5.${index}` }),
});

const CORONAL = [
  [-10, 0.5, -5],
  [10, 0.5, -5],
  [10, 0.5, 5],
  [-10, 0.5, 5],
];

describe('annotations in a scope', () => {
  it('show in each viewport of it that is on their plane, with that series’ values', async () => {
    const { freehand, viewport } = await editing(BOTH, { scope: 'one' });
    const [volume, thick, stranger] = await Promise.all([
      showVolume(PHANTOM, { scope: 'one' }),
      show(THICK, { scope: 'one', slice: 1 }),
      show(PHANTOM, { slice: 4 }),
    ]);
    freehand.addAnnotation({ points: square(0, 0, 10), closed: true });
    await Promise.all([viewport, volume, thick, stranger].map((each) => each.settled()));
    const means = (each) => textsIn(each).map((text) => /Mean (\d+)/.exec(text)[1]);
    expect([viewport, volume, thick, stranger].map(means)).to.eql([['128'], ['128'], ['252'], []]);
    [viewport.slice, volume.orientation] = [5, 'coronal'];
    await Promise.all([viewport.settled(), volume.settled()]);
    expect([viewport, volume].map(means)).to.eql([[], []]);
  });

  it('are found on their slice, and a volume turns to one that is on no slice', async () => {
    const { freehand, viewport } = await editing(BOTH, { sync: 'two' });
    expect(await freehand.showAnnotation(freehand.addAnnotation({ points: square(0, 0, 5, 6) }))).to.equal(true);
    expect(viewport.slice).to.equal(7);
    const upright = freehand.addAnnotation({ points: CORONAL });
    expect(await freehand.showAnnotation(upright)).to.equal(false);
    const volume = await showVolume(PHANTOM, { sync: 'two' });
    expect(await freehand.showAnnotation(upright)).to.equal(true);
    await volume.settled();
    expect(volume.orientation).to.equal('coronal');
    expect(textsIn(volume)[0]).to.match(/^Area 200 mm²/);
    expect(freehand.annotations[1].stats.mean).to.be.closeTo(128.5, 1.01);
  });

  it('say when they are outside the series, and take no viewport there', async () => {
    const { freehand, measure, viewport } = await editing(BOTH, { scope: 'beyond', slice: 3 });
    const volume = await showVolume(PHANTOM, { scope: 'beyond', slice: 3 });
    const moved = (by) => CORONAL.map((point) => point.map((value, axis) => value + by[axis]));
    const above = moved([0, 0, 500]);
    for (const id of [measure.addAnnotation({ points: above.slice(1, 3) }), freehand.addAnnotation({ points: above })])
      expect(await measure.showAnnotation(id)).to.equal(false);
    expect([viewport.slice, volume.slice, volume.orientation]).to.eql([3, 3, 'axial']);
    freehand.addAnnotation({ points: moved([500, 0, 0]) });
    viewport.id = 'beyond';
    const table = mountHtml('<measurement-table for="beyond"></measurement-table>');
    await table.settled();
    const rows = [...table.shadowRoot.querySelectorAll('li')];
    expect(rows.map(({ textContent }) => textContent.includes('Outside the image'))).to.eql([true, true, true]);
  });

  it('project a point onto the nearest slice of another series, marked, and leave it where it is', async () => {
    const { measure } = await editing(BOTH, { scope: 'three' });
    measure.addAnnotation({ points: [[1, 1, 2]] });
    const thick = await show(THICK, { scope: 'three', slice: 2 });
    expect(textsIn(thick)[0]).to.include('Projected, 2 mm off this slice');
    expect(partsIn(thick, 'shape')[0].querySelector('.projected')).not.to.equal(null);
    thick.slice = 1;
    await thick.settled();
    expect([textsIn(thick), measure.annotations[0].points]).to.eql([[], [[1, 1, 2]]]);
  });

  it('outlive a change of series, and a removal of the viewport or the tool', async () => {
    const { freehand, viewport } = await editing(BOTH);
    freehand.addAnnotation({ points: square(0, 0, 10) });
    const before = freehand.annotations;
    viewport.sources = OTHER_STUDY;
    await viewport.settled();
    expect([textsIn(viewport), freehand.annotations]).to.eql([[], before]);
    viewport.sources = PHANTOM;
    for (const element of [viewport, freehand]) {
      const parent = element.parentNode;
      element.remove();
      await element.settled();
      parent.append(element);
      await element.settled();
      expect([textsIn(viewport).length, freehand.annotations]).to.eql([1, before]);
    }
  });

  it('can be added before anything has loaded, and to a viewport named in `for`', async () => {
    const viewport = mount({ sources: PHANTOM, slice: 4, id: 'far' });
    const roi = mountHtml('<freehand-roi for="far"></freehand-roi>');
    const [kept, gone] = [10, 5].map((half) => roi.addAnnotation({ points: square(0, 0, half), closed: true }));
    roi.removeAnnotation(gone);
    await roi.settled();
    expect(roi.annotations.map(({ id, stats }) => [id, stats.count])).to.eql([[kept, 400]]);
    expect(textsIn(viewport)).to.have.length(1);
  });

  it('are refused, with the reason, if they are no shape', async () => {
    const { freehand } = await editing(BOTH);
    expect(() =>
      freehand.addAnnotation({
        points: [
          [0, 0, NaN],
          [1, 1, 1],
        ],
      }),
    ).to.throw(/point 0 is not three numbers/);
    expect(() => freehand.addAnnotation({ points: [...square(0, 0, 5), [0, 9, 4]], closed: true })).to.throw(
      /one plane/,
    );
    expect(() => freehand.addAnnotation()).to.throw(/points must be an array/);
    expect(freehand.annotations).to.eql([]);
  });

  it('have no mean where a slice is missing', async () => {
    const sources = PHANTOM.map((file, index) => (index === 4 ? file.slice(0, -100) : file));
    const { freehand } = await editing(BOTH, { sources, slice: 0 });
    freehand.addAnnotation({ points: CORONAL });
    await freehand.settled();
    expect([freehand.annotations[0].stats.area, freehand.annotations[0].stats.mean]).to.eql([200, undefined]);
  });
});

async function filled(properties) {
  const made = await editing(BOTH, properties);
  made.freehand.addAnnotation({ points: square(0, 0, 10), holes: [square(0, 0, 5)], label: '=1+1', color: '#ff0000' });
  made.measure.addAnnotation({
    points: [
      [0, 0, 4],
      [3, 4, 4],
    ],
  });
  return made;
}

describe('exchanging annotations', () => {
  for (const format of ['json', 'sr']) {
    it(`reads back what it writes as ${format}, by src`, async () => {
      const first = await filled();
      const src = URL.createObjectURL(await first.freehand.export(format));
      const { freehand, measure } = await editing(
        `<freehand-roi src="${src}"></freehand-roi><measure-tool></measure-tool>`,
        { tag: 'volume-viewport' },
      );
      const essence = ({ id, type, label, color, stats }) => ({ id, type, label, color, stats });
      expect([...freehand.annotations, ...measure.annotations].map(essence)).to.eql(
        [...first.freehand.annotations, ...first.measure.annotations].map(essence),
      );
      expect([freehand.events.load.length, freehand.events['annotation-change']]).to.eql([1, []]);

      measure.updateAnnotation(measure.annotations[0].id, { label: 'Mine' });
      freehand.src = '';
      await freehand.settled();
      expect([freehand.annotations.length, measure.annotations.length]).to.eql([0, 1]);
    });
  }

  it('shows a report’s value until its shape is changed', async () => {
    const report = await (await filled()).measure.export('sr');
    const { measure, viewport } = await editing(BOTH, { slice: 6 });
    await measure.import(report);
    await measure.settled();
    expect(textsIn(viewport)).to.eql(['5 mm Reported Length: 5 mm']);
    measure.updateAnnotation(measure.annotations[0].id, {
      points: [
        [0, 0, 4],
        [6, 8, 4],
      ],
    });
    await measure.settled();
    expect(textsIn(viewport)).to.eql(['10 mm']);
    measure.undo();
    measure.undo();
    expect(measure.annotations).to.eql([]);
  });

  it('keeps a formula as text in CSV', async () => {
    const rows = (await (await (await filled()).freehand.export('csv')).text()).split('\r\n');
    expect(rows[1]).to.match(/^'=1\+1,freehand,5,/);
  });

  it('refuses a broken file, or one for another study, and keeps what it has', async () => {
    const foreign = await editing(BOTH, { sources: OTHER_STUDY, slice: 0 });
    foreign.freehand.addAnnotation({ points: square(0, 0, 4) });
    const { freehand, viewport } = await filled();
    const before = freehand.annotations;
    const report = await freehand.export('sr');
    const cases = [
      [await foreign.freehand.export('json'), 'other-study'],
      [await foreign.freehand.export('sr'), 'other-study'],
      [new Blob(['{"format":']), 'invalid-annotations'],
      [report.slice(0, report.size - 301), 'truncated'],
      [new Blob([PHANTOM[0]]), 'invalid-annotations'],
    ];
    for (const [file, code] of cases) {
      expect(await freehand.import(file).catch((error) => error.code)).to.equal(code);
      freehand.src = URL.createObjectURL(file);
      expect((await failureOf(freehand)).code).to.equal(code);
      await viewport.settled();
      expect(textOf(viewport, 'warning')).to.include('The annotations cannot be shown.');
      expect([freehand.annotations, freehand.events.error.at(-1).code]).to.eql([before, code]);
    }
  });

  it('reads its src again once the right study is shown', async () => {
    const src = URL.createObjectURL(await (await filled()).freehand.export('json'));
    const { freehand, viewport } = await editing(`<freehand-roi src="${src}"></freehand-roi>`, {
      sources: OTHER_STUDY,
    });
    expect((await failureOf(freehand)).code).to.equal('other-study');
    viewport.sources = PHANTOM;
    await freehand.settled();
    expect([freehand.annotations.length, textOf(viewport, 'warning')]).to.eql([1, undefined]);
  });

  it('is submitted with a form', async () => {
    const { freehand, viewport } = await filled();
    const form = mountHtml('<form></form>');
    form.append(viewport);
    freehand.name = 'marks';
    await freehand.settled();
    expect(JSON.parse(await new FormData(form).get('marks').text()).annotations).to.have.length(2);
  });
});

describe('<measurement-table>', () => {
  const rowsOf = (table) => [...table.shadowRoot.querySelectorAll('[part=row]')];
  const within = (row, label) => centreOf(row.querySelector(`[aria-label="${label}"]`));

  it('lists, renames, jumps, hides and deletes', async () => {
    const { freehand, measure, viewport } = await filled({ id: 'listed' });
    const table = mountHtml('<measurement-table for="listed" style="width:320px"></measurement-table>');
    await table.settled();
    expect(rowsOf(table).map((row) => row.querySelector('.facts').textContent.replace(/\s+/g, ' ').trim())).to.satisfy(
      ([first, second]) => /^Area 300 mm².*Slice 5$/.test(first) && /^5 mm.*Slice 7$/.test(second),
    );
    await expect(table).to.be.accessible();
    await click(within(rowsOf(table)[1], 'Label'));
    await sendKeys({ type: 'Gap\n' });
    await click(within(rowsOf(table)[1], 'Go to it'));
    await until(() => viewport.slice === 6);
    await click(within(rowsOf(table)[0], 'Hide'));
    expect([measure.annotations[0].label, freehand.annotations[0].hidden]).to.eql(['Gap', true]);
    await click(within(rowsOf(table)[0], 'Delete'));
    expect([rowsOf(table).length, freehand.annotations]).to.eql([1, []]);
    await click(centreOf(labelled(table, 'Undo')));
    expect(rowsOf(table)).to.have.length(2);
    expect(JSON.parse(await (await table.export('json')).text()).annotations).to.have.length(2);
  });

  it('finds a named scope that comes later, imports, and says why a file is refused', async () => {
    const table = recordEvents(mountHtml('<measurement-table scope="later"></measurement-table>'));
    await table.settled();
    expect(table.shadowRoot.textContent).to.include('No viewport is linked');
    const json = await (await filled()).freehand.export();
    const viewport = await show(PHANTOM, { scope: 'later', slice: 4 });
    const pick = (blob) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([blob], 'marks'));
      Object.assign(table.shadowRoot.querySelector('[type=file]'), { files: transfer.files }).dispatchEvent(
        new Event('change'),
      );
    };
    pick(json);
    await until(() => rowsOf(table).length === 2 && textsIn(viewport).length === 1);
    pick('nonsense');
    await until(() => table.shadowRoot.querySelector('[role=alert]'));
    expect([table.events.error[0].code, rowsOf(table).length]).to.eql(['invalid-annotations', 2]);
  });
});
