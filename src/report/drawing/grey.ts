import type { Drawing, Shape } from './shapes.js';

/** By its luma (ITU-R BT.601). The colour is written as #rrggbb. */
function greyOf(colour: string): string {
  const luma = [0.299, 0.587, 0.114].reduce(
    (sum, weight, k) => sum + weight * parseInt(colour.slice(1 + 2 * k, 3 + 2 * k), 16),
    0,
  );
  return `#${Math.round(luma).toString(16).padStart(2, '0').repeat(3)}`;
}

function greyShape(shape: Shape): Shape {
  if (shape.kind === 'clip') return { ...shape, shapes: shape.shapes.map(greyShape) };
  if (shape.kind === 'text') return { ...shape, colour: greyOf(shape.colour) };
  if (shape.kind === 'bitmap') return shape;
  return {
    ...shape,
    stroke: shape.stroke && greyOf(shape.stroke),
    fill: shape.fill && greyOf(shape.fill),
  };
}

/** With no colour left, but in a photograph. */
export function inGrey(drawing: Drawing): Drawing {
  return { ...drawing, shapes: drawing.shapes.map(greyShape) };
}
