// A sequence diagram: the server's line, one line for each party, and an arrow for each message.
import {byId, el} from './dom.js';
import {clock, nothing, short} from './parts.js';

const MAX_PARTIES = 12;
const MAX_ARROWS = 400;

function open(message) {
  const dialog = byId('message');
  dialog.querySelector('h2').textContent = `${message.label} ${message.sent ? 'to' : 'from'} ${short(message.party)}`;
  dialog.querySelector('pre').textContent = message.text;
  dialog.showModal();
}

function arrow(message, lane) {
  const failed = /^[3-6]\d\d |Deny|Revoke/.test(message.label);
  const node = el(`button.arrow.${message.protocol}.${message.sent ? 'out' : 'in'}.${failed ? 'failed' : ''}`,
    {type: 'button', onclick: () => open(message)}, el('span', message.label));
  node.style.setProperty('--lane', lane);
  return el('div.rung', el('time', clock(message.time), el('small', message.time.slice(19, 23))), node);
}

/** Repeats of one announcement to one party say nothing new, and would bury the rest. */
function withoutRepeats(messages) {
  const last = new Map();
  return messages.filter(message => {
    const repeated = message.label === 'Floor Idle' && last.get(message.party) === message.label;
    if (message.protocol === 'floor') {
      last.set(message.party, message.label);
    }
    return !repeated && !message.label.startsWith('100 ');
  });
}

function note(shown, all) {
  return shown < all && nothing(`${all - shown} earlier messages, or those of further parties, are left out. A user's page has that user's.`);
}

/** It keeps its arrows and its place while messages are added, and follows the end if it was there. */
export class Ladder {
  node = el('div');
  #parties = '';
  #first = 0;
  #drawn = 0;
  #rungs;
  #scroller;

  show(traced) {
    const all = withoutRepeats(traced);
    const parties = [...new Set(all.map(message => message.party))].slice(0, MAX_PARTIES);
    const messages = all.filter(message => parties.includes(message.party)).slice(-MAX_ARROWS);
    if (messages.length === 0) {
      this.#parties = '';
      this.node.replaceChildren(nothing('The trace holds nothing of this any more.'));
      return;
    }
    const old = this.#scroller;
    const following = !old || old.scrollHeight - old.scrollTop - old.clientHeight < 40;
    if (parties.join() !== this.#parties || (following && messages[0].number !== this.#first)) {
      this.#start(parties, messages[0].number, note(messages.length, all.length));
    }
    this.#rungs.append(...messages.filter(message => message.number > this.#drawn)
      .map(message => arrow(message, parties.indexOf(message.party) + 1)));
    this.#drawn = messages.at(-1).number;
    if (following) {
      this.#scroller.scrollTop = this.#scroller.scrollHeight;
    }
  }

  #start(parties, first, remark) {
    [this.#parties, this.#first, this.#drawn] = [parties.join(), first, 0];
    this.#rungs = el('div.rungs');
    this.#scroller = el('div.ladder', el('div.sheet',
      el('div.lanes', ['server', ...parties].map(party => el('span', {title: party}, short(party)))), this.#rungs));
    this.#scroller.style.setProperty('--lanes', parties.length);
    this.node.replaceChildren(...[this.#scroller, remark].filter(Boolean));
  }
}
