import { byId, clamp } from "./dom.js";

/** @import { Session } from "./session.js" */
/** @import { Cut } from "./types.js" */

/** Milliseconds. A run plays in about the same time whatever its size, as long as the eye can follow the steps. */
const WHOLE_RUN = 20000;
const SHORTEST_STEP = 40;
const LONGEST_STEP = 500;

let timer = 0;

function pause() {
  clearInterval(timer);
  timer = 0;
  byId("play").textContent = "Play";
}

/**
 * Steps the cut on until the end. Given a run, it follows that from the start.
 * @param {Session} session
 * @param {readonly number[]} [path]
 * @param {{from: Cut, to: Cut}} [part] of the run, if only that is to be played
 */
export function play(session, path, part) {
  pause();
  const { run, state } = session;
  const isAtEnd = String(state.cut) === String(run.lens);
  if (part) {
    session.goTo(part.from);
    session.set({ path });
  } else if (path || isAtEnd) {
    session.set({ cut: run.lens.map(() => 0), top: 0, path: path ?? state.path });
  }
  let expected = state.cut;
  const step = () => {
    // Moving the cut by hand takes over from the player.
    const hasStepped = state.cut === expected && session.step(1);
    if (!hasStepped || String(state.cut) === String(part?.to)) pause();
    expected = state.cut;
  };
  byId("play").textContent = "Pause";
  timer = setInterval(step, clamp(WHOLE_RUN / run.size, SHORTEST_STEP, LONGEST_STEP));
}

/** @param {Session} session */
export function showPlayer(session) {
  byId("play").addEventListener("click", () => (timer ? pause() : play(session)));
  session.watch(["path"], () => (byId("following").hidden = !session.state.path));
}
