import { expect } from '@open-wc/testing';
import { editing } from '../../support/edits.js';
import { click } from '../../support/input.js';
import { box, countsOf, labels } from '../../support/masks.js';
import { evenly, scan } from '../../support/phantom.js';
import { structureSet } from '../../support/structure-sets.js';
import { mountHtml, until } from '../../support/viewport.js';

/** A series of one value, in the frame of reference that all of them have. */
const seriesOf = (value, uid, attributes, size = 64) =>
  scan(() => value, {
    size,
    spacing: 64 / size,
    heights: evenly(9, 2, -8),
    each: (k) => ({
      PatientID: 'A',
      StudyInstanceUID: '2.25.2',
      SeriesInstanceUID: uid,
      SOPInstanceUID: `${uid}.${k}`,
      ...attributes,
    }),
  });

const CT = seriesOf(40, '2.25.111', { SeriesDescription: 'Chest' });
const PET = seriesOf(7, '2.25.222', { Modality: 'PT', StudyInstanceUID: '2.25.333' }, 16);
const OTHERS = {
  'another frame of reference': seriesOf(9, '2.25.444', {
    PatientID: 'B',
    StudyInstanceUID: '2.25.4',
    FrameOfReferenceUID: '2.25.8',
  }),
  'the same frame of reference': seriesOf(9, '2.25.444', { PatientID: 'B', StudyInstanceUID: '2.25.4' }),
};

async function workbench(src = '') {
  const { viewport, segmentation: layer } = await editing(`<segmentation-layer src="${src}"></segmentation-layer>`, {
    id: 'own',
    sources: CT,
    tool: 'brush',
  });
  const list = mountHtml(
    '<segment-list for="own" style="position:fixed;top:0;left:300px;width:320px;height:500px"></segment-list>',
  );
  const settle = async () => {
    await viewport.settled();
    await list.settled();
    await list.updateComplete;
  };
  const show = (sources) => ((viewport.sources = sources), settle());
  const paint = async (x = 0) => (await click(viewport.worldToCanvas([x, 0, 0])), settle());
  const textOf = (part) => [...list.shadowRoot.querySelectorAll(`[part~=${part}]`)].map(({ innerText }) => innerText);
  await settle();
  return { viewport, layer, list, show, paint, textOf };
}

describe('a mask and its series', () => {
  it('keeps the values and references of the CT when its PET is shown', async () => {
    const { layer, show, paint, textOf } = await workbench();
    await paint();
    await show(PET);
    await paint(20);
    expect(await layer.statistics(1)).to.include({ count: 160, mean: 40, unit: 'HU' });
    expect(textOf('row')[0])
      .to.match(/Mean 40\sHU/)
      .and.contain('Values of CT Chest');
    for (const format of ['seg', 'rtstruct']) {
      expect(await layer.exportLosses(format)).to.eql([]);
      expect(await (await layer.export(format)).text())
        .to.contain('2.25.111.4')
        .and.not.match(/2\.25\.(222|333)\b/);
    }
  });

  it('belongs to the series that it is first painted on, and says so before it is written under another', async () => {
    const { layer, show, paint } = await workbench();
    await paint();
    await layer.addSegment({ label: 'Uptake' });
    await show(PET);
    await paint(20);
    await show(CT);
    expect([(await layer.statistics(1)).mean, (await layer.statistics(2)).mean]).to.eql([40, 7]);
    expect((await layer.exportLosses('seg'))[0]).to.contain('not to those of "Uptake"');
    await layer.removeSegment(1);
    expect(await (await layer.export()).text())
      .to.contain('2.25.333')
      .and.not.contain('2.25.111.4');
  });

  it('gives each layer that names one file the values of the series that it read the file for', async () => {
    const markup = `<segmentation-layer src="${URL.createObjectURL(labels([box(0, 0, 8)]))}"></segmentation-layer>`;
    const made = await Promise.all([CT, PET].map((sources) => editing(markup, { sources, scope: 'own-series' })));
    const statistics = await Promise.all(made.map(({ segmentation }) => segmentation.statistics(1)));
    expect(statistics.map(({ mean }) => mean)).to.eql([40, 7]);
  });

  for (const [name, other] of Object.entries(OTHERS)) {
    it(`stays unsaved, and out of the list, while a patient with ${name} is painted and saved`, async () => {
      const { layer, list, show, paint, textOf } = await workbench();
      const state = () => [textOf('row').length, textOf('header')[0].includes('Not saved'), layer.modified];
      await paint();
      await show(other);
      expect([state(), layer.segments]).to.eql([[0, false, true], []]);
      await paint(20);
      expect([state(), countsOf(layer)]).to.eql([[1, true, true], [80]]);
      const original = HTMLAnchorElement.prototype.click;
      HTMLAnchorElement.prototype.click = () => undefined;
      try {
        list.shadowRoot.querySelector('[aria-label="Export as SEG"]').click();
        await until(() => !state()[1]);
      } finally {
        HTMLAnchorElement.prototype.click = original;
      }
      layer.markSaved();
      await show(CT);
      expect([state(), countsOf(layer)]).to.eql([[1, true, true], [80]]);
      layer.markSaved();
      expect(layer.modified).to.equal(false);
    });
  }

  for (const between of ['another mask', 'no mask']) {
    it(`is as the user left it after a patient with ${between}`, async () => {
      const src = URL.createObjectURL(labels([box(0, 0, 2), box(20, 0, 3), box(-20, 0, 4)]));
      const { layer, show, paint } = await workbench(src);
      await paint();
      await layer.removeSegment(3);
      layer.src = between === 'no mask' ? '' : URL.createObjectURL(labels([box(0, 0, 1)]));
      await show(OTHERS['another frame of reference']);
      expect(countsOf(layer)).to.eql(between === 'no mask' ? [] : [4]);
      layer.src = src;
      await show(CT);
      expect([countsOf(layer), layer.modified]).to.eql([[80, 36], true]);
    });
  }

  it('withdraws the question about an export when another patient is shown', async () => {
    const { list, show, paint } = await workbench();
    await paint();
    list.shadowRoot.querySelector('[aria-label="Export as NIfTI"]').click();
    await until(() => list.shadowRoot.querySelector('[role=alert]'));
    await show(OTHERS['another frame of reference']);
    expect(list.shadowRoot.querySelectorAll('[role=alert]').length).to.equal(0);
  });

  it('takes its messages out of the list when another patient is shown', async () => {
    const { list, show } = await workbench();
    const [input, transfer] = [list.shadowRoot.querySelector('[type=file]'), new DataTransfer()];
    transfer.items.add(new File([structureSet()], 'rs.dcm'));
    input.files = transfer.files;
    input.dispatchEvent(new Event('change'));
    await until(() => list.shadowRoot.textContent.includes('Isocentre'));
    await show(OTHERS['another frame of reference']);
    expect(list.shadowRoot.textContent).not.to.contain('Isocentre');
  });

  it('is not shown on another stack of pictures that begins with the same one', async () => {
    const picture = (grey) => {
      const context = new OffscreenCanvas(32, 32).getContext('2d');
      context.fillStyle = `rgb(${grey} ${grey} ${grey})`;
      context.fillRect(0, 0, 32, 32);
      return context.canvas.convertToBlob();
    };
    const { viewport, layer, show } = await workbench();
    await show(await Promise.all([0, 50].map(picture)));
    await click([128, 128]);
    await viewport.settled();
    expect(layer.segments).to.have.length(1);
    await show(await Promise.all([0, 90].map(picture)));
    expect(layer.segments).to.eql([]);
  });
});
