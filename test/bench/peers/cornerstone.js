// Cornerstone3D at its leanest: the core and the DICOM loader without the tools package, and a worker for each core.
import * as core from '@cornerstonejs/core';
import { init as initLoader } from '@cornerstonejs/dicom-image-loader';

const { Events, ViewportType } = core.Enums;

let engine;

function viewportIn(element, { cpu, planes }, type, defaultOptions) {
  if (!engine) {
    // Only its generic viewports can cut planes without WebGL.
    core.init({ rendering: { useCPURendering: Boolean(cpu), useGenericViewport: Boolean(cpu && planes) } });
    initLoader({ maxWebWorkers: navigator.hardwareConcurrency });
    engine = new core.RenderingEngine('engine');
  }
  engine.enableElement({ viewportId: element.id, element, type, defaultOptions });
  return engine.getViewport(element.id);
}

const idsOf = ({ urls }) => urls.map((url) => `wadouri:${new URL(url, location.href)}`);

const rendered = ({ element }) =>
  new Promise((resolve) => element.addEventListener(Events.IMAGE_RENDERED, resolve, { once: true }));

export function openStack(box, job) {
  const [viewport, imageIds] = [viewportIn(box, job, ViewportType.STACK), idsOf(job)];
  async function load() {
    await viewport.setStack(imageIds, 0);
    viewport.render();
    await Promise.all(core.imageLoader.loadAndCacheImages(imageIds));
  }
  return {
    loaded: load(),
    async setSlice(index) {
      if (index !== viewport.getCurrentImageIdIndex())
        await Promise.all([rendered(viewport), viewport.setImageIdIndex(index)]);
    },
    setWindow(center, width) {
      viewport.setProperties({ voiRange: core.utilities.windowLevel.toLowHighRange(width, center) });
      viewport.render();
      return rendered(viewport);
    },
  };
}

/** It fetches nothing but the one image. Its frames count from 1. */
export async function showSlice(box, job) {
  const [viewport, imageIds] = [viewportIn(box, job, ViewportType.STACK), idsOf(job)];
  const frames = Array.from({ length: job.sliceCount }, (_, frame) => `${imageIds[0]}?frame=${frame + 1}`);
  await viewport.setStack(imageIds.length === job.sliceCount ? imageIds : frames, job.slice);
  viewport.render();
}

export function openPlanes(boxes, job) {
  const imageIds = idsOf(job);
  const viewports = boxes.map((box, at) =>
    viewportIn(box, job, ViewportType.ORTHOGRAPHIC, { orientation: job.orientations[at] }),
  );
  async function load() {
    // Plain files have no metadata until they are read, and a volume needs all of it first.
    await Promise.all(core.imageLoader.loadAndCacheImages(imageIds));
    const volume = await core.volumeLoader.createAndCacheVolume('volume', { imageIds });
    volume.load();
    await core.setVolumesForViewports(
      engine,
      [{ volumeId: 'volume' }],
      boxes.map(({ id }) => id),
    );
    engine.render();
  }
  const sagittal = viewports[1];
  return {
    loaded: load(),
    setSlice(index) {
      const painted = rendered(sagittal);
      sagittal.scroll(index - sagittal.getSliceIndex());
      return painted;
    },
  };
}
