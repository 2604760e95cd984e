import { byId, drag, freshCanvas } from "./dom.js";

/** @import { Session } from "./session.js" */

/** The strip is a grid of cells, each the darker the more events it holds. More columns would be thinner than a pixel. */
const CELL_HEIGHT = 2;
const MOST_COLUMNS = 16;

/**
 * The whole run as a strip, which is also the scroll bar.
 * @param {Session} session
 */
export function showOverview(session) {
  const strip = byId("overview");
  session.watch(["processes", "matches", "pitch", "surface"], () => drawEvents(session));
  session.watch(["cut", "selected", "processes", "top", "pitch", "surface"], () => drawMarks(session));
  /** @param {PointerEvent} pointer */
  const scroll = (pointer) => {
    const box = strip.getBoundingClientRect();
    const row = ((pointer.clientY - box.top) / box.height) * rowsInStrip(session);
    session.set({ top: row - session.rowsInView / 2 });
  };
  strip.addEventListener("pointerdown", (down) => {
    scroll(down);
    drag(down, scroll);
  });
}

/** @param {Session} session */
function rowsInStrip(session) {
  return Math.max(session.layout.rows.length + 2, session.rowsInView);
}

/**
 * Draws the density of events, and beside it the matches of the search.
 * @param {Session} session
 */
function drawEvents(session) {
  const { pen, width, height, colour } = freshCanvas("overview-events");
  const { run, layout } = session;
  const scale = height / rowsInStrip(session);
  const columns = Math.min(layout.lanes.length, MOST_COLUMNS);
  const density = new Uint32Array(columns * Math.ceil(height / CELL_HEIGHT + 1));
  layout.rows.forEach((e, row) => {
    const line = Math.floor(((row + 0.5) * scale) / CELL_HEIGHT);
    const column = Math.floor((layout.laneOf[run.processOf[e]] * columns) / layout.lanes.length);
    density[line * columns + column]++;
  });
  const most = density.reduce((a, b) => Math.max(a, b), 1);
  const cellWidth = (width - 10) / columns;
  pen.fillStyle = colour("quiet");
  density.forEach((events, cell) => {
    if (!events) return;
    const x = 5 + (cell % columns) * cellWidth;
    const y = CELL_HEIGHT * Math.floor(cell / columns);
    pen.globalAlpha = 0.15 + (0.6 * events) / most;
    pen.fillRect(x, y, Math.max(1, cellWidth - 1), CELL_HEIGHT);
  });
  pen.globalAlpha = 1;
  pen.fillStyle = colour("warn");
  const matches = [...session.matchingRows].map((row) => Math.round((row + 0.5) * scale));
  for (const y of new Set(matches)) pen.fillRect(width - 6, y, 6, 2);
}

/**
 * Draws the part that is in view, the selection and the cut.
 * @param {Session} session
 */
function drawMarks(session) {
  const { pen, width, height, colour } = freshCanvas("overview-marks");
  const scale = height / rowsInStrip(session);
  const inView = new Path2D();
  inView.roundRect(1, session.state.top * scale + 1, width - 2, Math.max(8, session.rowsInView * scale - 2), 3);
  pen.strokeStyle = pen.fillStyle = colour("accent");
  pen.stroke(inView);
  for (const e of session.state.selected) pen.fillRect(0, (session.layout.rowOf[e] + 0.5) * scale - 2, 6, 5);
  pen.globalAlpha = 0.1;
  pen.fill(inView);
  pen.globalAlpha = 1;
  pen.fillStyle = colour(session.judgement.consistent ? "good" : "bad");
  pen.fillRect(0, session.crossings(session.state.cut).level * scale, width, 2);
}
