import { expect } from '@open-wc/testing';
import { executeServerCommand } from '@web/test-runner-commands';
import { getEngine } from 'dicom-elements';
import { control, deepAll, showViewer, viewportsOf } from '../support/viewer.js';
import { colorAt, decodePicture, devtools, mount, part, screenshot, until } from '../support/viewport.js';

const emulate = (features) =>
  devtools('Emulation.setEmulatedMedia', {
    features: Object.entries(features).map(([name, value]) => ({ name, value })),
  });

/** Red, green and blue of any CSS colour, over white. */
function rgb(color) {
  const context = new OffscreenCanvas(1, 1).getContext('2d');
  for (const fillStyle of ['#fff', color]) Object.assign(context, { fillStyle }).fillRect(0, 0, 1, 1);
  return [...context.getImageData(0, 0, 1, 1).data].slice(0, 3);
}

/** WCAG's ratio. */
function contrast(...colors) {
  const linear = (value) => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4);
  const [a, b] = colors.map((color) =>
    rgb(color).reduce((sum, value, channel) => sum + [0.2126, 0.7152, 0.0722][channel] * linear(value / 255), 0.05),
  );
  return Math.max(a / b, b / a);
}

const styleOf = (root, selector, pseudo) => getComputedStyle(deepAll(root, selector)[0], pseudo);

async function expectReadableOnBlack(viewer) {
  const [viewport] = viewportsOf(viewer);
  // The picture is square and the viewport is not, so this is beside it.
  expect(colorAt(await screenshot(viewport), 12, 120).slice(0, 3)).to.eql([0, 0, 0]);
  expect(colorAt(await decodePicture(await viewport.toBlob()), 12, 120).slice(0, 3)).to.eql([0, 0, 0]);
  for (const selector of ['.side', '.corner'])
    expect(contrast(styleOf(viewport, selector).color, '#000'), selector).to.be.above(7);
}

describe('themes', () => {
  before(() => executeServerCommand('viewport', { width: 1000, height: 600 }));
  afterEach(() => emulate({}));

  it('turns panels light, and leaves the picture black', async () => {
    const viewer = await showViewer({ theme: 'light' });
    const { color, backgroundColor } = styleOf(viewer, 'series-list');
    expect([rgb(color), rgb(backgroundColor)]).to.eql([rgb('#171c24'), rgb('#fafbfc')]);
    await expectReadableOnBlack(viewer);
    viewer.style.setProperty('--dicom-accent', 'navy');
    await expectReadableOnBlack(viewer);
  });

  it('keeps corner text, side labels and the scale readable over a white picture', async () => {
    const [viewport] = viewportsOf(await showViewer());
    const hasText = ({ childNodes }) => [...childNodes].some((node) => node instanceof Text && node.data.trim());
    const marks = [...part(viewport, 'info').querySelectorAll('*')].filter(
      (each) => hasText(each) || each.matches('.ruler'),
    );
    expect(marks.filter(({ textContent }) => /^\d+ mm/.test(textContent))).to.have.length(1);
    for (const mark of marks) {
      const { color, backgroundColor } = getComputedStyle(mark);
      expect(contrast(color, backgroundColor), mark.textContent || 'the bar').to.be.above(3);
    }
  });

  it('follows the system only when asked to', async () => {
    const viewer = await showViewer();
    const surface = async (theme, system) => {
      await emulate({ 'prefers-color-scheme': system });
      await Object.assign(viewer, { theme }).settled();
      return rgb(styleOf(viewer, 'series-list').backgroundColor);
    };
    expect(await surface(null, 'light')).to.eql(rgb('#14181f'));
    expect(await surface('auto', 'light')).to.eql(rgb('#fafbfc'));
    expect(await surface('auto', 'dark')).to.eql(rgb('#14181f'));
  });

  for (const palette of ['light', 'dark']) {
    it(`keeps states and the picture's colours under ${palette} forced colours`, async () => {
      await emulate({ 'forced-colors': 'active', 'prefers-color-scheme': palette });
      const viewer = await showViewer();
      await expectReadableOnBlack(viewer);
      const canvas = getComputedStyle(viewer).backgroundColor;
      expect(rgb(canvas)).to.eql(rgb(palette === 'light' ? '#fff' : '#000'));

      const pressed = getComputedStyle(control(viewer, 'Series list'));
      expect(contrast(pressed.backgroundColor, canvas)).to.be.above(3);
      expect(contrast(pressed.backgroundColor, pressed.color)).to.be.above(4.5);
      const edge = (selector) => contrast(styleOf(viewer, selector).borderInlineStartColor, canvas);
      expect(edge('li[aria-current=true]')).to.be.above(3);
      expect(edge('li:not([aria-current=true])')).to.equal(1);
      expect(styleOf(viewer, '.slices input').backgroundImage).to.contain('gradient');

      await Object.assign(viewer, { layout: '1x2' }).settled();
      expect(contrast(styleOf(viewer, '.cell.active', '::after').borderTopColor, canvas)).to.be.above(3);
    });
  }

  it('animates nothing while loading under reduced motion', async () => {
    const viewport = mount();
    const remove = getEngine().registerImageLoader('never', () => new Promise(() => undefined));
    viewport.src = 'never:image';
    await until(() => part(viewport, 'progress'));
    await emulate({ 'prefers-reduced-motion': 'reduce' });
    const styles = [...viewport.shadowRoot.querySelectorAll('*')].map((each) => getComputedStyle(each));
    const durations = styles.flatMap(({ transitionDuration, animationDuration }) => [
      transitionDuration,
      animationDuration,
    ]);
    expect([...new Set(durations)]).to.eql(['0s']);
    remove();
  });
});
