import { button, byId, clip, element, fill, shape } from "./dom.js";
import { evaluate } from "./engine.js";

/** @import { Session } from "./session.js" */
/** @import { Cut } from "./types.js" */

/** How many steps from the cut are drawn, and how many states of one level. More would not fit the panel. */
const REACH = 2;
const WIDEST = 5;
/** The picture's width, and the height of one level, in pixels. */
const WIDTH = 320;
const STOREY = 42;

/**
 * Draws the states within two steps of the cut.
 * @param {Session} session
 */
export function showLattice(session) {
  const section = /** @type {HTMLDetailsElement} */ (byId("lattice-section"));
  let running = new AbortController();
  const draw = () => {
    running.abort();
    if (!section.open) return;
    const refusal = whyNoState(session);
    if (refusal) return fill(byId("lattice"), refusal);
    const { levels, whole } = neighbourhood(session);
    const { picture, nodes } = drawStates(session, levels);
    const caption = element("p", "quiet", whole ? "" : `At most ${WIDEST} states of a level are drawn. `);
    const hadFocus = byId("lattice").contains(document.activeElement);
    fill(byId("lattice"), picture, caption);
    if (hadFocus) /** @type {SVGElement} */ (picture.querySelector(".now")).focus({ preventScroll: true });
    running = new AbortController();
    void markStates(session, levels.flat(), nodes, running.signal).then((legend) => caption.append(legend));
  };
  section.firstElementChild?.addEventListener("click", () => requestAnimationFrame(draw));
  session.watch(["cut", "predicate"], draw);
}

/**
 * Says why the cut is not in the lattice, or returns null if it is.
 * @param {Session} session
 */
function whyNoState(session) {
  const { consistent, crossedByMarker } = session.judgement;
  if (!consistent) return element("p", "quiet", "An inconsistent cut is no state of the lattice.");
  if (!crossedByMarker) return null;
  return element(
    "p",
    "quiet",
    "A marker crosses this cut backwards, as it may. The lattice counts markers too, so the cut is no state of it. ",
    button("Go to the nearest state", () => session.goTo(session.order.above(session.state.cut, true)), "link"),
  );
}

/**
 * Marks the nodes of the states in which the predicate holds, and returns the legend.
 * @param {Session} session
 * @param {Cut[]} cuts
 * @param {Element[]} nodes
 * @param {AbortSignal} signal
 */
async function markStates(session, cuts, nodes, signal) {
  const { predicate } = session.state;
  if (!predicate) return "Ask a predicate to mark where it holds.";
  try {
    const truths = await evaluate(session.run.data, predicate, cuts, signal);
    if (!truths) return "This file cannot mark where the predicate holds: there are too many states.";
    nodes.forEach((node, i) => node.classList.toggle("holds", truths[i]));
    return `● marks where ${predicate} holds.`;
  } catch {
    return "The predicate could not be evaluated.";
  }
}

/**
 * The levels of states around the cut, and whether they have room for all.
 * @param {Session} session
 */
function neighbourhood({ order, state, layout }) {
  let whole = true;
  /** @type {(level: Cut[], direction: 1 | -1) => Cut[]} */
  const beyond = (level, direction) => {
    /** @type {Map<string, Cut>} */
    const found = new Map();
    // The drawn processes go first, so hiding the others chooses what is shown here.
    for (const p of new Set([...layout.lanes, ...state.processes])) {
      for (const cut of level) {
        if (found.size > WIDEST || !order.canStep(cut, p, direction)) continue;
        const next = cut.with(p, cut[p] + direction);
        found.set(String(next), next);
      }
    }
    whole &&= found.size <= WIDEST;
    return [...found.values()].slice(0, WIDEST).sort(lexicallyGreaterFirst);
  };
  const levels = [[state.cut]];
  for (let step = 0; step < REACH; step++) {
    levels.unshift(beyond(levels[0], -1));
    levels.push(beyond(levels[levels.length - 1], 1));
  }
  return { levels: levels.filter((level) => level.length), whole };
}

/**
 * @param {Cut} a
 * @param {Cut} b
 */
function lexicallyGreaterFirst(a, b) {
  const p = a.findIndex((k, q) => k !== b[q]);
  return p < 0 ? 0 : b[p] - a[p];
}

/**
 * @param {Session} session
 * @param {Cut[][]} levels
 */
function drawStates(session, levels) {
  const placed = levels.map((level, depth) =>
    level.map((cut, i) => ({
      cut,
      x: WIDTH / 2 + (i - (level.length - 1) / 2) * (WIDTH / WIDEST),
      y: 15 + depth * STOREY,
    })),
  );
  const edges = [];
  for (let depth = 1; depth < placed.length; depth++) {
    for (const to of placed[depth]) {
      const below = placed[depth - 1].filter((from) => from.cut.every((k, p) => k <= to.cut[p]));
      edges.push(...below.map((from) => shape("line", { x1: from.x, y1: from.y, x2: to.x, y2: to.y })));
    }
  }
  const nodes = placed.flat().map((state) => drawState(session, state));
  const picture = shape("svg", { viewBox: `0 0 ${WIDTH} ${levels.length * STOREY - 12}` }, ...edges, ...nodes);
  return { picture, nodes };
}

/**
 * A state is named by its counts if they fit, and otherwise by the steps that lead to it from the cut.
 * @param {Session} session
 * @param {{cut: Cut, x: number, y: number}} state
 */
function drawState(session, { cut, x, y }) {
  const { cut: now } = session.state;
  const moves = cut.flatMap((k, p) => {
    const move = `${k > now[p] ? "+" : "−"}${session.run.names[p]}`;
    return Array(Math.abs(k - now[p])).fill(move);
  });
  const steps = moves.length ? moves : ["the cut"];
  const lines = String(now).length <= 8 ? [cut.join(",")] : steps.map((step) => clip(step, 9));
  const node = shape(
    "g",
    { class: cut === now ? "state now" : "state", transform: `translate(${x} ${y})`, tabindex: 0, role: "button" },
    shape("title", {}, steps.join(" ")),
    shape("rect", { x: -29, y: -13, width: 58, height: 26, rx: 6 }),
    shape("circle", { cx: -27, cy: -11, r: 4 }),
    ...lines.map((line, i) => shape("text", { y: 3.5 + (i - (lines.length - 1) / 2) * 11 }, line)),
  );
  node.addEventListener("click", () => session.goTo(cut));
  node.addEventListener("keydown", (key) => {
    if (/** @type {KeyboardEvent} */ (key).key === "Enter") session.goTo(cut);
  });
  return node;
}
