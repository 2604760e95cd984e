import { button, byId, count, element, fill, inputById, some } from "./dom.js";

/** @import { Session } from "./session.js" */

/** A checkbox and two buttons. */
const CONTROLS_IN_ROW = 3;

/**
 * Hides and reorders processes, and collapses stretches of local events.
 * @param {Session} session
 */
export function showLanes(session) {
  const { run } = session;
  const filter = inputById("lane-filter");
  const listed = () => session.state.processes.filter((p) => run.names[p].includes(filter.value));
  /** @type {(processes: number[], hide: boolean) => void} */
  const setHidden = (processes, hide) => {
    const hidden = new Set(session.state.hidden);
    for (const p of processes) {
      if (hide) hidden.add(p);
      else hidden.delete(p);
    }
    session.set({ hidden });
  };
  /** @type {(p: number, by: number) => void} */
  const shift = (p, by) => {
    const { processes } = session.state;
    const i = processes.indexOf(p);
    const neighbour = processes[i + by];
    if (neighbour !== undefined) session.set({ processes: processes.with(i, neighbour).with(i + by, p) });
  };
  /** @param {number} p */
  const row = (p) => {
    const shown = Object.assign(element("input", ""), { type: "checkbox", checked: !session.state.hidden.has(p) });
    shown.addEventListener("change", () => setHidden([p], !shown.checked));
    return element(
      "div",
      "lane",
      element("label", "", shown, run.names[p]),
      element("span", "quiet", count(run.lens[p], "event")),
      button("←", () => shift(p, -1), "chip", "Move its lane left"),
      button("→", () => shift(p, 1), "chip", "Move its lane right"),
    );
  };
  let drawn = listed();
  const draw = () => {
    // The keyboard keeps its place although the rows are made anew.
    const controls = () => [...byId("lanes").querySelectorAll("input, button")];
    const focused = controls().findIndex((control) => control === document.activeElement);
    const p = drawn[Math.floor(focused / CONTROLS_IN_ROW)];
    drawn = listed();
    fill(byId("lanes"), ...some(drawn, 100, row));
    const same = controls()[drawn.indexOf(p) * CONTROLS_IN_ROW + (focused % CONTROLS_IN_ROW)];
    /** @type {HTMLElement | undefined} */ (same)?.focus();
  };
  filter.addEventListener("input", draw);
  byId("show-all").addEventListener("click", () => setHidden(listed(), false));
  byId("hide-all").addEventListener("click", () => setHidden(listed(), true));
  inputById("collapse").addEventListener("change", () =>
    session.set({ collapse: inputById("collapse").checked, opened: new Set() }),
  );
  session.watch(["processes"], draw);
}
