import {byId} from './dom.js';

/** Who is signed in, the server's domain, and how far its clock is ahead of this one. */
export const state = {session: null, domain: '', skew: 0};

export async function call(method, path, body) {
  const response = await fetch('/api/' + path, {
    method,
    headers: {'Content-Type': 'application/json', 'X-CSRF-Token': state.session?.csrf ?? ''},
    body: body && JSON.stringify(body),
    signal: AbortSignal.timeout(method === 'GET' ? 5000 : 20000),
  });
  const answer = await response.json();
  if (!response.ok) {
    throw Object.assign(new Error(answer.error), {status: response.status});
  }
  return answer;
}

export const get = (path, query = {}) => call('GET', path + '?' + new URLSearchParams(query));

let noticeTimer;

/** Asks first, since every action is felt by people in the field. */
export function act(action, label, question, ...args) {
  const dialog = byId('confirm');
  dialog.querySelector('p').textContent = question;
  dialog.querySelector('.danger').textContent = label;
  dialog.returnValue = '';
  dialog.onclose = async () => {
    if (dialog.returnValue === 'yes') {
      const text = await call('POST', 'actions/' + action, {arguments: args}).then(
        done => done.outcome, failure => 'Not done: ' + failure.message);
      Object.assign(byId('notice'), {textContent: text, hidden: false});
      clearTimeout(noticeTimer);
      noticeTimer = setTimeout(() => { byId('notice').hidden = true; }, 6000);
    }
  };
  dialog.showModal();
}
