import { clamp } from "./dom.js";

/** @import { Sheet } from "./diagram.js" */
/** @import { Arrow } from "./layout.js" */
/** @import { Session } from "./session.js" */
/** @typedef {{colour: string, width: number, dash: number[], word: string}} Stroke */

/** @type {Record<string, Stroke>} in the order in which they are drawn */
const STROKES = {
  passing: { colour: "lane", width: 0.7, dash: [], word: "" },
  plain: { colour: "quiet", width: 1.1, dash: [], word: "" },
  bridge: { colour: "quiet", width: 1.4, dash: [1.5, 3.5], word: "" },
  repeat: { colour: "warn", width: 1.1, dash: [2, 3], word: "" },
  marker: { colour: "marker", width: 1.3, dash: [6, 4], word: "" },
  transit: { colour: "accent", width: 1.8, dash: [], word: "in transit" },
  own: { colour: "ink", width: 2, dash: [], word: "" },
  chain: { colour: "ink", width: 2.8, dash: [], word: "" },
  orphan: { colour: "bad", width: 2.6, dash: [], word: "orphan" },
};

/** Below this pitch, rows are too close for labels, and for bending an arrow around events. */
const ROOMY_PITCH = 12;
/** The kinds of arrow that get labels, the most telling first, and how many of each. */
const LABELLED = ["orphan", "chain", "own", "transit"];
const MOST_LABELS = 6;

/** @typedef {{x: number, y: number, half: number}} Spot a centre, and half the width that is taken around it */

/**
 * Draws the messages that are in view.
 * @param {Sheet} sheet
 * @param {() => void} drawCut which goes over the arrows, and under their labels
 */
export function drawArrows(sheet, drawCut) {
  const { session, frame, height, pen } = sheet;
  const firstRow = frame.row(0) - 2;
  const lastRow = frame.row(height) + 1;
  const byKind = arrowsByKind(session, firstRow, lastRow);
  for (const [kind, stroke] of Object.entries(STROKES)) {
    const arrows = byKind[kind] ?? [];
    // A crowd of one kind fades, so that the lanes and the other kinds show through it.
    const crowd = kind === "plain" ? 60 : 24;
    pen.globalAlpha = clamp(crowd / arrows.length, 0.1, 1);
    for (const arrow of arrows) drawArrow(sheet, arrow, stroke);
  }
  pen.globalAlpha = 1;
  drawCut();
  if (session.state.pitch < ROOMY_PITCH) return;

  // Labels keep clear of the events, the cut's handles and each other.
  const events = session.layout.rows.slice(Math.max(0, firstRow), lastRow);
  const crossings = session.crossings(session.state.cut).rows;
  const taken = [
    ...events.map((e) => ({ ...frame.at(e), half: 6 })),
    ...crossings.map((row, lane) => ({ x: frame.x(lane), y: frame.y(row), half: 10 })),
  ];
  for (const kind of LABELLED) {
    for (const arrow of (byKind[kind] ?? []).slice(0, MOST_LABELS)) label(sheet, arrow, STROKES[kind], taken);
  }
}

/**
 * Sorts the arrows that touch some rows by the key of their stroke.
 * @param {Session} session
 * @param {number} firstRow
 * @param {number} lastRow
 */
function arrowsByKind(session, firstRow, lastRow) {
  const { layout } = session;
  const highlighted = highlights(session);
  /** @type {Record<string, Arrow[]>} */
  const byKind = {};
  for (const arrow of layout.arrows) {
    const start = layout.rowOf[arrow.from < 0 ? arrow.to : arrow.from];
    const end = arrow.to < 0 ? start : layout.rowOf[arrow.to];
    if (end < firstRow || start > lastRow) continue;
    const kind = highlighted.get(arrow.trip) ?? usualKind(arrow, start < firstRow && end > lastRow);
    byKind[kind] ??= [];
    byKind[kind].push(arrow);
  }
  return byKind;
}

/**
 * The kinds of the trips that the cut or the selection makes stand out. Of two, the later wins.
 * @param {Session} session
 */
function highlights({ run, judgement, state, link }) {
  /** @type {Map<object | null, string>} */
  const kinds = new Map();
  const own = state.selected.flatMap((e) => run.tripsAt(e));
  for (const trip of judgement.transit) kinds.set(trip, "transit");
  for (const trip of own) kinds.set(trip, "own");
  for (const edge of link?.chain ?? []) kinds.set(edge, "chain");
  for (const trip of judgement.orphans) kinds.set(trip, "orphan");
  return kinds;
}

/**
 * @param {Arrow} arrow
 * @param {boolean} isPassing whether both its ends are out of view
 */
function usualKind({ trip }, isPassing) {
  if (!trip) return "bridge";
  if (isPassing) return "passing";
  if (trip.marker) return "marker";
  return trip.repeat ? "repeat" : "plain";
}

/**
 * An arrow with an end that is not drawn is a stub.
 * @param {Sheet} sheet
 * @param {Arrow} arrow
 */
function ends({ frame, session }, arrow) {
  const dx = Math.min(frame.laneWidth * 0.55, 22);
  const dy = session.state.pitch * 0.6;
  const known = frame.at(arrow.from < 0 ? arrow.to : arrow.from);
  if (arrow.from < 0) return [{ x: known.x - dx, y: known.y - dy }, known];
  return [known, arrow.to < 0 ? { x: known.x + dx, y: known.y + dy } : frame.at(arrow.to)];
}

/**
 * How far to bend an arrow, so that it does not seem to pass through another event.
 * @param {Sheet} sheet
 * @param {Arrow} arrow
 */
function sidestep(sheet, arrow) {
  const { frame, session } = sheet;
  const [from, to] = ends(sheet, arrow);
  if (from.x === to.x) return Math.min(frame.laneWidth * 0.7, 60);
  const isStub = arrow.from < 0 || arrow.to < 0;
  if (isStub || session.state.pitch < ROOMY_PITCH) return 0;
  const first = session.layout.rowOf[arrow.from];
  const last = session.layout.rowOf[arrow.to];
  const longestBent = 40; // rows; a longer arrow would cost too much to test at every frame
  if (last - first >= longestBent) return 0;
  const between = session.layout.rows
    .slice(first + 1, last)
    .map((e) => frame.at(e))
    .filter(({ x }) => x !== from.x && x !== to.x);
  const slope = (to.y - from.y) / Math.hypot(to.x - from.x, to.y - from.y);
  /** @param {number} shift */
  const isClear = (shift) =>
    between.every(({ x, y }) => {
      const curve = along(from, to, shift, (y - from.y) / (to.y - from.y));
      return Math.abs(curve.x - x) * slope > 7;
    });
  return [0, 20, -20, 40, -40, 70, -70].find(isClear) ?? 0;
}

/**
 * A point on the quadratic curve whose control point is shifted sideways from the middle.
 * @param {{x: number, y: number}} from
 * @param {{x: number, y: number}} to
 * @param {number} shift
 * @param {number} t from 0 to 1
 */
function along(from, to, shift, t) {
  return { x: from.x + (to.x - from.x) * t + 2 * t * (1 - t) * shift, y: from.y + (to.y - from.y) * t };
}

/**
 * @param {Sheet} sheet
 * @param {Arrow} arrow
 * @param {Stroke} stroke
 */
function drawArrow(sheet, arrow, stroke) {
  const { pen, colour, session, height } = sheet;
  const [from, to] = ends(sheet, arrow);
  const bend = { x: (from.x + to.x) / 2 + sidestep(sheet, arrow), y: (from.y + to.y) / 2 };
  pen.strokeStyle = pen.fillStyle = colour(stroke.colour);
  pen.lineWidth = session.state.pitch < 8 ? stroke.width * 0.7 : stroke.width;
  // Dashes along a line that runs far off the screen are slow to draw.
  pen.setLineDash(to.y - from.y < 8 * height ? stroke.dash : []);
  pen.beginPath();
  pen.moveTo(from.x, from.y);
  pen.quadraticCurveTo(bend.x, bend.y, to.x, to.y);
  pen.stroke();
  pen.setLineDash([]);
  if (session.state.pitch < 6 || to.y > height + 10) return;
  pen.save();
  pen.translate(to.x, to.y);
  pen.beginPath();
  if (arrow.trip && session.run.isLost(arrow.trip)) {
    pen.strokeStyle = colour("bad");
    pen.lineWidth = 1.8;
    pen.stroke(new Path2D("M-3.5-3.5L3.5 3.5M-3.5 3.5L3.5-3.5"));
  } else {
    pen.rotate(Math.atan2(to.y - bend.y, to.x - bend.x));
    pen.translate(arrow.to < 0 ? 2 : -4.5, 0);
    pen.fill(new Path2D("M0 0L-8 3.4L-8-3.4Z"));
  }
  pen.restore();
}

/**
 * Names an arrow that crosses the cut, where there is room.
 * @param {Sheet} sheet
 * @param {Arrow} arrow
 * @param {Stroke} stroke
 * @param {Spot[]} taken
 */
function label(sheet, arrow, stroke, taken) {
  const { pen, colour, width, height, session } = sheet;
  if (arrow.from < 0 || arrow.to < 0) return;
  const [from, to] = ends(sheet, arrow);
  const id = arrow.trip?.id ?? "";
  const showsID = !session.run.data.inferred && id.length <= 12;
  const text = showsID ? `${id} ${stroke.word}`.trim() : stroke.word;
  if (!text) return;
  pen.font = "600 10px system-ui, sans-serif";
  const half = pen.measureText(text).width / 2 + 3;
  const shift = sidestep(sheet, arrow);
  /** @param {Spot} spot */
  const isFree = ({ x, y }) =>
    y >= 10 &&
    y <= height - 10 &&
    taken.every((other) => Math.abs(other.y - y) >= 14 || Math.abs(other.x - x) >= half + other.half);
  const spot = [0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8, 0.1, 0.9]
    .map((t) => along(from, to, shift, t))
    .map(({ x, y }) => ({ x: clamp(x, half, width - half), y, half }))
    .find(isFree);
  if (!spot) return;
  taken.push(spot);
  pen.beginPath();
  pen.roundRect(spot.x - half, spot.y - 7, 2 * half, 14, 3);
  pen.fillStyle = colour("paper");
  pen.fill();
  pen.fillStyle = colour(stroke.colour);
  pen.textAlign = "center";
  pen.fillText(text, spot.x, spot.y + 3.5);
}
