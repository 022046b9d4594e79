/** A line for each script that a name is written in, with its parts in the order stored (PS3.5 6.2.1). */
export function formatName(name: string = ''): string[] {
  return name.split('=').map((group) => group.split('^').filter(Boolean).join(' '));
}

export const formatDate = (date: string = ''): string => date.replace(/^(\d{4})\.?(\d\d)\.?(\d\d)$/, '$1-$2-$3');
