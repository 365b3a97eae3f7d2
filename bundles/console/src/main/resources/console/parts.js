// The small pieces that several views share.
import {act, state} from './api.js';
import {el} from './dom.js';

/** @import {Content} from './dom.js' */
/** @import {CallRecord, Position, Refusal} from './types.js' */

/** @param {number} number */
export const count = number => number.toLocaleString('en');

/** @param {string} uri */
export function short(uri) {
  const own = '@' + state.domain;
  return (uri.endsWith(own) ? uri.slice(0, -own.length) : uri).replace(/^(sips?|tel):/, '');
}

/**
 * @param {'call' | 'user'} kind
 * @param {string} name
 */
export const link = (kind, name) => `#${kind}/${encodeURIComponent(name)}`;

/** @param {string} user */
export const userChip = (user, style = '') => el('a.chip.' + style, {href: link('user', user), title: user}, short(user));

/** @param {string | number} time */
export const clock = time => new Date(time).toLocaleTimeString([], {hourCycle: 'h23'});

/** @param {string} name */
export const words = name => name.replaceAll('-', ' ');

/** @param {Position} position */
export function place({latitude, longitude}) {
  return latitude === '' || longitude === '' ? '' : `${Math.abs(latitude).toFixed(5)}° ${latitude < 0 ? 'S' : 'N'}, `
    + `${Math.abs(longitude).toFixed(5)}° ${longitude < 0 ? 'W' : 'E'}`;
}

/** @param {Element} node */
export function tick(node) {
  const seconds = Math.max(0, Math.floor((Date.now() + state.skew - Date.parse(node.getAttribute('datetime') ?? '')) / 1000));
  node.textContent = `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, '0')}`;
  return node;
}

/** @param {string} since */
export const elapsed = since => since && tick(el('time.elapsed', {dateTime: since, title: 'since ' + clock(since)}));

/**
 * Viewers get no buttons.
 *
 * @param {string} name
 * @param {string} label
 * @param {string} question
 * @param {...string} args
 */
export function action(name, label, question, ...args) {
  return state.session?.role === 'operator'
    && el('button.' + name, {type: 'button', onclick: () => act(name, label, question, ...args)}, label);
}

/**
 * @param {Content} title
 * @param {...Content} content
 */
export const section = (title, ...content) => el('section', el('h2', title), ...content);

/** @param {string} text */
export const nothing = text => el('p.none', text);

/**
 * @param {Refusal[]} rows
 * @param {boolean} withUser
 */
export function refusalList(rows, withUser) {
  return rows.length === 0 ? nothing('None.') : el('ol.refusals', rows.map(row => el('li',
    el('div', el('time', clock(row.time)), withUser && userChip(row.user),
      el('span', row.request, row.target && ' → ' + short(row.target))),
    el('strong', el('span.status', row.status), row.warning),
    row.because && el('p', 'Because ', row.because))));
}

/** @param {CallRecord[]} rows */
export function callList(rows) {
  return rows.length === 0 ? nothing('None.') : el('ol.calls', rows.map(row => el('li',
    el('a', {href: link('call', row.session)},
      el('time', clock(row.started)), el('strong', short(row.target)),
      el('span', row.ended ? row.why.replace(/sips?:\S+/g, short) : 'running')))));
}
