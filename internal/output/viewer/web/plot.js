import { button, byId, clip, element, fill, freshCanvas } from "./dom.js";
import { cutAtRow } from "./navigate.js";
import { changeAt } from "./run.js";

/** @import { Session } from "./session.js" */
/** @import { Variable } from "./types.js" */
/** @typedef {{p: number, variable: Variable, name: string}} Series */

/** @type {{colour: string, dash: number[]}[]} one for each line that can be plotted at once */
const STYLES = [
  { colour: "accent", dash: [] },
  { colour: "warn", dash: [6, 3] },
  { colour: "good", dash: [2, 2] },
  { colour: "marker", dash: [8, 2, 2, 2] },
  { colour: "bad", dash: [4, 4] },
  { colour: "quiet", dash: [1, 3] },
];
/** Room for the scale on the left, and for the names on the right, in pixels. */
const LEFT = 38;
const RIGHT = 62;
const NAME_HEIGHT = 12;

/** @param {string} text */
function number(text) {
  if (text === "true") return 1;
  if (text === "false") return 0;
  return Number(text);
}

/**
 * Plots chosen variables along the rows.
 * @param {Session} session
 */
export function showPlot(session) {
  const all = plottable(session.run);
  const section = /** @type {HTMLDetailsElement} */ (byId("plot-section"));
  section.hidden = !all.length;
  let chosen = firstChoice(all);
  const choice = /** @type {HTMLSelectElement} */ (byId("plot-choice"));
  fill(
    choice,
    element("option", "", "Add a variable…"),
    ...all.slice(0, 5000).map(({ name }) => element("option", "", clip(name, 60))),
  );

  let drawDots = () => {};
  const draw = () => {
    if (section.open) drawDots = drawSeries(session, chosen);
    drawDots();
  };
  /** @param {Series[]} series */
  const choose = (series) => {
    chosen = [...new Set(series)].slice(-STYLES.length);
    const chips = chosen.map((one) => {
      const others = chosen.filter((other) => other !== one);
      return button(`${clip(one.name, 30)} ×`, () => choose(others), "chip", "Take it off the plot");
    });
    fill(byId("plotted"), ...chips);
    choice.selectedIndex = 0;
    session.set({ plotted: chosen });
  };
  choice.addEventListener("change", () => {
    if (choice.selectedIndex) choose([...chosen, all[choice.selectedIndex - 1]]);
  });
  section.firstElementChild?.addEventListener("click", () => requestAnimationFrame(draw));
  byId("plot").addEventListener("click", (click) => {
    const share = (click.offsetX - LEFT) / (byId("plot").clientWidth - LEFT - RIGHT);
    const row = Math.round(share * session.layout.rows.length);
    cutAtRow(session, row);
    session.reveal(row);
  });
  choose(chosen);
  session.watch(["processes", "plotted", "surface"], draw);
  session.watch(["cut"], () => drawDots());
}

/**
 * The variables that change, and are sometimes a number or a truth value.
 * @param {Session["run"]} run
 * @returns {Series[]}
 */
function plottable(run) {
  return run.names.flatMap((name, p) =>
    run.variables[p]
      .filter((variable) => variable.at.length > 1 && variable.values.some((value) => Number.isFinite(number(value))))
      .map((variable) => ({ p, variable, name: `${name}.${variable.name}` })),
  );
}

/**
 * The plot opens on one variable of several processes, if there is one; for spans, on how many are open.
 * @param {Series[]} all
 */
function firstChoice(all) {
  const first = all.find(({ variable }) => variable.name === "open") ?? all[0];
  const alike = all.filter(({ variable }) => variable.name === first.variable.name);
  return (alike.length > 1 ? alike : all).slice(0, 3);
}

/**
 * Draws the lines, and returns what marks the cut on them.
 * @param {Session} session
 * @param {Series[]} chosen
 */
function drawSeries(session, chosen) {
  const { pen, width, height, colour } = freshCanvas("plot-lines");
  const { run, layout } = session;
  const numbers = chosen.map(({ variable }) => variable.values.map(number));
  const known = numbers.flat().filter(Number.isFinite);
  if (!known.length) return () => void freshCanvas("plot-dots");
  const least = known.reduce((a, b) => Math.min(a, b));
  const most = known.reduce((a, b) => Math.max(a, b));
  /** @type {(p: number, k: number) => number} */
  const x = (p, k) => {
    const rowsDone = k ? layout.rowOf[run.event(p, k)] + 1 : 0;
    return LEFT + Math.round((rowsDone / (layout.rows.length + 1)) * (width - LEFT - RIGHT));
  };
  /** @param {number} value */
  const y = (value) => height - 10 - ((value - least) / (most - least || 1)) * (height - 20);
  pen.textAlign = "right";
  for (const value of [least, most]) {
    pen.fillStyle = colour("quiet");
    const notation = Math.abs(value) < 1e4 ? "standard" : "compact";
    pen.fillText(value.toLocaleString("en", { notation, useGrouping: false }), LEFT - 4, y(value) + 4);
    pen.fillStyle = colour("rule");
    pen.fillRect(LEFT, y(value), width - LEFT - RIGHT, 1);
  }
  pen.textAlign = "left";
  const lineEnds = numbers.map((values) => y(values.findLast(Number.isFinite) ?? least));
  const nameAt = spread(lineEnds, height);
  chosen.forEach(({ p, variable, name }, i) => {
    pen.strokeStyle = pen.fillStyle = colour(STYLES[i].colour);
    pen.lineWidth = 1.5;
    pen.setLineDash(variable.at.length < width ? STYLES[i].dash : []);
    const xs = variable.at.map((k) => x(p, k));
    pen.stroke(steps(xs, numbers[i].map(y), width - RIGHT));
    const isLikeNext = variable.name === chosen[(i + 1) % chosen.length].variable.name;
    pen.fillText(clip(isLikeNext ? run.names[p] : name, 9), width - RIGHT + 5, nameAt[i] + 4);
  });
  return () => {
    const dots = freshCanvas("plot-dots").pen;
    chosen.forEach(({ p, variable }, i) => {
      const k = session.state.cut[p];
      dots.fillStyle = colour(STYLES[i].colour);
      dots.beginPath();
      dots.arc(x(p, k), y(numbers[i][changeAt(variable, k)]), 4, 0, 2 * Math.PI);
      dots.fill();
    });
  };
}

/**
 * Puts each name at the height that it wants, or as near as the others and the edges let it.
 * @param {number[]} wanted
 * @param {number} height
 */
function spread(wanted, height) {
  const placed = [...wanted];
  const fromTop = [...wanted.keys()].sort((a, b) => wanted[a] - wanted[b]);
  let highest = 8;
  fromTop.forEach((i, rank) => {
    const lowest = height - 6 - NAME_HEIGHT * (wanted.length - 1 - rank);
    placed[i] = Math.min(Math.max(wanted[i], highest), lowest);
    highest = placed[i] + NAME_HEIGHT;
  });
  return placed;
}

/**
 * A staircase with at most one upright stroke for each pixel.
 * @param {number[]} xs
 * @param {number[]} ys which may be NaN, for a gap
 * @param {number} end
 */
function steps(xs, ys, end) {
  const path = new Path2D();
  let top = Infinity;
  let bottom = -Infinity;
  xs.forEach((x, i) => {
    if (!Number.isFinite(ys[i])) return;
    top = Math.min(top, ys[i]);
    bottom = Math.max(bottom, ys[i]);
    if (xs[i + 1] === x) return;
    path.moveTo(x, top);
    path.lineTo(x, bottom);
    path.moveTo(x, ys[i]);
    path.lineTo(xs[i + 1] ?? end, ys[i]);
    top = bottom = ys[i];
  });
  return path;
}
