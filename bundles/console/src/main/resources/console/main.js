import {ApiError, call, get, messageOf, state} from './api.js';
import {panelFor} from './detail.js';
import {byId, find} from './dom.js';
import {showEmergencies, showGroups, showMembers, showStatus, showUsers} from './overview.js';
import {clock, tick} from './parts.js';
import {readViews, showViews} from './views.js';

/** @import {Panel} from './detail.js' */
/** @import {Session} from './types.js' */

const PAGE = 48;
const searchBox = find('#search', HTMLInputElement);
const signInForm = find('#sign-in', HTMLFormElement);
let limit = PAGE;
/** @type {Panel} */
let panel;
/** @type {number | undefined} */
let lastHeard;

/**
 * Repeats a refresh while someone is signed in. Each has its own loop, so that nothing slow holds up the emergencies.
 *
 * @param {(isLatest: () => boolean) => Promise<unknown>} refresh
 * @param {number} millis
 * @param {() => void} [failed]
 */
function poll(refresh, millis, failed) {
  let turn = 0;
  const run = async () => {
    const own = ++turn;
    if (state.session) {
      await refresh(() => own === turn)
        .catch(failure => failure instanceof ApiError && failure.status === 401 ? enter(null) : failed?.());
    }
    setTimeout(() => own === turn && run(), millis);
  };
  return run;
}

function offline() {
  document.body.classList.add('stale');
  Object.assign(byId('offline'), {
    hidden: false,
    textContent: `No contact with the server${lastHeard ? ' since ' + clock(lastHeard) : ''}. A new emergency would not show here.`,
  });
}

const emergencies = poll(async () => {
  showEmergencies(await get('emergencies', {limit: 1000}));
  lastHeard = Date.now();
  byId('offline').hidden = true;
  document.body.classList.remove('stale');
  document.querySelectorAll('time.elapsed').forEach(tick);
}, 500, offline);

const status = poll(() => Promise.all([get('status').then(showStatus), get('cluster').then(showMembers)]), 2000);

const overview = poll(async isLatest => {
  const search = searchBox.value.trim();
  const [groups, users] = await Promise.all([get('groups', {search, limit}), search ? get('users', {search, limit: 24}) : null]);
  if (isLatest()) {
    showGroups(groups);
    showUsers(users);
  }
}, 500);

const views = poll(async isLatest => {
  const read = await readViews(searchBox.value.trim());
  if (isLatest()) {
    showViews(read);
  }
}, 2000);

const detail = poll(() => panel.refresh(), 1000);

function navigate() {
  panel = panelFor(location.hash);
  byId('detail').replaceChildren(...panel.node);
  document.body.classList.toggle('focused', location.hash.length > 1);
  detail();
}

/** @param {Session | null} session */
async function enter(session) {
  if (session) {
    const [first] = (await get('status')).rows;
    Object.assign(state, {domain: first.domain, skew: Date.parse(first.time) - Date.now()});
  }
  state.session = session;
  signInForm.hidden = Boolean(session);
  byId('room').hidden = !session;
  if (session) {
    byId('sign-out').textContent = `Sign out ${session.user}`;
    [emergencies, status, overview, views, navigate].forEach(start => start());
  } else {
    document.title = 'Signed out – MCPTT console';
    find('#sign-in [name=user]', HTMLInputElement).focus();
  }
}

signInForm.onsubmit = async (/** @type {SubmitEvent} */ event) => {
  event.preventDefault();
  try {
    await enter(await call('POST', 'session', Object.fromEntries(new FormData(signInForm))));
    signInForm.reset();
    byId('sign-in-error').textContent = '';
  } catch (failure) {
    byId('sign-in-error').textContent = messageOf(failure);
  }
};
byId('sign-out').onclick = () => call('DELETE', 'session').finally(() => location.reload());
searchBox.oninput = () => {
  limit = PAGE;
  overview();
};
byId('more').onclick = () => {
  limit += PAGE;
  overview();
};
addEventListener('hashchange', () => state.session && navigate());

get('session').then(enter, () => enter(null));
