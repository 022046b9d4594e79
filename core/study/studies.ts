import type { ListedSet, Patient } from './display-set.js';

/** The display sets of one study of one patient. */
export interface Study {
  /** Empty for files that name no study, such as NIfTI and PNG. */
  uid: string;
  /** Empty until a file has named the patient. A server's list of series does not. */
  patient: Patient;
  /** As DICOM writes it: YYYYMMDD. */
  date?: string;
  description?: string;
  displaySets: ListedSet[];
}

const plainName = (name: string): string =>
  name
    .replace(/[\s^=]+/g, ' ')
    .trim()
    .toLowerCase();

const namesAgree = ({ patientName: a }: Patient, { patientName: b }: Patient): boolean =>
  !a || !b || plainName(a) === plainName(b);

/** Two sites may give one ID to two people, so names that are given must agree too. */
export const isSamePatient = (a: Patient, b: Patient): boolean =>
  Boolean(a.patientId) && a.patientId === b.patientId && namesAgree(a, b);

/** Anonymizers sometimes give two patients one study UID, so the patient must not differ either. */
function isPartOf({ series: { study: uid, heading = {} } }: ListedSet, { uid: studyUid, patient }: Study): boolean {
  if (uid !== studyUid) return false;
  if (!uid) return heading.patientId === patient.patientId && heading.patientName === patient.patientName;
  const idsAgree = !heading.patientId || !patient.patientId || heading.patientId === patient.patientId;
  return idsAgree && namesAgree(heading, patient);
}

/** Groups display sets by study UID, in the order in which the studies first appear. */
export function groupByStudy(sets: readonly ListedSet[]): Study[] {
  const studies: Study[] = [];
  for (const set of sets) {
    const { study: uid, heading = {} } = set.series;
    let study = studies.find((each) => isPartOf(set, each));
    if (!study) {
      study = { uid, patient: {}, displaySets: [] };
      studies.push(study);
    }
    study.patient.patientId ||= heading.patientId;
    study.patient.patientName ||= heading.patientName;
    study.date ||= heading.studyDate;
    study.description ||= heading.studyDescription;
    study.displaySets.push(set);
  }
  return studies;
}
