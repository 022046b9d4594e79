import { expect } from '@open-wc/testing';
import { getEngine } from 'dicom-elements';
import { editing, square, textsIn } from '../../support/edits.js';
import { niftiImage, rowsOfTable } from '../../support/patients.js';
import { mountHtml } from '../../support/viewport.js';

const ROI = '<freehand-roi></freehand-roi>';

/** A PNG of one grey. */
async function picture(grey) {
  const canvas = new OffscreenCanvas(64, 64);
  const context = canvas.getContext('2d');
  context.fillStyle = `rgb(${grey} ${grey} ${grey})`;
  context.fillRect(0, 0, 64, 64);
  return canvas.convertToBlob();
}

async function change(viewport, sources) {
  viewport.sources = sources;
  await viewport.settled();
  return textsIn(viewport).length;
}

const sample = async (name) => (await fetch(new URL(name, import.meta.url))).blob();

describe('annotations on files without UIDs', () => {
  let unregister;
  before(() => {
    unregister = getEngine().registerImageLoader('case', (url) => {
      const grey = Number(new URL(url).searchParams.get('grey'));
      return { columns: 64, rows: 64, pixels: new Uint8Array(64 * 64).fill(grey) };
    });
  });
  after(() => unregister());

  const KINDS = {
    'NIfTI files of one name': [(grey) => new File([niftiImage(grey)], 'imaging.nii'), { slice: 4 }],
    'NIfTI files in a volume': [(grey) => new Blob([niftiImage(grey)]), { slice: 4, tag: 'volume-viewport' }],
    'pictures of one name': [async (grey) => new File([await picture(grey)], 'scan.png'), { slice: 0 }],
    'nameless pictures': [picture, { slice: 0 }],
    'URLs that differ in their query': [(grey) => `case:image?grey=${grey}`, { slice: 0 }],
  };
  for (const [kind, [make, properties]] of Object.entries(KINDS)) {
    it(`stay on their own content, among ${kind}`, async () => {
      const { viewport, freehand } = await editing(ROI, { sources: [await make(10)], id: 'own', ...properties });
      const table = mountHtml('<measurement-table for="own"></measurement-table>');
      freehand.addAnnotation({ points: square(20, 20, 5) });
      const json = await freehand.export('json');
      expect([await change(viewport, [await make(20)]), await rowsOfTable(table)]).to.eql([0, []]);
      expect(await freehand.import(json).catch(({ code }) => code)).to.equal('other-study');
      expect([await change(viewport, [await make(10)]), (await rowsOfTable(table)).length]).to.eql([1, 1]);
    });
  }

  it('tell apart pictures of a stack that are alike', async () => {
    const sources = await Promise.all([0, 0].map(async (grey, at) => new File([await picture(grey)], `${at}.png`)));
    const { viewport, freehand } = await editing(ROI, { sources, slice: 1 });
    freehand.addAnnotation({ points: square(20, 20, 5) });
    viewport.slice = 0;
    await viewport.settled();
    expect(textsIn(viewport)).to.eql([]);
    await freehand.showAnnotation(freehand.annotations[0].id);
    expect(viewport.slice).to.equal(1);
  });

  it('open from a stored file that names the content, whatever the image is called', async () => {
    const { viewport, freehand } = await editing(ROI, { sources: [new File([niftiImage(10)], 'renamed')] });
    await freehand.import(await sample('by-content.json'));
    await freehand.settled();
    expect(textsIn(viewport)[0]).to.include('Mean 138');
  });

  for (const how of ['import', 'src']) {
    it(`open by ${how} from a stored file that has only a name and a size, and then keep to that content`, async () => {
      const [first, second] = [10, 20].map((offset) => [new File([niftiImage(offset)], 'imaging.nii')]);
      const { viewport, freehand } = await editing(ROI, { sources: first });
      if (how === 'src') freehand.src = new URL('by-name.json', import.meta.url).href;
      else await freehand.import(await sample('by-name.json'));
      await freehand.settled();
      const { area, mean, spacingSource } = freehand.annotations[0].stats;
      expect([area, mean, spacingSource]).to.eql([400, 138, 'user']);
      expect([await change(viewport, second), await change(viewport, first)]).to.eql([0, 1]);
    });
  }
});
