import { expect } from '@open-wc/testing';
import { square } from '../../support/edits.js';
import { box, countsOf, labels } from '../../support/masks.js';
import { flatSeries, niftiImage, petSeries } from '../../support/patients.js';
import { evenly } from '../../support/phantom.js';
import { control, derivedFiles, SERIES, seriesOf, showViewer } from '../../support/viewer.js';
import { command, mountHtml, until } from '../../support/viewport.js';

const toolOf = (viewer, tag) => viewer.activeViewport.querySelector(tag);
const draw = (viewer) => toolOf(viewer, 'freehand-roi').addAnnotation({ points: square(0, 0, 5) });
const idsOf = (viewer) => viewer.displaySets.map(({ id }) => id);
const noticeOf = (viewer) => viewer.shadowRoot.querySelector('.notice')?.textContent ?? '';
const isAsked = (viewer) => Boolean(viewer.shadowRoot.querySelector('dialog[open]'));

/** Whether the browser would ask before it leaves the page. */
const asksBeforeLeaving = () => !dispatchEvent(new Event('beforeunload', { cancelable: true }));

function startDrop(viewer, files) {
  const dataTransfer = new DataTransfer();
  files.forEach((file, at) => dataTransfer.items.add(file instanceof File ? file : new File([file], `${at}.dcm`)));
  viewer.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
}

async function drop(viewer, files) {
  startDrop(viewer, files);
  await viewer.settled();
}

async function press(viewer, name) {
  await until(() => control(viewer, name));
  control(viewer, name).click();
  await viewer.settled();
}

describe('unsaved work in a <study-viewer>', () => {
  it('makes the browser ask before the page is left, until it is saved', async () => {
    const viewer = await showViewer();
    const state = () => [viewer.modified, viewer.hasAttribute('modified'), asksBeforeLeaving()].join();
    expect(state()).to.equal('false,false,false');
    for (const edit of [() => draw(viewer), () => command(viewer, 'add-segment')]) {
      edit();
      await viewer.settled();
      expect(state()).to.equal('true,true,true');
      viewer.markSaved();
      expect(state()).to.equal('false,false,false');
    }
    draw(viewer);
    viewer.remove();
    expect(asksBeforeLeaving()).to.equal(false);
  });

  it('counts on every study that has been open, and is saved for one at a time', async () => {
    const [first, second] = [flatSeries(1, 1, 40), flatSeries(2, 1, 70)];
    const viewer = await showViewer({ sources: first });
    const open = (sources) => Object.assign(viewer, { sources }).settled();
    draw(viewer);
    await open(second);
    draw(viewer);
    viewer.markSaved();
    expect([viewer.modified, toolOf(viewer, 'freehand-roi').modified]).to.eql([true, false]);
    await open(first);
    viewer.markSaved();
    expect(viewer.modified).to.equal(false);
  });

  it('does not come of showing a stored mask or report, or of undoing that', async () => {
    const { seg, sr } = await derivedFiles();
    const viewer = await showViewer({ sources: [...SERIES[1], seg, sr] });
    for (const step of ['show', 'show', 'undo', 'undo', 'redo', 'redo']) {
      if (step === 'show') await press(viewer, 'Show “');
      else command(viewer, step);
      await viewer.settled();
      expect(viewer.modified, step).to.equal(false);
    }
    expect([countsOf(toolOf(viewer, 'segmentation-layer')), toolOf(viewer, 'freehand-roi').annotations.length]).to.eql([
      [720],
      1,
    ]);
  });

  it('is not hidden by showing a stored mask', async () => {
    const { seg } = await derivedFiles();
    const viewer = await showViewer({ sources: [...SERIES[1], seg] });
    command(viewer, 'add-segment');
    await press(viewer, 'Show “');
    expect(viewer.modified).to.equal(true);
  });
});

describe('files dropped on an open study', () => {
  const CT = flatSeries(1, 1, 40);

  it('leave it open if they cannot be read, and say why', async () => {
    const viewer = await showViewer({ sources: CT });
    await drop(viewer, [new File(['Remember the milk'], 'notes.txt')]);
    expect([idsOf(viewer), viewer.activeViewport.sliceCount]).to.eql([['2.25.1.1'], 9]);
    expect(noticeOf(viewer)).to.include('notes.txt: This is not a DICOM file');
  });

  it('join it if they are of its patient, however many, and of whichever study', async () => {
    const viewer = await showViewer({ sources: SERIES[0] });
    draw(viewer);
    await drop(viewer, [...seriesOf(2, {}, evenly(40, 1)), new File(['A stray'], 'README')]);
    await drop(viewer, seriesOf(4, { StudyInstanceUID: '2.25.3' }));
    expect(idsOf(viewer)).to.eql(['2.25.2.1', '2.25.2.2', '2.25.2.4']);
    expect([viewer.activeViewport.series, toolOf(viewer, 'freehand-roi').annotations.length]).to.eql(['2.25.2.4', 1]);
  });

  it('add what is new, and nothing twice', async () => {
    const viewer = await showViewer({ sources: CT.slice(0, 5) });
    await drop(viewer, [...CT, ...petSeries(1, 2, 3)]);
    viewer.series = '2.25.1.1';
    await viewer.settled();
    expect([idsOf(viewer), viewer.activeViewport.sliceCount]).to.eql([['2.25.1.1', '2.25.1.2'], 9]);
    await drop(viewer, CT);
    expect([noticeOf(viewer).trim(), viewer.activeViewport.sliceCount]).to.eql(['These files are open already.', 9]);
  });

  it('replace it if they are of another person, even with the same ID', async () => {
    const viewer = await showViewer({ sources: flatSeries(1, 1, 40, { PatientID: '7', PatientName: 'A^B' }) });
    await drop(viewer, flatSeries(2, 1, 40, { PatientID: '7', PatientName: 'C^D' }));
    expect(idsOf(viewer)).to.eql(['2.25.2.1']);
  });

  it('replace it only after a question if there is unsaved work, which then no longer counts', async () => {
    const viewer = await showViewer({ sources: CT });
    draw(viewer);
    startDrop(viewer, [new File([niftiImage(10)], 'imaging.nii')]);
    await until(() => isAsked(viewer));
    viewer.shadowRoot.querySelector('dialog[open] button:last-child').click();
    await viewer.settled();
    expect([viewer.displaySets.map(({ label }) => label), viewer.modified]).to.eql([['imaging.nii'], false]);
  });

  const IMAGES = { DICOM: CT, NIfTI: [new File([niftiImage(10)], 'imaging.nii')] };
  for (const [kind, images] of Object.entries(IMAGES)) {
    for (const when of ['later', 'with them']) {
      it(`offer a NIfTI mask that comes ${when} on ${kind} images`, async () => {
        const mask = new File([labels([box(16, 0, 6, 4)])], 'tumour.nii');
        const viewer = await showViewer({ sources: when === 'later' ? images : [mask, ...images] });
        if (when === 'later') await drop(viewer, [mask]);
        expect([viewer.activeViewport.sliceCount, toolOf(viewer, 'segmentation-layer').segments]).to.eql([9, []]);
        await press(viewer, 'Show “tumour.nii”');
        expect([countsOf(toolOf(viewer, 'segmentation-layer')), viewer.modified]).to.eql([[720], false]);
        expect((await viewer.activeViewport.probeWorld([0.5, 0.5, 0])).value).to.equal(kind === 'DICOM' ? 40 : 139);
      });
    }
  }

  it('say so of a NIfTI mask that lies elsewhere', async () => {
    const viewer = await showViewer({ sources: CT });
    await drop(viewer, [new File([labels([box(516, 500, 6, 4)], { shift: 500 })], 'far.nii')]);
    expect([viewer.activeViewport.series, control(viewer, 'Show “')]).to.eql(['2.25.1.1', undefined]);
    expect(noticeOf(viewer)).to.include('lies on none of the images');
  });

  it('import annotation JSON', async () => {
    const first = await showViewer({ sources: CT });
    draw(first);
    const json = await toolOf(first, 'freehand-roi').export();
    const viewer = await showViewer({ sources: CT });
    await drop(viewer, [new File([json], 'annotations.json')]);
    expect([idsOf(viewer), toolOf(viewer, 'freehand-roi').annotations.length]).to.eql([['2.25.1.1'], 1]);
  });
});

describe('a <series-list> for a viewer', () => {
  it('changes the series that the viewer marks and makes its offers for', async () => {
    const { seg } = await derivedFiles();
    const viewer = await showViewer({ id: 'listed', sources: [...SERIES.flat(), seg], height: 300 });
    const list = mountHtml('<series-list for="listed"></series-list>');
    await list.settled();
    expect(control(viewer, 'Show “')).not.to.equal(undefined);
    list.shadowRoot.querySelectorAll('button.item')[2].click();
    await until(() => viewer.activeViewport.series === '2.25.2.3');
    await viewer.settled();
    expect(control(viewer, 'Show “')).to.equal(undefined);
  });
});
