// Everything that the server says goes into the page as text nodes, and never as markup.

/** @typedef {Node | string | number | false | null | undefined} Child */
/** @typedef {Child | (Child | Child[])[]} Content */

/**
 * Finds an element that the page must have.
 *
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} type
 */
export function find(selector, type) {
  const node = document.querySelector(selector);
  if (!(node instanceof type)) {
    throw new Error(`The page has no ${type.name} at ${selector}`);
  }
  return node;
}

/** @param {string} id */
export const byId = id => find('#' + id, HTMLElement);

/**
 * Makes an element, as in el('a.chip', {href}, 'text', child). A plain object sets properties, and empty children are left out.
 *
 * @param {string} spec
 * @param {...(Content | Record<string, unknown>)} content
 */
export function el(spec, ...content) {
  const [tag, ...classes] = spec.split('.');
  const node = document.createElement(tag);
  node.classList.add(...classes.filter(Boolean));
  for (const part of content.flat(2)) {
    if (part instanceof Node || typeof part === 'string' || typeof part === 'number') {
      node.append(part instanceof Node ? part : String(part));
    } else if (part) {
      Object.assign(node, part);
    }
  }
  return node;
}

/** @type {WeakMap<Element, string>} */
const shown = new WeakMap();

/**
 * Draws only when the data has changed, so that a click or a selection survives the next poll.
 *
 * @template T
 * @param {Element} container
 * @param {T} data
 * @param {(data: T) => Content} draw
 */
export function render(container, data, draw) {
  const text = JSON.stringify(data);
  if (shown.get(container) !== text) {
    shown.set(container, text);
    container.replaceChildren(...el('div', draw(data)).childNodes);
  }
}

/**
 * The same for a list, in which each item keeps its own element.
 *
 * @template T
 * @param {Element} container
 * @param {T[]} items
 * @param {(item: T) => string} keyOf
 * @param {(item: T) => Content} draw
 */
export function renderList(container, items, keyOf, draw) {
  const known = new Map([...container.children].map(node => [node.getAttribute('data-key'), node]));
  items.forEach((item, place) => {
    const key = keyOf(item);
    const node = known.get(key) ?? el('div');
    known.delete(key);
    node.setAttribute('data-key', key);
    render(node, item, draw);
    if (container.children[place] !== node) {
      container.insertBefore(node, container.children[place] ?? null);
    }
  });
  known.forEach(node => node.remove());
}
