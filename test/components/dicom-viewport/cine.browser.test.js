// The real render loop, on animation frames that the test hands out.
import { expect } from '@open-wc/testing';
import { Engine } from 'dicom-elements';
import { ctSlice, image } from '../../support/dicom-writer.js';
import { greyGrid, mount, nextFrame, show, showVolume, until } from '../../support/viewport.js';

const FRAMES = 200;

/** Each frame's grey is its index. */
const loop = (attributes) =>
  image(
    Uint8Array.from({ length: FRAMES }, (_, at) => at),
    { NumberOfFrames: FRAMES, WindowCenter: 128, WindowWidth: 256, ...attributes },
  );

const onScreen = (viewport) => greyGrid(viewport, 1, 1)[0];

const nextTask = () =>
  new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = resolve;
    port2.postMessage(0);
  });

describe('cine', () => {
  const real = { requestAnimationFrame, cancelAnimationFrame };
  const waiting = new Map();
  let [now, serial] = [0, 1e6];

  /** One animation frame, this many milliseconds after the last. */
  async function frame(milliseconds) {
    now += milliseconds;
    for (const [id, callback] of [...waiting]) if (waiting.delete(id)) callback(now);
    await nextTask();
  }

  async function pass(milliseconds, hertz = 60) {
    for (let count = Math.round((milliseconds * hertz) / 1000); count > 0; count--) await frame(1000 / hertz);
  }

  /** Takes over the clock, and plays from this moment. */
  async function play(...viewports) {
    await nextFrame();
    window.requestAnimationFrame = (callback) => (waiting.set(++serial, callback), serial);
    window.cancelAnimationFrame = (id) => waiting.delete(id);
    for (const viewport of viewports) viewport.playing = true;
    await frame(0);
    await frame(0);
    for (const { events } of viewports) events.render.length = 0;
  }

  afterEach(() => {
    Object.assign(window, real);
    for (const callback of waiting.values()) requestAnimationFrame(callback);
    waiting.clear();
  });

  for (const [rate, hertz] of [
    [2, 60],
    [25, 60],
    [30, 60],
    [50, 60],
    [60, 60],
    [25, 144],
    [25, 30],
  ]) {
    it(`paints every frame on time at ${rate} a second on a screen of ${hertz} Hz`, async () => {
      const viewport = await show(loop(), { frameRate: rate });
      await play(viewport);
      await pass(2000, hertz);
      expect(viewport.slice).to.equal(2 * rate);
      await frame(0);
      expect(viewport.events.render.map(({ slice }) => slice)).to.eql(
        Array.from({ length: 2 * rate }, (_, at) => at + 1),
      );
      expect(onScreen(viewport)).to.equal(2 * rate);
    });
  }

  it("drops frames above the screen's rate, and paints as often as the screen does", async () => {
    const viewport = await show(loop({ FrameTime: 1000 / 150 }));
    await play(viewport);
    await pass(1000);
    await frame(0);
    expect([onScreen(viewport), viewport.events.render.length]).to.eql([150, 60]);
  });

  it('gives each frame its own time', async () => {
    const viewport = await show(loop({ FrameTimeVector: [0, 500, 250, ...Array(FRAMES - 3).fill(50)] }));
    await play(viewport);
    await pass(1000);
    expect(viewport.slice).to.equal(7);
  });

  it('keeps two viewports together', async () => {
    const both = [await show(loop({ FrameTime: 40 })), await show(loop({ FrameTime: 20 }))];
    await play(...both);
    await pass(2000);
    expect(both.map(({ slice }) => slice)).to.eql([50, 100]);
  });

  it('is where the clock says after a stall, or after a day in a hidden tab', async () => {
    const viewport = await show(loop({ FrameTime: 40 }));
    await play(viewport);
    await frame(800);
    expect(viewport.slice).to.equal(20);
    await frame(24 * 3600_000 + 400);
    expect(viewport.slice).to.equal(30);
  });

  it('takes a new rate from the moment that it is set', async () => {
    const viewport = await show(loop(), { frameRate: 0.5 });
    await play(viewport);
    await pass(1000);
    viewport.frameRate = 30;
    await pass(1000);
    expect(viewport.slice).to.equal(30);
  });

  it('does not count the time for which it was paused', async () => {
    const viewport = await show(loop({ FrameTime: 40 }));
    await play(viewport);
    await pass(1000);
    viewport.playing = false;
    await pass(1000);
    viewport.playing = true;
    await frame(0);
    await frame(0);
    await pass(1000);
    expect(viewport.slice).to.equal(50);
  });

  it('shows a frame that came late, and then catches up', async () => {
    let release;
    const late = new Promise((resolve) => (release = resolve));
    const engine = new Engine();
    engine.registerImageLoader('frame', async (url) => {
      const index = Number(url.slice('frame:'.length));
      if (index === 3) await late;
      return ctSlice(index);
    });
    const viewport = mount({ engine, src: 'frame:{0..19}', frameRate: 10 });
    await until(() => viewport.events.progress.at(-1)?.loaded === 19);
    await play(viewport);
    await pass(1000);
    expect(onScreen(viewport)).to.equal(20);
    release();
    await viewport.settled();
    for (let turn = 0; turn < 3; turn++) await frame(0);
    expect(viewport.events.render.map(({ slice }) => slice).slice(-2)).to.eql([3, 10]);
    expect(onScreen(viewport)).to.equal(100);
  });

  it("keeps the time of a volume's time points", async () => {
    const files = Array.from({ length: 3 * 30 }, (_, at) =>
      ctSlice(at % 3, { SOPInstanceUID: `2.25.7.${at}`, InstanceNumber: at + 1 }),
    );
    const viewport = await showVolume(files, { frameRate: 25 });
    expect(viewport.timePointCount).to.equal(30);
    await play(viewport);
    await pass(1000);
    // A time point that is still being built is shown before the next is asked for.
    for (let turn = 0; turn < 3; turn++) await viewport.settled().then(() => frame(0));
    expect(viewport.timePoint).to.equal(25);
  });
});
