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

export type Colormap = keyof typeof STOPS;

export const COLORMAPS = Object.keys(STOPS) as Colormap[];

/** An opaque colour as one element of a Uint32Array over ImageData, which is little-endian wherever browsers run. */
export const packColor = (red: number, green: number, blue: number): number =>
  (0xff000000 | (blue << 16) | (green << 8) | red) >>> 0;

const tables = new Map<Colormap, Uint32Array>();

/** 256 packed colours, from the lowest value to the highest. */
export function colorsOf(name: Colormap): Uint32Array {
  let table = tables.get(name);
  if (!table) {
    const bytes = STOPS[name].match(/../g)!.map((hex) => parseInt(hex, 16));
    const spans = bytes.length / 3 - 1;
    table = Uint32Array.from({ length: 256 }, (_, level) => {
      const position = (level / 255) * spans;
      const stop = Math.min(Math.floor(position), spans - 1);
      const channel = (offset: number): number => {
        const from = bytes[stop * 3 + offset];
        const to = bytes[stop * 3 + 3 + offset];
        return Math.round(from + (to - from) * (position - stop));
      };
      return packColor(channel(0), channel(1), channel(2));
    });
    tables.set(name, table);
  }
  return table;
}
