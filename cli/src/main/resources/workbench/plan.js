import { byId, element } from './dom.js';

/** Each step is [depth, label, estimated rows, rows, milliseconds, remark], in preorder. One that only groups others ends after its label. */
export function drawPlan({ steps, notes }, restarts, names) {
  const total = steps.reduce((sum, [, , , , millis = 0]) => sum + millis, 0);
  const tree = element('ul');
  const lists = [tree];
  for (const [depth, label, estimated, rows, millis, remark] of steps) {
    const line = element('div', element('code', names.inText(label) + (remark ? ` (${remark})` : '')));
    if (rows !== undefined) line.append(element('span', `estimated ${estimated}, actual ${rows}`), time(millis, total));
    lists[depth + 1] = element('ul');
    lists[depth].append(element('li', line, lists[depth + 1]));
  }
  const remarks = [
    steps.length > 0 ? "Counts are rows. A time is the step's own, without fetching and parsing." : 'Run a query to see its plan.',
    notes.trim(),
    ...restarts.map(restart => `At ${restart.time} ms: ${restart.reason}`),
  ];
  byId('plan').replaceChildren(tree, element('p', remarks.filter(Boolean).join('\n')));
}

function time(millis, total) {
  const cell = Object.assign(element('span', `${millis.toFixed(millis < 100 ? 1 : 0)} ms`), { className: 'time' });
  cell.style.setProperty('--share', `${total && (100 * millis) / total}%`);
  return cell;
}
