// The side panel: a call, a user, or what has happened lately. Each gives its element and a way to refresh it.
import {get, messageOf, state} from './api.js';
import {el, render} from './dom.js';
import {Ladder} from './ladder.js';
import {action, callList, clock, elapsed, nothing, place, refusalList, section, short, userChip, words} from './parts.js';

/** @import {Child, Content} from './dom.js' */
/** @import {Call, CallRecord, Explanation, Floor, User} from './types.js' */
/** @typedef {{node: HTMLElement[], refresh: () => Promise<void>}} Panel */

/**
 * @param {string} title
 * @param {...Child} more
 */
const heading = (title, ...more) =>
  el('div.heading', el('h2', title), more, el('a.button.quiet', {href: '#', ariaLabel: 'Close'}, '✕'));

/** @param {...[string, Content]} pairs */
const facts = (...pairs) =>
  el('dl', pairs.filter(([, value]) => value && !(Array.isArray(value) && value.length === 0))
    .map(([name, value]) => [el('dt', name), el('dd', value)]));

/** @param {Record<string, string>} query */
const capture = query =>
  state.session?.role === 'operator' && el('a.button', {href: '/api/trace.pcap?' + new URLSearchParams(query)}, 'Save pcap');

/** @returns {Panel} */
function recent() {
  const [refusals, calls] = [el('div'), el('div')];
  return {
    node: [section('Recent refusals', refusals), section('Recent calls', calls)],
    async refresh() {
      const [refused, history] = await Promise.all([get('refusals', {limit: 8}), get('history', {limit: 12})]);
      render(refusals, refused.rows, rows => refusalList(rows, true));
      render(calls, history.rows, callList);
    },
  };
}

/** @param {{record: CallRecord, live?: Call, floor?: Floor}} call */
function describeCall({record, live, floor}) {
  const name = short(record.target);
  return [
    heading(`${record.type === 'private' ? 'Private call to' : 'Call of'} ${name}`,
      live && live.urgency !== 'normal' && el('span.pill.bad', words(live.urgency))),
    facts(['Started', [clock(record.started), ' by ', userChip(record.initiator), ' ', live && elapsed(record.started)]],
      ['Ended', record.ended && `${clock(record.ended)}: ${record.why.replace(/sips?:\S+/g, short)}`],
      ['Talking', live && (live.talker ? userChip(live.talker, 'talker') : 'nobody')],
      ['Queue', live && (floor?.queue.length ? el('span.chips', floor.queue.map(user => userChip(user, 'queued'))) : 'empty')],
      ['In the call', live && el('span.chips', live.inCall.map(user => userChip(user)))],
      ['Ringing', live?.ringing.map(user => userChip(user))]),
    el('div.buttons',
      live && action('revoke-floor', 'Revoke floor', `Take the floor from whoever is talking in ${name}?`, record.session),
      live && action('end-call', 'End call', `End the call of ${name} for everyone in it?`, record.session),
      capture({call: record.session}))];
}

/**
 * @param {string} session
 * @returns {Panel}
 */
function callPanel(session) {
  const [summary, ladder] = [el('section'), new Ladder()];
  return {
    node: [summary, section('Messages', ladder.node)],
    async refresh() {
      const query = {search: session, limit: 1};
      const [history, calls, floors] = await Promise.all([get('history', query), get('calls', query), get('floors', query)]);
      const [record] = history.rows;
      render(summary, {record, live: calls.rows[0], floor: floors.rows[0]},
        record ? describeCall : () => [heading('Call'), nothing('It is no longer remembered.')]);
      ladder.show(record ? await get('trace', {call: session}) : []);
    },
  };
}

/** @param {Explanation} explanation */
function explanation({allowed, outcome, because, questions}) {
  return [
    el('p.verdict.' + (allowed ? 'good' : 'bad'), el('strong', allowed ? 'Yes. ' : 'No: '), outcome),
    because && el('p', 'Because ', because),
    el('ul.questions', questions.map(asked => el('li', el('b.' + (asked.allowed ? 'good' : 'bad'), asked.allowed ? '✓' : '✗'),
      el('span', asked.permission.toLowerCase().replaceAll('_', ' '), el('small', asked.because)))))];
}

/** @param {string} user */
function explainer(user) {
  const group = Object.assign(document.createElement('input'), {name: 'group', placeholder: 'group', ariaLabel: 'Group', required: true});
  const emergency = Object.assign(document.createElement('input'), {type: 'checkbox'});
  const answer = el('div.explanation');
  /** @param {SubmitEvent} event */
  const onsubmit = async event => {
    event.preventDefault();
    const parts = await get('explain', {user, group: group.value.trim(), emergency: emergency.checked})
      .then(explanation, failure => [nothing(messageOf(failure))]);
    answer.replaceChildren(...parts);
  };
  return [el('form.explain', {onsubmit}, group, el('label', emergency, 'emergency'), el('button.primary', 'Explain')), answer];
}

/**
 * @param {string} user
 * @param {User | undefined} row
 */
function describeUser(user, row) {
  return [
    heading(short(user), el('span.pill.' + (row?.signedIn ? 'good' : 'bad'), row ? (row.signedIn ? 'Signed in' : 'Not signed in') : 'Unknown')),
    row && facts(['Radios', row.radios.map(short).join(', ')], ['Affiliated to', row.affiliations.map(short).join(', ') || 'nothing'],
      ['In a call with', row.calls.map(short).join(', ')], ['Last position', place(row)])];
}

/**
 * @param {string} user
 * @returns {Panel}
 */
function userPanel(user) {
  const [summary, refusals, calls, ladder] = [el('section'), el('div'), el('div'), new Ladder()];
  return {
    node: [summary, section('Recent refusals', refusals), section('Would a call go through?', explainer(user)),
      section('Recent calls', calls), section('Messages', ladder.node, el('div.buttons', capture({user})))],
    async refresh() {
      // The user part alone also finds what the radio sent before the server knew whose it was.
      const name = user.replace(/@.*/, '@');
      const [users, refused, history, traced] = await Promise.all([get('users', {search: user, limit: 1}),
        get('refusals', {search: name, limit: 20}), get('history', {search: user, limit: 6}), get('trace', {user})]);
      render(summary, users.rows, rows => describeUser(user, rows[0]));
      render(refusals, refused.rows.filter(row => row.user.startsWith(name)), rows => refusalList(rows, false));
      render(calls, history.rows, callList);
      ladder.show(traced);
    },
  };
}

/** @param {string} hash */
export function panelFor(hash) {
  const [, kind, name] = hash.match(/^#(call|user)\/(.+)/) ?? [];
  return kind ? (kind === 'call' ? callPanel : userPanel)(decodeURIComponent(name)) : recent();
}
