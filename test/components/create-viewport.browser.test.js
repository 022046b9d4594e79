// This file imports dist/core.js alone, so no tag is defined in its page.
import { expect } from '@open-wc/testing';
import { createViewport, Engine } from 'dicom-elements/core';
import { drag, keys, wheel } from '../support/input.js';
import { evenly, ramp, scan } from '../support/phantom.js';

const SERIES = scan(ramp, { size: 64, spacing: 1, heights: evenly(9, 2, -8) });

const made = [];

function create(options) {
  const container = document.createElement('div');
  document.body.style.margin = '0';
  container.style.cssText = 'width:256px;height:256px';
  document.body.append(container);
  const viewport = createViewport(container, { sources: SERIES, interpolation: 'nearest', ...options });
  made.push({ viewport, container });
  const find = (selector) => container.firstChild.shadowRoot.querySelector(selector);
  const greyAt = (x, y) => find('canvas').getContext('2d').getImageData(x, y, 1, 1).data[0];
  const heard = (type) => {
    const details = [];
    viewport.on(type, (detail) => details.push(detail));
    return details;
  };
  return { viewport, container, find, greyAt, heard };
}

afterEach(() => {
  for (const { viewport, container } of made.splice(0)) {
    viewport.destroy();
    container.remove();
  }
});

describe('createViewport', () => {
  it('shows a stack that fills its container, with no tag defined and no Lit', async () => {
    const { viewport, find, greyAt, heard } = create({ slice: 6, alt: 'A ramp' });
    const loads = heard('load');
    await viewport.settled();
    expect([viewport.sliceCount, viewport.slice, viewport.metadata.modality, loads.length]).to.eql([9, 6, 'CT', 1]);
    expect([find('canvas').clientHeight, find('[part=stage]').ariaLabel]).to.eql([256, 'A ramp']);
    expect([greyAt(130, 130), (await viewport.probeWorld([0.5, 0.5, 4])).value]).to.eql([137, 137]);
    expect([viewport.worldToCanvas([0, 0, 4]), (await viewport.probePixel(32, 32)).value]).to.eql([[128, 128], 137]);
    expect((await viewport.toBlob()).type).to.equal('image/png');
    const fetched = performance
      .getEntriesByType('resource')
      .filter(({ name }) => /^\/(dist|\.build)\//.test(new URL(name).pathname));
    const code = await Promise.all(fetched.map(async ({ name }) => (await fetch(name)).text()));
    expect([code.length > 1, code.some((text) => /litHtmlVersions|reactiveElementVersions/.test(text))]).to.eql([
      true,
      false,
    ]);
    expect(customElements.get('dicom-viewport')).to.equal(undefined);
  });

  it('takes options, properties and commands, and resets to the options that it was made with', async () => {
    const { viewport, heard } = create({ preset: 'lung' });
    await viewport.settled();
    const changes = [];
    const stop = viewport.on('view-change', ({ slice }) => changes.push(slice));
    const commands = heard('command');
    viewport.set({ slice: 3, windowWidth: 50 });
    viewport.run('rotate', { degrees: 90 });
    await viewport.settled();
    stop();
    viewport.slice = 5;
    await viewport.settled();
    expect([changes, viewport.slice, viewport.rotation, viewport.preset]).to.eql([[3], 5, 90, '']);
    expect(commands).to.eql([{ command: 'rotate', options: { degrees: 90 } }]);
    const { state } = viewport;
    viewport.reset();
    expect([viewport.rotation, viewport.preset]).to.eql([0, 'lung']);
    viewport.set({ state });
    expect([viewport.rotation, viewport.windowWidth]).to.eql([90, 50]);
  });

  it('follows the mouse, the wheel and the keys', async () => {
    const { viewport } = create({ tool: 'pan' });
    await viewport.settled();
    await drag([100, 100], [132, 100]);
    await wheel([100, 100], 120);
    await keys('ArrowDown', 'i');
    expect([viewport.worldToCanvas([0, 0, -4]), viewport.slice, viewport.invert]).to.eql([[160, 128], 2, true]);
  });

  it('shows planes, with crosshairs that move a linked viewport, and 3D', async () => {
    const axial = create({ kind: 'volume', sync: 'planes', tool: 'crosshairs', info: true });
    const coronal = create({ kind: 'volume', sync: 'planes', orientation: 'coronal' });
    await Promise.all([axial.viewport.settled(), coronal.viewport.settled()]);
    await axial.viewport.settled();
    expect([axial.find('[part=lines] g').tagName, axial.find('.side').textContent.length]).to.eql(['g', 1]);
    await drag([128, 170], [128, 170]);
    expect(coronal.viewport.canvasToWorld([128, 128])[1]).to.be.closeTo(10.5, 0.01);
    coronal.viewport.set({ mode: '3d', sync: '' });
    const renders = coronal.heard('render');
    await coronal.viewport.settled();
    expect([coronal.viewport.tool, renders.at(-1).renderer]).to.eql(['orbit', 'gpu']);
  });

  it('says what is wrong, to the page and to the reader', async () => {
    const { viewport, find, heard } = create({ sources: [new Blob(['no image'])], zoom: 'big', colour: 'red' });
    const [warnings, errors] = [heard('warning'), heard('error')];
    viewport.run('fly');
    expect(await viewport.settled().catch(({ code }) => code)).to.equal('not-dicom');
    await new Promise((resolve) => setTimeout(resolve));
    expect(warnings.map(({ code }) => code)).to.eql(['invalid-attribute', 'invalid-attribute', 'invalid-command']);
    expect([errors.length, find('[part=error] p').textContent]).to.eql([1, errors[0].message]);
    expect(() => createViewport('#nowhere')).to.throw(TypeError, 'needs an element');
  });

  it('starts once its container is in the page, and frees its images when destroyed', async () => {
    const engine = new Engine();
    const container = document.createElement('div');
    const viewport = createViewport(container, { sources: SERIES, engine });
    made.push({ viewport, container });
    const loaded = new Promise((resolve) => viewport.on('load', resolve));
    document.body.append(container);
    expect([(await loaded).sliceCount, engine.cacheBytes > 0]).to.eql([9, true]);
    viewport.destroy();
    await viewport.settled();
    expect([container.children.length, engine.cacheBytes]).to.eql([0, 0]);
  });
});
