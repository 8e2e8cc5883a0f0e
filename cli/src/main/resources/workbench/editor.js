import { byId } from './dom.js';
import { Names } from './names.js';

const CHECK_AFTER_MILLIS = 500;

/** Ace's own rules take the fragment of an IRI for a comment, and do not know SPARQL 1.2. */
function sparqlMode() {
  const mode = new (ace.require('ace/mode/sparql').Mode)();
  const rules = new mode.HighlightRules();
  rules.getRules().start.unshift(
    { token: 'string', regex: /<[^\s<>"]*>/ },
    { token: 'keyword.operator.triple', regex: /<<\(?|\)?>>|\{\||\|\}|~/ },
    { token: 'constant.language.tag', regex: /@[a-z]+(?:-[a-z\d]+)*(?:--(?:ltr|rtl))?/, caseInsensitive: true },
    { token: 'keyword.other', regex: /\bVERSION\b(?![\w.-]*:)/, caseInsensitive: true },
    { token: 'support.function', regex: /\b(?:TRIPLE|SUBJECT|PREDICATE|OBJECT|isTRIPLE|LANGDIR|hasLANG|hasLANGDIR|STRLANGDIR)(?=\s*\()/, caseInsensitive: true },
  );
  mode.$highlightRules = rules;
  return mode;
}

/** The query's text, with its errors marked, and completion of prefixes and of the terms read so far. */
export class Editor {
  terms = new Set();

  constructor(commonPrefixes, { onChange, onRun }) {
    this.commonPrefixes = commonPrefixes;
    const completer = { identifierRegexps: [/[\w:?$.\-\u00A2-\uFFFF]/], getCompletions: (editor, session, position, typed, give) => give(null, this.completions()) };
    this.ace = ace.edit('editor', {
      mode: sparqlMode(), showPrintMargin: false, useWorker: false, fontSize: 13, tabSize: 2, wrap: true,
      enableKeyboardAccessibility: true, enableBasicAutocompletion: [completer],
    });
    this.ace.commands.addCommand({ name: 'run', bindKey: { win: 'Ctrl-Enter', mac: 'Command-Enter' }, exec: onRun });
    this.ace.on('change', () => {
      clearTimeout(this.nextCheck);
      this.nextCheck = setTimeout(() => this.check(), CHECK_AFTER_MILLIS);
      onChange();
    });
    // Only a colon opens the list unasked, so that Enter elsewhere stays a new line.
    this.ace.commands.on('afterExec', ({ command, args }) => {
      const { row, column } = this.ace.getCursorPosition();
      const isName = /(^|[\s(/|^;,{])[\w-]*:$/.test(this.ace.session.getLine(row).slice(0, column));
      if (command.name === 'insertstring' && args === ':' && isName) this.ace.execCommand('startAutocomplete');
    });
    const dark = matchMedia('(prefers-color-scheme: dark)');
    const followScheme = () => this.ace.setTheme(dark.matches ? 'ace/theme/tomorrow_night' : 'ace/theme/textmate');
    dark.addEventListener('change', followScheme);
    followScheme();
    new ResizeObserver(() => this.ace.resize()).observe(byId('editor'));
  }

  get text() {
    return this.ace.getValue();
  }

  set text(query) {
    this.ace.setValue(query, -1);
  }

  /** Sets the text with no history, so that Undo cannot bring in another tab's query. */
  open(query) {
    this.ace.session.setValue(query);
  }

  get names() {
    return new Names(this.commonPrefixes, this.text);
  }

  completions() {
    const { names } = this;
    return [
      ...[...new Set(this.text.match(/[?$]\w+/g))].map(value => ({ value, meta: 'variable', score: 3 })),
      ...[...this.terms].map(iri => ({ value: names.prefixed(iri) ?? `<${iri}>`, meta: 'read', score: 2 })),
      ...[...names.prefixes.keys()].map(value => ({ value, meta: 'prefix', score: 1 })),
    ];
  }

  async check() {
    const query = this.text;
    const response = await fetch('walk', { method: 'POST', body: new URLSearchParams({ query, check: 'on' }) }).catch(() => undefined);
    const problem = response?.status === 400 && query.trim() ? (await response.text()).trim() : '';
    if (query === this.text) this.mark(problem);
  }

  mark(problem) {
    const { session } = this.ace;
    byId('syntax').textContent = problem;
    session.clearAnnotations();
    if (this.marker) session.removeMarker(this.marker);
    const [, line, column] = problem.match(/^line (\d+), column (\d+)/) ?? [];
    if (!line) return;
    const row = Math.min(line, session.getLength()) - 1;
    const start = Math.max(0, Math.min(column - 1, session.getLine(row).length - 1));
    const length = session.getLine(row).slice(start).match(/^\S*/)[0].length || 1;
    session.setAnnotations([{ row, column: start, text: problem, type: 'error' }]);
    this.marker = session.addMarker(new ace.Range(row, start, row, start + length), 'fault', 'text');
  }
}
