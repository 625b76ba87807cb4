// Builds elements, and reads the data and the wording that the server has put into the page.

export function pageData(id = "data") {
  return JSON.parse(document.getElementById(id).textContent);
}

const words = pageData("words");

export function say(key, values = {}) {
  return words[key].replace(/\{(\w+)\}/g, (_, name) => values[name]);
}

// `html` is only ever markup that the server has made. All other text stays text.
export function el(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value === false || value === null || value === undefined) continue;
    if (name === "html") element.innerHTML = value;
    else if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else element.setAttribute(name, value === true ? "" : value);
  }
  element.append(...present(children));
  return element;
}

export function fill(element, ...children) {
  element.replaceChildren(...present(children));
}

export function button(label, onclick, attributes = {}) {
  return el("button", { type: "button", onclick, ...attributes }, label);
}

// Draws an element's content anew and puts the focus back where it was, or on `wanted`.
export function redraw(root, children, wanted) {
  const id = wanted ?? (root.contains(document.activeElement) ? document.activeElement.id : null);
  fill(root, children);
  if (id) document.getElementById(id)?.focus();
}

function present(children) {
  return children.flat(Infinity).filter((child) => child || child === 0);
}
