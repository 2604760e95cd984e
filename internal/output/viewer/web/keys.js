import { byId, clamp } from "./dom.js";
import { zoom } from "./navigate.js";

/** @import { Session } from "./session.js" */

/**
 * The keys that page.html lists under "Keys".
 * @param {Session} session
 */
export function followKeys(session) {
  const { state } = session;
  /** @param {number} by */
  const moveSelection = (by) => {
    const { rows, rowOf } = session.layout;
    const row = state.selected.length ? clamp(rowOf[state.selected[0]] + by, 0, rows.length - 1) : Math.ceil(state.top);
    if (row in rows) session.select(rows[row]);
  };
  /** @type {Map<string, () => void>} */
  const actions = new Map(
    Object.entries({
      ArrowRight: () => session.step(1),
      ArrowLeft: () => session.step(-1),
      ArrowDown: () => moveSelection(1),
      ArrowUp: () => moveSelection(-1),
      PageDown: () => session.set({ top: state.top + session.rowsInView - 2 }),
      PageUp: () => session.set({ top: state.top - session.rowsInView + 2 }),
      Home: () => session.set({ top: 0 }),
      End: () => session.set({ top: Infinity }),
      Escape: () => session.select(),
      "+": () => zoom(session, 2),
      "=": () => zoom(session, 2),
      "-": () => zoom(session, 0.5),
      "/": () => byId("search").focus(),
      c: () => session.cone && session.goTo(session.cone.past),
      p: () => byId("play").click(),
      "[": () => byId("snap-back").click(),
      "]": () => byId("snap-on").click(),
    }),
  );
  addEventListener("keydown", (key) => {
    const target = /** @type {HTMLElement} */ (key.target);
    if (key.ctrlKey || key.metaKey || key.altKey) return;
    const isTyping = target.matches?.("input:not([type=checkbox]), select");
    if (isTyping) {
      if (key.key === "Escape") target.blur();
      return;
    }
    const action = actions.get(key.key) ?? stepByDigit(session, key);
    if (!action) return;
    key.preventDefault();
    action();
  });
}

/**
 * A digit steps the process in that lane on, and with Shift back.
 * @param {Session} session
 * @param {KeyboardEvent} key
 */
function stepByDigit(session, key) {
  const digit = /^Digit([1-9])$/.exec(key.code)?.[1];
  const process = session.layout.lanes[Number(digit) - 1];
  if (process === undefined) return null;
  return () => session.step(key.shiftKey ? -1 : 1, process);
}
