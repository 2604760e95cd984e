import { drawArrows } from "./arrows.js";
import { byId, clamp, clip, count, freshCanvas } from "./dom.js";
import { Frame } from "./frame.js";

/** @import { Session } from "./session.js" */
/** @typedef {ReturnType<typeof freshCanvas> & {frame: Frame, session: Session}} Sheet */

/**
 * Draws the lanes and rows that are in view, and no others.
 * @param {Session} session
 */
export function showDiagram(session) {
  const fit = () => {
    const frame = new Frame(session);
    byId("stage").style.width = `${frame.width}px`;
    byId("heads").style.height = `${frame.header}px`;
    session.height = byId("diagram").clientHeight;
    return frame;
  };
  fit();
  session.watch(["processes", "left", "surface"], () => drawNames({ frame: fit(), ...freshCanvas("names"), session }));
  session.watch(["cut", "selected", "processes", "matches", "top", "left", "pitch", "surface"], () => {
    const sheet = { ...freshCanvas("diagram"), frame: new Frame(session), session };
    drawLanes(sheet);
    drawArrows(sheet, () => drawCut(sheet));
    drawEvents(sheet);
  });
}

/** @param {Sheet} sheet */
function drawNames({ pen, height, colour, frame, session }) {
  const beyond = session.layout.lanes.length - (frame.endLane - frame.firstLane);
  pen.fillStyle = colour("quiet");
  if (beyond > 0) {
    const gap = frame.slanted ? frame.header : 10;
    pen.fillText(`${count(beyond, "more lane")}: drag sideways`, frame.width + gap, height - 10);
  }
  pen.font = "600 12px system-ui, sans-serif";
  pen.fillStyle = colour("ink");
  pen.textAlign = frame.slanted ? "left" : "center";
  for (let lane = frame.firstLane; lane < frame.endLane && frame.x(lane) < frame.width; lane++) {
    pen.save();
    pen.translate(frame.x(lane), height - (frame.slanted ? 5 : 10));
    if (frame.slanted) pen.rotate(-0.72);
    pen.fillText(clip(session.run.names[session.layout.lanes[lane]], 19), 0, 0);
    pen.restore();
  }
}

/**
 * Draws the cut as a curve across the lanes, and shades what is done.
 * @param {Sheet} sheet
 */
function drawCut({ pen, width, height, colour, frame, session }) {
  const far = 2000; // pixels off the screen; a dashed curve that runs farther is slow to draw
  const ys = session.crossings(session.state.cut).rows.map((row) => clamp(frame.y(row), -far, height + far));
  if (!ys.length) return;
  const line = new Path2D();
  line.moveTo(Math.min(0, frame.x(0)), ys[0]);
  line.lineTo(frame.x(0), ys[0]);
  for (let lane = 1; lane < ys.length; lane++) {
    const middle = frame.x(lane - 0.5);
    line.bezierCurveTo(middle, ys[lane - 1], middle, ys[lane], frame.x(lane), ys[lane]);
  }
  const right = Math.max(width, frame.x(ys.length));
  line.lineTo(right, ys[ys.length - 1]);
  const inside = new Path2D(line);
  inside.lineTo(right, -far);
  inside.lineTo(Math.min(0, frame.x(0)), -far);
  pen.fillStyle = colour("done");
  pen.fill(inside);
  pen.strokeStyle = colour(session.judgement.consistent ? "good" : "bad");
  pen.lineWidth = 2.5;
  pen.setLineDash(session.judgement.consistent ? [] : [7, 4]);
  pen.stroke(line);
  pen.setLineDash([]);
}

/**
 * Draws each lane, over the selected event's past and future on it.
 * @param {Sheet} sheet
 */
function drawLanes({ pen, height, colour, frame, session }) {
  const { run, layout, cone } = session;
  /** @type {(p: number, k: number) => number} */
  const y = (p, k) => clamp(frame.at(run.event(p, k)).y, -20, height + 20);
  const margin = Math.min(8, session.state.pitch / 2);
  const end = Math.min(height, frame.y(layout.rows.length + 0.5));
  for (let lane = frame.firstLane; lane < frame.endLane; lane++) {
    const p = layout.lanes[lane];
    const x = frame.x(lane);
    if (cone?.past[p]) {
      pen.fillStyle = colour("past");
      pen.fillRect(x - 8, 0, 16, y(p, cone.past[p]) + margin);
    }
    if (cone && cone.beforeFuture[p] < run.lens[p]) {
      // Stripes tell the future from the past where colour does not.
      pen.fillStyle = colour("future");
      const start = y(p, cone.beforeFuture[p] + 1) - margin;
      for (let stripe = start; stripe < end; stripe += 6) pen.fillRect(x - 8, stripe, 16, 4);
    }
    pen.fillStyle = colour("lane");
    pen.fillRect(x - 0.75, 0, 1.5, end);
    // The lane is broken where its process is down. Crashes and starts take turns in lives.
    const lives = run.data.processes[p].lives ?? [];
    pen.fillStyle = colour("paper");
    for (let i = 0; i < lives.length; i += 2) {
      const restart = i + 1 < lives.length ? y(p, lives[i + 1]) : end;
      for (let gap = y(p, lives[i]); gap < restart; gap += 8) pen.fillRect(x - 1, gap, 2, 5);
    }
  }
}

/** @param {Sheet} sheet */
function drawEvents(sheet) {
  const { pen, height, frame, session } = sheet;
  const firstRow = Math.max(0, Math.floor(frame.row(0)));
  const endRow = Math.min(session.layout.rows.length, frame.row(height));
  pen.textAlign = "center";
  pen.font = "600 9px system-ui, sans-serif";
  for (let row = firstRow; row < endRow; row++) drawEvent(sheet, row);
}

/**
 * An event is a dot, filled if the cut holds it. A match of the search is a diamond, a crash
 * a cross, and a collapsed stretch a box with its size.
 * @param {Sheet} sheet
 * @param {number} row
 */
function drawEvent({ pen, colour, frame, session }, row) {
  const { run, layout, state } = session;
  const e = layout.rows[row];
  const { x, y } = frame.at(e);
  const radius = clamp(state.pitch / 4, 1.2, 4.5);
  const isDone = run.index(e) <= state.cut[run.processOf[e]];
  const isStretch = layout.sizes[row] > 1 && state.pitch >= 16;
  const isMatch = session.matchingRows.has(row);
  const isCrash = run.lifecycle(e) === "crash";
  pen.beginPath();
  if (isStretch) pen.roundRect(x - 9, y - 7, 18, 14, 4);
  else if (isMatch) traceDiamond(pen, x, y, radius + 3);
  else if (isCrash) traceCross(pen, x, y, radius + 1.5);
  else pen.arc(x, y, radius, 0, 2 * Math.PI);
  const usualFill = isDone ? "ink" : "paper";
  pen.fillStyle = colour(isMatch ? "match" : usualFill);
  pen.strokeStyle = colour(isCrash ? "bad" : "ink");
  pen.lineWidth = (radius > 2 ? 1.5 : 1) * (isCrash ? 2 : 1);
  pen.fill();
  pen.stroke();
  if (isStretch) {
    pen.fillStyle = colour(isDone && !isMatch ? "paper" : "ink");
    pen.fillText(layout.sizes[row] > 99 ? "99+" : String(layout.sizes[row]), x, y + 3);
  }
  if (state.selected.includes(e)) {
    pen.beginPath();
    pen.arc(x, y, radius + 4.5, 0, 2 * Math.PI);
    pen.strokeStyle = colour("accent");
    pen.lineWidth = 2.5;
    pen.stroke();
  }
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {number} x
 * @param {number} y
 * @param {number} arm
 */
function traceDiamond(pen, x, y, arm) {
  pen.moveTo(x, y - arm);
  pen.lineTo(x + arm, y);
  pen.lineTo(x, y + arm);
  pen.lineTo(x - arm, y);
  pen.lineTo(x, y - arm);
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {number} x
 * @param {number} y
 * @param {number} arm
 */
function traceCross(pen, x, y, arm) {
  for (const slope of [1, -1]) {
    pen.moveTo(x - arm, y - slope * arm);
    pen.lineTo(x + arm, y + slope * arm);
  }
}
