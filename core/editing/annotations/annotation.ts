import type { Vec3 } from '../../geometry/vector.js';
import type { Code } from '../../image/codes.js';
import type { AnnotationType, JsonValue, ReportedValue, Shape, Stats } from './shape.js';

/** An annotation as a page sees it. It is a copy: changing it changes nothing. */
export interface Annotation {
  id: string;
  type: AnnotationType;
  /** LPS millimetres. */
  points: Vec3[];
  closed: boolean;
  holes: Vec3[][];
  label: string;
  /** Null takes the page's style. */
  color: string | null;
  locked: boolean;
  hidden: boolean;
  stats: Stats;
  finding?: Code;
  sites?: Code[];
  /** What the page gave it. */
  data?: JsonValue;
  /** The values in the report that it came from, until its points change. */
  reported?: ReportedValue[];
}

export function toAnnotation(shape: Shape, stats: Stats): Annotation {
  const { id, type, points, closed, holes, label, color = null, locked, hidden, finding, sites, reported } = shape;
  const copy = (ring: Vec3[]): Vec3[] => ring.map((point) => [...point]);
  const codes = structuredClone({
    ...(finding && { finding }),
    ...(sites && { sites }),
    ...(reported && { reported }),
    ...(shape.data !== undefined && { data: shape.data }),
  });
  return {
    id,
    type,
    points: copy(points),
    closed,
    holes: holes.map(copy),
    label,
    color,
    locked,
    hidden,
    stats: { ...stats },
    ...codes,
  };
}
