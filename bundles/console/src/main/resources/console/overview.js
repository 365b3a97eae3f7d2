// The emergencies, the figures, and the groups.
import {byId, el, render, renderList} from './dom.js';
import {action, count, elapsed, link, nothing, place, section, short, userChip, words} from './parts.js';

/** @import {Emergency, Group, Member, Status, Table, User} from './types.js' */
/** @typedef {Emergency & {key: string, kinds: string[]}} Incident */

const MAX_CHIPS = 14;

/**
 * A user's alert and emergency call are one incident, and get one line.
 *
 * @param {Emergency[]} rows
 */
function incidents(rows) {
  /** @type {Map<string, Incident>} */
  const merged = new Map();
  for (const row of rows) {
    const key = row.user + ' ' + row.target;
    const earlier = merged.get(key);
    merged.set(key, {...row, key, kinds: [...earlier?.kinds ?? [], row.kind].sort().reverse(),
      unconfirmed: [...new Set([...earlier?.unconfirmed ?? [], ...row.unconfirmed])].sort()});
  }
  return [...merged.values()];
}

/** @param {Incident} row */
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

/** @param {Table<Emergency>} table */
export function showEmergencies({rows}) {
  const all = incidents(rows);
  renderList(byId('emergencies'), all, row => row.key, incident);
  document.title = (all.length ? `(${all.length}) EMERGENCY – ` : '') + 'MCPTT console';
}

/** @param {Table<Status>} table */
export function showStatus({rows: [status]}) {
  render(byId('figures'), {ready: status.ready, radios: status.signedIn, calls: status.calls}, ({ready, radios, calls}) => [
    el('span.pill.' + (ready ? 'good' : 'bad'), ready ? 'Ready' : 'Not ready'),
    el('span', el('b', count(radios)), radios === 1 ? ' radio' : ' radios'),
    el('span', el('b', count(calls)), calls === 1 ? ' call' : ' calls')]);
  render(byId('problems'), [status.errors, status.warnings], ([errors, warnings]) =>
    [errors.map(text => el('li.error', text)), warnings.map(text => el('li', text))]);
}

/** @param {Table<Member>} table */
export function showMembers({rows}) {
  render(byId('members'), rows.map(({member, state, signedIn, calls}) => ({member, state, signedIn, calls})), members =>
    members.map(({member: name, state, signedIn: radios, calls}) => el('li',
      el('b', name), el('span.pill.' + (state === 'ready' ? 'good' : 'bad'), state.replace('-', ' ')),
      state === 'ready' && el('span', `${count(radios)} ${radios === 1 ? 'radio' : 'radios'}, ${count(calls)} ${calls === 1 ? 'call' : 'calls'}`))));
}

/** @param {Group} group */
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

/** @param {Group} group */
function card(group) {
  const urgent = group.urgency !== 'normal' || group.alerts.length > 0;
  const title = group.name || short(group.group);
  return el(`article.group.${group.session && 'live'}.${urgent ? 'urgent' : ''}`,
    el('h3', {title}, group.session ? el('a', {href: link('call', group.session)}, title) : title),
    el('p.facts', short(group.group), ' · ', group.partOf ? 'patched into ' + short(group.partOf) : group.type,
      group.type !== 'temporary' && ` · ${count(group.affiliated)} of ${count(group.members)} affiliated`),
    group.session && floorOf(group));
}

/** @param {Table<Group>} table */
export function showGroups({rows, total}) {
  byId('group-count').textContent = rows.length < total ? `${count(rows.length)} of ${count(total)}` : count(total);
  byId('more').hidden = rows.length === total;
  renderList(byId('groups'), rows, group => group.group, card);
}

/** @param {Table<User> | null} table */
export function showUsers(table) {
  render(byId('users'), table && {rows: table.rows.map(({user, signedIn}) => ({user, signedIn})), total: table.total}, found => found && section(
    ['Users ', el('small', count(found.total))],
    found.total === 0 ? nothing('None.')
      : el('div.chips', found.rows.map(({user, signedIn}) => userChip(user, signedIn ? '' : 'absent')))));
}
