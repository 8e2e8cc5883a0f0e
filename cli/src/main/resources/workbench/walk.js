import { byId, plural } from './dom.js';
import { DocumentMap } from './map.js';
import { Names } from './names.js';
import { drawPlan } from './plan.js';
import { drawFront, drawTimeline } from './plots.js';
import { drawReasons } from './reasons.js';
import { Rows } from './rows.js';

const REDRAW_MILLIS = 120;

/** One run or watch of a query: takes the server's events as they come, and redraws at its own pace. */
export class Walk {
  map = new DocumentMap();
  rowCounts = [];
  restarts = [];
  front = [];
  outages = [];
  plan = { steps: [], notes: '' };
  abort = new AbortController();

  handlers = {
    columns: names => this.rows.begin(names),
    row: cells => this.rowCounts.push([this.now(), this.rows.all.push(cells)]),
    answer: (rows, report, outages) => {
      this.rows.replace(rows);
      this.rowCounts.push([this.now(), rows.length]);
      Object.assign(this, { report, outages });
    },
    queued: (url, from, rule) => {
      // A watch walks its links again after each edit, and begins with its first seed.
      this.firstSeed ??= url;
      if (this.isLive && !from && url === this.firstSeed) this.map = new DocumentMap();
      this.map.queue(url, from, rule);
    },
    read: (url, note) => this.map.settle(url, 'read', note),
    failed: (url, note, cause) => this.map.settle(url, 'failed', note, `failed: ${cause}`),
    skipped: (url, note) => this.map.settle(url, 'skipped', note, `skipped: ${note.replace(/^redirects to .*/, 'redirect, followed')}`),
    term: iri => this.editor.terms.add(iri),
    restart: (time, reason) => this.restarts.push({ time, reason }),
    plan: (steps, notes) => (this.plan = { steps, notes }),
    tradeoff: (...plan) => this.front.push(plan),
    error: message => (this.problem = `Failed: ${message}`),
    end: report => (this.report = report),
  };

  /** Tabs share the panels, so a walk draws only while `isShown()`. */
  constructor(editor, parameters, isShown) {
    this.isShown = isShown;
    this.editor = editor;
    this.parameters = parameters;
    this.isLive = parameters.has('live');
    this.rows = new Rows(new Names(editor.commonPrefixes, parameters.get('query') ?? ''));
  }

  now() {
    return this.started === undefined ? 0 : performance.now() - this.started;
  }

  get isRunning() {
    return this.started !== undefined && this.elapsed === undefined;
  }

  get isComplete() {
    return this.report?.complete ?? false;
  }

  async run() {
    this.started = performance.now();
    this.show();
    const redraw = setInterval(() => this.draw(), REDRAW_MILLIS);
    try {
      const response = await fetch('walk', { method: 'POST', body: this.parameters, signal: this.abort.signal });
      if (!response.ok) throw new Error(await response.text());
      await this.read(response.body.pipeThrough(new TextDecoderStream()).getReader());
      if (!this.problem && (this.isLive || !this.report)) throw new Error('the connection broke');
    } catch (error) {
      const stopped = this.report ? 'Stopped, so rows no longer change' : 'Stopped, so rows may be missing';
      this.problem = this.abort.signal.aborted ? stopped : `Failed: ${error.message}`;
    }
    clearInterval(redraw);
    this.elapsed = this.now();
    this.draw();
  }

  async read(reader) {
    let rest = '';
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      const lines = (rest + chunk.value).split('\n');
      rest = lines.pop();
      for (const line of lines) {
        const [kind, ...fields] = JSON.parse(line);
        this.handlers[kind](...fields);
      }
    }
  }

  /** Takes over the panels from another walk. */
  show() {
    if (!this.isShown()) return;
    this.rows.invalidate();
    this.drawnPlan = undefined;
    byId('why').textContent = 'Choose a document to see why it was fetched.';
    this.draw();
  }

  draw() {
    if (!this.isShown()) return;
    const elapsed = this.elapsed ?? this.now();
    this.rows.draw();
    this.map.draw(Boolean(this.report || this.problem));
    drawReasons(this.map, this.report, this.outages);
    drawTimeline(byId('timeline'), this.rowCounts, this.restarts.map(restart => restart.time), elapsed);
    byId('front-section').hidden = this.front.length === 0;
    if (this.front.length > 0) drawFront(byId('front'), this.front);
    if (this.drawnPlan !== this.plan) drawPlan(this.plan, this.restarts, this.rows.names);
    this.drawnPlan = this.plan;
    if (!this.isRunning && document.activeElement === byId('stop')) byId('run').focus();
    byId('stop').disabled = !this.isRunning;
    byId('json').disabled = byId('csv').disabled = this.rows.columns.length === 0;
    this.drawStatus(elapsed);
  }

  drawStatus(elapsed) {
    const trouble = this.problem ?? (this.report?.cutShort && 'Cut short');
    const state = trouble || (!this.report ? 'Running' : this.isLive ? 'Watching' : 'Done');
    const time = this.isLive || this.elapsed === undefined ? '' : ` in ${(elapsed / 1000).toFixed(2)} s`;
    const status = this.started === undefined ? 'Ready.' : `${state} · ${plural(this.rows.all.length, 'row')} from ${plural(this.map.totals.read, 'document')}${time}`;
    if (byId('status').textContent !== status) byId('status').textContent = status;
    byId('status').className = trouble ? 'problem' : '';
    const asOf = this.report?.asOf;
    byId('as-of').textContent = asOf ? `From the replica, true as of ${new Date(asOf).toLocaleString()}` : this.report ? 'No replica was used' : '';
  }
}
