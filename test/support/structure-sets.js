import { writeDicom } from './dicom-writer.js';

export const SET_UID = '2.25.481.1';

/** A circle whose numbers have digits that no writer of ours would give, such as trailing zeros. */
export const circle = (x, y, radius, z) =>
  Array.from({ length: 24 }, (_, step) => {
    const angle = (Math.PI * (step + 0.37)) / 12;
    return [x + radius * Math.cos(angle), y + radius * Math.sin(angle), z].map((mm) => mm.toFixed(7));
  });

export const contour = (points, type = 'CLOSED_PLANAR') => ({
  '30060042 CS': type,
  '30060046 IS': points.length,
  '30060050 DS': points.flat(),
});

const cylinder = (radius, heights) => heights.map((z) => contour(circle(0, 0, radius, z)));

/** On the phantom: a GTV in a PTV in a BODY, with a wire in the PTV, and an isocentre that has the highest number. */
export const NESTED = [
  { number: 3, name: 'GTV', type: 'GTV', contours: cylinder(5, [-2, 0, 2]), item: { '3006002c DS': '0.47' } },
  {
    number: 5,
    name: 'PTV',
    type: 'PTV',
    contours: [...cylinder(10, [-4, -2, 0, 2, 4]), contour(circle(0, 0, 3, 0).slice(0, 4), 'OPEN_PLANAR')],
    observation: { '30060030 SQ': [{ '30060084 IS': 3, '30060033 CS': 'ENCLOSED' }] },
  },
  { number: 6, name: 'BODY', type: 'EXTERNAL', contours: cylinder(25, [-8, -6, -4, -2, 0, 2, 4, 6, 8, 10]) },
  { number: 7, name: 'Isocentre', type: 'ISOCENTER', contours: [contour([['0.50', '1.50', '0.00']], 'POINT')] },
];

/** Each ROI may have more attributes for its `item` and its `observation`. */
export const structureSet = (rois = NESTED, attributes = {}, options = {}) =>
  writeDicom(
    {
      SOPClassUID: '1.2.840.10008.5.1.4.1.1.481.3',
      SOPInstanceUID: SET_UID,
      StudyInstanceUID: '2.25.2',
      SeriesInstanceUID: '2.25.481',
      Modality: 'RTSTRUCT',
      '30060002 SH': 'Boost',
      '30060004 LO': 'Second phase',
      '30060020 SQ': rois.map(({ number, name, item }) => ({
        '30060022 IS': number,
        '30060024 UI': '2.25.9',
        '30060026 LO': name,
        '30060036 CS': 'AUTOMATIC',
        ...item,
      })),
      '30060039 SQ': rois.map(({ number, contours }) => ({
        '3006002a IS': [255, 30 * number, 0],
        '30060040 SQ': contours,
        '30060084 IS': number,
      })),
      '30060080 SQ': rois.map(({ number, name, type, observation }) => ({
        '30060082 IS': 10 + number,
        '30060084 IS': number,
        '30060085 SH': `Seen: ${name}`,
        '300600a4 CS': type,
        '300600a6 PN': 'Doe^Jo',
        ...observation,
      })),
      ...attributes,
    },
    options,
  );
