import { button, byId, element, fill, inputById } from "./dom.js";
import { reason, request } from "./engine.js";
import { play } from "./player.js";
import { showReasons } from "./reasons.js";

/** @import { Session } from "./session.js" */
/** @import { Answer, Verdict } from "./types.js" */

const WORKING = "Working…";

const MEANINGS = {
  possibly: { true: "It holds in some consistent state.", false: "It holds in no consistent state.", undecided: "" },
  definitely: { true: "Every run passes through it.", false: "Some run avoids it.", undecided: "" },
};

const OTHER_ORDERINGS = {
  true: "Others pass through the predicate, so it may have held.",
  false: "Every other avoids the predicate too.",
  undecided: "Whether another passes through the predicate is undecided.",
};

/**
 * The predicate box. A file has no engine, and shows the answers that it was written with.
 * @param {Session} session
 * @param {boolean} mayMove whether the first witness may become the cut
 */
export function showQuestions(session, mayMove) {
  const { data } = session.run;
  const questions = new Questions(session);
  const box = inputById("predicate");
  byId("ask").addEventListener("submit", (submit) => {
    submit.preventDefault();
    if (!data.live) return;
    const predicate = box.value.trim() || data.example;
    void questions.ask({ predicate, possibly: null, definitely: null, holds: null }, true);
  });
  byId("cancel").addEventListener("click", () => questions.cancel());

  const answers = data.answers ?? [];
  box.placeholder = data.example;
  box.readOnly = !data.live;
  byId("submit").hidden = !data.live;
  byId("ask").hidden = !data.live && !answers.length;
  byId("offline").hidden = data.live;
  if (answers.length > 1) {
    const chips = answers.map((answer) => button(answer.predicate, () => void questions.ask(answer, true), "chip"));
    fill(byId("asked"), ...chips);
  }
  if (answers.length) void questions.ask(answers[0], mayMove);
}

/** Asks one predicate at a time. A new one cancels the one before. */
class Questions {
  #running = new AbortController();

  /** @param {Session} session */
  constructor(session) {
    this.session = session;
  }

  /**
   * @param {Answer} answer whose verdicts count only where there is no engine
   * @param {boolean} move whether the witness becomes the cut
   */
  async ask(answer, move) {
    const { predicate } = answer;
    const box = inputById("predicate");
    box.value = predicate;
    this.session.set({ path: null });
    if (!this.session.run.data.live) return this.#show(answer, move);

    this.#running.abort();
    this.#running = new AbortController();
    const { signal } = this.#running;
    byId("cancel").hidden = false;
    box.ariaInvalid = null;
    fill(byId("answer"), element("p", "quiet", WORKING));
    try {
      const possibly = /** @type {Verdict} */ (await request("possibly", { predicate }, signal));
      this.#show({ ...answer, possibly }, move);
      const definitely = /** @type {Verdict} */ (await request("definitely", { predicate }, signal));
      this.#show({ ...answer, possibly, definitely }, false);
    } catch (error) {
      if (signal.aborted) return;
      box.ariaInvalid = "true";
      fill(byId("answer"), fault(reason(error)));
    }
    byId("cancel").hidden = true;
  }

  cancel() {
    this.#running.abort();
    byId("cancel").hidden = true;
    for (const line of byId("answer").querySelectorAll(".quiet")) {
      if (line.textContent === WORKING) line.textContent = "Cancelled, so undecided.";
    }
  }

  /**
   * @param {Answer} answer
   * @param {boolean} move
   */
  #show(answer, move) {
    const { session } = this;
    session.set({ predicate: answer.predicate });
    if (move && answer.possibly?.witness) session.goTo(answer.possibly.witness);
    fill(
      byId("answer"),
      verdict(session, "possibly", answer.possibly),
      ...showReasons(session, answer.possibly?.reasons),
      verdict(session, "definitely", answer.definitely),
      avoidance(answer),
      ...(answer.possibly?.notes ?? []).map((note) => element("p", "quiet", `Note: ${note}`)),
    );
  }
}

/**
 * @param {string} message whose further lines, indented by two, are the predicate and a caret
 */
function fault(message) {
  const [cause, ...place] = message.split("\n");
  const caret = place.map((line) => line.slice(2)).join("\n");
  return element("div", "fault", place.length > 0 && element("pre", "", caret), cause);
}

/**
 * Keeps a run that avoids the predicate from reading as if it never held.
 * @param {Answer} answer
 */
function avoidance({ possibly, definitely }) {
  if (definitely?.verdict !== "false") return null;
  return element(
    "p",
    "quiet",
    `That run is one possible ordering. ${OTHER_ORDERINGS[possibly?.verdict ?? "undecided"]}`,
  );
}

/**
 * @param {Session} session
 * @param {"possibly" | "definitely"} question
 * @param {Verdict | null} result
 */
function verdict(session, question, result) {
  if (!result) return element("p", "quiet", WORKING);
  const { witness, run } = result;
  const badge = element("span", `badge ${result.verdict}`, `${question}: ${result.verdict}`);
  badge.title = `Method: ${result.method}`;
  return element(
    "div",
    "answer",
    badge,
    witness && button("Go to the witness", () => session.goTo(witness), "link"),
    run && button("Play a run that avoids it", () => play(session, run), "link"),
    !witness && !run && element("span", "quiet", result.reason || MEANINGS[question][result.verdict]),
  );
}
