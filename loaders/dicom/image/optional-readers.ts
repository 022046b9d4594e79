import { onDemand } from '../../../core/base/lazy.js';
import type { DataSet } from '../data-set.js';
import * as Tag from '../tags.js';

/** The readers of what most files do not have. Each is there if the file may need it. */
export interface OptionalReaders {
  tables?: typeof import('./lookup-tables.js');
  graphics?: typeof import('./graphics.js');
  pet?: typeof import('./pet.js');
  mapping?: typeof import('./value-mapping.js');
  dimensions?: typeof import('./dimensions.js');
  view?: typeof import('./view.js');
  tomogram?: typeof import('./tomogram.js');
  regions?: typeof import('./scan-regions.js');
  spacing?: typeof import('./corrected-spacing.js');
  dose?: typeof import('./dose-grid.js');
}

const isOverlayTag = (tag: number): boolean => tag >>> 24 === 0x60;

/** Whether the image is a mosaic of slices: a Siemens mosaic or a UIH grid. */
export const isMosaic = (top: DataSet): boolean => /\\(MOSAIC|VFRAME)\b/.test(top.text(Tag.ImageType) ?? '');

export async function optionalReaders(top: DataSet): Promise<OptionalReaders> {
  const has = (...tags: number[]): boolean => tags.some((tag) => top.has(tag));
  const enhanced = has(Tag.SharedFunctionalGroupsSequence, Tag.PerFrameFunctionalGroupsSequence);
  const hasTables =
    has(Tag.ModalityLUTSequence, Tag.VOILUTSequence, Tag.RedPaletteColorLookupTableData) ||
    top.code(Tag.PhotometricInterpretation)?.startsWith('PALETTE');
  const hasGraphics = has(Tag.ShutterShape) || [...top.elements.keys()].some(isOverlayTag);
  const modality = top.code(Tag.Modality) ?? '';
  const hasDimensions =
    /^(MR|PT|NM)$/.test(modality) ||
    has(Tag.TemporalPositionIdentifier, Tag.TriggerTime, Tag.NominalPercentageOfCardiacPhase);
  const hasOtherSpacing = has(
    Tag.ImagerPixelSpacing,
    Tag.FramePixelDataPropertiesSequence,
    Tag.NominalScannedPixelSpacing,
    Tag.PixelSpacingCalibrationType,
    Tag.ImagePlanePixelSpacing,
    Tag.SequenceOfUltrasoundRegions,
  );
  const [tables, graphics, pet, mapping, dimensions, view, tomogram, regions, spacing, dose] = await onDemand(
    () =>
      Promise.all([
        enhanced || hasTables ? import('./lookup-tables.js') : undefined,
        enhanced || hasGraphics ? import('./graphics.js') : undefined,
        modality === 'PT' ? import('./pet.js') : undefined,
        enhanced || has(Tag.RealWorldValueMappingSequence) ? import('./value-mapping.js') : undefined,
        enhanced || hasDimensions ? import('./dimensions.js') : undefined,
        enhanced || has(Tag.ViewCodeSequence) ? import('./view.js') : undefined,
        /RECON (GATED )?TOMO/.test(top.text(Tag.ImageType) ?? '') ? import('./tomogram.js') : undefined,
        has(Tag.SequenceOfUltrasoundRegions) ? import('./scan-regions.js') : undefined,
        enhanced || hasOtherSpacing ? import('./corrected-spacing.js') : undefined,
        has(Tag.GridFrameOffsetVector) ? import('./dose-grid.js') : undefined,
      ]),
    'this kind of image',
  );
  return { tables, graphics, pet, mapping, dimensions, view, tomogram, regions, spacing, dose };
}
