import { byId, element, linkOrText } from './dom.js';

const MOST_SHOWN = 1000;
const NUMERIC = /#(integer|decimal|double|float|long|int|short|byte|\w+Integer|unsigned\w+)$/;
const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const collator = new Intl.Collator(undefined, { numeric: true });

/** The result table. It shows the first rows in the chosen order, and keeps all for the download. */
export class Rows {
  columns = [];
  all = [];

  constructor(names) {
    this.names = names;
  }

  begin(columns) {
    this.columns = columns;
    this.invalidate();
  }

  replace(rows) {
    this.all = rows;
    this.drawn = -1;
  }

  /** Has the next draw begin anew, as when another tab has used the table. */
  invalidate() {
    this.hasHeadings = false;
    this.drawn = -1;
  }

  /** Ascending, descending, and the query's own order take turns. */
  sortBy(column) {
    const sign = this.order?.column !== column ? 1 : this.order.sign === 1 ? -1 : 0;
    this.order = sign ? { column, sign } : undefined;
    this.drawn = -1;
    this.draw();
  }

  sorted(rows = this.all) {
    const { column, sign } = this.order ?? {};
    return sign ? [...rows].sort((one, other) => sign * compare(one[column], other[column])) : rows;
  }

  /** The rows that hold each word of the filter, in a term's value or in its prefixed name. */
  matching(filter) {
    const words = filter.toLowerCase().split(/\s+/).filter(Boolean);
    const searched = term => {
      if (term?.type === 'triple') return parts(term).map(searched).join(' ');
      return term?.type === 'uri' ? `${term.value} ${this.names.prefixed(term.value) ?? ''}` : text(term);
    };
    return words.length === 0 ? this.all : this.all.filter(row => {
      const line = row.map(searched).join(' ').toLowerCase();
      return words.every(word => line.includes(word));
    });
  }

  draw() {
    const filter = byId('filter').value.trim();
    if (this.drawn === this.all.length && this.drawnFilter === filter) return;
    this.drawHeadings();
    const [body] = byId('rows').tBodies;
    if (this.drawn < 0 || this.order || this.drawnFilter !== filter) body.replaceChildren();
    const matching = this.matching(filter);
    const fresh = this.sorted(matching).slice(body.rows.length, MOST_SHOWN);
    body.append(...fresh.map(row => element('tr', ...row.map(term => this.cell(term)))));
    Object.assign(this, { drawn: this.all.length, drawnFilter: filter });
    const first = matching.length > MOST_SHOWN ? `the first ${MOST_SHOWN} of ${matching.length}` : '';
    byId('shown').textContent = filter ? `${first || matching.length} that match, of ${this.all.length}` : first;
  }

  drawHeadings() {
    const { tHead } = byId('rows');
    const heading = (name, column) => element('th', Object.assign(element('button', name), { onclick: () => this.sortBy(column) }));
    if (!this.hasHeadings) tHead.replaceChildren(element('tr', ...this.columns.map(heading)));
    this.hasHeadings = true;
    [...tHead.rows[0].cells].forEach((cell, i) => {
      cell.ariaSort = i !== this.order?.column ? null : this.order.sign > 0 ? 'ascending' : 'descending';
    });
  }

  cell(term) {
    if (term?.type === 'uri' || term?.type === 'triple') return element('td', ...this.shown(term));
    return labelled('td', term);
  }

  /** The nodes that show an IRI, a triple term, or a part of one. */
  shown(term) {
    if (term.type === 'triple') return ['<<(', ...parts(term).flatMap(part => [' ', ...this.shown(part)]), ' )>>'];
    if (term.type === 'uri') return [linkOrText(term.value, this.names.short(term.value))];
    return term.type === 'bnode' ? [text(term)] : ['"', labelled('bdi', term), '"'];
  }

  downloadJson(complete) {
    const bindings = this.sorted().map(row => Object.fromEntries(row.flatMap((term, i) => (term ? [[this.columns[i], term]] : []))));
    const json = JSON.stringify({ head: { vars: this.columns }, results: { bindings }, metadata: { complete } });
    download(json, 'application/sparql-results+json', 'results.srj');
  }

  /** CSV has no place to say that rows are missing, so its name does. */
  downloadCsv(complete) {
    const lines = [this.columns, ...this.sorted().map(row => row.map(text))].map(cells => `${cells.map(csvCell).join(',')}\r\n`);
    download(lines.join(''), 'text/csv', complete ? 'results.csv' : 'results-partial.csv');
  }
}

const parts = ({ value }) => [value.subject, value.predicate, value.object];

/** As a cell of SPARQL's CSV has it. */
function text(term) {
  const inside = part => (part.type === 'literal' ? `"${part.value.replaceAll('"', '""')}"` : text(part));
  if (term?.type === 'triple') return `<<( ${parts(term).map(inside).join(' ')} )>>`;
  return !term ? '' : (term.type === 'bnode' ? '_:' : '') + term.value;
}

/** An element with the text of a term, in its direction, and with its language or datatype as the title. */
function labelled(tag, term) {
  const dir = term?.['its:dir'];
  const title = dir ? `${term['xml:lang']}--${dir}` : term?.['xml:lang'] ?? term?.datatype ?? '';
  return Object.assign(element(tag, text(term)), { title }, dir && { dir });
}

/** NaN for a term that is neither a number nor a moment. */
function magnitude(term) {
  const type = term?.datatype ?? '';
  return NUMERIC.test(type) ? Number(term.value) : /#date(Time)?$/.test(type) ? Date.parse(term.value) : NaN;
}

function compare(one, other) {
  const [first, second] = [magnitude(one), magnitude(other)];
  return Number.isNaN(first) - Number.isNaN(second) || first - second || collator.compare(text(one), text(other));
}

/** A spreadsheet would run some texts as formulas. */
function csvCell(cell) {
  const defused = /^([\t\r]|\s*[=+\-@])/.test(cell) && !NUMBER.test(cell) ? `'${cell}` : cell;
  return /[",\r\n]/.test(defused) ? `"${defused.replaceAll('"', '""')}"` : defused;
}

function download(content, type, name) {
  const href = URL.createObjectURL(new Blob([content], { type }));
  Object.assign(element('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 10000);
}
