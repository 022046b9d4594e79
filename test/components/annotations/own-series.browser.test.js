import { expect } from '@open-wc/testing';
import { editing, square, textsIn } from '../../support/edits.js';
import { flatSeries, petSeries, rowsOfCsv, rowsOfTable } from '../../support/patients.js';
import { catchDownloads, control } from '../../support/viewer.js';
import { mountHtml, until } from '../../support/viewport.js';

const BOTH = '<freehand-roi></freehand-roi><measure-tool></measure-tool>';

const [CT, PET, OTHER] = [flatSeries(1, 1, 40), petSeries(1, 2, 3), flatSeries(2, 1, 70)];

const CORONAL = [
  [-10, 0.5, -5],
  [10, 0.5, -5],
  [10, 0.5, 5],
  [-10, 0.5, 5],
];

async function withTable(properties) {
  const made = await editing(BOTH, { id: 'shown', ...properties });
  const table = mountHtml('<measurement-table for="shown"></measurement-table>');
  const open = async (changes) => {
    Object.assign(made.viewport, changes);
    await made.freehand.settled();
  };
  return { ...made, table, open };
}

const numbersOf = async (exporter) =>
  (await rowsOfCsv(await exporter.export('csv'))).map((row) => [row.Mean, row.Unit, row['Series UID']]);

describe('a measurement', () => {
  const WAYS = {
    'another source': [{ sources: CT }, { sources: PET }],
    'another series of the source': [{ sources: [...CT, ...PET], series: '2.25.1.1' }, { series: '2.25.1.2' }],
    'another source of a volume': [{ sources: CT, tag: 'volume-viewport' }, { sources: PET }],
  };
  for (const [way, [ct, pet]] of Object.entries(WAYS)) {
    it(`keeps the values and references of its CT when the PET is shown as ${way}`, async () => {
      const { viewport, freehand, table, open } = await withTable(ct);
      freehand.addAnnotation({ points: square(0, 0, 5) });
      await open(pet);
      expect(textsIn(viewport)[0]).to.include('Mean 3 SUVbw');
      expect(await rowsOfTable(table)).to.match(/Mean 40 HU.*CT · Series 1 · Chest · 2024-03-01 ?Axial · Slice 5$/);
      expect((await rowsOfCsv(await table.export('csv')))[0]).to.include({
        Mean: '40',
        Unit: 'HU',
        'SOP Instance UID': '2.25.1.1.4',
        Series: 'Chest',
        Modality: 'CT',
        Date: '2024-03-01',
        Plane: 'axial',
      });
      const report = await (await freehand.export('sr')).text();
      const says = ["[hnsf'U]", '2.25.1.1.4', 'SUV', '2.25.1.2'].map((text) => report.includes(text));
      expect(says).to.eql([true, true, false, false]);
    });
  }

  it('is measured anew on its own series when it is moved over another', async () => {
    const { freehand, table, open } = await withTable({ sources: flatSeries(1, 1, (x, y, z) => 100 + z) });
    const id = freehand.addAnnotation({ points: square(0, 0, 5) });
    await open({ sources: PET });
    freehand.updateAnnotation(id, { points: square(0, 0, 5, 6) });
    expect(await numbersOf(table)).to.eql([['106', 'HU', '2.25.1.1']]);
  });

  it('has no values, rather than wrong ones, if its file has since been replaced or has gone', async () => {
    const urls = CT.map((file) => URL.createObjectURL(new Blob([file])));
    const { freehand, table, open } = await withTable({ sources: urls });
    const id = freehand.addAnnotation({ points: square(0, 0, 5) });
    await open({ sources: PET });
    for (const url of urls) URL.revokeObjectURL(url);
    expect(await numbersOf(table)).to.eql([['40', 'HU', '2.25.1.1']]);
    freehand.updateAnnotation(id, { points: square(0, 0, 6) });
    expect(await rowsOfTable(table)).to.match(/No values/);
  });

  it('from a file takes its values from its own series if that is in the source, and else has none', async () => {
    const first = await editing(BOTH, { sources: CT });
    first.freehand.addAnnotation({ points: square(0, 0, 5) });
    const json = await first.freehand.export();
    const { freehand, table, open } = await withTable({ sources: PET });
    await freehand.import(json);
    expect(await rowsOfTable(table)).to.match(/^Area 100 mm².*No values: its series is not open/);
    expect(await (await table.export('sr')).text()).not.to.match(/SUV|2\.25\.1\.2/);
    await open({ sources: [...CT, ...PET], series: '2.25.1.2' });
    expect(await numbersOf(table)).to.eql([['40', 'HU', '2.25.1.1']]);
  });

  it('keeps its time point, in any plane and through JSON', async () => {
    const times = [0, 1].flatMap((time) =>
      flatSeries(1, 1, 10 + time, (index) => ({
        SOPInstanceUID: `2.25.1.1.${9 * time + index}`,
        InstanceNumber: 9 * time + index,
        '00200100 IS': time + 1,
      })),
    );
    const { freehand, table, open } = await withTable({ sources: times, tag: 'volume-viewport', timePoint: 1 });
    for (const points of [square(0, 0, 5), CORONAL]) freehand.addAnnotation({ points });
    await open({ timePoint: 0 });
    const again = await editing(BOTH, { sources: times, tag: 'volume-viewport' });
    await again.freehand.import(await freehand.export());
    for (const exporter of [table, again.freehand]) {
      const rows = await rowsOfCsv(await exporter.export('csv'));
      expect(rows.map((row) => [row.Mean, row.Plane, row['Time point']].join())).to.eql(['11,axial,2', '11,coronal,2']);
    }
  });
});

describe('the measurements of two patients in one viewport', () => {
  const downloads = catchDownloads();

  const PATIENTS = {
    'frames of reference of their own': OTHER,
    'one Frame of Reference UID': flatSeries(2, 1, 70, { FrameOfReferenceUID: '2.25.1.99' }),
  };
  for (const [which, other] of Object.entries(PATIENTS)) {
    it(`are shown, listed and saved apart, with ${which}`, async () => {
      const { viewport, freehand, table, open } = await withTable({ sources: CT });
      const isUnsaved = () => table.shadowRoot.querySelector('h2').textContent.includes('Not saved');
      freehand.addAnnotation({ points: square(0, 0, 5), label: 'First' });
      await open({ sources: other });
      expect([textsIn(viewport), await rowsOfTable(table), isUnsaved()]).to.eql([[], [], false]);
      expect(table.shadowRoot.textContent).to.include('Not saved, on other studies: 1');

      freehand.addAnnotation({ points: square(0, 0, 6), label: 'Second' });
      expect(await numbersOf(table)).to.eql([['70', 'HU', '2.25.2.1']]);
      for (const exporter of [table, freehand])
        expect(await (await exporter.export('sr')).text()).not.to.include('First');
      await table.settled();
      expect(isUnsaved()).to.equal(true);
      control(table, 'Export as SR').click();
      await until(() => downloads.length === 1 && !isUnsaved());

      await open({ sources: CT });
      expect([await numbersOf(table), isUnsaved()]).to.eql([[['40', 'HU', '2.25.1.1']], true]);
      expect([freehand.modified, (await numbersOf(freehand)).length]).to.eql([true, 2]);
    });
  }
});
