// DWV, through its public interface. It paints within the call that changes the view.
import { App, AppOptions, Index, ViewConfig, WindowLevel } from 'dwv';

const views = [];
let app, loaded;

/** One App shows one copy of the data in every box, so it starts once all the boxes are known. */
function open(box, { urls, stack }, orientation) {
  views.push(Object.assign(new ViewConfig(box.id), { orientation }));
  loaded ??= Promise.resolve().then(() => {
    app = new App();
    // Planes are ready sooner if it does not paint them while it loads.
    app.init(Object.assign(new AppOptions({ '*': views }), { viewOnFirstLoadItem: Boolean(stack) }));
    return new Promise((resolve, reject) => {
      app.addEventListener('load', resolve);
      app.addEventListener('error', ({ error }) => reject(error));
      app.loadURLs(urls);
    });
  });
  const controller = () => app.getLayerGroupByDivId(box.id).getBaseViewLayer().getViewController();
  const moveTo = (axis, index) =>
    controller().setCurrentIndex(new Index(controller().getCurrentIndex().getValues().with(axis, index)));
  return { controller, moveTo };
}

export function openStack(box, job) {
  const { controller, moveTo } = open(box, job);
  return {
    loaded,
    setSlice: (index) => moveTo(2, index),
    setWindow: (center, width) => controller().setWindowLevel(new WindowLevel(center, width)),
  };
}

/** It shows the first file that arrives, so a list begins with the slice. In one file it can move only once that has come. */
export async function showSlice(box, { urls, slice, sliceCount }) {
  const away = (url) => Math.abs(urls.indexOf(url) - slice);
  const { moveTo } = open(box, { urls: urls.toSorted((a, b) => away(a) - away(b)), stack: true });
  await loaded;
  if (urls.length < sliceCount) moveTo(urls[0].endsWith('.zip') ? 2 : 3, slice);
}

export function openPlanes(boxes, job) {
  const planes = boxes.map((box, at) => open(box, job, job.orientations[at]));
  const middle = new Index([job.facts.columns >> 1, job.facts.rows >> 1, job.urls.length >> 1]);
  return {
    loaded: loaded.then(({ dataid }) => {
      if (job.stack) app.resetLayout();
      else app.render(dataid);
      app.fitToContainer();
      for (const { controller } of planes) controller().setCurrentIndex(middle);
    }),
    setSlice: (index) => planes[1].moveTo(0, index),
  };
}
