import { button, byId, element, facts, fill, some } from "./dom.js";

/** @import { Edge } from "./order.js" */
/** @import { Session } from "./session.js" */

/**
 * @param {Session} session
 * @param {number} e
 */
export function eventLink(session, e, text = session.run.name(e)) {
  return button(text, () => session.select(e), "link", session.run.place(e));
}

/**
 * Shows one selected event, or how two are ordered.
 * @param {Session} session
 */
export function showSelection(session) {
  session.watch(["selected"], () => {
    const { selected } = session.state;
    byId("selection-section").hidden = !selected.length;
    const parts = selected.length === 2 ? relation(session) : selected.flatMap((e) => details(session, e));
    fill(byId("selection"), ...parts);
  });
}

/**
 * @param {Session} session
 * @param {number} e
 */
function details(session, e) {
  const { run } = session;
  const vector = session.cone?.past ?? [];
  const showsZeros = vector.length <= 8;
  const entries = vector.flatMap((k, p) =>
    k || showsZeros ? [element("span", "change", `${run.names[p]}=${k}`)] : [],
  );
  /** @type {(id: string, payload: string, p: number, k: number, word: string) => HTMLElement} */
  const message = (id, payload, p, k, word) =>
    element(
      "div",
      "message",
      run.data.inferred ? "" : `${id} `,
      word,
      k ? eventLink(session, run.event(p, k)) : run.party(p),
      element("span", "change", payload),
    );
  return [
    facts([
      ["event", element("b", "", run.address(e)), run.id(e) && ` ${run.id(e)}`],
      ["label", run.label(e)],
      ["lifecycle", run.lifecycle(e)],
      ["logged at", run.place(e)],
      ["wall clock", run.time(e)],
      ["Lamport", String(run.lamport[e])],
      ["vector", ...some(entries, 40, (entry) => entry)],
      [
        "receives",
        ...some(run.receives.get(e), 20, (trip) => message(trip.id, trip.payload, trip.from, trip.sent, "from ")),
      ],
      ["sends", ...some(run.sends.get(e), 20, (trip) => message(trip.id, trip.payload, trip.to, trip.received, "to "))],
      ["sets", ...run.changes(e).map(([name, value]) => element("span", "change", `${name}=${value}`))],
    ]),
    element(
      "div",
      "chips",
      element("span", "key past", "▲ past"),
      element("span", "key future", "▼ future"),
      element("span", "key", "concurrent"),
      button("Cut here", () => session.goTo(vector), "chip", "Move the cut to just this event and its past (C)"),
    ),
    element("p", "quiet", "Shift-click another event to see their order."),
  ];
}

/** @param {Session} session */
function relation(session) {
  const { run, link } = session;
  const [a, b] = link?.events ?? session.state.selected;
  const word = element("b", "", link ? " happened before " : " is concurrent with ");
  /** @param {Edge} edge */
  const hop = (edge) => {
    const message = run.data.inferred ? "" : edge.id;
    return element(
      "div",
      "message",
      eventLink(session, run.event(edge.from, edge.sent)),
      " → ",
      eventLink(session, run.event(edge.to, edge.received)),
      element("span", "change", edge.id === undefined ? "by the wall clocks" : message),
    );
  };
  return [
    element("p", "", eventLink(session, a), word, eventLink(session, b)),
    element("p", "quiet", reasonForOrder(link?.chain)),
    ...some(link?.chain ?? [], 50, hop),
  ];
}

/** @param {readonly Edge[] | undefined} chain */
function reasonForOrder(chain) {
  if (!chain) return "No chain of messages leads from either to the other.";
  return chain.length ? "By this chain:" : "They are in one process.";
}
