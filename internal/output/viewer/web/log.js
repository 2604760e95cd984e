import { byId, clamp, clip, element, fill } from "./dom.js";
import { Frame } from "./frame.js";
import { cutAtRow } from "./navigate.js";
import { LINE } from "./session.js";

/** @import { Run } from "./run.js" */
/** @import { Session } from "./session.js" */

const SIGNS = { past: "▲", future: "▼", "": "" };
/** How many messages, and how many changes, a line has room for. */
const MOST_PARTS = 6;

/**
 * Shows the lines that are in view. They are level with their events, or, when the
 * diagram is zoomed out, are those from the middle of it.
 * @param {Session} session
 */
export function showLog(session) {
  const log = byId("log");
  const { run } = session;
  const lastNames = run.lens.map((k, p) => (k ? run.name(run.event(p, k)) : ""));
  const longest = lastNames.reduce((most, name) => Math.max(most, name.length), 0);
  log.style.setProperty("--name", `${Math.min(longest, 14)}ch`);
  session.watch(["cut", "selected", "processes", "matches", "top", "pitch", "surface"], () => {
    const { layout, state, height } = session;
    const spacing = Math.max(LINE, state.pitch);
    const fits = height / spacing;
    // When more rows than lines are in view, the selected row, or else the middle one, is level with its line.
    const chosen = layout.rowOf[state.selected[0]] - state.top;
    const centre = chosen >= 0 && chosen < session.rowsInView ? chosen : session.rowsInView / 2;
    const top = clamp(state.top + centre * (1 - state.pitch / spacing), 0, layout.rows.length + 2 - fits);
    const margin = new Frame(session).y(state.top);
    const lines = [];
    for (let row = Math.max(0, Math.floor(top) - 1); row < Math.min(layout.rows.length, top + fits); row++) {
      const line = logLine(session, row);
      line.style.top = `${Math.round(margin + (row - top) * spacing)}px`;
      line.style.height = `${Math.ceil(spacing)}px`;
      lines.push(line);
    }
    fill(log, ...lines);
  });
  log.addEventListener("mousedown", (click) => {
    const line = /** @type {HTMLElement} */ (click.target).closest(".line");
    if (!line) return;
    const row = Number(line.getAttribute("data-row"));
    if (click.detail === 2) cutAtRow(session, row + 1);
    else session.pick(session.layout.rows[row], click.shiftKey);
  });
}

/**
 * @param {Session} session
 * @param {number} row
 */
function logLine(session, row) {
  const { run, layout, state } = session;
  const e = layout.rows[row];
  const size = layout.sizes[row];
  const relation = session.relation(e);
  const what = size > 1 ? [element("span", "quiet", `${size} local events; click to open`)] : summary(run, e);
  const line = element(
    "div",
    `line ${relation}`,
    element("span", "sign", session.matchingRows.has(row) ? "◆" : SIGNS[relation]),
    element("span", "name", clip(run.name(e), 20)),
    element("span", "what", ...what),
    element("span", "place", run.place(e).replace(/.*[\\/]/, "")),
  );
  line.classList.toggle("done", run.index(e) <= state.cut[run.processOf[e]]);
  line.classList.toggle("selected", state.selected.includes(e));
  line.classList.toggle("match", session.matchingRows.has(row));
  line.title = [run.address(e), run.place(e), ...what.map((part) => (part ? part.textContent : ""))]
    .filter(Boolean)
    .join("\n");
  line.dataset.row = String(row);
  return line;
}

/**
 * An event's label, messages and changes. Short names go first, since long ones are mostly nested details.
 * @param {Run} run
 * @param {number} e
 */
function summary(run, e) {
  const exchanges = run.exchanges(e).slice(0, MOST_PARTS);
  const changes = run.changes(e).sort(([a], [b]) => a.length - b.length);
  return [
    run.label(e) && element("span", "label", run.label(e)),
    ...exchanges.map((text) => element("span", "exchange", text)),
    ...changes.slice(0, MOST_PARTS).map(([name, value]) => element("span", "change", `${name}=${value}`)),
  ];
}
