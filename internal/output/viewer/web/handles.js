import { byId, clamp, drag, element, inputById } from "./dom.js";
import { Frame, onDiagram } from "./frame.js";

/** @import { Session } from "./session.js" */

/**
 * Puts a slider where the cut crosses each lane. One that is out of view waits at the edge.
 * @param {Session} session
 */
export function showHandles(session) {
  /** @type {Map<number, HTMLElement>} */
  const handles = new Map();
  session.watch(["cut", "processes", "top", "left", "pitch", "surface"], () => {
    const frame = new Frame(session);
    const { rows } = session.crossings(session.state.cut);
    const inView = session.layout.lanes.slice(frame.firstLane, frame.endLane);
    for (const [p, handle] of handles) handle.hidden = !inView.includes(p);
    for (const p of inView) {
      const handle = handles.get(p) ?? addHandle(session, p);
      handles.set(p, handle);
      const lane = session.layout.laneOf[p];
      const y = frame.y(rows[lane]);
      handle.classList.toggle("bad", !session.judgement.consistent);
      handle.classList.toggle("above", y < 0);
      handle.classList.toggle("below", y > session.height);
      handle.style.left = `${frame.x(lane)}px`;
      handle.style.top = `${clamp(y, 6, session.height - 6)}px`;
      handle.ariaValueNow = String(session.state.cut[p]);
    }
  });
}

/**
 * @param {Session} session
 * @param {number} p
 */
function addHandle(session, p) {
  const handle = element("div", "handle");
  Object.assign(handle, {
    role: "slider",
    tabIndex: 0,
    ariaOrientation: "vertical",
    ariaValueMin: "0",
    ariaValueMax: String(session.run.lens[p]),
  });
  handle.title = handle.ariaLabel = `Where the cut crosses ${session.run.names[p]}`;
  /** @param {number} k */
  const move = (k) => {
    const { cut } = session.state;
    if (k === cut[p] || k < 0 || k > session.run.lens[p]) return;
    const moved = cut.with(p, k);
    const snapped = () => (k > cut[p] ? session.order.above(moved) : session.order.below(moved));
    session.set({ cut: inputById("keep-consistent").checked ? snapped() : moved, path: null });
  };
  handle.addEventListener("pointerdown", (down) => dragRows(session, down, (row) => move(session.doneBefore(p, row))));
  handle.addEventListener("keydown", (key) => {
    if (key.key !== "ArrowDown" && key.key !== "ArrowUp") return;
    key.preventDefault();
    key.stopPropagation();
    move(session.state.cut[p] + (key.key === "ArrowDown" ? 1 : -1));
    session.reveal(session.crossings(session.state.cut).rows[session.layout.laneOf[p]]);
  });
  byId("stage").append(handle);
  return handle;
}

/**
 * Reports the edge between rows that is nearest to a dragged pointer, and scrolls past the ends.
 * @param {Session} session
 * @param {PointerEvent} down
 * @param {(row: number) => void} moveTo
 */
export function dragRows(session, down, moveTo) {
  drag(down, (now) => {
    const { y } = onDiagram(now);
    const beyond = y - clamp(y, 0, session.height);
    if (beyond) session.set({ top: session.state.top + beyond / 20 });
    moveTo(Math.round(new Frame(session).row(y - beyond)));
  });
}
