import {byId, find} from './dom.js';

/** @import {Answers, Session} from './types.js' */

/**
 * Who is signed in, the server's domain, and how far its clock is ahead of this one.
 *
 * @type {{session: Session | null, domain: string, skew: number}}
 */
export const state = {session: null, domain: '', skew: 0};

/** An answer of the server with an error status. */
export class ApiError extends Error {
  /**
   * @param {string} message
   * @param {number} status
   */
  constructor(message, status) {
    super(message);
    this.status = status;
  }
}

/** @param {unknown} failure */
export const messageOf = failure => failure instanceof Error ? failure.message : String(failure);

/**
 * @template T
 * @param {string} method
 * @param {string} path
 * @param {object} [body]
 * @returns {Promise<T>}
 */
export async function call(method, path, body) {
  const response = await fetch('/api/' + path, {
    method,
    headers: {'Content-Type': 'application/json', 'X-CSRF-Token': state.session?.csrf ?? ''},
    body: body && JSON.stringify(body),
    signal: AbortSignal.timeout(method === 'GET' ? 5000 : 20000),
  });
  const answer = await response.json();
  if (!response.ok) {
    throw new ApiError(answer.error, response.status);
  }
  return answer;
}

/**
 * @template {keyof Answers} Path
 * @param {Path} path
 * @param {Record<string, string | number | boolean>} query
 * @returns {Promise<Answers[Path]>}
 */
export const get = (path, query = {}) =>
  call('GET', path + '?' + new URLSearchParams(Object.entries(query).map(([name, value]) => [name, String(value)])));

/** @type {number | undefined} */
let noticeTimer;

/**
 * Asks first, since every action is felt by people in the field.
 *
 * @param {string} action
 * @param {string} label
 * @param {string} question
 * @param {...string} args
 */
export function act(action, label, question, ...args) {
  const dialog = find('#confirm', HTMLDialogElement);
  find('#confirm p', HTMLElement).textContent = question;
  find('#confirm .danger', HTMLElement).textContent = label;
  dialog.returnValue = '';
  dialog.onclose = async () => {
    if (dialog.returnValue === 'yes') {
      const text = await call('POST', 'actions/' + action, {arguments: args}).then(
        (/** @type {{outcome: string}} */ done) => done.outcome, failure => 'Not done: ' + messageOf(failure));
      Object.assign(byId('notice'), {textContent: text, hidden: false});
      clearTimeout(noticeTimer);
      noticeTimer = setTimeout(() => { byId('notice').hidden = true; }, 6000);
    }
  };
  dialog.showModal();
}
