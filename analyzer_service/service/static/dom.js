// Strings become text nodes here and nowhere is HTML parsed, so what users type stays text.

export const find = (selector, root = document) => root.querySelector(selector);

export function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

// The sidecar's offsets count code points, where JavaScript's own count UTF-16 units.
export const codePoints = (text) => Array.from(text);

export const decimal = (value, digits) => (value === null ? "–" : value.toFixed(digits));
