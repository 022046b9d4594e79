import { expect } from '@open-wc/testing';
import { create, destroyCreated } from '../../support/created.js';
import { editing, PHANTOM, textsIn } from '../../support/edits.js';
import { click, drag } from '../../support/input.js';
import { countsOf } from '../../support/masks.js';
import { rowsOfTable } from '../../support/patients.js';

afterEach(destroyCreated);

describe('a scope that has a viewport of createViewport', () => {
  it('shares its edits with the elements, both ways', async () => {
    const made = create({ sources: PHANTOM, slice: 4, scope: 'mixed', tool: 'brush' });
    const markup = '<measure-tool></measure-tool><segmentation-layer></segmentation-layer>';
    const { viewport, measure, segmentation } = await editing(markup, { scope: 'mixed' });
    await made.viewport.settled();
    await click(made.at(0, 0));
    measure.addAnnotation({ points: [made.viewport.canvasToWorld([8, 8]), made.viewport.canvasToWorld([88, 8])] });
    await Promise.all([viewport.settled(), made.viewport.settled()]);
    expect([countsOf(segmentation), textsIn(viewport)]).to.eql([[80], ['20 mm']]);
    expect(made.parts('text').map(({ innerText }) => innerText)).to.eql(['20 mm']);
    made.viewport.run('undo');
    expect(measure.events['annotation-change'].map(({ cause }) => cause)).to.eql(['edit', 'undo']);
  });

  it('is listed and edited by a table that names it', async () => {
    const { viewport, container, at } = create({ sources: PHANTOM, slice: 4, scope: 'listed', tool: 'length' });
    const table = Object.assign(document.createElement('measurement-table'), { scope: 'listed' });
    container.append(table);
    await viewport.settled();
    await drag(at(-10, 0), at(10, 0));
    expect((await rowsOfTable(table))[0]).to.include('20 mm');
    table.shadowRoot.querySelector('[aria-label=Delete]').click();
    expect((await viewport.annotations()).annotations).to.eql([]);
  });
});
