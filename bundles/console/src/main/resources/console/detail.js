// The side panel: a call, a user, or what has happened lately. Each gives its element and a way to refresh it.
import {get, state} from './api.js';
import {el, render} from './dom.js';
import {Ladder} from './ladder.js';
import {action, callList, clock, elapsed, nothing, place, refusalList, section, short, userChip, words} from './parts.js';

const heading = (title, ...more) =>
  el('div.heading', el('h2', title), more, el('a.button.quiet', {href: '#', ariaLabel: 'Close'}, '✕'));

const facts = (...pairs) =>
  el('dl', pairs.filter(([, value]) => value && value.length !== 0).map(([name, value]) => [el('dt', name), el('dd', value)]));

const capture = query =>
  state.session.role === 'operator' && el('a.button', {href: '/api/trace.pcap?' + new URLSearchParams(query)}, 'Save pcap');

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

function describeCall([record, live, floor]) {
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

function callPanel(session) {
  const [summary, ladder] = [el('section'), new Ladder()];
  return {
    node: [summary, section('Messages', ladder.node)],
    async refresh() {
      const found = await Promise.all(['history', 'calls', 'floors'].map(view => get(view, {search: session, limit: 1})));
      const rows = found.map(table => table.rows[0]);
      render(summary, rows, rows[0] ? describeCall : () => [heading('Call'), nothing('It is no longer remembered.')]);
      ladder.show(rows[0] ? await get('trace', {call: session}) : []);
    },
  };
}

function explanation({allowed, outcome, because, questions}) {
  return [
    el('p.verdict.' + (allowed ? 'good' : 'bad'), el('strong', allowed ? 'Yes. ' : 'No: '), outcome),
    because && el('p', 'Because ', because),
    el('ul.questions', questions.map(asked => el('li', el('b.' + (asked.allowed ? 'good' : 'bad'), asked.allowed ? '✓' : '✗'),
      el('span', asked.permission.toLowerCase().replaceAll('_', ' '), el('small', asked.because)))))];
}

function explainer(user) {
  const group = el('input', {name: 'group', placeholder: 'group', ariaLabel: 'Group', required: true});
  const emergency = el('input', {type: 'checkbox'});
  const answer = el('div.explanation');
  const onsubmit = async event => {
    event.preventDefault();
    const parts = await get('explain', {user, group: group.value.trim(), emergency: emergency.checked})
      .then(explanation, failure => [nothing(failure.message)]);
    answer.replaceChildren(...parts.filter(Boolean));
  };
  return [el('form.explain', {onsubmit}, group, el('label', emergency, 'emergency'), el('button.primary', 'Explain')), answer];
}

function describeUser(user, row) {
  return [
    heading(short(user), el('span.pill.' + (row?.signedIn ? 'good' : 'bad'), row ? (row.signedIn ? 'Signed in' : 'Not signed in') : 'Unknown')),
    row && facts(['Radios', row.radios.map(short).join(', ')], ['Affiliated to', row.affiliations.map(short).join(', ') || 'nothing'],
      ['In a call with', row.calls.map(short).join(', ')], ['Last position', place(row)])];
}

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

export function panelFor(hash) {
  const [, kind, name] = hash.match(/^#(call|user)\/(.+)/) ?? [];
  return kind ? {call: callPanel, user: userPanel}[kind](decodeURIComponent(name)) : recent();
}
