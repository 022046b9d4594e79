import { getEngine } from '/dist/dicom-elements.js';

const next = (element, type) => new Promise((resolve) => element.addEventListener(type, resolve, { once: true }));

function open(box, tag, properties) {
  const viewport = box.appendChild(Object.assign(document.createElement(tag), properties));
  const set = (changes) => next(Object.assign(viewport, changes), 'dicom-render');
  return {
    loaded: next(viewport, 'dicom-load'),
    setSlice: (slice) => (slice === viewport.slice ? undefined : set({ slice })),
    setWindow: (windowCenter, windowWidth) => set({ windowCenter, windowWidth }),
    settle: () => viewport.settled(),
  };
}

export function openStack(box, { urls, cacheBudget }) {
  if (cacheBudget) getEngine().cacheBudget = cacheBudget;
  return open(box, 'dicom-viewport', { sources: urls });
}

export function showSlice(box, { urls, slice, viewer }) {
  if (viewer) box.append(Object.assign(document.createElement('study-viewer'), { sources: urls }));
  else open(box, 'dicom-viewport', { sources: urls, slice });
}

export function openPlanes(boxes, { urls, orientations }) {
  const planes = boxes.map((box, at) => open(box, 'volume-viewport', { sources: urls, orientation: orientations[at] }));
  return { ...planes[1], loaded: Promise.all(planes.map(({ loaded }) => loaded)) };
}
