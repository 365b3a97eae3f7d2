// Everything that the server says goes into the page as text nodes, and never as markup.

export const byId = id => document.getElementById(id);

/** el('a.chip', {href}, 'text', child). Empty children are left out. */
export function el(spec, ...content) {
  const [tag, ...classes] = spec.split('.');
  const node = document.createElement(tag);
  node.classList.add(...classes.filter(Boolean));
  for (const part of content.flat(2)) {
    if (part instanceof Node || typeof part === 'string' || typeof part === 'number') {
      node.append(part);
    } else if (part) {
      Object.assign(node, part);
    }
  }
  return node;
}

const shown = new WeakMap();

/** Draws only when the data has changed, so that a click or a selection survives the next poll. */
export function render(container, data, draw) {
  const text = JSON.stringify(data);
  if (shown.get(container) !== text) {
    shown.set(container, text);
    container.replaceChildren(...[draw(data)].flat(2).filter(Boolean));
  }
}

/** The same for a list, in which each item keeps its own element. */
export function renderList(container, items, keyOf, draw) {
  const known = new Map([...container.children].map(node => [node.dataset.key, node]));
  items.forEach((item, place) => {
    const key = keyOf(item);
    const node = known.get(key) ?? el('div');
    known.delete(key);
    node.dataset.key = key;
    render(node, item, draw);
    if (container.children[place] !== node) {
      container.insertBefore(node, container.children[place] ?? null);
    }
  });
  known.forEach(node => node.remove());
}
