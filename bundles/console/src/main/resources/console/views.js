// The tables that bundles bring. Each is on the page for as long as its bundle is running.
import {get, messageOf} from './api.js';
import {byId, el, renderList} from './dom.js';
import {clock, count, nothing, short} from './parts.js';

/** @import {Table, ViewHeading, ViewRow} from './types.js' */
/** @typedef {ViewHeading & (Table<ViewRow> | {error: string})} View */

const MAX_ROWS = 50;

/**
 * A cell is always turned into a string, so it can only become a text node.
 *
 * @param {unknown} value
 * @returns {string}
 */
function cellText(value) {
  if (Array.isArray(value)) {
    return value.map(cellText).join(', ');
  }
  if (typeof value === 'boolean') {
    return value ? 'yes' : 'no';
  }
  const text = String(value ?? '');
  if (/^\d{4}-\d\d-\d\dT[\d:.]+Z$/.test(text)) {
    return `${new Date(text).toLocaleDateString()} ${clock(text)}`;
  }
  return /^sips?:\S+$/.test(text) ? short(text) : text;
}

/** @param {ViewRow[]} rows */
function table(rows) {
  const columns = [...new Set(rows.flatMap(Object.keys))];
  return el('table',
    el('thead', el('tr', columns.map(column => el('th', {scope: 'col'}, column.replace(/[A-Z]/g, ' $&').toLowerCase())))),
    el('tbody', rows.map(row => el('tr', columns.map(column => el('td', cellText(row[column])))))));
}

/** @param {View} view */
function draw(view) {
  if ('error' in view) {
    return [el('h2', view.title), el('p.bad', 'This table cannot be shown: ', view.error)];
  }
  const {title, rows, total} = view;
  return [
    el('h2', title, ' ', el('small', rows.length < total ? `${count(rows.length)} of ${count(total)}` : count(total))),
    rows.length === 0 ? nothing('None.') : table(rows)];
}

/**
 * Reads the views one after another, so that slow ones cannot take the connections that the emergencies need.
 *
 * @param {string} search
 */
export async function readViews(search) {
  /** @type {View[]} */
  const views = [];
  for (const heading of (await get('views')).rows) {
    const content = await get(`views/${heading.name}`, {search, limit: MAX_ROWS}).catch(failure => ({error: messageOf(failure)}));
    views.push({...heading, ...content});
  }
  return views;
}

/** @param {View[]} views */
export function showViews(views) {
  renderList(byId('views'), views, view => view.name, draw);
}
