// Shapes on a canvas, in Node and in the browser.
import type { Outline, Pen, Shape } from './shapes.js';

export type CanvasContext = CanvasRenderingContext2D;
export type FontOf = (size: number, isBold?: boolean) => string;

/** Text is measured at this size, as hinting makes small type wider or narrower than it is in print. */
const MEASURED_SIZE = 100;
const MAX_REMEMBERED = 2000;

export function measuringPen(context: CanvasContext, fontOf: FontOf, em: number): Pen {
  const known = new Map<string, number>();
  const widthOf = (text: string, isBold = false): number => {
    const key = `${Number(isBold)}${text}`;
    let width = known.get(key);
    if (width === undefined) {
      if (known.size > MAX_REMEMBERED) known.clear();
      context.font = fontOf(MEASURED_SIZE, isBold);
      width = (context.measureText(text.replace(/\p{Cc}/gu, ' ')).width * em) / MEASURED_SIZE;
      known.set(key, width);
    }
    return width;
  };
  return { em, widthOf };
}

function paintOutline(
  context: CanvasContext,
  { runs, stroke, width = 1, dash = [], fill, opacity = 1 }: Outline,
): void {
  context.beginPath();
  for (const run of runs) {
    run.forEach(({ x, y }, k) => (k === 0 ? context.moveTo(x, y) : context.lineTo(x, y)));
    if (fill) context.closePath();
  }
  context.globalAlpha = opacity;
  if (fill) {
    context.fillStyle = fill;
    context.fill();
  }
  context.globalAlpha = 1;
  if (!stroke) return;
  context.strokeStyle = stroke;
  context.lineWidth = width;
  context.lineJoin = 'round';
  context.setLineDash([...dash]);
  context.stroke();
}

export function paint(context: CanvasContext, shapes: readonly Shape[], fontOf: FontOf): void {
  for (const shape of shapes) {
    if (shape.kind === 'path') {
      paintOutline(context, shape);
      continue;
    }
    context.save();
    if (shape.kind === 'text') {
      context.font = fontOf(shape.size, shape.isBold);
      context.fillStyle = shape.colour;
      context.textAlign = shape.anchor === 'middle' ? 'center' : shape.anchor;
      context.translate(shape.x, shape.y);
      if (shape.isTurned) context.rotate(-Math.PI / 2);
      context.fillText(shape.text, 0, 0);
    } else if (shape.kind === 'clip') {
      context.beginPath();
      // A clip between pixels has soft edges, which make every line within it slow to draw.
      const { a: pixels } = context.getTransform();
      const [x, y, width, height] = [
        shape.box.x,
        shape.box.y,
        shape.box.width,
        shape.box.height,
      ].map((size) => Math.round(size * pixels) / pixels);
      context.rect(x, y, width, height);
      context.clip();
      paint(context, shape.shapes, fontOf);
    } else {
      const { x, y, width, height } = shape.box;
      context.imageSmoothingQuality = 'high';
      context.drawImage(shape.bitmap.image as CanvasImageSource, x, y, width, height);
    }
    context.restore();
  }
}
