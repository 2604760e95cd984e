/** @import { Session } from "./session.js" */

/** Milliseconds. Browsers refuse to change the address at every frame of a drag. */
const WRITE_DELAY = 120;

/**
 * Keeps the selection and the cut in the address, so that a link shows the same.
 * @param {Session} session
 * @returns {boolean} whether the address said anything
 */
export function followAddress(session) {
  const given = readAddress(session, location.href);
  addEventListener("hashchange", (change) => readAddress(session, change.newURL));
  let timer = 0;
  session.watch(["cut", "selected"], () => {
    clearTimeout(timer);
    timer = setTimeout(() => writeAddress(session), WRITE_DELAY);
  });
  return given;
}

/**
 * Goes to what an address names, and reports whether it names anything in this run.
 * @param {Session} session
 * @param {string} address
 */
function readAddress(session, address) {
  const { run } = session;
  const parts = new URLSearchParams(new URL(address).hash.slice(1));
  const counts = (parts.get("cut") ?? "").split(",");
  const isCut =
    counts.length === run.lens.length && counts.every((k, p) => /^\d+$/.test(k) && Number(k) <= run.lens[p]);
  const selected = parts
    .getAll("event")
    .map((name) => run.find(name))
    .filter((e) => e >= 0);
  if (isCut) session.goTo(counts.map(Number));
  session.select(...selected.slice(0, 2));
  return isCut || selected.length > 0;
}

/** @param {Session} session */
function writeAddress({ run, state }) {
  const names = state.selected.map((e) => encodeURIComponent(run.address(e)).replaceAll("%3A", ":"));
  const events = names.map((name) => `&event=${name}`).join("");
  history.replaceState(null, "", `#cut=${state.cut.join(",")}${events}`);
}
