import { expect } from '@open-wc/testing';
import { Engine } from 'dicom-elements';
import { ctSlice } from '../../support/dicom-writer.js';
import { drag, hold } from '../../support/input.js';
import { ball, blob, evenly, ramp, scan, sum } from '../../support/phantom.js';
import {
  canvasPixels,
  command,
  failureOf,
  greyAtWorld,
  greyGrid,
  mount,
  nextFrame,
  part,
  screenshot,
  show,
  showVolume,
  textOf,
  until,
} from '../../support/viewport.js';

const ramped = scan(ramp);

/** A large ball to the patient's left, a small one towards the head, and a tiny one in front. */
const lopsided = sum(ball([18, 0, 0], 11, 1000), ball([-6, 0, 22], 6, 1000), ball([-20, -20, -20], 4, 1000));
const lit = (red) => red > 30;

/** Watches, or interferes with, WebGL for one test, whose viewports use the engine that is returned. */
function watchWebGl({ deny = false, parameter = () => undefined } = {}) {
  const seen = { engine: new Engine(), contexts: [], volumes: new Set() };
  const patch = (Class, name, wrap) => {
    const original = Class.prototype[name];
    Class.prototype[name] = function (...args) {
      return wrap.call(this, () => original.apply(this, args), ...args);
    };
    restores.push(() => (Class.prototype[name] = original));
  };
  patch(HTMLCanvasElement, 'getContext', (call, type) => {
    if (!type.startsWith('webgl')) return call();
    const context = deny ? null : call();
    if (context && !seen.contexts.includes(context)) seen.contexts.push(context);
    return context;
  });
  patch(WebGL2RenderingContext, 'texStorage3D', function (call, target) {
    if (target === this.TEXTURE_2D_ARRAY) seen.volumes.add(this.getParameter(this.TEXTURE_BINDING_2D_ARRAY));
    return call();
  });
  patch(WebGL2RenderingContext, 'deleteTexture', (call, texture) => (seen.volumes.delete(texture), call()));
  patch(WebGL2RenderingContext, 'getExtension', (call, name) => (name === 'EXT_texture_norm16' ? null : call()));
  patch(WebGL2RenderingContext, 'getParameter', function (call, name) {
    return parameter(this, name) ?? call();
  });
  return seen;
}

const restores = [];
afterEach(() => restores.splice(0).forEach((restore) => restore()));

describe('3D', () => {
  const show3d = (properties, source = scan(lopsided)) =>
    showVolume(source, { mode: '3d', width: 160, interpolation: 'linear', ...properties });

  it("faces the patient, with their left on the screen's right and their head up", async () => {
    const viewport = await show3d();
    const picture = await screenshot(viewport);
    const within = (point, radius) => {
      const [x, y] = viewport.worldToCanvas(point);
      const area = new ImageData(
        picture.data.map((level, i) => (Math.hypot(((i >> 2) % 160) - x, (i >> 2) / 160 - y) < radius ? level : 0)),
        160,
      );
      return blob(area, lit);
    };
    const [left, head] = [within([18, 0, 0], 28), within([-6, 0, 22], 17)];
    // The view is 1.25 times the volume's 62 mm across.
    const pixels = 160 / 77.5;
    expect([left.x - 80, left.y - 80].map((px) => Math.round(px / pixels) + 0)).to.eql([18, 0]);
    expect([head.x - 80, head.y - 80].map((px) => Math.round(px / pixels) + 0)).to.eql([-6, -22]);
    expect((left.right - left.left) / pixels).to.be.closeTo(22, 2.5);
  });

  it('has true geometry under tilt, and follows flips and rotation', async () => {
    const tilted = scan(ball([10, 6, 4], 12, 1000), {
      tilt: 25,
      heights: [-30, -26, -20, -16, -12, -9, -6, -3, 0, 2, 4, 6, 8, 11, 14, 17, 20, 24, 30],
    });
    for (const properties of [
      { orientation: 'sagittal' },
      { flipHorizontal: true, rotation: 30 },
      { orientation: 'axial', flipVertical: true },
    ]) {
      const viewport = await show3d(properties, tilted);
      const { x, y, left, right, top, bottom } = blob(canvasPixels(viewport), lit);
      viewport.worldToCanvas([10, 6, 4]).forEach((px, axis) => expect([x, y][axis]).to.be.closeTo(px, 2));
      expect(right - left).to.be.closeTo(bottom - top, 5);
    }
  });

  it('orbits with the pointer, in draft until it is let go', async () => {
    const viewport = await show3d({ info: true });
    expect(part(viewport, 'marker').textContent.trim()).to.equal('A');
    const release = await hold([40, 80], [220, 80]);
    await nextFrame();
    await nextFrame();
    const draft = canvasPixels(viewport).data.join();
    await release();
    await viewport.settled();
    // Dragging the front to the right brings the patient's right side round.
    expect(viewport.orientation.map(Math.round).map((n) => n + 0)).to.eql([1, 0, 0, 0, 0, 1]);
    expect(part(viewport, 'marker').textContent.trim()).to.equal('R');
    const final = canvasPixels(viewport).data.join();
    expect(final).not.to.equal(draft);
    expect(final).to.equal(canvasPixels(await show3d({ state: viewport.state })).data.join());
  });

  it('is cropped by attribute and by tool', async () => {
    const viewport = await show3d({ crop: '0 0.55 0 1 0 1' });
    expect(blob(canvasPixels(viewport), lit).right).to.be.below(88);
    Object.assign(viewport, { crop: null, tool: 'crop' });
    await drag([80, 20], [80, 84]);
    await viewport.settled();
    expect(viewport.crop.map((share) => share.toFixed(2)).join()).to.equal('0.00,1.00,0.40,1.00,0.00,1.00');
    expect(greyAtWorld(viewport, [-20, -20, -20])).to.equal(0);
    expect(greyAtWorld(viewport, [18, 0, 0])).to.be.above(100);
  });

  it('shows different tissues under its presets', async () => {
    const tissues = { lung: [-20, -800], 'soft-tissue': [-7, 90], angiography: [7, 190], bone: [20, 900] };
    const balls = Object.values(tissues).map(([x, hu]) => ball([x, 0, 0], 5, hu + 1000));
    const viewport = await show3d({}, scan(sum(() => -1000, ...balls)));
    const visible = async (preset) => {
      viewport.preset = preset;
      await viewport.settled();
      return Object.keys(tissues).filter(
        (name) => greyAtWorld(viewport, [tissues[name][0], 0, 0]) > 12 * (preset === 'lung' ? 1 : 4),
      );
    };
    expect(await visible('bone')).to.eql(['bone']);
    expect(await visible('angiography')).to.eql(['angiography', 'bone']);
    expect(await visible('soft-tissue')).to.eql(['soft-tissue', 'angiography', 'bone']);
    expect(await visible('lung')).to.include('lung');
    const mr = await show3d({}, scan(ball([0, 0, 0], 15, 37), { each: () => ({ Modality: 'MR' }) }));
    expect([mr.presets.map(({ name }) => name), greyAtWorld(mr, [0, 0, 0]) > 100]).to.eql([['mr'], true]);
  });
});

describe('the GPU renderer', () => {
  it('draws 40 viewports through one context, with one texture a volume, and only those that change', async () => {
    const { engine, contexts, volumes } = watchWebGl();
    const kinds = [{}, { orientation: 'sagittal' }, { mode: '3d' }, { tag: 'dicom-viewport', slice: 16 }];
    const viewports = Array.from({ length: 40 }, (_, i) =>
      mount({
        tag: 'volume-viewport',
        sources: ramped,
        engine,
        renderer: 'gpu',
        width: 64,
        windowCenter: 128,
        windowWidth: 256,
        ...kinds[i % 4],
      }),
    );
    await Promise.all(viewports.map((viewport) => viewport.settled()));
    expect([contexts.length, volumes.size]).to.eql([1, 1]);
    expect(new Set(viewports.map(({ events }) => events.render.at(-1).renderer))).to.eql(new Set(['gpu']));

    await nextFrame();
    const counts = viewports.map(({ events }) => events.render.length);
    for (const viewport of viewports.slice(0, 20)) Object.assign(viewport, { invert: true, zoom: 1.5 });
    await nextFrame();
    await nextFrame();
    expect(viewports.map(({ events }, i) => events.render.length - counts[i])).to.eql(
      viewports.map((_, i) => (i < 20 ? 1 : 0)),
    );
    viewports.forEach((viewport, i) => {
      if (i % 4 === 2) expect(blob(canvasPixels(viewport), lit).count).to.be.above(500);
      else expect(greyAtWorld(viewport, [1, 1, 1])).to.equal(i < 20 ? 255 - ramp(1, 1, 1) : ramp(1, 1, 1));
    });

    for (const viewport of viewports) viewport.remove();
    await nextFrame();
    expect(volumes.size).to.equal(0);
  });

  it('draws a picture that is larger than the largest canvas, without seams', async () => {
    const pictures = [];
    for (const limit of [undefined, 100]) {
      const { engine, contexts } = watchWebGl({
        parameter: (gl, name) => (name === gl.MAX_RENDERBUFFER_SIZE ? limit : undefined),
      });
      const plane = await showVolume(ramped, {
        engine,
        renderer: 'gpu',
        orientation: 'coronal',
        width: 256,
        height: 224,
      });
      const solid = await showVolume(scan(lopsided), {
        engine,
        mode: '3d',
        flipHorizontal: true,
        width: 150,
        height: 210,
      });
      pictures.push([canvasPixels(plane).data.join(), blob(canvasPixels(solid), lit)]);
      expect(contexts[0].canvas.width).to.be.at.most(limit ?? Infinity);
    }
    const [[plane, solid], [tiledPlane, tiledSolid]] = pictures;
    expect(tiledPlane === plane).to.equal(true);
    for (const key of ['x', 'y', 'left', 'top', 'bottom']) expect(tiledSolid[key]).to.be.closeTo(solid[key], 1.5);
  });

  for (const restored of [true, false]) {
    it(`recovers from the loss of its context, ${restored ? 'once it is restored' : 'even if it never is'}`, async () => {
      const { engine, contexts } = watchWebGl();
      const plane = await showVolume(ramped, { engine, renderer: 'gpu' });
      const solid = await showVolume(scan(lopsided), { engine, mode: '3d', width: 96 });
      const control = contexts[0].getExtension('WEBGL_lose_context');
      control.loseContext();
      plane.slice = 20;
      solid.orientation = 'axial';
      // Meanwhile the CPU keeps the plane up to date.
      await until(
        () => plane.events.render.at(-1).renderer === 'cpu' && greyAtWorld(plane, [1, 1, 9]) === ramp(1, 1, 9),
      );
      if (restored) control.restoreContext();
      await Promise.all([plane.settled(), solid.settled()]);
      expect([plane.events.render.at(-1).renderer, greyAtWorld(plane, [1, 1, 9]), contexts.length]).to.eql([
        'gpu',
        ramp(1, 1, 9),
        restored ? 1 : 2,
      ]);
      // Rays start at random depths, so single pixels of a surface vary.
      const greys = evenly(25, 1).map((at) => greyAtWorld(solid, [-22 + (at % 5), -22 + Math.floor(at / 5), -20]));
      expect(greys.sort((a, b) => a - b)[12]).to.be.above(100);
      expect([plane.events.error, solid.events.error]).to.eql([[], []]);
    });
  }

  it('leaves a volume that is too large for it to the CPU, or says so in 3D', async () => {
    const { engine } = watchWebGl({ parameter: (gl, name) => (name === gl.MAX_ARRAY_TEXTURE_LAYERS ? 16 : undefined) });
    const viewport = await showVolume(ramped, { engine, renderer: 'gpu' });
    expect([viewport.events.render.at(-1).renderer, greyAtWorld(viewport, [1, 1, 1])]).to.eql(['cpu', ramp(1, 1, 1)]);
    viewport.mode = '3d';
    expect((await failureOf(viewport)).code).to.equal('too-large');
    viewport.decimation = '1 1 2';
    await viewport.settled();
    expect(viewport.events.render.at(-1).renderer).to.equal('gpu');
  });

  it('is not used for 2D under "auto" while the CPU keeps up', async () => {
    const { engine, contexts } = watchWebGl();
    const viewport = await showVolume(ramped, { engine, width: 64 });
    command(viewport, 'scroll');
    await viewport.settled();
    expect([viewport.events.render.at(-1).renderer, contexts.length]).to.eql(['cpu', 0]);
  });

  for (const [name, wanted] of [
    ['Some GPU', 'gpu'],
    ['SwiftShader', 'cpu'],
  ]) {
    it(`gives a slow view under "auto" to the ${wanted} where WebGL is ${name}`, async () => {
      // Stand-ins for a real GPU, and for a CPU that is slow.
      const { engine, contexts } = watchWebGl({ parameter: (_, key) => (key === 0x9246 ? name : undefined) });
      const { putImageData } = CanvasRenderingContext2D.prototype;
      restores.push(() => (CanvasRenderingContext2D.prototype.putImageData = putImageData));
      CanvasRenderingContext2D.prototype.putImageData = function (...args) {
        for (const start = performance.now(); performance.now() - start < 120;);
        putImageData.apply(this, args);
      };
      const viewport = await showVolume(ramped, { engine, width: 64 });
      for (let slice = 0; slice < 3; slice++) await Object.assign(viewport, { slice }).settled();
      await until(() => contexts.length > 0);
      await Object.assign(viewport, { slice: 9 }).settled();
      expect(viewport.events.render.some(({ renderer }) => renderer === 'gpu')).to.equal(wanted === 'gpu');
    });
  }
});

describe('without WebGL', () => {
  it('planes, slabs and stacks still show, and only 3D gets a message', async () => {
    const { engine } = watchWebGl({ deny: true });
    const viewport = await showVolume(ramped, { engine, mode: 'mip', slab: 4, renderer: 'gpu' });
    expect([greyAtWorld(viewport, [1, 1, 1]), viewport.events.warning.map(({ code }) => code)]).to.eql([
      ramp(1, 1, 3),
      ['no-webgl'],
    ]);
    expect(greyGrid(await show(ctSlice(3), { engine, renderer: 'gpu' }), 1, 1)).to.eql([30]);
    viewport.mode = '3d';
    expect((await failureOf(viewport)).code).to.equal('no-webgl');
    expect(textOf(viewport, 'error')).to.include('WebGL');
    viewport.mode = 'mpr';
    await viewport.settled();
    expect(greyAtWorld(viewport, [1, 1, 1])).to.equal(ramp(1, 1, 1));
  });

  it('3D says so under renderer="cpu", and asks for no context', async () => {
    const { engine, contexts } = watchWebGl();
    expect(
      (await failureOf(mount({ tag: 'volume-viewport', sources: ramped, engine, mode: '3d', renderer: 'cpu' }))).code,
    ).to.equal('no-webgl');
    expect(contexts).to.eql([]);
  });
});
