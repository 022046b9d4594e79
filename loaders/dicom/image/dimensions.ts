import type { Dimensions } from '../../../core/image/dimensions.js';
import { viewOf, type DataSet } from '../data-set.js';
import { privateNumbers, SIEMENS_MR, UIH } from '../private-tags.js';
import * as Tag from '../tags.js';
import type { FrameGroups } from './frame-groups.js';

type Private = [tag: number, creator: RegExp, vr: string];

const B_VALUES: Private[] = [
  [0x0019100c, SIEMENS_MR, 'IS'],
  [0x00431039, /^GEMS_PARM/, 'IS'],
  [0x20011003, /^Philips Imaging DD 001/i, 'FL'],
  [0x00651009, UIH, 'FD'],
];

/** Each direction is one attribute of three values, or three of one. */
const DIRECTIONS: Private[][] = [
  [[0x0019100e, SIEMENS_MR, 'FD']],
  [0x001910bb, 0x001910bc, 0x001910bd].map((tag) => [tag, /^GEMS_ACQU/, 'DS']),
  [0x200510b0, 0x200510b1, 0x200510b2].map((tag) => [tag, /^Philips MR Imaging DD 001/i, 'FL']),
  [[0x00651037, UIH, 'FD']],
];

/** An index into `COMPONENTS`. */
const GE_COMPONENT: Private = [0x0043102f, /^GEMS_PARM/, 'SS'];

const COMPONENTS = ['magnitude', 'phase', 'real', 'imaginary'] as const;

/** Dimensions that say where a frame is, and so tell no volume from another. */
const PLACES = [Tag.StackID, Tag.InStackPositionNumber, Tag.ImagePositionPatient];

/** Terms are the whole word or its initial. */
const componentIn = (terms: string[]): Dimensions['component'] =>
  COMPONENTS.find((name) => terms.some((term) => [name, name[0]].includes(term.toLowerCase())));

/** The tag that a dimension follows. A server's metadata has it as eight hexadecimal digits. */
function pointerOf(item: DataSet): number {
  const bytes = item.bytes(Tag.DimensionIndexPointer);
  if (bytes?.length !== 4) return parseInt(item.text(Tag.DimensionIndexPointer) ?? '', 16);
  return viewOf(bytes).getUint16(0, true) * 0x10000 + viewOf(bytes).getUint16(2, true);
}

/** Rounded, since the last digits may differ from slice to slice. */
const directionText = (parts: number[]): string | undefined =>
  parts.length === 3 ? parts.map((part) => Math.round(100 * part)).join() : undefined;

/** What MR files of one frame keep in private attributes. */
function readPrivate(top: DataSet): Dimensions {
  const read = (attribute: Private): number[] => privateNumbers(top, ...attribute);
  const bValue = B_VALUES.map((attribute) => read(attribute)[0]).find(Number.isFinite);
  const directions = bValue ? DIRECTIONS.map((attributes) => directionText(attributes.flatMap(read))) : [];
  return {
    // GE adds a multiple of 10^9 to some.
    bValue: bValue && bValue % 1e9,
    direction: directions.find(Boolean),
    component: COMPONENTS[read(GE_COMPONENT)[0]],
  };
}

/** Reads what a file's frames share, and returns the function that gives each frame's dimensions. */
export function dimensionsReader(top: DataSet): (groups: FrameGroups) => Dimensions {
  const pointers = top.items(Tag.DimensionIndexSequence).map(pointerOf);
  const vendor = top.code(Tag.Modality) === 'MR' ? readPrivate(top) : {};
  // The gates of a PET all span the same time.
  const isGated = top.code(Tag.SeriesType) === 'GATED' && top.has(Tag.TriggerTime);
  const referenceTime = isGated ? undefined : top.number(Tag.FrameReferenceTime);
  const [energyWindows, beatIntervals, timeSlots] = [
    Tag.EnergyWindowVector,
    Tag.RRIntervalVector,
    Tag.TimeSlotVector,
  ].map((tag) => top.numbers(tag, 'US'));
  return (groups) => {
    const holder = groups.find.bind(groups);
    const number = (macro: number, tag: number, vr: string): number | undefined => holder(macro, tag).number(tag, vr);
    const text = (macro: number, tag: number): string | undefined => holder(macro, tag).text(tag);
    const diffusion = holder(Tag.MRDiffusionSequence, Tag.DiffusionBValue, Tag.DiffusionGradientDirectionSequence);
    const gradient = diffusion.item(Tag.DiffusionGradientDirectionSequence) ?? diffusion;
    const acquiredAt =
      text(Tag.FrameContentSequence, Tag.FrameAcquisitionDateTime) ??
      text(Tag.FrameContentSequence, Tag.FrameReferenceDateTime);
    const acquisitionNumber = number(Tag.FrameContentSequence, Tag.FrameAcquisitionNumber, 'US');
    const seconds = number(Tag.TemporalPositionSequence, Tag.TemporalPositionTimeOffset, 'FD');
    const triggerTime =
      number(Tag.CardiacSynchronizationSequence, Tag.NominalCardiacTriggerDelayTime, 'FD') ??
      top.number(Tag.TriggerTime);
    const timing = (tag: number): number | undefined => number(Tag.MRTimingAndRelatedParametersSequence, tag, 'DS');
    return {
      indices: holder(Tag.FrameContentSequence, Tag.DimensionIndexValues)
        .numbers(Tag.DimensionIndexValues, 'UL')
        .filter((_, at) => !PLACES.includes(pointers[at])),
      temporalPosition:
        number(Tag.FrameContentSequence, Tag.TemporalPositionIndex, 'UL') ?? top.number(Tag.TemporalPositionIdentifier),
      energyWindow: energyWindows[groups.frame],
      beatInterval: beatIntervals[groups.frame],
      timeSlot: timeSlots[groups.frame],
      respiratoryPhase: number(Tag.RespiratorySynchronizationSequence, Tag.NominalPercentageOfRespiratoryPhase, 'FL'),
      cardiacPhase: number(Tag.CardiacSynchronizationSequence, Tag.NominalPercentageOfCardiacPhase, 'FL'),
      echoTime: number(Tag.MREchoSequence, Tag.EffectiveEchoTime, 'FD') ?? top.number(Tag.EchoTime),
      echoNumber: top.number(Tag.EchoNumbers),
      component:
        componentIn([text(Tag.MRImageFrameTypeSequence, Tag.ComplexImageComponent) ?? '']) ??
        componentIn(top.texts(Tag.ImageType).slice(2)) ??
        vendor.component,
      flipAngle: timing(Tag.FlipAngle),
      // In a gated scan it follows the heart.
      repetitionTime: triggerTime === undefined ? timing(Tag.RepetitionTime) : undefined,
      imageType: text(Tag.MRImageFrameTypeSequence, Tag.FrameType) ?? top.text(Tag.ImageType),
      bValue: diffusion.number(Tag.DiffusionBValue, 'FD') ?? vendor.bValue,
      direction: directionText(gradient.numbers(Tag.DiffusionGradientOrientation, 'FD')) ?? vendor.direction,
      frameReferenceTime: seconds === undefined ? referenceTime : 1000 * seconds,
      triggerTime,
      inversionTime: number(Tag.MRModifierSequence, Tag.InversionTimes, 'FD') ?? top.number(Tag.InversionTime),
      stackId: text(Tag.FrameContentSequence, Tag.StackID),
      ...(acquisitionNumber !== undefined && { acquisitionNumber }),
      ...(acquiredAt && { acquiredAt }),
    };
  };
}
