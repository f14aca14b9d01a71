// What needs a canvas in Node: measuring text, PNG, and photographs.
import { gzipSync } from 'node:zlib';
import { createCanvas, GlobalFonts, loadImage, PngFilter } from '@napi-rs/canvas';
import { VnaCompareError } from '../../network/errors.js';
import { FONT_FILES } from './fonts.js';
import { measuringPen, paint, type CanvasContext, type FontOf } from './paint.js';
import { PAPER, type Bitmap, type Drawing, type Pen } from './shapes.js';

// Each face has its own name: under one name, all text turns bold.
GlobalFonts.registerFromPath(FONT_FILES.regular, 'VnaCompareSans');
GlobalFonts.registerFromPath(FONT_FILES.bold, 'VnaCompareSansBold');
const fontOf: FontOf = (size, isBold) => `${size}px VnaCompareSans${isBold ? 'Bold' : ''}`;

export function penOf(fontSize: number): Pen {
  return measuringPen(
    createCanvas(1, 1).getContext('2d') as unknown as CanvasContext,
    fontOf,
    fontSize,
  );
}

const MAX_PIXELS = 150e6;
const AFTER_HEADER = 33;

/** The pHYs chunk, by which a word processor gives a PNG its true size (PNG specification, 11.3.5.3). */
function withResolution(png: Buffer, dpi: number): Buffer {
  const chunk = Buffer.from('\0\0\0\x09pHYs\0\0\0\0\0\0\0\0\x01\0\0\0\0', 'latin1');
  for (const offset of [8, 12]) chunk.writeUInt32BE(Math.round(dpi / 0.0254), offset);
  // A gzip stream ends in the same CRC, and Node has no other way to it before 20.15.
  const zipped = gzipSync(chunk.subarray(4, 17));
  chunk.writeUInt32BE(zipped.readUInt32LE(zipped.length - 8), 17);
  return Buffer.concat([png.subarray(0, AFTER_HEADER), chunk, png.subarray(AFTER_HEADER)]);
}

/** Draws at once; the compression then runs on another thread. */
export async function toPng({ width, height, shapes }: Drawing, dpi: number): Promise<Uint8Array> {
  const [across, down] = [width, height].map((points) => Math.round((points * dpi) / 72));
  if (across * down > MAX_PIXELS) {
    throw new VnaCompareError(
      'limit',
      `The figure would have ${across} by ${down} pixels. Lower --dpi, or write a PDF.`,
    );
  }
  const canvas = createCanvas(across, down);
  const context = canvas.getContext('2d') as unknown as CanvasContext;
  context.fillStyle = PAPER;
  context.fillRect(0, 0, across, down);
  context.scale(dpi / 72, dpi / 72);
  paint(context, shapes, fontOf);
  // Row filters gain nothing on line art, and take most of the time.
  return withResolution(
    await canvas.encode('png', { filters: PngFilter.None, compressionLevel: 3 }),
    dpi,
  );
}

/** Enough for 300 dpi across a page. */
const MAX_PHOTO_PIXELS = 2400;

export async function decodePhoto(name: string, bytes: Uint8Array): Promise<Bitmap> {
  const image = await loadImage(Buffer.from(bytes)).catch((cause: unknown) => {
    throw new VnaCompareError(
      'format',
      `${name}: it is not a picture that can be read. Give a PNG, JPEG or WebP file.`,
      { cause },
    );
  });
  const { width, height } = image;
  const encoded: Bitmap['encoded'] = () => {
    const zoom = Math.min(1, MAX_PHOTO_PIXELS / Math.max(width, height));
    const canvas = createCanvas(Math.ceil(width * zoom), Math.ceil(height * zoom));
    canvas.getContext('2d').drawImage(image, 0, 0, canvas.width, canvas.height);
    const isJpeg = bytes[0] === 0xff;
    return isJpeg
      ? { type: 'jpeg', bytes: canvas.toBuffer('image/jpeg', 92) }
      : { type: 'png', bytes: canvas.toBuffer('image/png') };
  };
  return { width, height, image, encoded };
}
