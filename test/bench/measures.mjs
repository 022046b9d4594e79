// Each measure opens some files in a contender and gives figures by name. `rounds` is fewer for the slow ones.
import { compressed, middleOf, multiFrame, radiograph, repeated, smallSlices, zipped } from './data.mjs';
import { reference } from './references.mjs';
import { LINK } from './slow-link.mjs';

const ORIENTATIONS = ['axial', 'sagittal', 'coronal'];

/** Cornerstone3D leaves a margin around the picture. */
const FILLS = [1, 1 / 1.1];

const CACHE_BUDGET = 256e6;

const count = (length, each) => Array.from({ length }, (_, index) => each(index));

const pictures = (set, orientation, index, window) =>
  FILLS.map((fill) => reference(set, orientation, index, fill, window));

const rawBytes = ({ facts, count }) => 2 * facts.columns * facts.rows * count;

/** A contender may show first whichever of the early slices arrives first. */
function stackJob(set) {
  const early = count(Math.min(set.count, 6), (index) => pictures(set, 'axial', index));
  return { stack: true, expected: { stack: early.flat() } };
}

function planesJob(set, more = {}) {
  const middles = [set.count >> 1, set.facts.columns >> 1, set.facts.rows >> 1];
  const planes = ORIENTATIONS.map((orientation, at) => pictures(set, orientation, middles[at]));
  return { ...more, planes: true, orientations: ORIENTATIONS, expected: { ...more.expected, planes } };
}

const slices = (first, length, by = 1) => count(length, (index) => ['setSlice', first + by * index]);

/** From the file's window to a much wider and darker one, never the same twice. DWV allows none wider than the data. */
function windowCost({ costOf }, set, slice, length) {
  const [center, width] = set.facts.window;
  const windowAt = (part) => [center + 400 * part, width + 1200 * part];
  const steps = count(length, (index) => ['setWindow', ...windowAt((index + 1) / length)]);
  const rehearsal = count(length / 10, (index) => ['setWindow', center - 10 * index, width + 20 * index + 1]);
  return costOf('window', rehearsal, steps, pictures(set, 'axial', slice, windowAt(1)));
}

const loadOf = (format, name) => ({
  rounds: 3,
  files: (ct) => compressed(ct, format),
  job: stackJob,
  async take({ load, page }, set) {
    const { loaded, processor } = await load();
    const last = set.count - 1;
    await page.evaluate(
      (...given) => window.bench.perform(...given),
      slices(last >> 1, 1),
      pictures(set, 'axial', last >> 1),
    );
    return { [name]: loaded, processor };
  },
});

export const MEASURES = {
  single: {
    rounds: 7,
    files: middleOf,
    job: stackJob,
    async take({ load, gzippedCodeBy }) {
      const { first, start, processor } = await load();
      return { single: first, code: gzippedCodeBy(start + first) / 1000, processor };
    },
  },
  stack: {
    rounds: 7,
    files: (ct) => ct,
    job: stackJob,
    async take(tools, set) {
      const { first, loaded, processor } = await tools.load();
      const scroll = await tools.costOf('scroll', slices(0, 10), slices(10, 100), pictures(set, 'axial', 109));
      return { first, loaded, scroll, window: await windowCost(tools, set, 109, 100), processor };
    },
  },
  'jpeg-2000': loadOf('JPEG 2000', 'jpeg2000'),
  'jpeg-ls': loadOf('JPEG-LS', 'jpegLs'),
  large: {
    rounds: 3,
    files: radiograph,
    job: stackJob,
    async take(tools, set) {
      await tools.load();
      return { large: await windowCost(tools, set, 0, 60) };
    },
  },
  planes: {
    rounds: 5,
    files: (ct) => ct,
    job: planesJob,
    async take({ load, costOf }, set) {
      const { loaded, processor } = await load();
      const sagittal = await costOf(
        'sagittal',
        slices(240, 10, -1),
        slices(230, 100, -1),
        pictures(set, 'sagittal', 131),
      );
      return { planes: loaded, sagittal, processor };
    },
  },
  memory: {
    rounds: 5,
    files: (ct) => ct,
    job: (set) => planesJob(set, stackJob(set)),
    async take({ longestTaskOfLoad, memory }, set) {
      return { task: await longestTaskOfLoad(), memory: (await memory()) / rawBytes(set) };
    },
  },
};

function sized(times, name, job, more = async () => ({})) {
  return {
    rounds: 3,
    files: (ct) => repeated(ct, times),
    job,
    async take(tools) {
      const { loaded, processor } = await tools.load();
      return {
        [`${name}Time`]: loaded,
        [`${name}Memory`]: (await tools.memory()) / 1e6,
        ...(await more(tools)),
        processor,
      };
    },
  };
}

/** The most that the cache holds while the reader jumps through a stack that is larger than its budget. */
async function peakOfCache({ page }) {
  const peak = await page.evaluate(async () => {
    const engine = (await import('/dist/dicom-elements.js')).getEngine();
    const viewport = document.querySelector('dicom-viewport');
    let most = engine.cacheBytes;
    const timer = setInterval(() => (most = Math.max(most, engine.cacheBytes)));
    for (let slice = 0; slice < viewport.sliceCount; slice += 50) await Object.assign(viewport, { slice }).settled();
    clearInterval(timer);
    return most;
  });
  return { cachePeak: peak / 1e6, cacheBudget: CACHE_BUDGET / 1e6 };
}

/** The processor time that it takes to load very many small slices. */
const counted = (name, files) => ({
  rounds: 3,
  files,
  job: stackJob,
  take: async ({ load }) => ({ [name]: (await load()).processor }),
});

/** Ours alone, at one size and at ten times that. */
export const TENFOLD = {
  'stack-140': sized(1, 'stack', stackJob),
  'stack-1400': sized(10, 'tenfoldStack', stackJob),
  'planes-140': sized(1, 'planes', planesJob),
  'planes-1400': sized(10, 'tenfoldPlanes', planesJob),
  budget: {
    ...sized(10, 'budget', (set) => ({ ...stackJob(set), cacheBudget: CACHE_BUDGET }), peakOfCache),
    rounds: 1,
  },
  'files-2000': counted('files', () => smallSlices(2000)),
  'files-20000': counted('tenfoldFiles', () => smallSlices(20_000)),
  'frames-1800': counted('frames', () => multiFrame(smallSlices(1800))),
  'frames-18000': counted('tenfoldFrames', () => multiFrame(smallSlices(18_000))),
};

/** One for the page, one for its script, and one for the image. */
const ROUND_TRIPS = 3;

/** The wait for one picture, and the bytes sent by then. The floor is worked out, not measured. */
const overSlowLink = (name, files, slice, job = {}) => [
  name,
  {
    rounds: 3,
    // A peer that waits for a whole file is as steady as the link, and takes long.
    peerRounds: name === 'list' ? 3 : 1,
    files,
    job: (set) => ({
      slowLink: true,
      slice,
      sliceCount: set.slices.length,
      expected: pictures(set, 'axial', slice),
      ...job,
    }),
    floor(set) {
      const bytes = set.frameBytes(slice);
      const time = ROUND_TRIPS * LINK.roundTrip + (1000 * bytes) / LINK.bytesPerSecond;
      return { [`${name} time`]: time / 1000, [`${name} sent`]: bytes / 1e6 };
    },
    async take({ load, link }) {
      const { first, start } = await load();
      return { [`${name} time`]: first / 1000, [`${name} sent`]: link.sentBy(start + first) / 1e6 };
    },
  },
];

export const SLOW_LINK = Object.fromEntries([
  overSlowLink('list', (ct) => ct, 70),
  overSlowLink('zip', zipped, 70),
  overSlowLink('frames', multiFrame, 70),
  overSlowLink('frames-jpeg-ls', (ct) => multiFrame(ct, 'JPEG-LS'), 70),
  overSlowLink('radiograph', () => compressed(radiograph(), 'JPEG 2000'), 0),
  overSlowLink('viewer', (ct) => ct, 0, { viewer: true }),
]);
