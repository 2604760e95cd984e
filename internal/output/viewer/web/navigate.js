import { byId, clamp, drag } from "./dom.js";
import { Frame, onDiagram } from "./frame.js";
import { dragRows } from "./handles.js";
import { LINE } from "./session.js";

/** @import { Session } from "./session.js" */

/**
 * @param {Session} session
 * @param {number} factor
 * @param {number} y the height that stays in place
 */
export function zoom(session, factor, y = session.height / 2) {
  const { top, pitch } = session.state;
  const next = clamp(pitch * factor, 0.5, 2 * LINE);
  session.set({ pitch: next, top: top + y / pitch - y / next });
}

/**
 * Puts the cut level, under the rows before one.
 * @param {Session} session
 * @param {number} row
 */
export function cutAtRow(session, row) {
  const level = session.run.lens.map((_, p) => session.doneBefore(p, row));
  session.set({ cut: session.order.below(level, true), path: null });
}

/**
 * Pans, zooms and selects with a pointer.
 * @param {Session} session
 */
export function followPointer(session) {
  const diagram = byId("diagram");
  byId("panes").addEventListener("wheel", (wheel) => followWheel(session, wheel), { passive: false });
  byId("splitter").addEventListener("pointerdown", (down) =>
    drag(down, (now) => {
      session.set({ share: clamp(onDiagram(now).x / byId("panes").clientWidth, 0.1, 0.9), surface: {} });
    }),
  );
  byId("zoom-in").addEventListener("click", () => zoom(session, 2));
  byId("zoom-out").addEventListener("click", () => zoom(session, 0.5));

  diagram.addEventListener("pointermove", (pointer) => {
    const e = eventAt(session, pointer);
    const elsewhere = isOnCut(session, pointer) ? "ns-resize" : "grab";
    diagram.style.cursor = e >= 0 ? "pointer" : elsewhere;
    diagram.title = e >= 0 ? `${session.run.name(e)}  ${session.run.label(e)}` : "";
  });
  diagram.addEventListener("pointerdown", (down) => {
    const e = eventAt(session, down);
    if (e < 0 && isOnCut(session, down)) dragRows(session, down, (row) => cutAtRow(session, row));
    else panOrPick(session, down, e);
  });
}

/**
 * The wheel pans, with Shift sideways. With Ctrl, which a pinch sends too, it zooms.
 * @param {Session} session
 * @param {WheelEvent} wheel
 */
function followWheel(session, wheel) {
  wheel.preventDefault();
  const unit = wheel.deltaMode ? LINE : 1;
  const dx = unit * (wheel.shiftKey ? wheel.deltaX + wheel.deltaY : wheel.deltaX);
  const dy = unit * (wheel.shiftKey ? 0 : wheel.deltaY);
  if (wheel.ctrlKey || wheel.metaKey) {
    const factor = Math.exp(clamp(-dy / 200, -0.4, 0.4));
    zoom(session, factor, onDiagram(wheel).y);
    return;
  }
  session.set({ top: session.state.top + dy / session.state.pitch });
  if (dx) session.set({ left: new Frame(session).left + dx });
}

/**
 * A drag pans. A click picks the event, or with none clears the selection.
 * @param {Session} session
 * @param {PointerEvent} down
 * @param {number} e under the pointer, or -1
 */
function panOrPick(session, down, e) {
  const { top } = session.state;
  const { left } = new Frame(session);
  /** @param {PointerEvent} now */
  const pan = (now) => {
    const rows = (now.clientY - down.clientY) / session.state.pitch;
    session.set({ top: top - rows, left: left - (now.clientX - down.clientX) });
  };
  drag(down, pan, (moved) => {
    if (moved) return;
    if (e < 0) session.select();
    else session.pick(e, down.shiftKey);
  });
}

/**
 * The nearest event within reach of a pointer, or -1.
 * @param {Session} session
 * @param {PointerEvent} pointer
 */
function eventAt(session, pointer) {
  const reach = 10; // pixels
  const frame = new Frame(session);
  const { x, y } = onDiagram(pointer);
  const firstRow = Math.max(0, Math.floor(frame.row(y - reach)));
  const endRow = Math.max(0, Math.ceil(frame.row(y + reach)));
  let nearest = { e: -1, distance: reach };
  for (const e of session.layout.rows.slice(firstRow, endRow)) {
    const distance = Math.hypot(frame.at(e).x - x, frame.at(e).y - y);
    if (distance < nearest.distance) nearest = { e, distance };
  }
  return nearest.e;
}

/**
 * @param {Session} session
 * @param {PointerEvent} pointer
 */
function isOnCut(session, pointer) {
  const frame = new Frame(session);
  const { x, y } = onDiagram(pointer);
  const { rows } = session.crossings(session.state.cut);
  return rows.some(
    (row, lane) => Math.abs(frame.x(lane) - x) <= frame.laneWidth * 0.6 && Math.abs(frame.y(row) - y) < 6,
  );
}
