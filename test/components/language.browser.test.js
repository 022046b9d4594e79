import { expect } from '@open-wc/testing';
import { executeServerCommand } from '@web/test-runner-commands';
import { registerTranslation } from 'dicom-elements';
import { square } from '../support/edits.js';
import { control, deepAll, nameOf, seriesOf, showViewer } from '../support/viewer.js';
import { canvasPixels, until } from '../support/viewport.js';

before(() => executeServerCommand('viewport', { width: 1000, height: 600 }));
afterEach(() => (document.documentElement.lang = 'en'));

const leftOf = (element) => element.getBoundingClientRect().left;

/** Where on the screen a character of an element's text is. */
function leftOfCharacter(element, character) {
  const node = [...element.childNodes].find(
    (each) => each.nodeType === Node.TEXT_NODE && each.data.includes(character),
  );
  const range = new Range();
  range.setStart(node, node.data.indexOf(character));
  range.setEnd(node, node.data.indexOf(character) + 1);
  return range.getBoundingClientRect().left;
}

describe('the language of the page', () => {
  it('turns a viewer to Arabic and right to left, but not its picture or its numbers', async () => {
    const viewer = await showViewer({ panel: 'measurements', sources: seriesOf(1, { RescaleIntercept: -1024 }) });
    const viewport = viewer.activeViewport;
    viewport.querySelector('freehand-roi').addAnnotation({ points: square(0, 0, 5, -8), closed: true });
    await viewer.settled();
    const picture = canvasPixels(viewport).data.join();
    document.documentElement.lang = 'ar-EG';
    viewer.dir = 'rtl';
    await until(() => control(viewer, 'مشاركة'));
    await viewer.settled();

    const names = deepAll(viewer, 'button, select, input')
      .filter((each) => each.checkVisibility())
      .map(nameOf);
    expect(names.filter((name) => !/\p{Script=Arabic}/u.test(name))).to.eql([]);
    expect(leftOf(deepAll(viewer, 'series-list')[0])).to.be.above(leftOf(viewport));
    expect(leftOf(deepAll(viewer, 'measurement-table')[0])).to.be.below(leftOf(viewport));
    expect(canvasPixels(viewport).data.join() === picture).to.equal(true);
    const [right, left] = ['R', 'L'].map((letter) =>
      deepAll(viewport, '.side span').find((each) => each.textContent === letter),
    );
    expect(leftOf(right)).to.be.below(leftOf(left));
    await expect(viewer).to.be.accessible();
  });

  it('keeps a minus sign before its number', async () => {
    const viewer = await showViewer({ panel: 'measurements', sources: seriesOf(1, {}, [-100]) });
    viewer.activeViewport.querySelector('freehand-roi').addAnnotation({ points: square(0, 0, 5, -100), closed: true });
    [document.documentElement.lang, viewer.dir] = ['ar', 'rtl'];
    await until(() => control(viewer, 'مشاركة'));
    await viewer.settled();
    const means = deepAll(viewer, 'span, div').filter(
      (each) =>
        !each.children.length &&
        each.checkVisibility() &&
        /^المتوسط.*-72/.test(each.textContent.trim()) &&
        !each.closest('.spoken'),
    );
    expect(means).to.have.length(2);
    for (const mean of means) expect(leftOfCharacter(mean, '-')).to.be.below(leftOfCharacter(mean, '7'));
  });

  it('takes the page’s own texts, a region’s over its language’s, and goes back to English', async () => {
    const viewer = await showViewer();
    await registerTranslation('de-CH', { Invert: '<b>Umkehren' });
    await registerTranslation('de', { Invert: 'Invertieren', Share: 'Teilen' });
    document.documentElement.lang = 'de-CH';
    await until(() => ['<b>Umkehren', 'Teilen', 'Pan tool'].every((name) => control(viewer, name)));
    document.documentElement.lang = 'en';
    await until(() => control(viewer, 'Share'));
    expect(control(viewer, 'Teilen')).to.equal(undefined);
  });
});
