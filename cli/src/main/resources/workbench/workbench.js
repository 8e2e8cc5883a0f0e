import { byId, element } from './dom.js';
import { Editor } from './editor.js';
import { Tabs } from './tabs.js';
import { Walk } from './walk.js';

const setup = async () => (await fetch('setup.json')).json();
const { examples, hasIndex, prefixes, user } = await setup();
const [firstExample = ''] = Object.values(examples);
const form = byId('options');
const editor = new Editor(prefixes, { onChange: remember, onRun: () => form.requestSubmit() });
const tabs = new Tabs(firstExample, show);
const walk = () => tabs.shown.walk;

function parameters() {
  const all = new URLSearchParams(new FormData(form));
  all.set('query', editor.text);
  return all;
}

function remember() {
  tabs.update(parameters());
  // These options change the answer or its speed, so they must show while they are folded away.
  const set = [...byId('research').querySelectorAll('[name]')].filter(field => field.value);
  byId('research-set').textContent = set.length > 0 ? `${set.length} set` : '';
}

function newWalk(tab) {
  const made = new Walk(editor, parameters(), () => walk() === made);
  tab.walk = made;
  return made;
}

/** A link only fills the page in: the endpoint may be logged in, so it is the user who runs a query. */
function show(tab) {
  const saved = new URLSearchParams(tab.text);
  for (const field of form.querySelectorAll('[name]')) {
    if (field.type === 'checkbox') field.checked = saved.has(field.name);
    else field.value = saved.get(field.name) ?? '';
  }
  editor.open(saved.get('query') ?? firstExample);
  byId('examples').value = '';
  byId('filter').value = tab.filter ?? '';
  remember();
  (tab.walk ?? newWalk(tab)).show();
}

form.onsubmit = event => {
  event.preventDefault();
  const tab = tabs.shown;
  tab.walk.abort.abort();
  const next = newWalk(tab);
  tab.ended = Promise.resolve(tab.ended).then(() => next.run());
  // The user may have logged out meanwhile. If the endpoint is gone, the walk has said so.
  tab.ended.then(setup).then(now => (byId('user').textContent = now.user), () => {});
};
form.onchange = remember;
// The browser can point out a bad value only in a field that is visible.
byId('research').addEventListener('invalid', () => (byId('research').open = true), true);
byId('live').onchange = () => walk().started !== undefined && form.requestSubmit();
byId('stop').onclick = () => walk().abort.abort();
byId('filter').oninput = () => {
  tabs.shown.filter = byId('filter').value;
  walk().rows.draw();
};
byId('json').onclick = () => walk().rows.downloadJson(walk().isComplete);
byId('csv').onclick = () => walk().rows.downloadCsv(walk().isComplete);
byId('map').onclick = event => walk().map.click(event.offsetX, event.offsetY);
byId('pods').onchange = () => walk().map.choose(byId('pods').value);
byId('examples').onchange = () => (editor.text = examples[byId('examples').value] ?? editor.text);
byId('share').onclick = async () => {
  remember();
  const copied = await navigator.clipboard?.writeText(location.href).then(() => true, () => false);
  byId('status').textContent = copied ? 'The link is copied.' : 'The link is in the address bar.';
};
window.onhashchange = () => tabs.followAddress();
window.onresize = () => walk().draw();
document.querySelectorAll('details').forEach(fold => (fold.ontoggle = () => walk().draw()));
matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => walk().draw());

byId('user').textContent = user;
byId('pareto').disabled = !hasIndex;
byId('examples').append(...Object.keys(examples).map(title => element('option', title)));
tabs.restore();
