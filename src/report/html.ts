import type { ReportDocument, Section } from './document.js';
import { escapeMarkup } from './markup.js';
import type { Table } from './tables.js';

const STYLE = `
body { font: 15px/1.45 system-ui, sans-serif; color: #1a1a1a; background: #fff; max-width: 1100px; margin: 1.5em auto; padding: 0 1em; }
h1 { font-size: 1.45em; overflow-wrap: anywhere; }
h2 { font-size: 1.1em; margin: 1.4em 0 .4em; break-after: avoid; }
ul { margin: .4em 0; padding-left: 1.2em; } li { margin: .25em 0; overflow-wrap: anywhere; }
img { width: 100%; margin-top: 1em; }
.scroll { overflow-x: auto; margin-top: .8em; }
table { border-collapse: collapse; font-size: .92em; font-variant-numeric: tabular-nums; }
th, td { text-align: left; vertical-align: top; padding: .18em 1.6em .18em .3em; border-bottom: 1px solid #e2e2e2; white-space: pre-wrap; }
td:first-child { white-space: pre; }
thead th { border-bottom: 2px solid #555; } tbody th { background: #f1f3f5; }
dl { display: grid; grid-template-columns: max-content 1fr; gap: .15em 1.5em; } dt { font-weight: 600; } dd { margin: 0; overflow-wrap: anywhere; }
pre { background: #f1f3f5; padding: .7em; font-size: .8em; white-space: pre-wrap; overflow-wrap: anywhere; }
.banner { font-weight: 700; padding: .5em .8em; border-left: 6px solid; }
.pass { background: #e3f4e6; color: #14532d; } .fail { background: #fde7e7; color: #8a1111; } .caution { background: #fff3d1; color: #664400; }
.warning ul { background: #fff8e5; padding: .4em .8em .4em 1.8em; }
tr.fail, tr.caution { font-weight: 600; }
.sign { display: flex; gap: 2em; margin-top: 3.5em; break-inside: avoid; } .sign span { flex: 1; border-top: 1px solid; font-size: .85em; }
.small { font-size: .88em; }
`;

/** One file, with no script and nothing to fetch. */
export function toHtml({ title, banners, sections }: ReportDocument): string {
  return [
    '<!doctype html>',
    '<html lang="en">',
    '<meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">`,
    element('title', title),
    `<style>${STYLE}</style>`,
    element('h1', title),
    ...banners.map(({ text, tone }) => element('p', text, ` class="banner ${tone}"`)),
    ...sections.map(sectionHtml),
    '</html>\n',
  ].join('\n');
}

function element(tag: string, text: string, attributes = ''): string {
  return `<${tag}${attributes}>${escapeMarkup(text)}</${tag}>`;
}

function sectionHtml({
  heading,
  image,
  table,
  rows,
  facts,
  items,
  verbatim,
  signatures,
  tone,
}: Section): string {
  const parts = [
    heading && element('h2', heading),
    image &&
      `<img alt="${escapeMarkup(image.description)}" src="data:image/png;base64,${Buffer.from(image.png).toString('base64')}">`,
    table && tableHtml(table, rows),
    facts &&
      `<dl>${facts.map(([name, value]) => element('dt', name) + element('dd', value)).join('\n')}</dl>`,
    items?.length && `<ul>${items.map((item) => element('li', item)).join('\n')}</ul>`,
    verbatim && element('pre', verbatim),
    signatures &&
      `<p class="sign">${signatures.map((caption) => element('span', caption)).join('')}</p>`,
  ];
  return `<section${tone ? ` class="${tone}"` : ''}>\n${parts.filter(Boolean).join('\n')}\n</section>`;
}

function tableHtml([header, ...body]: Table, rows: Section['rows'] = []): string {
  const rowHtml = (row: readonly string[], k: number): string => {
    const { tone, link } = rows.at(k) ?? {};
    const cellHtml = (cell: string, column: number): string =>
      link && column === 0
        ? `<td>${element('a', cell, ` href="${escapeMarkup(link)}"`)}</td>`
        : element('td', cell);
    const cells =
      row.length === 1
        ? element('th', row[0], ` colspan="${header.length}"`)
        : row.map(cellHtml).join('');
    return `<tr${tone ? ` class="${tone}"` : ''}>${cells}</tr>`;
  };
  const head = `<thead><tr>${header.map((cell) => element('th', cell)).join('')}</tr></thead>`;
  return `<div class="scroll"><table>${head}<tbody>\n${body.map(rowHtml).join('\n')}</tbody></table></div>`;
}
