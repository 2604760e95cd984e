import { byId, count, inputById } from "./dom.js";

/** @import { Run } from "./run.js" */
/** @import { Session } from "./session.js" */

/** Milliseconds. A search reads every event, so it waits for a pause in the typing. */
const TYPING_PAUSE = 150;

/** A name and its value, in the text of a payload. */
const PAYLOAD_FIELD = /(\S+?)=("(?:[^"\\]|\\.)*"|\[.*?\]|\S*)/g;

/**
 * One box searches, and jumps to an event that is named in it.
 * @param {Session} session
 */
export function showSearch(session) {
  const box = inputById("search");
  const status = byId("found");
  /** @type {number[]} */
  let found = [];
  let searched = "";
  let timer = 0;
  const update = () => {
    if (searched === box.value.trim()) return;
    searched = box.value.trim();
    try {
      found = searched ? findEvents(session.run, searched) : [];
      const noField = !found.length && /^[^/].*[=<>]/.test(searched) && !byField(session.run, searched);
      status.textContent = noField ? "no such field or text" : searched && count(found.length, "match");
    } catch (error) {
      found = [];
      status.textContent = error instanceof SyntaxError ? "bad expression" : String(error);
    }
    session.set({ matches: new Set(found) });
  };
  box.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(update, TYPING_PAUSE);
  });
  box.addEventListener("keydown", (key) => {
    if (key.key !== "Enter") return;
    update();
    if (!found.length) return;
    const now = found.indexOf(session.state.selected[0]);
    const previous = Math.max(now, 0) + found.length - 1;
    const next = (key.shiftKey ? previous : now + 1) % found.length;
    session.select(found[next]);
    status.textContent = `${next + 1} of ${found.length}`;
  });
}

/**
 * A query is the name of an event, an /expression/, a test of a field, or else a piece of text.
 * @param {Run} run
 * @param {string} query
 */
function findEvents(run, query) {
  const named = run.find(query);
  if (named >= 0) return [named];
  const test = byExpression(run, query) ?? byField(run, query) ?? byText(run, query);
  return [...run.inOrder.filter(test)];
}

/** @typedef {(e: number) => boolean} Test */

/**
 * @param {Run} run
 * @param {string} query
 * @returns {Test | null}
 */
function byExpression(run, query) {
  const [, pattern, flags] = /^\/(.+)\/(i?)$/.exec(query) ?? [];
  if (!pattern) return null;
  const expression = new RegExp(pattern, flags);
  return (e) => texts(run, e).some((text) => text !== "" && expression.test(text));
}

/**
 * @param {Run} run
 * @param {string} query
 * @returns {Test}
 */
function byText(run, query) {
  const wanted = query.toLowerCase();
  return (e) => texts(run, e).some((text) => text.toLowerCase().includes(wanted));
}

/**
 * All that the page shows of an event.
 * @param {Run} run
 * @param {number} e
 */
function texts(run, e) {
  return [
    run.label(e),
    run.id(e),
    run.address(e),
    ...run.tripsAt(e).flatMap((trip) => [trip.id, trip.payload]),
    ...run.changes(e).map((pair) => pair.join("=")),
  ];
}

/**
 * Reads a query such as term>3 or process=p1, if it names a field. A logged field hides a built-in one.
 * @param {Run} run
 * @param {string} query
 * @returns {Test | null}
 */
function byField(run, query) {
  const [, field, operator, given] = /^(.+?)\s*(==?|!=|<=|>=|<|>)\s*(.+)$/.exec(query) ?? [];
  if (!field) return null;
  /** @type {Map<string, (e: number) => string[]>} */
  const builtIn = new Map([
    ["process", (e) => [run.names[run.processOf[e]]]],
    ["label", (e) => [run.label(e)]],
    ["message", (e) => run.tripsAt(e).map((trip) => trip.id)],
    ["lamport", (e) => [String(run.lamport[e])]],
  ]);
  /** @param {number} e */
  const logged = (e) => loggedValues(run, e, field);
  const values = run.inOrder.some((e) => logged(e).length) ? logged : builtIn.get(field);
  if (!values) return null;
  return (e) => values(e).some((value) => compare(value, operator, given));
}

/**
 * The values that an event gives to a variable, or that its messages carry in a field.
 * @param {Run} run
 * @param {number} e
 * @param {string} field
 */
function loggedValues(run, e, field) {
  const process = run.names[run.processOf[e]];
  const qualified = field.replaceAll("`", "");
  const changes = run.changes(e).filter(([name]) => name === field || `${process}.${name}` === qualified);
  const carried = run
    .tripsAt(e)
    .flatMap((trip) => [...trip.payload.matchAll(PAYLOAD_FIELD)])
    .map((match) => match.slice(1))
    .filter(([name]) => name === field || `m.${name}` === field);
  return [...changes, ...carried].map(([, value]) => value);
}

/**
 * @param {string} value
 * @param {string} operator
 * @param {string} given
 */
function compare(value, operator, given) {
  /** @param {string} text */
  const unquoted = (text) => text.replace(/^(["'])(.*)\1$/, "$2");
  const gap = Number(value) - Number(given);
  // Past 2^53 two different numbers can be one double.
  const isSameNumber = gap === 0 && Math.abs(Number(value)) <= Number.MAX_SAFE_INTEGER;
  const same = isSameNumber || unquoted(value) === unquoted(given);
  const outcomes = { "=": same, "==": same, "!=": !same, "<": gap < 0, "<=": gap <= 0, ">": gap > 0, ">=": gap >= 0 };
  return outcomes[/** @type {keyof typeof outcomes} */ (operator)];
}
