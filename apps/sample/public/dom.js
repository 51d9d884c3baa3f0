export const $ = (id) => document.getElementById(id);

/** Makes an element. A string among the children becomes a text node, so it is never read as HTML. */
export function h(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** Replaces a list's items, and keeps the keyboard on the button that had it. */
export function fill(list, items) {
  const focused = document.activeElement?.ariaLabel;
  list.replaceChildren(...items);
  [...list.querySelectorAll('button')].find((button) => button.ariaLabel === focused)?.focus();
}

export const money = (cents) =>
  (cents / 100).toLocaleString('en-US', { style: 'currency', currency: 'USD' });
export const time = (iso) => new Date(iso).toLocaleTimeString([], { timeStyle: 'short' });
export const plural = (count, noun) => `${count} ${noun}${count === 1 ? '' : 's'}`;
export const listItems = (items) =>
  items.map((item) => `${item.quantity} × ${item.name}`).join(', ');
