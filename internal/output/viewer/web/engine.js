/** @import { Cut, PageData } from "./types.js" */

/**
 * Puts a question to the server. It throws what the server objects to.
 * @param {"possibly" | "definitely" | "evaluate" | "checks"} route
 * @param {{predicate?: string, cuts?: readonly Cut[]}} query
 * @param {AbortSignal} [signal]
 * @returns {Promise<unknown>}
 */
export async function request(route, query, signal) {
  const response = await fetch(`/api/${route}`, {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify(query),
    signal,
  }).catch(() => Promise.reject(new Error("The server does not answer. Is causal view still running?")));
  const body = await response.json();
  if (!response.ok) throw new Error(body.error);
  return body;
}

/**
 * Says in which cuts a predicate holds, or null where a file cannot tell.
 * @param {PageData} data
 * @param {string} predicate
 * @param {readonly Cut[]} cuts
 * @param {AbortSignal} signal
 */
export async function evaluate(data, predicate, cuts, signal) {
  if (data.live) {
    const truths = /** @type {(boolean | null)[]} */ (await request("evaluate", { predicate, cuts }, signal));
    return truths.map(Boolean);
  }
  const holds = data.answers?.find((answer) => answer.predicate === predicate)?.holds?.map(String);
  return holds ? cuts.map((cut) => holds.includes(String(cut))) : null;
}

/** @param {unknown} error */
export function reason(error) {
  return error instanceof Error ? error.message : String(error);
}
