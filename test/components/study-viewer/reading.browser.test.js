import { expect } from '@open-wc/testing';
import { executeServerCommand } from '@web/test-runner-commands';
import { loadSegmentation } from 'dicom-elements/loaders';
import { centreOf } from '../../support/edits.js';
import { click, drag, keys } from '../../support/input.js';
import { catchDownloads, control, deepAll, focused, nameOf, showViewer, viewportsOf } from '../../support/viewer.js';
import { until } from '../../support/viewport.js';

before(() => executeServerCommand('viewport', { width: 1000, height: 600 }));

describe('a whole reading', () => {
  const downloads = catchDownloads();

  async function exported() {
    await until(() => downloads.length === 2);
    const [json, seg] = await Promise.all(downloads.map(({ blob }) => blob));
    return { annotations: JSON.parse(await json.text()).annotations, segments: (await loadSegmentation(seg)).segments };
  }

  it('by mouse: open, lay out, measure, segment and export', async () => {
    const viewer = await showViewer();
    const press = async (name) => (await click(centreOf(control(viewer, name))), viewer.settled());
    await press('Series 1');
    control(viewer, 'Layout').focus();
    await keys('ArrowDown');
    await viewer.settled();
    const [left, right] = viewportsOf(viewer);
    expect([left.series, right.series]).to.eql(['2.25.2.1', '2.25.2.2']);

    const at = (viewport, x, y) => {
      const { left, top } = viewport.getBoundingClientRect();
      return viewport.worldToCanvas([x, y, -8]).map((value, axis) => value + (axis ? top : left));
    };
    await press('Length tool');
    await drag(at(right, -15, -20), at(right, 15, 20));
    await press('Measurements');
    expect(deepAll(viewer, 'measurement-table')[0].shadowRoot.querySelector('li').textContent).to.contain('50 mm');
    await press('Export as JSON');

    await press('Segments');
    await press('Brush tool');
    await click(at(right, 20, -20));
    await viewer.settled();
    await press('Export as SEG');

    const { annotations, segments } = await exported();
    expect(annotations.map(({ type }) => type)).to.eql(['length']);
    expect(segments.map(({ voxelCount }) => voxelCount)).to.eql([80]);
    expect([viewer.events.error, viewer.events.warning]).to.eql([[], []]);
  });

  it('by keyboard alone, with the focus always in sight', async () => {
    const viewer = await showViewer();
    const tabTo = async (name, key = 'Tab') => {
      for (let presses = 0; !nameOf(focused()).startsWith(name) || focused() === document.body; presses++) {
        expect(presses, `Tab does not reach ${name}`).to.be.below(70);
        await keys(key);
        const element = focused();
        const marks = [
          getComputedStyle(element),
          getComputedStyle(element, '::after'),
          getComputedStyle(element.parentElement ?? element),
        ];
        if (element !== document.body)
          expect(
            marks.some(({ outlineStyle }) => outlineStyle !== 'none'),
            nameOf(element),
          ).to.equal(true);
      }
    };
    const press = async (name, key) => (await tabTo(name, key), await keys('Enter'), viewer.settled());
    const spoken = () =>
      deepAll(viewer, '[aria-live]')
        .map(({ textContent }) => textContent)
        .join(' ');

    await press('Length tool');
    await press('Series 1 CT');
    await keys('2');
    await viewer.settled();
    await tabTo('Series 2 CT');
    await keys('Tab');
    await tabTo('Series 2');
    const viewport = viewer.activeViewport;
    await keys('ArrowDown*4', 'd');
    await viewer.settled();
    expect([viewport.series, viewport.slice]).to.eql(['2.25.2.2', 4]);
    expect(spoken()).to.match(/Slice 5 of 9, W 266/);

    await keys('Enter', 'Enter', 'ArrowRight*6', 'Enter');
    await viewer.settled();
    const [{ stats }] = viewport.querySelector('measure-tool').annotations;
    expect(spoken()).to.contain(`${Number(stats.length.toPrecision(4))} mm`);
    await keys('Escape', '7');
    await viewer.settled();
    await press('Export as JSON');

    await keys('8');
    await viewer.settled();
    await press('Brush tool');
    await tabTo('Series 2', 'Shift+Tab');
    await keys('Enter', 'Enter');
    await viewer.settled();
    await press('Export as SEG');

    const { annotations, segments } = await exported();
    expect([annotations.length, segments.map(({ voxelCount }) => voxelCount)]).to.eql([1, [80]]);
  });
});
