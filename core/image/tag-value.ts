type Single = string | number | Uint8Array;

/** What `readTag` gives. Several values are an array. A sequence is an array of its items, each by keyword. */
export type TagValue = Single | (Single | undefined)[] | { [keyword: string]: TagValue | undefined }[];
