import type { AnnotationInput, FreehandRoi, Vec3 } from 'dicom-elements';
import { AORTA, LIVER_LESION, LUNG_LESION, type Lesion } from './sample-study/facts.js';

function outline({ centre: [x, y, z], diameter }: Lesion, label: string): AnnotationInput {
  const points = Array.from({ length: 48 }, (_, step): Vec3 => {
    const angle = (step * Math.PI) / 24;
    return [x + (diameter / 2 - 1) * Math.cos(angle), y + (diameter / 2 - 1) * Math.sin(angle), z];
  });
  return { type: 'freehand', points, label };
}

/** Adds annotations to an element when it is first rendered. */
function starting(...annotations: AnnotationInput[]): (element?: Element) => void {
  const done = new WeakSet<Element>();
  return (element) => {
    if (!element || done.has(element)) return;
    done.add(element);
    for (const annotation of annotations) (element as FreehandRoi).addAnnotation(annotation);
  };
}

const [x, y, z] = AORTA.centre;
export const liverLesion = starting(outline(LIVER_LESION, 'Liver lesion'));
export const chest = starting(
  outline(LUNG_LESION, 'Nodule'),
  {
    type: 'length',
    label: 'Aorta',
    points: [
      [x - 15, y, z],
      [x + 15, y, z],
    ],
  },
  {
    type: 'arrow',
    label: 'Right lung',
    points: [
      [-80, 0, z],
      [-130, -110, z],
    ],
  },
);

export const textCobbAndBox = starting(
  { type: 'text', label: 'Anterior', points: [[0, -150, z]] },
  {
    type: 'cobb',
    points: [
      [-130, -40, z],
      [-60, -60, z],
      [-130, 20, z],
      [-60, 40, z],
    ],
  },
  {
    type: 'box',
    label: 'Nodule',
    points: [-15, 15].map((reach) => LUNG_LESION.centre.map((at) => at + reach) as Vec3),
  },
);
