import { button, byId, clip, count, element, fill, some } from "./dom.js";
import { eventLink } from "./eventpanel.js";
import { changeAt } from "./run.js";

/** @import { Session } from "./session.js" */
/** @import { Trip } from "./types.js" */

/** The panel is made anew at every step, and more rows of one kind would make stepping slow. */
const MOST_ROWS = 200;
/** A process with more variables shows only so many, none of them nested, until it is unfolded. */
const FEW_VARIABLES = 6;

/** @type {Set<number>} the processes whose every variable is on show */
const unfolded = new Set();

/**
 * The bar that moves the cut, and the panel that says what holds in it.
 * @param {Session} session
 */
export function showCut(session) {
  followButtons(session);
  const recorded = session.run.data.cuts ?? [];
  const chips = recorded.map(({ name, cut, sound, verdict }) => {
    const text = `${sound ? "✓" : "✗"} ${name}`;
    return button(text, () => session.goTo(cut), `chip ${sound ? "good" : "bad"}`, `Recorded cut: ${verdict}`);
  });
  fill(byId("recorded"), ...chips);

  let lastLevel = NaN;
  session.watch(["cut"], () => {
    showConsistency(session.judgement);
    const here = recorded.filter(({ cut }) => String(cut) === String(session.state.cut));
    chips.forEach((chip, i) => (chip.ariaPressed = String(here.includes(recorded[i]))));

    const panel = byId("cut");
    const hadFocus = panel.querySelector(".chips")?.contains(document.activeElement);
    // While stepping it never shrinks, so that the panels below stay where they are.
    const level = session.state.cut.reduce((a, b) => a + b);
    panel.style.minHeight = Math.abs(level - lastLevel) === 1 ? `${panel.offsetHeight}px` : "";
    lastLevel = level;
    fill(panel, ...here.map(({ name, faults }) => snapshotFaults(name, faults ?? [])), ...contents(session));
    if (hadFocus) /** @type {HTMLElement | null} */ (panel.querySelector(".chips button"))?.focus();
  });
}

/** @param {Session} session */
function followButtons(session) {
  const { run, order } = session;
  /** @type {Record<string, () => void>} */
  const actions = {
    "to-start": () => session.goTo(run.lens.map(() => 0)),
    "step-back": () => session.step(-1),
    "step-on": () => session.step(1),
    "to-end": () => session.goTo(run.lens),
    "snap-back": () => session.goTo(order.below(session.state.cut)),
    "snap-on": () => session.goTo(order.above(session.state.cut)),
  };
  for (const [id, action] of Object.entries(actions)) byId(id).addEventListener("click", action);
}

/** @param {Session["judgement"]} judgement */
function showConsistency(judgement) {
  const { consistent } = judgement;
  byId("verdict").className = `badge ${consistent ? "good" : "bad"}`;
  byId("verdict").textContent = `${consistent ? "✓ consistent" : "✗ inconsistent"}, ${whatCrosses(judgement)}`;
  byId("snap").hidden = consistent;
}

/** @param {Session["judgement"]} judgement */
function whatCrosses({ orphans, transit, untimely }) {
  if (orphans.length) return count(orphans.length, "orphan");
  if (untimely) return "by the wall clocks";
  return transit.length ? `${transit.length} in transit` : "nothing in transit";
}

/**
 * @param {string} name
 * @param {readonly string[]} faults
 */
function snapshotFaults(name, faults) {
  const lines = faults.map((fault) => element("p", "", fault));
  return lines.length > 0 && element("div", "fault scroller tall", element("b", "", `Snapshot ${name}`), ...lines);
}

/**
 * What is wrong with the cut, what holds in it, and what can happen next.
 * @param {Session} session
 */
function contents(session) {
  const { run } = session;
  const { consistent, orphans, transit, untimely } = session.judgement;
  const enabled = consistent ? session.steps(1) : [];
  /** @param {number} e */
  const stepButton = (e) => button(run.name(e), () => session.step(1, run.processOf[e]), "chip", run.label(e));
  return [
    untimely &&
      element(
        "div",
        "fault",
        "By the wall clocks ",
        eventLink(session, untimely[0]),
        " is more than the skew before ",
        eventLink(session, untimely[1]),
        ", yet the cut holds only the later.",
      ),
    ...messages(session, "Orphans: received, but not yet sent", orphans),
    orphans.length > 0 && element("h3", "", "Variables"),
    variables(session),
    ...messages(session, run.data.inferred ? "In transit, as far as clocks show" : "In transit", transit),
    enabled.length > 0 && element("h3", "", "Enabled next"),
    element("div", "chips", ...some(enabled, 12, stepButton)),
  ];
}

/**
 * @param {Session} session
 * @param {string} title
 * @param {Trip[]} trips
 */
function messages(session, title, trips) {
  const { run } = session;
  /** @param {Trip} trip */
  const line = (trip) =>
    element(
      "div",
      "message",
      !run.data.inferred && element("b", "", `${clip(trip.id, 14)} `),
      eventLink(session, run.event(trip.from, trip.sent)),
      " → ",
      trip.received ? eventLink(session, run.event(trip.to, trip.received)) : `${run.party(trip.to)} (no receive)`,
      element("span", "change", trip.payload),
    );
  return trips.length ? [element("h3", "", title), element("div", "scroller", ...some(trips, MOST_ROWS, line))] : [];
}

/** @param {Session} session */
function variables(session) {
  const { processes, hidden } = session.state;
  const hiddenLast = processes.toSorted((p, q) => Number(hidden.has(p)) - Number(hidden.has(q)));
  return element(
    "div",
    "scroller tall",
    ...hiddenLast.slice(0, MOST_ROWS).map((p) => localState(session, p)),
    processes.length > MOST_ROWS && element("div", "quiet", "Hide processes to see the rest."),
  );
}

/**
 * @param {Session} session
 * @param {number} p
 */
function localState(session, p) {
  const { run } = session;
  const k = session.state.cut[p];
  const last = run.event(p, k);
  const position = k ? eventLink(session, last, run.address(last)) : element("span", "", `${run.names[p]}:0`);
  const down = run.isDown(p, k) && element("b", "change", "down");
  const values = run.variables[p].map((variable) => ({
    name: variable.name,
    value: variable.values[changeAt(variable, k)],
  }));
  if (down && values.every(({ value }) => value === "null")) return element("div", "process", position, down);

  const unnested = values.filter(({ name }) => !name.includes("."));
  const shown = values.length > FEW_VARIABLES ? unnested.slice(0, FEW_VARIABLES) : values;
  const folded = values.filter((value) => !shown.includes(value));
  return element(
    "div",
    "process",
    position,
    down,
    ...shown.map(assignment),
    folded.length > 0 && fold(p, folded.map(assignment)),
    !values.length && k > 0 && element("span", "quiet", run.label(last)),
  );
}

/** @param {{name: string, value: string}} variable */
function assignment({ name, value }) {
  return element("span", "change", `${name}=`, element("b", "", value));
}

/**
 * Folds a process's further variables away, and remembers whether the user has opened them.
 * @param {number} p
 * @param {HTMLElement[]} assignments
 */
function fold(p, assignments) {
  const more = element("details", "more", element("summary", "quiet", `${assignments.length} more`), ...assignments);
  more.open = unfolded.has(p);
  more.addEventListener("toggle", () => (more.open ? unfolded.add(p) : unfolded.delete(p)));
  return more;
}
