/** The canvas over a background, as a PNG. */
export function toPng(picture: HTMLCanvasElement, background: string): Promise<Blob> {
  const { width, height } = picture;
  const canvas = new OffscreenCanvas(width, height);
  const context = canvas.getContext('2d', { alpha: false })!;
  context.fillStyle = background;
  context.fillRect(0, 0, width, height);
  context.drawImage(picture, 0, 0);
  return canvas.convertToBlob({ type: 'image/png' });
}

export function download(blob: Blob, name: string): void {
  const link = Object.assign(document.createElement('a'), { href: URL.createObjectURL(blob), download: name });
  link.click();
  // Long enough for a browser that first asks where to save it.
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
