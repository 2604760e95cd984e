import { button, byId, element, fill } from "./dom.js";
import { reason, request } from "./engine.js";
import { play } from "./player.js";
import { showReasons } from "./reasons.js";

/** @import { Session } from "./session.js" */
/** @import { Check, Finding } from "./types.js" */

/**
 * Lists the results of checks.txt. A click goes to the evidence.
 * @param {Session} session
 */
export async function showChecks(session) {
  const { data } = session.run;
  try {
    const checks = data.checks ?? /** @type {Check[]} */ (await request("checks", {}));
    byId("checks-section").hidden = !checks.length;
    fill(byId("checks"), ...checks.map((check) => entry(session, check)));
  } catch (error) {
    fill(byId("checks"), element("div", "fault", reason(error)));
  }
}

/**
 * @param {Session} session
 * @param {Check} check
 */
function entry(session, check) {
  const evidence = check.evidence ?? [];
  /** @param {Finding} finding */
  const go = ({ cut, events, run }) => {
    if (check.predicate && session.run.data.live) session.set({ predicate: check.predicate });
    session.select(...(cut ? [] : (events ?? []).slice(0, 2).map(([p, k]) => session.run.event(p, k))));
    if (cut) session.goTo(cut);
    if (run) play(session, run);
  };
  const heading = element(
    "summary",
    "",
    element("span", `badge ${check.result}`, { pass: "✓ pass", fail: "✗ fail" }[check.result] ?? "? undecided"),
    ` ${check.name}`,
  );
  const details = element(
    "details",
    "check",
    heading,
    check.predicate && !check.name.endsWith(check.predicate) && element("code", "", check.predicate),
    element("p", "quiet", check.summary),
    element(
      "div",
      "scroller",
      ...evidence.map((finding) =>
        element(
          "div",
          "finding",
          button(finding.text, () => go(finding), "link"),
          // The panel for the cut already shows a state.
          ...(finding.cut ? [] : (finding.details ?? []).map((line) => element("p", "quiet", line))),
          ...showReasons(session, finding.reasons),
        ),
      ),
    ),
    check.findings > evidence.length &&
      element("p", "quiet", `and ${check.findings - evidence.length} more, which causal check --json lists`),
  );
  heading.addEventListener("click", () => !details.open && evidence.length && go(evidence[0]));
  return details;
}
