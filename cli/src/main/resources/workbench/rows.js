import { byId, element, linkOrText } from './dom.js';

const MOST_SHOWN = 1000;

/** The result table. It shows the first rows, and keeps all for the download. */
export class Rows {
  columns = [];
  all = [];
  shown = 0;

  constructor() {
    byId('rows').tHead.replaceChildren();
    byId('rows').tBodies[0].replaceChildren();
  }

  begin(columns) {
    this.columns = columns;
    byId('rows').tHead.append(element('tr', ...columns.map(name => element('th', name))));
  }

  draw() {
    for (; this.shown < Math.min(this.all.length, MOST_SHOWN); this.shown++) {
      byId('rows').tBodies[0].append(element('tr', ...this.all[this.shown].map(cell)));
    }
    byId('shown').textContent = this.all.length > MOST_SHOWN ? `the first ${MOST_SHOWN} of ${this.all.length}` : '';
    byId('download').disabled = this.columns.length === 0;
  }

  download(complete) {
    const bindings = this.all.map(row => Object.fromEntries(row.flatMap((term, i) => (term ? [[this.columns[i], term]] : []))));
    const json = JSON.stringify({ head: { vars: this.columns }, results: { bindings }, metadata: { complete } });
    const href = URL.createObjectURL(new Blob([json], { type: 'application/sparql-results+json' }));
    Object.assign(element('a'), { href, download: 'results.srj' }).click();
    setTimeout(() => URL.revokeObjectURL(href), 10000);
  }
}

function cell(term) {
  if (!term) return element('td');
  return element('td', term.type === 'uri' ? linkOrText(term.value) : (term.type === 'bnode' ? '_:' : '') + term.value);
}
