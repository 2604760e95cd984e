// Every element is made here or in page.html, and every string becomes a text node.

/** @typedef {Node | string | false | null | undefined} Child */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {Child[]} children
 */
export function element(tag, className, ...children) {
  const node = document.createElement(tag);
  if (className) node.className = className;
  fill(node, ...children);
  return node;
}

/**
 * Replaces an element's children. It leaves out the false and the empty, so that a child can be written as `test && child`.
 * @param {Element} parent
 * @param {Child[]} children
 */
export function fill(parent, ...children) {
  parent.replaceChildren(...children.flatMap((child) => (child ? [child] : [])));
}

/**
 * Makes an element of SVG.
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {Child[]} children
 */
export function shape(tag, attributes, ...children) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, String(value));
  fill(node, ...children);
  return node;
}

/**
 * @param {string} text
 * @param {() => void} action
 */
export function button(text, action, className = "", hint = "") {
  const node = element("button", className, text);
  node.type = "button";
  node.title = hint;
  node.addEventListener("click", action);
  return node;
}

/** @param {string} id */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @param {string} id */
export function inputById(id) {
  return /** @type {HTMLInputElement} */ (byId(id));
}

/**
 * A table of names and what goes with each. It leaves out a row with nothing to say.
 * @param {Child[][]} rows
 */
export function facts(rows) {
  const said = rows.filter((row) => row.slice(1).some(Boolean));
  return element(
    "table",
    "facts",
    ...said.map(([name, ...cells]) => element("tr", "", element("th", "", name), element("td", "", ...cells))),
  );
}

/**
 * Shows the first items, and counts the rest.
 * @template T
 * @param {readonly T[]} items
 * @param {number} limit
 * @param {(item: T) => Child} show
 * @returns {Child[]}
 */
export function some(items, limit, show) {
  return [
    ...items.slice(0, limit).map(show),
    items.length > limit && element("div", "quiet", `and ${items.length - limit} more`),
  ];
}

/**
 * @param {number} n
 * @param {string} noun
 */
export function count(n, noun) {
  const plural = /(s|ch)$/.test(noun) ? `${noun}es` : `${noun}s`;
  return `${n.toLocaleString("en")} ${n === 1 ? noun : plural}`;
}

/**
 * Shortens a name in the middle, since names often differ only at the end.
 * @param {string} text
 * @param {number} width
 */
export function clip(text, width) {
  const tail = Math.floor(width * 0.4);
  return text.length > width ? `${text.slice(0, width - tail - 1)}…${text.slice(-tail)}` : text;
}

/**
 * @param {number} n
 * @param {number} least
 * @param {number} most
 */
export function clamp(n, least, most) {
  return Math.max(least, Math.min(n, most));
}

/**
 * Sizes a canvas to its place on the page, and clears it.
 * @param {string} id
 */
export function freshCanvas(id) {
  const canvas = /** @type {HTMLCanvasElement} */ (byId(id));
  const { clientWidth: width, clientHeight: height } = canvas;
  const pixels = { width: Math.round(width * devicePixelRatio), height: Math.round(height * devicePixelRatio) };
  if (canvas.width !== pixels.width || canvas.height !== pixels.height) Object.assign(canvas, pixels);
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  pen.reset();
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.font = "11px system-ui, sans-serif";
  const style = getComputedStyle(canvas);
  /** @type {Map<string, string>} */
  const known = new Map();
  /** @param {string} name of a property in page.css */
  const colour = (name) => {
    if (!known.has(name)) known.set(name, style.getPropertyValue(`--${name}`));
    return known.get(name) ?? "";
  };
  return { pen, width, height, colour };
}

/**
 * Calls move while the pointer that went down is dragged, and end with whether it was.
 * @param {PointerEvent} down
 * @param {(now: PointerEvent) => void} move
 * @param {(moved: boolean) => void} end
 */
export function drag(down, move, end = () => {}) {
  const stop = new AbortController();
  let moved = false;
  /** @param {PointerEvent} now */
  const follow = (now) => {
    const tremor = 3; // pixels that a click may move
    moved ||= Math.hypot(now.clientX - down.clientX, now.clientY - down.clientY) > tremor;
    if (moved) move(now);
  };
  const release = () => {
    stop.abort();
    end(moved);
  };
  addEventListener("pointermove", follow, { signal: stop.signal });
  addEventListener("pointerup", release, { signal: stop.signal });
  addEventListener("pointercancel", release, { signal: stop.signal });
}
