// A sequence diagram: the server's line, one line for each party, and an arrow for each message.
import {el, find} from './dom.js';
import {clock, nothing, short} from './parts.js';

/** @import {Traced} from './types.js' */

const MAX_PARTIES = 12;
const MAX_ARROWS = 400;

/** @param {Traced} message */
function open(message) {
  find('#message h2', HTMLElement).textContent = `${message.label} ${message.sent ? 'to' : 'from'} ${short(message.party)}`;
  find('#message pre', HTMLElement).textContent = message.text;
  find('#message', HTMLDialogElement).showModal();
}

/**
 * @param {Traced} message
 * @param {number} lane
 */
function arrow(message, lane) {
  const failed = /^[3-6]\d\d |Deny|Revoke/.test(message.label);
  const node = el(`button.arrow.${message.protocol}.${message.sent ? 'out' : 'in'}.${failed ? 'failed' : ''}`,
    {type: 'button', onclick: () => open(message)}, el('span', message.label));
  node.style.setProperty('--lane', String(lane));
  return el('div.rung', el('time', clock(message.time), el('small', message.time.slice(19, 23))), node);
}

/**
 * Repeats of one announcement to one party say nothing new, and would bury the rest.
 *
 * @param {Traced[]} messages
 */
function withoutRepeats(messages) {
  /** @type {Map<string, string>} */
  const last = new Map();
  return messages.filter(message => {
    const repeated = message.label === 'Floor Idle' && last.get(message.party) === message.label;
    if (message.protocol === 'floor') {
      last.set(message.party, message.label);
    }
    return !repeated && !message.label.startsWith('100 ');
  });
}

/**
 * @param {number} shown
 * @param {number} all
 */
function note(shown, all) {
  return shown < all && nothing(`${all - shown} earlier messages, or those of further parties, are left out. A user's page has that user's.`);
}

/** It keeps its arrows and its place while messages are added, and follows the end if it was there. */
export class Ladder {
  node = el('div');
  #parties = '';
  #first = 0;
  #drawn = 0;
  #rungs = el('div');
  #scroller = el('div');

  /** @param {Traced[]} traced */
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
    const following = old.scrollHeight - old.scrollTop - old.clientHeight < 40;
    if (parties.join() !== this.#parties || (following && messages[0].number !== this.#first)) {
      this.#start(parties, messages[0].number, note(messages.length, all.length));
    }
    this.#rungs.append(...messages.filter(message => message.number > this.#drawn)
      .map(message => arrow(message, parties.indexOf(message.party) + 1)));
    this.#drawn = messages[messages.length - 1].number;
    if (following) {
      this.#scroller.scrollTop = this.#scroller.scrollHeight;
    }
  }

  /**
   * @param {string[]} parties
   * @param {number} first
   * @param {HTMLElement | false} remark
   */
  #start(parties, first, remark) {
    [this.#parties, this.#first, this.#drawn] = [parties.join(), first, 0];
    this.#rungs = el('div.rungs');
    this.#scroller = el('div.ladder', el('div.sheet',
      el('div.lanes', ['server', ...parties].map(party => el('span', {title: party}, short(party)))), this.#rungs));
    this.#scroller.style.setProperty('--lanes', String(parties.length));
    this.node.replaceChildren(this.#scroller, remark || '');
  }
}
