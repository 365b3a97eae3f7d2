// The emergencies, the figures, and the groups.
import {byId, el, render, renderList} from './dom.js';
import {action, elapsed, link, nothing, place, section, short, userChip, words} from './parts.js';

const MAX_CHIPS = 14;
const count = number => number.toLocaleString('en');

/** A user's alert and emergency call are one incident, and get one line. */
function incidents(rows) {
  const merged = new Map();
  for (const row of rows) {
    const key = row.user + ' ' + row.target;
    const earlier = merged.get(key);
    merged.set(key, {...row, key, kinds: [...earlier?.kinds ?? [], row.kind].sort().reverse(),
      unconfirmed: [...new Set([...earlier?.unconfirmed ?? [], ...row.unconfirmed])].sort()});
  }
  return [...merged.values()];
}

function incident(row) {
  const onlyAlert = row.kinds.join() === 'alert';
  const target = row.kinds.includes('private-emergency') ? row.session : row.target;
  return el('article.' + (row.kinds.join() === 'imminent-peril' ? 'peril' : ''),
    el('strong.kind', row.kinds.map(words).join(' + ')),
    el('a.who', {href: link('user', row.user)}, short(row.user)),
    el('span', row.kinds.includes('private-emergency') ? 'calling ' : 'in ', short(row.target)),
    el('span.place', place(row) || 'position unknown'),
    elapsed(row.since),
    el('span.buttons',
      row.session && el('a.button', {href: link('call', row.session)}, 'Open call'),
      onlyAlert
        ? action('cancel-emergency', 'Cancel alert', `Cancel the alert of ${short(row.user)}?`, target, row.user)
        : action('cancel-emergency', 'Cancel emergency',
          `Cancel the emergency and every alert of ${short(row.target)}?`, target)),
    row.unconfirmed.length > 0 && el('div.unconfirmed.chips',
      el('span', 'Not confirmed by'),
      row.unconfirmed.slice(0, MAX_CHIPS).map(user => userChip(user, '')),
      row.unconfirmed.length > MAX_CHIPS && el('span', `and ${count(row.unconfirmed.length - MAX_CHIPS)} more`)));
}

export function showEmergencies({rows}) {
  const all = incidents(rows);
  renderList(byId('emergencies'), all, row => row.key, incident);
  document.title = (all.length ? `(${all.length}) EMERGENCY – ` : '') + 'MCPTT console';
}

export function showStatus({rows: [status]}) {
  render(byId('figures'), [status.ready, status.signedIn, status.calls], ([ready, radios, calls]) => [
    el('span.pill.' + (ready ? 'good' : 'bad'), ready ? 'Ready' : 'Not ready'),
    el('span', el('b', count(radios)), radios === 1 ? ' radio' : ' radios'),
    el('span', el('b', count(calls)), calls === 1 ? ' call' : ' calls')]);
  render(byId('problems'), [status.errors, status.warnings], ([errors, warnings]) =>
    [errors.map(text => el('li.error', text)), warnings.map(text => el('li', text))]);
}

export function showMembers({rows}) {
  render(byId('members'), rows.map(row => [row.member, row.state, row.signedIn, row.calls]), members =>
    members.map(([name, state, radios, calls]) => el('li',
      el('b', name), el('span.pill.' + (state === 'ready' ? 'good' : 'bad'), state.replace('-', ' ')),
      state === 'ready' && el('span', `${count(radios)} ${radios === 1 ? 'radio' : 'radios'}, ${count(calls)} ${calls === 1 ? 'call' : 'calls'}`))));
}

function floorOf(group) {
  const others = group.inCall.filter(user => user !== group.talker && !group.queue.includes(user));
  return [
    el('div.floor', group.talker
      ? [el('span.wave', {title: 'talking'}, el('i'), el('i'), el('i')), userChip(group.talker, 'talker')]
      : el('span.none', 'Floor idle')),
    el('div.chips',
      group.queue.map((user, place) => Object.assign(userChip(user, 'queued'), {title: `${user} is number ${place + 1} in the queue`})),
      others.slice(0, MAX_CHIPS).map(user => userChip(user, group.alerts.includes(user) ? 'alerting' : '')),
      others.length > MAX_CHIPS && el('span.none', `and ${count(others.length - MAX_CHIPS)} more`))];
}

function card(group) {
  const urgent = group.urgency !== 'normal' || group.alerts.length > 0;
  const title = group.name || short(group.group);
  return el(`article.group.${group.session && 'live'}.${urgent ? 'urgent' : ''}`,
    el('h3', {title}, group.session ? el('a', {href: link('call', group.session)}, title) : title),
    el('p.facts', short(group.group), ' · ', group.partOf ? 'patched into ' + short(group.partOf) : group.type,
      group.type !== 'temporary' && ` · ${count(group.affiliated)} of ${count(group.members)} affiliated`),
    group.session && floorOf(group));
}

export function showGroups({rows, total}) {
  byId('group-count').textContent = rows.length < total ? `${count(rows.length)} of ${count(total)}` : count(total);
  byId('more').hidden = rows.length === total;
  renderList(byId('groups'), rows, group => group.group, card);
}

export function showUsers(table) {
  render(byId('users'), table && [table.rows.map(row => [row.user, row.signedIn]), table.total], found => found && section(
    ['Users ', el('small', count(found[1]))],
    found[1] === 0 ? nothing('None.')
      : el('div.chips', found[0].map(([user, signedIn]) => userChip(user, signedIn ? '' : 'absent')))));
}
