// Shapes as SVG, whose text stays text.
import { escapeMarkup } from '../markup.js';
import { PAPER, type Box, type Drawing, type Outline, type Shape } from './shapes.js';

/** The layout is made for the first. The second is nearly as wide. */
const FONTS = "'DejaVu Sans', Verdana, sans-serif";

/** Two decimals of a point are finer than print. */
const short = (value: number): string => String(Math.round(100 * value) / 100);

function attributes(values: Readonly<Record<string, string | number | false | undefined>>): string {
  return Object.entries(values)
    .filter(([, value]) => value !== undefined && value !== false)
    .map(([name, value]) => ` ${name}="${typeof value === 'number' ? short(value) : value}"`)
    .join('');
}

const boxAttributes = ({ x, y, width, height }: Box): string => attributes({ x, y, width, height });

function pathData({ runs, fill }: Outline): string {
  return runs
    .map(
      (run) => `M${run.map(({ x, y }) => `${short(x)} ${short(y)}`).join('L')}${fill ? 'Z' : ''}`,
    )
    .join('');
}

function elementOf(shape: Shape, id: string): string {
  switch (shape.kind) {
    case 'path':
      return `<path${attributes({
        fill: shape.fill ?? 'none',
        'fill-opacity': shape.opacity,
        stroke: shape.stroke,
        'stroke-width': shape.width,
        'stroke-dasharray': shape.dash?.map(short).join(' ') || undefined,
        d: pathData(shape),
      })}/>`;
    case 'text':
      return `<text${attributes({
        x: shape.x,
        y: shape.y,
        'font-size': shape.size,
        'font-weight': shape.isBold && 'bold',
        'text-anchor': shape.anchor,
        fill: shape.colour,
        transform: shape.isTurned && `rotate(-90 ${short(shape.x)} ${short(shape.y)})`,
      })}>${escapeMarkup(shape.text)}</text>`;
    case 'clip':
      return [
        `<clipPath id="${id}"><rect${boxAttributes(shape.box)}/></clipPath>`,
        `<g clip-path="url(#${id})">`,
        ...shape.shapes.map((own, k) => elementOf(own, `${id}-${k}`)),
        '</g>',
      ].join('\n');
    case 'bitmap': {
      const { type, bytes } = shape.bitmap.encoded();
      return `<image${boxAttributes(shape.box)} xlink:href="data:image/${type};base64,${Buffer.from(bytes).toString('base64')}"/>`;
    }
  }
}

export function toSvg({ width, height, shapes }: Drawing): string {
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="${short(width)}pt" height="${short(height)}pt" viewBox="0 0 ${short(width)} ${short(height)}" font-family="${FONTS}" stroke-linejoin="round">`,
    `<rect${attributes({ width, height, fill: PAPER })}/>`,
    ...shapes.map((shape, k) => elementOf(shape, `clip${k}`)),
    '</svg>\n',
  ].join('\n');
}
