export const $ = (id) => document.getElementById(id);

/** Makes an element. A string among the children becomes a text node, so it is never read as HTML. */
export function h(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** Makes `parent` show these children. Nodes are reused, so a redraw loses no click and no focus. */
export function fill(parent, children) {
  children.forEach((wanted, index) => {
    const node = parent.childNodes[index];
    if (!node) parent.append(wanted);
    else if (node.nodeName !== wanted.nodeName) node.replaceWith(wanted);
    else if (node instanceof Text) node.data = wanted.data;
    else {
      for (const key of ['ariaLabel', 'className', 'disabled', 'onclick']) node[key] = wanted[key];
      node.style.cssText = wanted.style.cssText;
      fill(node, [...wanted.childNodes]);
    }
  });
  while (parent.childNodes.length > children.length) parent.lastChild.remove();
}

export const money = (cents) =>
  (cents / 100).toLocaleString('en-US', { style: 'currency', currency: 'USD' });
export const time = (iso) => new Date(iso).toLocaleTimeString([], { timeStyle: 'short' });
export const plural = (count, noun) => `${count} ${noun}${count === 1 ? '' : 's'}`;
export const listItems = (items) =>
  items.map((item) => `${item.quantity} × ${item.name}`).join(', ');
