import { button, byId, element, fill, inputById } from "./dom.js";
import { reason, request } from "./engine.js";
import { play } from "./player.js";
import { showReasons } from "./reasons.js";

/** @import { Session } from "./session.js" */
/** @import { Answer, Verdict } from "./types.js" */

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
  const [box, cancel, output] = [inputById("predicate"), byId("cancel"), byId("answer")];
  let running = new AbortController();

  /** @type {(answer: Answer, move: boolean) => void} */
  const show = (answer, move) => {
    session.set({ predicate: answer.predicate });
    if (move && answer.possibly?.witness) session.goTo(answer.possibly.witness);
    fill(
      output,
      verdict(session, "possibly", answer.possibly),
      ...showReasons(session, answer.possibly?.reasons),
      verdict(session, "definitely", answer.definitely),
      avoidance(answer),
      ...(answer.possibly?.notes ?? []).map((note) => element("p", "quiet", `Note: ${note}`)),
    );
  };
  /** @type {(answer: Answer, move: boolean) => Promise<void>} */
  const ask = async (answer, move) => {
    box.value = answer.predicate;
    session.set({ path: null });
    if (!data.live) return show(answer, move);
    running.abort();
    const { signal } = (running = new AbortController());
    const { predicate } = answer;
    cancel.hidden = false;
    box.ariaInvalid = null;
    fill(output, element("p", "quiet", "Working…"));
    try {
      const possibly = /** @type {Verdict} */ (await request("possibly", { predicate }, signal));
      show({ ...answer, possibly }, move);
      show(
        {
          ...answer,
          possibly,
          definitely: /** @type {Verdict} */ (await request("definitely", { predicate }, signal)),
        },
        false,
      );
    } catch (error) {
      if (signal.aborted) return;
      box.ariaInvalid = "true";
      const [cause, ...place] = reason(error).split("\n");
      fill(
        output,
        element(
          "div",
          "fault",
          place.length > 0 && element("pre", "", place.map((line) => line.slice(2)).join("\n")),
          cause,
        ),
      );
    }
    cancel.hidden = true;
  };

  byId("ask").addEventListener("submit", (submit) => {
    submit.preventDefault();
    if (!data.live) return;
    void ask({ predicate: box.value.trim() || data.example, possibly: null, definitely: null, holds: null }, true);
  });
  cancel.addEventListener("click", () => {
    running.abort();
    cancel.hidden = true;
    for (const waiting of output.querySelectorAll(".quiet"))
      if (waiting.textContent === "Working…") waiting.textContent = "Cancelled, so undecided.";
  });
  const answers = data.answers ?? [];
  box.placeholder = data.example;
  box.readOnly = byId("submit").hidden = !data.live;
  byId("ask").hidden = !data.live && !answers.length;
  byId("offline").hidden = data.live;
  if (answers.length > 1)
    fill(byId("asked"), ...answers.map((answer) => button(answer.predicate, () => void ask(answer, true), "chip")));
  if (answers.length) void ask(answers[0], mayMove);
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
  if (!result) return element("p", "quiet", "Working…");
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
