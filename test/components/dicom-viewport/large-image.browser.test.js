import { expect } from '@open-wc/testing';
import { image } from '../../support/dicom-writer.js';
import { canvasPixels, colorAt, show, until } from '../../support/viewport.js';

const SIDE = 1536;

/** Columns of 200 and 0 by turns. Shrunk eight times they are 100 in a full paint, and 200 in a sparse one. */
const stripes = (InstanceNumber) =>
  image(
    new Uint8Array(SIDE * SIDE).map((_, at) => (at % 2 ? 0 : 200)),
    { Rows: SIDE, InstanceNumber, WindowCenter: 128, WindowWidth: 256 },
  );

const [FULL, SPARSE] = [100, 200];

describe('a large image', () => {
  let viewport, realNow;
  const grey = () => Math.round(colorAt(canvasPixels(viewport), 90, 90)[0] / 10) * 10;

  /** The grey of each paint, with each change made as soon as the last is painted. */
  async function greysThrough(changes) {
    const greys = [];
    for (const change of changes) {
      Object.assign(viewport, change);
      await new Promise((painted) => viewport.addEventListener('dicom-render', painted, { once: true }));
      greys.push(grey());
    }
    return greys;
  }
  const WINDOWS = [128.1, 128.2, 128.3].map((windowCenter) => ({ windowCenter }));

  beforeEach(async () => {
    viewport = await show([stripes(1), stripes(2)], { width: SIDE / 8, interpolation: 'linear', renderer: 'cpu' });
    // Its first report of a size, which comes with the first frame, ends any sparse painting.
    for (let frame = 0; frame < 2; frame++) await new Promise(requestAnimationFrame);
    // So that changes follow one another closely on a busy machine too.
    realNow = performance.now();
    performance.now = () => realNow;
  });
  afterEach(() => delete performance.now);

  it('is painted sparsely while its window moves, and in full once that rests', async () => {
    expect(await greysThrough(WINDOWS)).to.eql([FULL, SPARSE, SPARSE]);
    delete performance.now;
    await until(() => grey() === FULL);
  });

  it('is in full once settled', async () => {
    await greysThrough(WINDOWS);
    await viewport.settled();
    expect(grey()).to.equal(FULL);
  });

  it('is never sparse while scrolling', async () => {
    const changes = WINDOWS.map((window, at) => ({ ...window, slice: 1 - (at % 2) }));
    expect(await greysThrough(changes)).to.eql([FULL, FULL, FULL]);
  });
});
