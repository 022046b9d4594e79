/** A DA, TM or DT value in the style of ISO 8601, to the precision written. Anything else stays as it is. */
export function dateText(date: string = ''): string {
  return /^(\d{4})\.?(\d\d)?\.?(\d\d)?$/.exec(date)?.slice(1).filter(Boolean).join('-') ?? date;
}

export function timeText(time: string = ''): string {
  const [, hours, minutes, seconds, fraction = ''] = /^(\d\d)(\d\d)?(\d\d)?(\.\d*)?$/.exec(time) ?? [];
  return hours ? [hours, minutes, seconds].filter(Boolean).join(':') + fraction.replace(/\.?0*$/, '') : time;
}

export function dateTimeText(dateTime: string = ''): string {
  const [, date, time, zone] = /^(\d{4,8})([\d.]*)([+-]\d{4})?$/.exec(dateTime) ?? [];
  return date ? [dateText(date), timeText(time), zone].filter(Boolean).join(' ') : dateTime;
}

/** "Family, Prefix Given Middle, Suffix", for each script that the name is written in (PS3.5 6.2.1). */
export function nameText(name: string = ''): string {
  const groups = name.split('=').map((group) => {
    const [family, given, middle, prefix, suffix] = group.split('^');
    return [family, [prefix, given, middle].filter(Boolean).join(' '), suffix].filter(Boolean).join(', ');
  });
  return groups.filter(Boolean).join(' · ');
}
