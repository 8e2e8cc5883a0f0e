// Each tab's query and options are a text of URL parameters. All tabs live in local storage,
// and the shown one also in the fragment of the page's URL, which no server sees.

const KEY = 'podwalk-workbench-2';
const SINGLE_QUERY_KEY = 'podwalk-workbench-1';
const MOST_OF_OTHER_SCOPES = 100;

function stored() {
  try {
    const single = JSON.parse(localStorage.getItem(SINGLE_QUERY_KEY));
    return JSON.parse(localStorage.getItem(KEY)) ?? { tabs: single ? [{ ...single, id: 'single' }] : [] };
  } catch {
    return { tabs: [] };
  }
}

/** Tabs come back only in the same `scope`, since each demo serves its pods at a new address. */
export function load(scope) {
  const { tabs, shown } = stored();
  return { tabs: tabs.filter(tab => tab.scope === scope), shown };
}

/** Changes only this tab in the storage, since other windows keep theirs there too. */
export function save({ id, scope, text }) {
  change(tabs => {
    const place = tabs.findIndex(tab => tab.id === id);
    tabs[place < 0 ? tabs.length : place] = { id, scope, text };
    const dropped = tabs.filter(tab => tab.scope !== scope).slice(0, -MOST_OF_OTHER_SCOPES);
    return { tabs: tabs.filter(tab => !dropped.includes(tab)), shown: id };
  });
  try {
    history.replaceState(null, '', `#${text}`);
  } catch {
    // The browser throttles this, and the next change makes up for it.
  }
}

export function forget({ id }) {
  change(tabs => ({ tabs: tabs.filter(tab => tab.id !== id) }));
}

function change(edit) {
  try {
    localStorage.setItem(KEY, JSON.stringify(edit(stored().tabs)));
  } catch {
    // The browser forbids storage, so a reload brings back only the tab in the address.
  }
}
