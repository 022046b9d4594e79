import type { Preset } from '../image/presets.js';

/** A place from 0 to 1 in the window, a colour as `0xRRGGBB`, and the opacity of a millimetre. */
type Stop = [at: number, color: number, opacity: number];

/** How values look in 3D. The window moves and stretches it. */
export interface TransferFunction extends Preset {
  /** In HU. Without one, it is fitted to the data. */
  window?: [center: number, width: number];
  stops: Stop[];
}

const BONE: TransferFunction = {
  name: 'bone',
  label: 'Bone',
  window: [600, 800],
  stops: [
    [0, 0xb8704c, 0],
    [0.12, 0xd9b38c, 0.25],
    [0.35, 0xf2e2c8, 0.75],
    [1, 0xfffdf5, 0.95],
  ],
};

const FITTED: TransferFunction = {
  name: 'mr',
  label: 'MR, or any other',
  stops: [
    [0, 0x000000, 0],
    [0.12, 0x7a3b28, 0],
    [0.3, 0xc98a68, 0.12],
    [0.6, 0xf0cfae, 0.4],
    [1, 0xffffff, 0.8],
  ],
};

const FOR_CT: TransferFunction[] = [
  BONE,
  {
    name: 'soft-tissue',
    label: 'Soft tissue',
    window: [200, 600],
    stops: [
      [0, 0x8c2e24, 0],
      [0.13, 0x9c3527, 0],
      [0.22, 0xb8483a, 0.35],
      [0.4, 0xdc8262, 0.55],
      [0.7, 0xf2dfc4, 0.8],
      [1, 0xfffdf5, 0.95],
    ],
  },
  {
    name: 'lung',
    label: 'Lung',
    window: [-600, 700],
    stops: [
      [0, 0x5588bb, 0],
      [0.08, 0x6aa0d0, 0.012],
      [0.3, 0x9cc4e4, 0.015],
      [0.45, 0xf0b0a8, 0.07],
      [0.7, 0xf08878, 0.05],
      [0.85, 0xf08878, 0],
      [1, 0xf08878, 0],
    ],
  },
  {
    name: 'angiography',
    label: 'Angiography',
    window: [370, 500],
    stops: [
      [0, 0x801510, 0],
      [0.06, 0xb5261c, 0.2],
      [0.2, 0xe0523a, 0.6],
      [0.5, 0xf2cfa8, 0.8],
      [1, 0xfffdf5, 0.95],
    ],
  },
];

export const transferFunctionsFor = (unit: string): TransferFunction[] =>
  unit === 'HU' ? [...FOR_CT, FITTED] : [FITTED];

/** The one by that name if it suits the unit, else the first that does. */
export function transferFunctionFor(unit: string, name: string | undefined): TransferFunction {
  const suitable = transferFunctionsFor(unit);
  return suitable.find((each) => each.name === name) ?? suitable[0];
}

const recolored = new WeakMap<Uint32Array, Map<TransferFunction, TransferFunction>>();

/** The same opacities, in the packed colours of a colour map. */
export function withColors(transfer: TransferFunction, colors: Uint32Array): TransferFunction {
  const cache = recolored.get(colors) ?? new Map<TransferFunction, TransferFunction>();
  recolored.set(colors, cache);
  if (!cache.has(transfer)) {
    const places = [...new Set([...transfer.stops.map(([at]) => at), ...Array.from({ length: 17 }, (_, i) => i / 16)])];
    const stops = places
      .sort((a, b) => a - b)
      .map((at): Stop => {
        const next = Math.max(
          1,
          transfer.stops.findIndex(([place]) => place >= at),
        );
        const [[from, , low], [to, , high]] = transfer.stops.slice(next - 1);
        const packed = colors[Math.round(255 * at)];
        const color = ((packed & 0xff) << 16) | (packed & 0xff00) | ((packed >> 16) & 0xff);
        return [at, color, (low + ((high - low) * (at - from)) / (to - from)) * ((packed >>> 24) / 255)];
      });
    cache.set(transfer, { ...transfer, stops });
  }
  return cache.get(transfer)!;
}
