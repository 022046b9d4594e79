// Drives a contender, which is a module with `openStack(box, job)` and `openPlanes(boxes, job)`. Both give
// `{ loaded, setSlice }`, and a stack `setWindow` too. The setters resolve once the contender says that it has painted.
// On the slow link it has `showSlice(box, job)`, which gets one slice on screen as soon as it can.
import { distance, sample, shows } from './pixels.js';

/** Milliseconds to wait for a picture that is due. */
const PATIENCE = 60_000;

const frame = () => new Promise(requestAnimationFrame);

/** Resolves once the next frame is done with, and so after whatever paints in it. */
async function afterFrame() {
  await frame();
  await scheduler.postTask(() => undefined, { priority: 'user-blocking' });
}

/** The time since navigation at which every box shows one of its references. */
async function painted(...pairs) {
  for (const start = performance.now(); performance.now() - start < PATIENCE;) {
    await afterFrame();
    const now = performance.now();
    if (pairs.every(([box, references]) => shows(box, references))) return now;
  }
  throw new Error(`The picture is wrong: ${pairs.map((pair) => distance(...pair).toFixed(2))} from its reference.`);
}

function newBox() {
  const box = document.body.appendChild(document.createElement('div'));
  box.id = `box${document.body.childElementCount}`;
  return box;
}

export function drive(contender, job) {
  const { expected } = job;
  if (job.slowLink) {
    const box = newBox();
    contender.showSlice(box, job);
    return { times: painted([box, expected]).then((first) => ({ first })) };
  }
  const [planeBoxes, stackBox] = [job.planes && [newBox(), newBox(), newBox()], job.stack && newBox()];
  performance.mark('open');
  const planes = planeBoxes && contender.openPlanes(planeBoxes, job);
  const stack = stackBox && contender.openStack(stackBox, job);
  // With planes, it is the sagittal one that scrolls.
  const [viewer, box] = planes ? [planes, planeBoxes[1]] : [stack, stackBox];
  const step = ([method, ...values]) => Promise.all([viewer[method](...values), frame()]);

  async function load() {
    const first = stack && (await painted([stackBox, expected.stack]));
    await Promise.all([stack?.loaded, planes?.loaded]);
    if (planes) return { first, loaded: await painted(...planeBoxes.map((each, at) => [each, expected.planes[at]])) };
    return { first, loaded: performance.now() };
  }

  return {
    times: load(),

    /** Off the clock: warms the code up, and checks that a step has changed the picture by the time that it resolves. */
    async rehearse(steps) {
      await step(steps[0]);
      for (const each of steps.slice(1)) {
        const before = sample(box);
        await step(each);
        if (sample(box).every((value, at) => value === before[at])) throw new Error(`${each} painted nothing.`);
      }
      await viewer.settle?.();
    },

    /** Whatever a contender puts off until the steps are over is part of their cost. */
    async perform(steps, references) {
      for (const each of steps) await step(each);
      await viewer.settle?.();
      await painted([box, references]);
    },
  };
}
