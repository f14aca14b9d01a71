// Our sheets on a canvas of the page.
import {
  measuringPen,
  paint,
  type CanvasContext,
  type FontOf,
} from '../../report/drawing/paint.js';
import { PAPER, type Drawing } from '../../report/drawing/shapes.js';

const fontOf: FontOf = (size, isBold) => `${isBold ? 'bold ' : ''}${size}px system-ui, sans-serif`;

export const PEN = measuringPen(
  document.createElement('canvas').getContext('2d') as CanvasContext,
  fontOf,
  12,
);

export function paintOn(
  canvas: HTMLCanvasElement,
  { width, height, shapes }: Drawing,
  pixelRatio = devicePixelRatio,
): void {
  const [across, down] = [width, height].map((size) => Math.round(size * pixelRatio));
  if (canvas.width !== across || canvas.height !== down)
    Object.assign(canvas, { width: across, height: down });
  const context = canvas.getContext('2d', { alpha: false }) as CanvasContext;
  context.setTransform(pixelRatio, 0, 0, pixelRatio, 0, 0);
  context.fillStyle = PAPER;
  context.fillRect(0, 0, width + 1, height + 1);
  paint(context, shapes, fontOf);
}
