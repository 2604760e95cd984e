import { button, byId, element, fill } from "./dom.js";
import { reason, request } from "./engine.js";
import { play } from "./player.js";
import { showReasons } from "./reasons.js";

/** @import { Session } from "./session.js" */
/** @import { Check, Finding } from "./types.js" */

/** @type {Record<string, string>} */
const BADGES = { pass: "✓ pass", fail: "✗ fail" };

/**
 * Lists the results of checks.txt. A click goes to the evidence.
 * @param {Session} session
 * @param {boolean} mayMove whether the page may open on the first failure
 */
export async function showChecks(session, mayMove) {
  const { data } = session.run;
  try {
    const checks = data.checks ?? /** @type {Check[]} */ (await request("checks", {}));
    byId("checks-section").hidden = !checks.length;
    const entries = checks.map((check) => entry(session, check));
    fill(byId("checks"), ...entries);
    // A server's results come later, when the user may be looking at something else.
    const failed = data.checks && mayMove ? checks.findIndex((check) => check.result === "fail") : -1;
    const finding = checks[failed]?.evidence?.[0];
    if (!finding) return;
    entries[failed].open = true;
    goToFinding(session, checks[failed], { ...finding, run: null });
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
  const badge = element("span", `badge ${check.result}`, BADGES[check.result] ?? "? undecided");
  const heading = element("summary", "", badge, ` ${check.name}`);
  const unlisted = check.findings - evidence.length;
  const details = element(
    "details",
    "check",
    heading,
    check.predicate && !check.name.endsWith(check.predicate) && element("code", "", check.predicate),
    element("p", "quiet", check.summary),
    element("div", "scroller", ...evidence.map((finding) => findingLink(session, check, finding))),
    unlisted > 0 && element("p", "quiet", `and ${unlisted} more, which causal check --json lists`),
  );
  heading.addEventListener("click", () => {
    if (!details.open && evidence.length) goToFinding(session, check, evidence[0]);
  });
  return details;
}

/**
 * @param {Session} session
 * @param {Check} check
 * @param {Finding} finding
 */
function findingLink(session, check, finding) {
  // The panel for the cut already shows a state.
  const lines = finding.cut ? [] : (finding.details ?? []);
  return element(
    "div",
    "finding",
    button(finding.text, () => goToFinding(session, check, finding), "link"),
    ...lines.map((line) => element("p", "quiet", line)),
    ...showReasons(session, finding.reasons),
  );
}

/**
 * @param {Session} session
 * @param {Check} check
 * @param {Finding} finding
 */
function goToFinding(session, check, { cut, events, run }) {
  if (check.predicate && session.run.data.live) session.set({ predicate: check.predicate });
  const selected = cut ? [] : (events ?? []).slice(0, 2);
  session.select(...selected.map(([p, k]) => session.run.event(p, k)));
  if (cut) session.goTo(cut);
  if (run) play(session, run);
}
