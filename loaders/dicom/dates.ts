/** A TM value as seconds since midnight. The colons of the old style are allowed. */
export function parseTime(time: string | undefined): number | undefined {
  const match = /^(\d\d):?(\d\d)?:?(\d\d(?:\.\d*)?)?$/.exec(time ?? '');
  return match ? Number(match[1]) * 3600 + Number(match[2] ?? 0) * 60 + Number(match[3] ?? 0) : undefined;
}

/** A DA and a TM value as seconds since 1970 on the same clock. */
export function parseDateAndTime(date: string | undefined, time: string | undefined): number | undefined {
  const match = /^(\d{4})\.?(\d\d)\.?(\d\d)$/.exec(date ?? '');
  const seconds = parseTime(time);
  if (!match || seconds === undefined) return undefined;
  return Date.UTC(Number(match[1]), Number(match[2]) - 1, Number(match[3])) / 1000 + seconds;
}

/** An offset from UTC such as `+0530`, in seconds. */
function parseOffset(text: string | undefined): number | undefined {
  const match = /([+-])(\d\d)(\d\d)$/.exec(text ?? '');
  return match ? Number(`${match[1]}1`) * (Number(match[2]) * 3600 + Number(match[3]) * 60) : undefined;
}

/** A DT value that has a time of day. One with its own offset is moved to `zone`, the file's, if that is known. */
export function parseDateTime(dateTime: string | undefined, zone: string | undefined): number | undefined {
  const local = parseDateAndTime(dateTime?.slice(0, 8), dateTime?.slice(8).replace(/[+-]\d{4}$/, ''));
  const own = parseOffset(dateTime);
  const target = parseOffset(zone);
  return local === undefined || own === undefined || target === undefined ? local : local - own + target;
}
