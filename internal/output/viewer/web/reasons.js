import { button, element } from "./dom.js";
import { play } from "./player.js";

/** @import { Session } from "./session.js" */
/** @import { Reason } from "./types.js" */

/**
 * Says why each temporal operator has its value, and offers the run that shows it.
 * @param {Session} session
 * @param {Reason[] | null | undefined} reasons
 * @returns {HTMLElement[]}
 */
export function showReasons(session, reasons) {
  return (reasons ?? []).map(({ text, from, to, run, inner }) => {
    const path =
      from &&
      to &&
      run &&
      element(
        "div",
        "answer",
        button("Play this run", () => play(session, run, { from, to }), "link"),
        button("Go to its start", () => session.goTo(from), "link"),
        button("Go to its end", () => session.goTo(to), "link"),
      );
    return element("div", "reason", element("p", "", text), path, ...showReasons(session, inner));
  });
}
