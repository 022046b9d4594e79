import { boxSection, boxSides } from '../../../../core/editing/annotations/box.js';
import { isSpot } from '../../../../core/editing/annotations/figures.js';
import type { Shape, Stats } from '../../../../core/editing/annotations/shape.js';
import { worldToPixel } from '../../../../core/geometry/plane.js';
import type { Vec3 } from '../../../../core/geometry/vector.js';
import type { Code } from '../../../../core/image/codes.js';
import { planeOf } from '../../../../core/image/image-plane.js';
import type { OpenImage } from '../../../../core/series/frame-of-reference.js';
import type { Attributes } from '../../../dicom/dcmjs.js';
import { longText } from '../../../dicom/new-instance.js';
import { isUid, uidFrom } from '../../../dicom/uids.js';
import type { DerivedValue } from '../exchange.js';
import { is, ucum } from './concepts.js';
import * as Concept from './concepts.js';
import { codeItem, container, imageItem, item, numberItem, textItem, uidItem } from './content-items.js';
import { toolFor, trackingIdentifierFor } from './cornerstone.js';
import { IN_PLANE, withKeyholes } from './outlines.js';

/** A shape and how the report places it: on `image`, else in `frameOfReferenceUid`. A finding may have neither. */
export interface Placed {
  shape: Shape;
  stats: Stats;
  image?: OpenImage;
  frameOfReferenceUid?: string;
  /** An image of its study. */
  source: OpenImage;
}

/** `points` are those that the value is inferred from. */
type Measurement = Omit<DerivedValue, 'value'> & { value?: number; points?: Vec3[] };

const QUANTITIES = new Map<string, [name: Code, unit: Code]>([
  ['HU', [Concept.ATTENUATION, ucum("[hnsf'U]", 'Hounsfield unit')]],
  ['SUVbw', [Concept.SUV, ucum('{SUVbw}g/ml', 'Standardized Uptake Value body weight')]],
  ['Gy', [Concept.DOSE, ucum('Gy')]],
  ['Bq/ml', [Concept.PIXEL_VALUE, ucum('Bq/ml')]],
]);

function pixelValues({ count, mean, stdDev, min, max, unit = '' }: Stats): Measurement[] {
  // UCUM takes any word in braces as a remark on a plain number.
  const other = unit ? ucum(`{${unit.replace(/[^\w/%.-]/g, '_')}}`, unit) : Concept.NO_UNITS;
  const [name, code] = QUANTITIES.get(unit) ?? [Concept.PIXEL_VALUE, other];
  return [
    { name, unit: code, value: mean, derivation: Concept.MEAN },
    { name, unit: code, value: stdDev, derivation: Concept.STANDARD_DEVIATION },
    { name, unit: code, value: min, derivation: Concept.MINIMUM },
    { name, unit: code, value: max, derivation: Concept.MAXIMUM },
    { name: Concept.PIXEL_COUNT, unit: ucum('{pixels}', 'pixels'), value: count },
  ];
}

function sizes({ type, closed, points }: Shape, stats: Stats): Measurement[] {
  const unit = stats.lengthUnit === 'px' ? ucum('{pixels}', 'pixels') : ucum('mm');
  if (closed) {
    const areaUnit = stats.areaUnit === 'px²' ? ucum('{pixels}', 'pixels') : ucum('mm2');
    return [
      { name: Concept.AREA, value: stats.area, unit: areaUnit },
      { name: Concept.PERIMETER, value: stats.perimeter, unit },
    ];
  }
  if (type === 'box') {
    return [
      { name: Concept.LENGTH, value: stats.length, unit },
      { name: Concept.WIDTH, value: stats.width, unit },
      { name: Concept.DEPTH, value: stats.depth, unit },
      { name: Concept.VOLUME, value: stats.volume, unit: ucum('mm3') },
    ];
  }
  if (type === 'cobb') return [{ name: Concept.COBB_ANGLE, value: stats.angle, unit: ucum('deg', 'degrees'), points }];
  if (type === 'angle') return [{ name: Concept.ANGLE, value: stats.angle, unit: ucum('deg', 'degrees'), points }];
  if (type === 'length' || type === 'freehand') return [{ name: Concept.LENGTH, value: stats.length, unit, points }];
  if (type !== 'axes') return [];
  return [
    { name: Concept.LONG_AXIS, value: stats.length, unit, points: points.slice(0, 2) },
    { name: Concept.SHORT_AXIS, value: stats.width, unit, points: points.slice(2) },
  ];
}

/** Our numbers, then whatever else the report that it came from said. */
function measurementsOf({ shape, stats }: Placed): Measurement[] {
  const own = [...sizes(shape, stats), ...pixelValues(stats)].filter(
    (each) => each.points ?? Number.isFinite(each.value),
  );
  const isReplaced = ({ name, derivation }: DerivedValue): boolean =>
    own.some((each) => is(name, each.name) && (each.derivation ? is(derivation, each.derivation) : !derivation));
  const kept = (shape.reported ?? []).filter((value) => !isReplaced(value));
  return [
    ...own,
    ...kept.map(({ name, ...rest }: DerivedValue) => {
      const meaning = rest.derivation ? name.meaning.replace(` (${rest.derivation.meaning})`, '') : name.meaning;
      return { ...rest, name: { ...name, meaning } };
    }),
  ];
}

function graphic(
  placed: Placed,
  relationship: 'CONTAINS' | 'INFERRED FROM',
  name: Code,
  type: string,
  points: Vec3[],
): Attributes {
  const { image, frameOfReferenceUid } = placed;
  if (!image) {
    const value = { GraphicType: type, GraphicData: points.flat(), ReferencedFrameOfReferenceUID: frameOfReferenceUid };
    return item(relationship, 'SCOORD3D', name, value);
  }
  const plane = planeOf(image.metadata);
  // A tile of a mosaic has no frame of its own, so its points are given on the whole mosaic.
  const { left, top } = image.metadata.tile ?? { left: 0, top: 0 };
  // SCOORD counts from the corner of the top-left pixel, and has a closed POLYLINE for a polygon.
  const value = {
    GraphicType: type === 'POLYGON' ? 'POLYLINE' : type,
    GraphicData: points.map((point) => worldToPixel(plane, point)).flatMap(([x, y]) => [left + x + 0.5, top + y + 0.5]),
  };
  return item(relationship, 'SCOORD', name, value, [imageItem('SELECTED FROM', undefined, image)]);
}

/** A graphic type and its points. */
type Outline = [type: string, points: Vec3[]];

/** The one graphic of a region, a point, an arrow or a text. */
function outlineOf({ type, closed, points, holes }: Shape): Outline | undefined {
  if (type === 'ellipse') return ['ELLIPSE', points];
  if (closed) return ['POLYGON', [...withKeyholes(points, holes), points[0]]];
  if (isSpot(type)) return [points.length === 1 ? 'POINT' : 'MULTIPOINT', points];
  return type === 'arrow' ? ['POLYLINE', points] : undefined;
}

/** The two faces of a box that are nearest to each other, or its one face if it is flat. */
function facesOf(ends: Vec3[]): Vec3[][] {
  const sides = boxSides(ends);
  const axis = sides.indexOf(Math.min(...sides));
  const normal: Vec3 = [Number(axis === 0), Number(axis === 1), Number(axis === 2)];
  const offsets = sides[axis] > IN_PLANE ? [ends[0][axis], ends[1][axis]] : [ends[0][axis]];
  return offsets.map((offset) => boxSection(ends, normal, offset) ?? []).map((face) => [...face, face[0]]);
}

/** The group's template, and the items that say where it is. Lines have none: they go under their numbers. */
function regionOf(placed: Placed, seriesUid: string | undefined): [template: string, items: Attributes[]] {
  const { type, closed, points } = placed.shape;
  const contained = (name: Code, graphicType: string, vertices: Vec3[] = points): Attributes[] => [
    graphic(placed, 'CONTAINS', name, graphicType, vertices),
  ];
  const outline = outlineOf(placed.shape);
  if (outline && (closed || (type === 'point' && points.length === 1)))
    return ['1410', contained(Concept.IMAGE_REGION, ...outline)];
  if (outline) return ['1501', contained(Concept.SOURCE, ...outline)];
  const faces = type === 'box' ? facesOf(points) : [];
  if (faces.length === 1) return ['1410', contained(Concept.IMAGE_REGION, 'POLYGON', faces[0])];
  if (type === 'ellipsoid' || type === 'box') {
    const source = uidItem('CONTAINS', Concept.SOURCE_SERIES, seriesUid ?? placed.source.metadata.seriesUid!);
    const surface =
      type === 'box'
        ? faces.flatMap((face) => contained(Concept.VOLUME_SURFACE, 'POLYGON', face))
        : contained(Concept.VOLUME_SURFACE, 'ELLIPSOID');
    return ['1411', [...surface, source]];
  }
  return ['1501', type === 'finding' && placed.image ? [imageItem('CONTAINS', Concept.SOURCE, placed.image)] : []];
}

/** With escapes for all that a text item might not keep. */
const asciiJson = (data: unknown): string =>
  JSON.stringify(data).replace(/[^ -~]/g, (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`);

/** OHIF shows a number by its concept alone, so a statistic is named for what it is, with its quantity as a modifier. */
function numberOf({ name, value, unit, derivation }: Measurement, graphics: Attributes[], ohif: boolean): Attributes {
  if (!derivation) return numberItem(name, value, unit, graphics);
  const modifiers = [
    codeItem('HAS CONCEPT MOD', Concept.DERIVATION, derivation),
    ...(ohif ? [codeItem('HAS CONCEPT MOD', Concept.QUANTITY, name)] : []),
  ];
  return numberItem(ohif ? derivation : name, value, unit, [...modifiers, ...graphics]);
}

/** The numbers of a group. For Cornerstone's `tool`, the first has the graphic under it, and an angle is two lines. */
function numbersOf(placed: Placed, calibration: number | undefined, ohif: boolean, tool?: string): Attributes[] {
  const calibrated = calibration ? [{ name: Concept.CALIBRATION, value: calibration, unit: Concept.NO_UNITS }] : [];
  return [...measurementsOf(placed), ...calibrated].map((measurement: Measurement, at) => {
    const { points } = measurement;
    const line = tool === 'Angle' ? points?.toSpliced(1, 0, points[1]) : points;
    const outline: Outline | undefined = line
      ? ['POLYLINE', line]
      : tool && at === 0
        ? outlineOf(placed.shape)
        : undefined;
    return numberOf(measurement, outline ? [graphic(placed, 'INFERRED FROM', Concept.SOURCE, ...outline)] : [], ohif);
  });
}

/** What only we need, as qualitative evaluations in our own coding scheme. */
function ourItems({ shape, image }: Placed): Attributes[] {
  const texts: [Code, string | undefined][] = [
    [Concept.ID, isUid(shape.id) ? undefined : longText(shape.id)],
    [Concept.COLOR, shape.color],
    [Concept.NORMAL, image && shape.type !== 'point' ? undefined : shape.normal?.join(' ')],
    [Concept.TEXT_OFFSET, shape.textOffset?.join(' ')],
    [Concept.DATA, shape.data === undefined ? undefined : asciiJson(shape.data)],
  ];
  const states = [
    shape.locked && Concept.LOCKED,
    shape.hidden && Concept.HIDDEN,
    !longText(shape.label) && Concept.UNLABELLED,
  ];
  return [
    codeItem('CONTAINS', Concept.TYPE, Concept.ours(shape.type, shape.type)),
    ...states.flatMap((state) => (state ? [codeItem('CONTAINS', Concept.STATE, state)] : [])),
    ...texts.flatMap(([name, text]) => (text ? [textItem('CONTAINS', name, text)] : [])),
  ];
}

/** One shape as a measurement group. `number` names one that has no label. */
export function writeGroup(placed: Placed, number: number, calibration: number | undefined, ohif: boolean): Attributes {
  const { shape, image } = placed;
  const seriesUid = isUid(shape.image?.seriesUid ?? '') ? shape.image!.seriesUid : undefined;
  const [template, region] = regionOf(placed, seriesUid);
  const tool = ohif ? toolFor(shape, Boolean(image)) : undefined;
  const label = longText(shape.label);
  const name = label || `${shape.type} ${number}`;
  const children = [
    textItem('HAS OBS CONTEXT', Concept.TRACKING_ID, tool ? trackingIdentifierFor(tool, name) : name),
    uidItem(
      'HAS OBS CONTEXT',
      Concept.TRACKING_UID,
      isUid(shape.id) ? shape.id : uidFrom(`${shape.id} ${shape.frameOfReference}`),
    ),
    ...(!image && seriesUid ? [uidItem('HAS OBS CONTEXT', Concept.SERIES_UID, seriesUid)] : []),
    ...(shape.finding ? [codeItem('CONTAINS', Concept.FINDING, shape.finding)] : []),
    ...region,
    ...(shape.sites ?? []).map((site) => codeItem('HAS CONCEPT MOD', Concept.SITE, site)),
    ...numbersOf(placed, calibration, ohif, tool),
    ...(tool && label ? [textItem('CONTAINS', Concept.COMMENT, label)] : []),
    ...ourItems(placed),
  ];
  return container(Concept.GROUP, children, template);
}
