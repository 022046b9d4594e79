// Viewports of `createViewport`, for pages that define no tag. Each is 256 pixels square, below those made before it.
import { createViewport } from 'dicom-elements/core';

const made = [];

/** `find` looks in the viewport's frame, and `parts` in what its editing layers draw. */
export function create(options) {
  const container = document.createElement('div');
  document.body.style.margin = '0';
  container.style.cssText = 'width:256px;height:256px';
  document.body.append(container);
  const viewport = createViewport(container, { interpolation: 'nearest', ...options });
  made.push({ viewport, container });
  const root = container.firstChild.shadowRoot;
  const find = (selector) => root.querySelector(selector);
  const parts = (name) =>
    [...root.querySelectorAll('[exportparts]')].flatMap(({ shadowRoot }) => [
      ...shadowRoot.querySelectorAll(`[part~=${name}]`),
    ]);
  /** From LPS millimetres to the window's pixels. */
  const at = (x, y, z = 0) => {
    const [left, top] = viewport.worldToCanvas([x, y, z]);
    return [left, top + container.offsetTop];
  };
  const colorAt = (...point) => {
    const pixel = find('canvas')
      .getContext('2d')
      .getImageData(...viewport.worldToCanvas(point), 1, 1);
    return [...pixel.data].slice(0, 3);
  };
  return { viewport, container, find, parts, at, colorAt };
}

export function destroyCreated() {
  for (const { viewport, container } of made.splice(0)) {
    viewport.destroy();
    container.remove();
  }
}

/** The details of the events of one type, as they come. */
export function heard(sender, type) {
  const details = [];
  sender.on(type, (detail) => details.push(detail));
  return details;
}
