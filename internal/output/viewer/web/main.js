// The debugger's page. Begin at start, below.
//
// run.js unpacks the execution, and order.js is happened-before. session.js holds all that the user has
// chosen. Every other module is one part of the page: its show function finds that part's elements in
// page.html, and asks the session to redraw it when certain keys of the state change. No part calls another
// to redraw. layout.js gives events their rows, and frame.js turns rows and lanes into pixels.
//
// Throughout, p is a process, k a count of its events, and e an event.

import { followAddress } from "./address.js";
import { showQuestions } from "./ask.js";
import { showChecks } from "./checks.js";
import { showCut } from "./cutpanel.js";
import { showDiagram } from "./diagram.js";
import { byId, clamp, count, element, fill } from "./dom.js";
import { reason } from "./engine.js";
import { showSelection } from "./eventpanel.js";
import { showSearch } from "./find.js";
import { showHandles } from "./handles.js";
import { followKeys } from "./keys.js";
import { showLanes } from "./lanes.js";
import { showLattice } from "./lattice.js";
import { showLog } from "./log.js";
import { cutAtRow, followPointer } from "./navigate.js";
import { showOverview } from "./overview.js";
import { showPlayer } from "./player.js";
import { showPlot } from "./plot.js";
import { LINE, Session } from "./session.js";

/** @import { PageData } from "./types.js" */

/**
 * A long run's data is gzip in base64.
 * @param {string} packed
 * @returns {Promise<PageData>}
 */
function unpack(packed) {
  const text = atob(packed);
  const bytes = new Uint8Array(text.length).map((_, i) => text.charCodeAt(i));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

/**
 * Redraws when the theme or the window's size changes.
 * @param {Session} session
 */
function followSurface(session) {
  const system = matchMedia("(prefers-color-scheme: dark)");
  /** @param {boolean} dark */
  const setTheme = (dark) => {
    document.documentElement.dataset.theme = dark ? "dark" : "light";
    byId("theme").textContent = dark ? "Light" : "Dark";
    session.set({ surface: {} });
  };
  setTheme(system.matches);
  system.addEventListener("change", () => setTheme(system.matches));
  byId("theme").addEventListener("click", () => setTheme(document.documentElement.dataset.theme !== "dark"));
  const size = () => `${byId("panes").clientWidth} ${byId("panes").clientHeight}`;
  let drawnAt = size();
  new ResizeObserver(() => {
    if (drawnAt === size()) return;
    drawnAt = size();
    session.set({ surface: {} });
    session.redraw(); // the next frame would come after a stretched one
  }).observe(byId("panes"));
}

/** @param {readonly string[]} remarks */
function showRemarks(remarks) {
  const hasWarning = remarks.some((remark) => remark.startsWith("Warning"));
  byId("remarks-section").hidden = !remarks.length;
  byId("remarks-section").toggleAttribute("open", hasWarning);
  fill(byId("remarks"), ...remarks.map((remark) => element("p", "quiet", remark)));
}

/** @param {PageData} data */
function start(data) {
  const session = new Session(data);
  const { run } = session;
  byId("counts").textContent = `${count(run.names.length, "process")}, ${count(run.size, "event")}`;
  showRemarks(data.remarks ?? []);
  followSurface(session);
  for (const show of [
    showDiagram,
    showHandles,
    showLog,
    showOverview,
    showSearch,
    showCut,
    showSelection,
    showPlayer,
    showLattice,
    showPlot,
    showLanes,
    followPointer,
    followKeys,
  ]) {
    show(session);
  }
  session.set({ pitch: clamp(session.height / (session.layout.rows.length + 2), LINE, 2 * LINE) });
  // The cut starts where it can be seen and grasped.
  cutAtRow(session, Math.floor(Math.min(session.layout.rows.length, session.rowsInView) / 2));
  const hasAddress = followAddress(session);
  showQuestions(session, !hasAddress);
  void showChecks(session, !hasAddress && !data.answers?.length);
  session.redraw();
  document.body.dataset.ready = "true";
}

/** @type {PageData | string} */
const given = JSON.parse(byId("data").textContent ?? "");
if (typeof given !== "string") start(given);
else unpack(given).then(start, (error) => (byId("counts").textContent = `This file cannot be read: ${reason(error)}`));
