/** Evenly spaced stops, six hex digits each. Viridis, inferno and magma are sampled from the CC0 originals. */
const STOPS = {
  gray: '000000ffffff',
  hot: '000000ff0000ffff00ffffff',
  bone: '0000001c1c2738384d5454747080908babaca7c7c7d3e3e3ffffff',
  jet: '0000800000ff0080ff00ffff80ff80ffff00ff8000ff0000800000',
  rainbow: '0000005000a00000ff00c8ff00dc00ffff00ff8c00ff0000ffffff',
  viridis: '440154472d7b3b528b2c728e21918c28ae805ec962addc30fde725',
  inferno: '000004210c4a57106e8a226abc3754e45a31f98e09f9cb35fcffa4',
  magma: '0000041d114751127c832681b73779e75263fc8961fec488fcfdbf',
};

export type ColormapName = keyof typeof STOPS;

/** A name, or two or more CSS colours from the lowest value to the highest, such as `#0000 #f00 #ff0`. */
export type Colormap = ColormapName | `${string} ${string}`;

export const COLORMAPS = Object.keys(STOPS) as ColormapName[];

/** An opaque colour as one element of a Uint32Array over ImageData, which is little-endian wherever browsers run. */
export const packColor = (red: number, green: number, blue: number): number =>
  (0xff000000 | (blue << 16) | (green << 8) | red) >>> 0;

/** The colours of a list. Spaces or commas divide them, except in brackets. */
export const colorsIn = (list: string): string[] => list.match(/(?:[^\s,(]|\((?:[^()]|\([^()]*\))*\))+/g) ?? [];

/** Red, green, blue and alpha from 0 to 255 for each stop. The browser reads a list, so any CSS colour will do. */
function stopsOf(colormap: Colormap): ArrayLike<number>[] {
  const named = STOPS[colormap as ColormapName] as string | undefined;
  if (named) return named.match(/.{6}/g)!.map((stop) => [...stop.match(/../g)!.map((hex) => parseInt(hex, 16)), 255]);
  return colorsIn(colormap).map((color) => {
    const context = Object.assign(new OffscreenCanvas(1, 1).getContext('2d')!, { fillStyle: color });
    context.fillRect(0, 0, 1, 1);
    return context.getImageData(0, 0, 1, 1).data;
  });
}

const tables = new Map<Colormap, Uint32Array>();

/** 256 packed colours, from the lowest value to the highest. As in a CSS gradient, a clear stop tints nothing. */
export function colorsOf(colormap: Colormap): Uint32Array {
  let table = tables.get(colormap);
  if (!table) {
    const stops = stopsOf(colormap);
    const spans = stops.length - 1;
    table = Uint32Array.from({ length: 256 }, (_, level) => {
      const position = (level / 255) * spans;
      const stop = Math.min(Math.floor(position), spans - 1);
      const [from, to] = stops.slice(stop);
      const alpha = from[3] + (to[3] - from[3]) * (position - stop);
      const share = alpha ? (position - stop) * (to[3] / alpha) : 1;
      const channel = (at: number): number => Math.round(from[at] + (to[at] - from[at]) * share);
      return (packColor(channel(0), channel(1), channel(2)) & 0xffffff) | (Math.round(alpha) << 24);
    });
    tables.set(colormap, table);
  }
  return table;
}
