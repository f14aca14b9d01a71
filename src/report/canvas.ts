// Draws charts and text on a sheet, as PNG or SVG.
import {
  createCanvas,
  GlobalFonts,
  PngFilter,
  SvgExportFlag,
  type Canvas,
  type SKRSContext2D,
} from '@napi-rs/canvas';
import {
  Chart,
  Filler,
  Legend,
  LinearScale,
  LineController,
  LineElement,
  PointElement,
  Title,
  type ChartItem,
} from 'chart.js';
import { TITLE_SIZE, type LineChart } from './charts.js';
import { FONT_FILES } from './fonts.js';

// Each face has its own name: under one name, all text turns bold.
export const REGULAR = 'VnaCompareSans';
export const BOLD = 'VnaCompareSansBold';
GlobalFonts.registerFromPath(FONT_FILES.regular, REGULAR);
GlobalFonts.registerFromPath(FONT_FILES.bold, BOLD);
Chart.register(Filler, Legend, LinearScale, LineController, LineElement, PointElement, Title);

export interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export interface Sheet {
  readonly width: number;
  readonly height: number;
  readonly charts: readonly { readonly box: Box; readonly chart: LineChart }[];
  /** Whatever is not a chart. */
  readonly decorate?: (context: SKRSContext2D) => void;
}

/** A sheet 1100 wide then fills a journal's two columns at 300 dpi. */
const PIXELS_PER_UNIT = 2;

function drawChart(
  canvas: Pick<Canvas, 'getContext'>,
  chart: LineChart,
  devicePixelRatio: number,
): Chart<'line', unknown> {
  // Chart.js takes the family from its defaults alone, which are the host program's too.
  const { family } = Chart.defaults.font;
  Chart.defaults.font.family = REGULAR;
  const { plugins } = chart.options ?? {};
  const font = { size: TITLE_SIZE, family: BOLD, weight: 'normal' } as const;
  try {
    return new Chart(canvas as unknown as ChartItem, {
      ...chart,
      options: {
        ...chart.options,
        plugins: { ...plugins, title: { ...plugins?.title, font } },
        responsive: false,
        devicePixelRatio,
      },
    });
  } finally {
    Chart.defaults.font.family = family;
  }
}

function drawBackground(context: SKRSContext2D, sheet: Sheet): void {
  context.fillStyle = 'white';
  context.fillRect(0, 0, sheet.width, sheet.height);
  sheet.decorate?.(context);
}

/** Draws at once; the compression then runs on another thread. */
export function toPng(sheet: Sheet): Promise<Uint8Array> {
  const canvas = createCanvas(sheet.width * PIXELS_PER_UNIT, sheet.height * PIXELS_PER_UNIT);
  const context = canvas.getContext('2d');
  context.scale(PIXELS_PER_UNIT, PIXELS_PER_UNIT);
  drawBackground(context, sheet);
  for (const { box, chart } of sheet.charts) {
    const panel = createCanvas(box.width, box.height);
    const drawn = drawChart(panel, chart, PIXELS_PER_UNIT);
    context.drawImage(panel, box.x, box.y, box.width, box.height);
    drawn.destroy();
  }
  // Row filters gain nothing on line art, and take most of the time.
  return canvas.encode('png', { filters: PngFilter.None, compressionLevel: 3 });
}

/** Text becomes outlines, so that the file looks the same wherever it is opened. */
export function toSvg(sheet: Sheet): string {
  const layer = (
    box: Box,
    id: number,
    draw: (canvas: Pick<Canvas, 'getContext'>) => { destroy(): void } | void,
  ): string => {
    const canvas = createCanvas(box.width, box.height, SvgExportFlag.ConvertTextToPaths);
    const drawn = draw(canvas);
    const svg = canvas.getContent().toString();
    drawn?.destroy();
    // Each canvas numbers its clip paths from the start, so they get a prefix. Two decimals
    // are finer than print, and halve the file.
    return svg
      .slice(svg.indexOf('<svg'))
      .replace('<svg', `<svg x="${box.x}" y="${box.y}"`)
      .replace(/( id="|url\(#|href="#)/g, `$1p${id}`)
      .replace(/ d="[^"]*"/g, (outline) => outline.replace(/(\.\d\d)\d+(?![\de])/g, '$1'));
  };
  const { width, height } = sheet;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">`,
    layer({ x: 0, y: 0, width, height }, 0, (canvas) =>
      drawBackground(canvas.getContext('2d'), sheet),
    ),
    ...sheet.charts.map(({ box, chart }, i) =>
      layer(box, i + 1, (canvas) => drawChart(canvas, chart, 1)),
    ),
    '</svg>\n',
  ].join('\n');
}
