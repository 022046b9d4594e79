// Reads what a contender has really painted.

/** A picture is compared as this many cells a side, each the mean of a reference's `samples` points a side. */
export const GRID = 16;

/** How far a picture may be from its reference, as a share of the reference's light. A blank one is 1 away. */
const TOLERANCE = 0.2;

let context;

function canvasIn(box) {
  const child = box.firstElementChild;
  const viewport = child?.localName === 'study-viewer' ? child.activeViewport : child;
  return [...(viewport?.shadowRoot ?? box).querySelectorAll('canvas')].find(
    ({ style, width, height }) => style.display !== 'none' && width * height > 0,
  );
}

/** The pixels of the square in the middle of a viewport, at a few points. */
export function sample(box, samples = 8) {
  const side = GRID * samples;
  if (context?.canvas.width !== side) context = undefined;
  context ??= new OffscreenCanvas(side, side).getContext('2d', { willReadFrequently: true });
  context.imageSmoothingEnabled = false;
  context.fillRect(0, 0, side, side);
  const canvas = canvasIn(box);
  if (canvas) {
    const { width, height } = canvas;
    const square = Math.min(width, height);
    context.drawImage(canvas, (width - square) / 2, (height - square) / 2, square, square, 0, 0, side, side);
  }
  return context.getImageData(0, 0, side, side).data;
}

export function distance(box, references) {
  const [{ samples }] = references;
  const [data, side] = [sample(box, samples), GRID * samples];
  const greys = new Float64Array(GRID * GRID);
  for (let y = 0; y < side; y++)
    for (let x = 0; x < side; x++) greys[((y / samples) | 0) * GRID + ((x / samples) | 0)] += data[4 * (y * side + x)];
  const sum = (values) => values.reduce((total, value) => total + value);
  return Math.min(
    ...references.map(
      ({ greys: wanted }) => sum(wanted.map((grey, at) => Math.abs(grey - greys[at] / samples ** 2))) / sum(wanted),
    ),
  );
}

export const shows = (box, references) => Boolean(canvasIn(box)) && distance(box, references) < TOLERANCE;
