import { byId, element } from './dom.js';
import { forget, load, save } from './state.js';

/** The open queries. A tab holds its `text`, as state.js stores it, and its last `walk`. */
export class Tabs {
  constructor(scope, onShow) {
    Object.assign(this, { scope, onShow });
    byId('new-tab').onclick = () => this.add('query=');
    byId('close-tab').onclick = () => this.close();
    byId('tabs').onkeydown = ({ key }) => {
      const next = this.all[this.all.indexOf(this.shown) + { ArrowLeft: -1, ArrowRight: 1 }[key]];
      if (next) this.show(next);
    };
  }

  restore() {
    const { tabs, shown } = load(this.scope);
    this.all = tabs;
    this.shown = tabs.find(tab => tab.id === shown) ?? tabs[0];
    this.followAddress();
  }

  /** A link opens in a tab of its own, so that it overwrites no query. */
  followAddress() {
    const text = location.hash.slice(1);
    const tab = text ? [this.shown, ...this.all].find(each => each?.text === text) : this.shown;
    if (tab) this.show(tab);
    else this.add(text);
  }

  add(text) {
    this.all.push({ id: Math.random().toString(36).slice(2), scope: this.scope, text });
    this.show(this.all.at(-1));
  }

  close() {
    const place = this.all.indexOf(this.shown);
    this.shown.walk?.abort.abort();
    forget(...this.all.splice(place, 1));
    if (this.all.length === 0) this.add('query=');
    else this.show(this.all[Math.max(0, place - 1)]);
  }

  show(tab) {
    this.shown = tab;
    this.onShow(tab);
    byId('tabs').querySelector('[aria-selected=true]').scrollIntoView({ block: 'nearest', inline: 'nearest' });
  }

  /** Takes the shown tab's query and options. An empty query is kept, or the example would replace it. */
  update(parameters) {
    this.shown.text = new URLSearchParams([...parameters].filter(([name, value]) => value || name === 'query')).toString();
    save(this.shown);
    this.draw();
  }

  draw() {
    const hadFocus = byId('tabs').contains(document.activeElement);
    const buttons = this.all.map(tab => Object.assign(element('button', titleOf(tab)), {
      role: 'tab', title: titleOf(tab), ariaSelected: tab === this.shown, tabIndex: tab === this.shown ? 0 : -1, onclick: () => this.show(tab),
    }));
    byId('tabs').replaceChildren(...buttons);
    if (hadFocus) buttons[this.all.indexOf(this.shown)].focus();
  }
}

/** The query's first line if that is a comment, else its beginning after the prologue. */
function titleOf(tab) {
  const query = new URLSearchParams(tab.text).get('query') ?? '';
  const title = query.match(/^\s*#(.*)/)?.[1] ?? query.replace(/\b(PREFIX|BASE)\s[^<]*<[^>]*>/gi, '');
  return title.replace(/\s+/g, ' ').trim().slice(0, 80) || 'New query';
}
