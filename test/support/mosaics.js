// Siemens mosaics and UIH grids, with the true place of each pixel.
import { image, join } from './dicom-writer.js';

export const TILE = { columns: 6, rows: 4, pixelWidth: 2, pixelHeight: 3, gap: 5, count: 5 };

/** The direction along a row, down a column, and from slice to slice. */
export const ORIENTATIONS = {
  axial: [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ],
  'axial from the head down': [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, -1],
  ],
  coronal: [
    [1, 0, 0],
    [0, 0, -1],
    [0, 1, 0],
  ],
  'sagittal, against the normal': [
    [0, 1, 0],
    [0, 0, -1],
    [1, 0, 0],
  ],
  oblique: [
    [0.8, 0.6, 0],
    [-0.36, 0.48, 0.8],
    [0.48, -0.64, 0.6],
  ],
};

export const valueAt = (column, row, slice) => 100 * (slice + 1) + 10 * row + column;

/** The centre of a pixel of a slice. */
export const placeOf = ([right, down, onward], column, row, slice) =>
  [-20, 30, 40].map(
    (start, axis) =>
      start +
      column * TILE.pixelWidth * right[axis] +
      row * TILE.pixelHeight * down[axis] +
      slice * TILE.gap * onward[axis],
  );

const words = (...values) => new Uint8Array(Uint32Array.from(values).buffer);

function padded(text, length) {
  const bytes = new Uint8Array(length);
  bytes.set(new TextEncoder().encode(text));
  return bytes;
}

/** Siemens' CSA header, from lists of numbers by name. */
export function csaHeader(attributes, version = 2) {
  const entries = [['EchoLinePosition', [32]], ...Object.entries(attributes)];
  const item = (value) => {
    const length = value === undefined ? 0 : String(value).length + 1;
    // Version 1 adds the first attribute's number of items to each length.
    const head = version === 2 ? words(length, length, 77, length) : words(length + 6, 0, 77, 0);
    return [head, padded(String(value ?? ''), 4 * Math.ceil(length / 4))];
  };
  return join([
    version === 2 ? join([padded('SV10', 4), [4, 3, 2, 1]]) : [],
    words(entries.length, 77),
    ...entries.flatMap(([name, values]) => [
      ...[padded(name, 64), words(values.length), padded(values.length === 1 ? 'US' : 'FD', 4), words(4, 6, 77)],
      ...Array.from({ length: 6 }, (_, index) => item(values[index])).flat(),
    ]),
  ]);
}

/** The pixels of a sheet that is three tiles across. */
export function sheetPixels(tilesDown) {
  const { columns, rows, count } = TILE;
  return Uint16Array.from({ length: 3 * columns * tilesDown * rows }, (_, at) => {
    const [x, y] = [at % (3 * columns), Math.floor(at / (3 * columns))];
    const slice = 3 * Math.floor(y / rows) + Math.floor(x / columns);
    return slice < count ? valueAt(x % columns, y % rows, slice) : 0;
  });
}

const rounded = (numbers) => numbers.map((number) => Number(number.toFixed(6)));

const sheet = (axes, tilesDown, attributes, options) =>
  image(
    sheetPixels(tilesDown),
    {
      SOPClassUID: '1.2.840.10008.5.1.4.1.1.4',
      Modality: 'MR',
      PatientID: 'P6',
      StudyInstanceUID: '2.25.6',
      SeriesInstanceUID: '2.25.6.1',
      SOPInstanceUID: '2.25.6.1.1',
      FrameOfReferenceUID: '2.25.6.2',
      Rows: tilesDown * TILE.rows,
      PixelSpacing: [TILE.pixelHeight, TILE.pixelWidth],
      SliceThickness: TILE.gap - 1,
      SpacingBetweenSlices: TILE.gap,
      ImageOrientationPatient: axes.slice(0, 2).flat(),
      ImagePositionPatient: rounded(placeOf(axes, -TILE.columns, (-(tilesDown - 1) * TILE.rows) / 2, 0)),
      ...attributes,
    },
    options,
  );

export const mosaic = (axes, attributes, options) =>
  sheet(
    axes,
    3,
    {
      ImageType: ['ORIGINAL', 'PRIMARY', 'M', 'ND', 'MOSAIC'],
      '00290010 LO': 'SIEMENS CSA HEADER',
      '00291010 OB': csaHeader({ NumberOfImagesInMosaic: [TILE.count], SliceNormalVector: axes[2] }),
      ...attributes,
    },
    options,
  );

export const grid = (axes, attributes, options) =>
  sheet(
    axes,
    2,
    {
      ImageType: ['ORIGINAL', 'PRIMARY', 'M', 'VFRAME'],
      '00650010 LO': 'Image Private Header',
      '00651050 DS': TILE.count,
      '00651051 SQ': Array.from({ length: TILE.count }, (_, slice) => ({
        ImagePositionPatient: rounded(placeOf(axes, 0, 0, slice)),
      })),
      ...attributes,
    },
    options,
  );
