import { expect } from '@open-wc/testing';
import { getEngine } from 'dicom-elements';
import { centreOf, editing } from '../../support/edits.js';
import { click, keys } from '../../support/input.js';
import { box, countsOf, labels } from '../../support/masks.js';
import { mountHtml, until } from '../../support/viewport.js';

const high = (x, y, z) => z === 6 && box(-16, 8, 4, 6)(x, y, z);

async function listing(attributes = '') {
  const src = URL.createObjectURL(labels([box(16, 0, 6, 4), high]));
  const { viewport, segmentation } = await editing(`<segmentation-layer src="${src}"></segmentation-layer>`, {
    id: 'painted',
  });
  const list = mountHtml(
    `<segment-list for="painted" ${attributes} style="position:fixed;top:0;left:300px;width:320px;height:500px"></segment-list>`,
  );
  const rows = () => [...list.shadowRoot.querySelectorAll('[part~=row]')];
  const settle = async () => (await list.settled(), list.updateComplete);
  const press = async (label, row) => {
    await click(centreOf((rows()[row] ?? list.shadowRoot).querySelector(`[aria-label="${label}"]`)));
    await settle();
  };
  await settle();
  return { viewport, layer: segmentation, list, rows, press, settle };
}

describe('<segment-list>', () => {
  it('shows volumes and values, and is accessible', async () => {
    const { list, rows } = await listing();
    expect(rows()[0].innerText.replace(/\s+/g, ' ')).to.match(/^1\.44 ml Voxels: 720 Mean 144 HU/);
    await expect(list).to.be.accessible();
  });

  it('adds, renames, recolours, hides, locks and deletes', async () => {
    const { layer, rows, press, settle } = await listing();
    await press('Add a segment');
    await press('Label', 2);
    await keys('Control+a', '<', 'b', '>', 'Enter');
    const color = rows()[2].querySelector('[type=color]');
    color.value = '#123456';
    color.dispatchEvent(new Event('change'));
    await settle();
    await press('Hide', 2);
    await press('Lock', 2);
    await press('Delete', 2);
    await press('Delete', 0);
    expect(layer.segments.map(({ index }) => index)).to.eql([2, 3]);
    expect(layer.segments[1]).to.include({ label: '<b>', color: '#123456', visible: false, locked: true });
  });

  it('goes to a segment, which the tool that it chooses then paints', async () => {
    const { viewport, layer, press } = await listing();
    await press('Select it and go to it', 1);
    await press('Brush tool');
    expect([viewport.slice, viewport.tool]).to.eql([7, 'brush']);
    await click([200, 200]);
    expect(countsOf(layer)).to.eql([720, 64 + 80]);
  });

  it('asks before an export that loses something, and counts a download as saved', async () => {
    const { layer, list, press } = await listing();
    const downloads = [];
    const original = HTMLAnchorElement.prototype.click;
    HTMLAnchorElement.prototype.click = function () {
      downloads.push(this.download);
    };
    try {
      await layer.updateSegment(1, { label: 'Liver' });
      await press('Export as NIfTI');
      await until(() => list.shadowRoot.activeElement?.textContent.includes('Export anyway'));
      expect([downloads, layer.modified]).to.eql([[], true]);
      await keys('Enter');
      await until(() => downloads.length > 0);
      expect([downloads, layer.modified]).to.eql([['mask.nii.gz'], false]);
    } finally {
      HTMLAnchorElement.prototype.click = original;
    }
  });

  it('imports a file, or says why not', async () => {
    const { layer, list } = await listing();
    const pick = (blob) => {
      const [input, transfer] = [list.shadowRoot.querySelector('[type=file]'), new DataTransfer()];
      transfer.items.add(new File([blob], 'picked.nii'));
      input.files = transfer.files;
      input.dispatchEvent(new Event('change'));
    };
    pick('not a mask');
    await until(() => list.shadowRoot.querySelector('[role=alert]'));
    expect(list.shadowRoot.querySelector('[role=alert]').textContent).to.match(/SEG|mask/);
    pick(labels([box(0, 0, 2)]));
    await until(() => layer.segments.length > 2);
    expect(countsOf(layer)).to.eql([720, 64, 16]);
  });

  it('says that a mask is loading, until it has failed', async () => {
    const { layer, list, settle } = await listing();
    const says = (text) => until(() => list.shadowRoot.querySelector('.empty')?.textContent.includes(text));
    let refuse;
    const unregister = getEngine().registerImageLoader('held', () => new Promise((_, reject) => (refuse = reject)));
    layer.src = '';
    await settle();
    layer.src = 'held:mask';
    await says('Loading');
    await until(() => refuse);
    refuse(new Error('Gone'));
    await says('no segments');
    unregister();
  });

  it('offers no edits when read-only', async () => {
    const { list } = await listing('readonly');
    const offered = [...list.shadowRoot.querySelectorAll('button')].map((each) => each.ariaLabel);
    expect(offered.filter((label) => !/^(Hide|Select it|Export)/.test(label))).to.eql([]);
  });
});
