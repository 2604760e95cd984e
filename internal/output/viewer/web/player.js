import { byId } from "./dom.js";

/** @import { Session } from "./session.js" */
/** @import { Cut } from "./types.js" */

let timer = 0;

/** Stops the player, and reports whether it was playing. */
export function pause() {
  const playing = timer !== 0;
  clearInterval(timer);
  timer = 0;
  byId("play").textContent = "Play";
  return playing;
}

/**
 * Steps the cut on until the end. Given a run, it follows that from the start.
 * @param {Session} session
 * @param {readonly number[]} [path]
 * @param {{from: Cut, to: Cut}} [part] of the run, if only that is to be played
 */
export function play(session, path, part) {
  pause();
  if (part) {
    session.goTo(part.from);
    session.set({ path });
  } else if (path || String(session.state.cut) === String(session.run.lens))
    session.set({ cut: session.run.lens.map(() => 0), top: 0, path: path ?? session.state.path });
  let expected = session.state.cut;
  byId("play").textContent = "Pause";
  timer = setInterval(
    () => {
      // Moving the cut by hand takes over from the player.
      if (session.state.cut !== expected || !session.step(1) || String(session.state.cut) === String(part?.to)) pause();
      expected = session.state.cut;
    },
    Math.max(40, Math.min(500, 20000 / session.run.size)),
  );
}

/** @param {Session} session */
export function showPlayer(session) {
  byId("play").addEventListener("click", () => pause() || play(session));
  session.watch(["path"], () => (byId("following").hidden = !session.state.path));
}
