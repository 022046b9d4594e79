/** The patient, study and series that a file belongs to. An error carries this for a file that cannot be shown. */
export interface FileIdentity {
  /** `CT`, `MR`, `PT` and so on. */
  modality?: string;
  /** As DICOM writes it: `Family^Given`, with `=` between scripts. */
  patientName?: string;
  patientId?: string;
  studyUid?: string;
  /** `YYYYMMDD`. */
  studyDate?: string;
  studyDescription?: string;
  seriesUid?: string;
  seriesNumber?: number;
  seriesDescription?: string;
  frameOfReferenceUid?: string;
  sopClassUid?: string;
  sopInstanceUid?: string;
  instanceNumber?: number;
}
