import { expect } from '@open-wc/testing';
import { loadSegmentation, loadSeries } from 'dicom-elements/loaders';
import { registerTranslation } from 'dicom-elements';
import { editing, partsIn, PHANTOM, square } from '../../support/edits.js';
import { click } from '../../support/input.js';
import { box, countsOf, disc, labels, voxelsOf, where } from '../../support/masks.js';
import { NESTED, SET_UID, structureSet } from '../../support/structure-sets.js';
import { colorAtWorld, part } from '../../support/viewport.js';

const RTSTRUCT = new Blob([structureSet()]);

async function opened(file, attributes = '', properties = {}) {
  const src = file ? `src="${URL.createObjectURL(file)}"` : '';
  const made = await editing(
    `<segmentation-layer ${src} ${attributes}></segmentation-layer><freehand-roi></freehand-roi>`,
    properties,
  );
  const { viewport, segmentation: layer } = made;
  // The warning about the isocentre would lie under the pointer.
  part(viewport, 'warning')?.style.setProperty('display', 'none');
  const use = async (tool, point) => {
    viewport.tool = tool;
    await viewport.settled();
    await click(viewport.worldToCanvas(point));
    await layer.settled();
  };
  return { ...made, layer, use };
}

async function countsIn(file) {
  const { segments } = await loadSegmentation(file, { images: await loadSeries(PHANTOM) });
  return segments.map(({ voxelCount }) => voxelCount);
}

/** What is shown, and what a screen reader is told. */
async function said(viewport) {
  await viewport.settled();
  const [hint] = partsIn(viewport, 'hint');
  return [hint?.textContent, hint?.getRootNode().querySelector('[aria-live]').textContent];
}

describe('segments that overlap in their file', () => {
  for (const format of ['rtstruct', 'seg']) {
    it(`go on overlapping under every tool, in a saved ${format}`, async () => {
      const file = await (await opened(RTSTRUCT)).layer.export(format);
      document.querySelector('dicom-viewport').remove();
      const { layer, freehand, use } = await opened(file, 'brush-size="6" tolerance="2"');
      const [gtv, , body] = layer.segments.map(({ index }) => index);
      await layer.updateSegment(body, { locked: true });
      const others = countsOf(layer).slice(1);
      const grows = async (name, edit) => {
        const [before] = countsOf(layer);
        await edit();
        const [after, ...rest] = countsOf(layer);
        expect([after > before, rest], name).to.eql([true, others]);
      };
      const add = (points, holes) =>
        layer.editSegment(gtv, 'add-contour', {
          id: freehand.addAnnotation({ points, holes, closed: true }),
          consume: true,
        });
      await grows('brush', () => use('brush', [7, 0, 0]));
      layer.undo();
      await grows('threshold-brush', () => use('threshold-brush', [-7, 0, 0]));
      await grows('add-contour', () => add(square(0, 15, 5), [square(0, 15, 3)]));
      await grows('fill', () => use('fill', [0, 15, 0]));
      await add(square(0, 0, 4, 8));
      await grows('interpolate', () => layer.editSegment(gtv, 'interpolate-segment'));
      await grows('grow', () => use('grow', [0, -8, 0]));
    });
  }

  it('are drawn with the smallest on top', async () => {
    const { viewport } = await opened(RTSTRUCT, 'opacity="1"');
    expect([0, 7, 15].map((x) => colorAtWorld(viewport, [x, 0, 0])[1])).to.eql([90, 150, 180]);
  });

  it('keep their voxels when a new segment is painted in them', async () => {
    const { layer, use } = await opened(RTSTRUCT);
    const before = countsOf(layer);
    expect(await layer.addSegment(), 'The isocentre has 7').to.equal(8);
    await use('brush', [0, 0, 0]);
    expect(countsOf(layer)).to.eql([...before, where(disc(0, 0, 5)).length]);
  });

  it('go on overlapping when they come from two files', async () => {
    const { layer, use } = await opened(labels([box(0, 0, 20)]));
    await layer.import(labels([box(0, 0, 2)]));
    await layer.editSegment(2, 'select-segment');
    await use('brush', [10, 10, 0]);
    expect(countsOf(layer)).to.eql([1600, 16 + 80]);
  });

  it('come back from contours as they were, with nothing to save', async () => {
    const { layer, freehand } = await opened(RTSTRUCT);
    await layer.updateSegment(6, { locked: true });
    const before = await voxelsOf(layer);
    await layer.editSegment(3, 'segment-to-contours', { clear: true });
    expect([layer.modified, freehand.modified]).to.eql([false, false]);
    await layer.editSegment(3, 'contours-to-segment');
    expect([await voxelsOf(layer), layer.modified]).to.eql([before, false]);
    const text = await (await layer.export('rtstruct')).text();
    for (const each of NESTED.flatMap(({ contours }) => contours))
      expect(text).to.contain(each['30060050 DS'].join('\\'));
    expect(text).not.to.contain('SEMIAUTOMATIC');
  });
});

describe('a locked segment', () => {
  for (const [tool, point] of [
    ['brush', [8, 0, 0]],
    ['threshold-brush', [10, 0, 0]],
    ['fill', [10, 0, 0]],
    ['grow', [10, 0, 0]],
    ['grow', [0, 0, 0]],
  ]) {
    it(`says that it has blocked the ${tool} at ${point}`, async () => {
      const { viewport, layer, use } = await opened(labels([box(-20, 0, 2), box(10, 0, 4)]));
      await layer.updateSegment(2, { label: 'Cord', locked: true });
      await use(tool, point);
      for (const text of await said(viewport)) expect(text).to.contain('“Cord” is locked');
      expect(countsOf(layer)[1]).to.equal(64);
    });
  }

  it('says that it has blocked a command, until the next edit', async () => {
    const { viewport, layer } = await opened(
      labels([(x, y, z) => Math.abs(z) === 2 && box(0, 0, 4, 2)(x, y, z), box(0, 0, 2)]),
    );
    await layer.updateSegment(2, { label: 'Cord', locked: true });
    await layer.editSegment(1, 'interpolate-segment');
    for (const text of await said(viewport)) expect(text).to.contain('“Cord” is locked');
    layer.undo();
    expect(await said(viewport)).to.eql([undefined, undefined]);
  });
});

describe('a segment that is being edited as contours', () => {
  /** Three slices of 8 × 8, of which the middle one has become 12 × 12. */
  async function corrected(attributes) {
    const made = await opened(labels([box(0, 0, 4, 2)]), attributes);
    await made.layer.editSegment(1, 'segment-to-contours', { clear: true });
    await made.freehand.settled();
    const { id } = made.freehand.annotations.find(({ points }) => points[0][2] === 0);
    made.freehand.updateAnnotation(id, { points: square(0, 0, 6) });
    await made.layer.settled();
    return { ...made, id };
  }

  it('is exported as it is on screen, in every format and in a form', async () => {
    const { viewport, layer } = await corrected('name="mask"');
    for (const format of ['seg', 'rtstruct', 'nifti']) expect(await countsIn(await layer.export(format))).to.eql([272]);
    expect((await layer.statistics(1)).count).to.equal(272);
    const form = viewport.parentElement.appendChild(document.createElement('form'));
    form.append(viewport);
    await layer.settled();
    expect(await countsIn(new FormData(form).get('mask'))).to.eql([272]);
  });

  it('is unsaved after each change of a contour', async () => {
    const { layer, freehand, id } = await corrected();
    expect(layer.modified).to.equal(true);
    await layer.export();
    layer.markSaved();
    expect(layer.modified).to.equal(false);
    freehand.removeAnnotation(id);
    await layer.settled();
    expect([layer.modified, layer.hasAttribute('modified')]).to.eql([true, true]);
    layer.undo();
    await layer.editSegment(1, 'contours-to-segment');
    expect([countsOf(layer), layer.modified]).to.eql([[272], false]);
  });

  it('keeps its contours when it is renamed, those drawn under its label too', async () => {
    const { layer, freehand } = await corrected();
    freehand.addAnnotation({ points: square(0, 0, 1, 4), closed: true, label: layer.segments[0].label });
    await layer.updateSegment(1, { label: 'Tumour' });
    await freehand.settled();
    expect(freehand.annotations.map(({ label }) => label)).to.eql(Array(4).fill('Tumour'));
    await layer.addSegment({ label: 'Tumour' });
    expect(await countsIn(await layer.export())).to.eql([276, 0]);
    await layer.editSegment(1, 'contours-to-segment');
    expect([countsOf(layer), freehand.annotations]).to.eql([[276, 0], []]);
  });

  it('says first that a contour without a label is left out', async () => {
    const { layer, freehand } = await corrected();
    expect(await layer.exportLosses('seg')).to.eql([]);
    freehand.addAnnotation({ points: square(0, 0, 1, 4), closed: true });
    expect((await layer.exportLosses('seg')).join()).to.contain('no label');
  });

  it('does not get erased voxels back from contours that are a copy', async () => {
    const { layer, use } = await opened(labels([box(0, 0, 10)]));
    await layer.editSegment(1, 'segment-to-contours');
    await use('eraser', [0, 0, 0]);
    expect(await countsIn(await layer.export())).to.eql([400 - 80]);
  });
});

describe('a saved structure set', () => {
  const uidOf = async (file) => /2\.25\.\d{20,}/.exec(await file.text())[0];

  it('refers to the one that it replaces, also on a second save', async () => {
    const { layer, use } = await opened(RTSTRUCT);
    await use('brush', [7, 0, 0]);
    const unsaved = await layer.export('rtstruct');
    const first = await layer.export('rtstruct');
    layer.markSaved();
    await use('brush', [-7, 0, 0]);
    const second = await (await layer.export('rtstruct')).text();
    expect(await first.text())
      .to.contain(SET_UID)
      .and.not.contain(await uidOf(unsaved));
    expect(second)
      .to.contain(await uidOf(first))
      .and.contain('Isocentre')
      .and.not.contain(SET_UID);
  });

  it('keeps its point and its name when every segment has been replaced', async () => {
    const { layer, use } = await opened(RTSTRUCT);
    for (const { index } of layer.segments) await layer.removeSegment(index);
    await use('brush', [0, 0, 0]);
    expect(await (await layer.export('rtstruct')).text())
      .to.contain('Isocentre')
      .and.contain('Second phase')
      .and.not.contain('BODY');
  });
});

describe('a segment', () => {
  it('is interpolated across the plane that it was painted in, whatever was painted since', async () => {
    const { viewport, layer, use } = await opened(undefined, 'brush-size="6"', {
      tag: 'volume-viewport',
      orientation: 'axial',
    });
    for (const slice of [2, 6]) {
      viewport.slice = slice;
      await use('brush', [0, 0, 0]);
    }
    await layer.addSegment();
    viewport.orientation = 'sagittal';
    await use('brush', [0, 20, 0]);
    const [two] = countsOf(layer);
    await layer.editSegment(1, 'interpolate-segment');
    expect([two, countsOf(layer)[0]]).to.eql([2 * 32, 5 * 32]);
  });

  it('has no direction marks in a translated default label', async () => {
    const { layer } = await opened();
    await registerTranslation('fi', { 'Segment {number}': 'Alue {number}' });
    document.documentElement.lang = 'fi';
    try {
      await registerTranslation('fi', {});
      await layer.addSegment();
      expect(layer.segments[0].label).to.equal('Alue 1');
    } finally {
      document.documentElement.lang = 'en';
    }
  });
});
