// Code generated from web/ by go generate. DO NOT EDIT.

// web/address.js
var WRITE_DELAY = 120;
function followAddress(session) {
  const given2 = readAddress(session, location.href);
  addEventListener("hashchange", (change) => readAddress(session, change.newURL));
  let timer2 = 0;
  session.watch(["cut", "selected"], () => {
    clearTimeout(timer2);
    timer2 = setTimeout(() => writeAddress(session), WRITE_DELAY);
  });
  return given2;
}
function readAddress(session, address) {
  const { run } = session;
  const parts = new URLSearchParams(new URL(address).hash.slice(1));
  const counts = (parts.get("cut") ?? "").split(",");
  const isCut = counts.length === run.lens.length && counts.every((k, p) => /^\d+$/.test(k) && Number(k) <= run.lens[p]);
  const selected = parts.getAll("event").map((name) => run.find(name)).filter((e) => e >= 0);
  if (isCut) session.goTo(counts.map(Number));
  session.select(...selected.slice(0, 2));
  return isCut || selected.length > 0;
}
function writeAddress({ run, state }) {
  const names = state.selected.map((e) => encodeURIComponent(run.address(e)).replaceAll("%3A", ":"));
  const events = names.map((name) => `&event=${name}`).join("");
  history.replaceState(null, "", `#cut=${state.cut.join(",")}${events}`);
}

// web/dom.js
function element(tag, className, ...children) {
  const node = document.createElement(tag);
  if (className) node.className = className;
  fill(node, ...children);
  return node;
}
function fill(parent, ...children) {
  parent.replaceChildren(...children.flatMap((child) => child ? [child] : []));
}
function shape(tag, attributes, ...children) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, String(value));
  fill(node, ...children);
  return node;
}
function button(text, action, className = "", hint = "") {
  const node = element("button", className, text);
  node.type = "button";
  node.title = hint;
  node.addEventListener("click", action);
  return node;
}
function byId(id) {
  return (
    /** @type {HTMLElement} */
    document.getElementById(id)
  );
}
function inputById(id) {
  return (
    /** @type {HTMLInputElement} */
    byId(id)
  );
}
function facts(rows) {
  const said = rows.filter((row) => row.slice(1).some(Boolean));
  return element(
    "table",
    "facts",
    ...said.map(([name, ...cells]) => element("tr", "", element("th", "", name), element("td", "", ...cells)))
  );
}
function some(items, limit, show) {
  return [
    ...items.slice(0, limit).map(show),
    items.length > limit && element("div", "quiet", `and ${items.length - limit} more`)
  ];
}
function count(n, noun) {
  const plural = /(s|ch)$/.test(noun) ? `${noun}es` : `${noun}s`;
  return `${n.toLocaleString("en")} ${n === 1 ? noun : plural}`;
}
function clip(text, width) {
  const tail = Math.floor(width * 0.4);
  return text.length > width ? `${text.slice(0, width - tail - 1)}…${text.slice(-tail)}` : text;
}
function clamp(n, least, most) {
  return Math.max(least, Math.min(n, most));
}
function freshCanvas(id) {
  const canvas = (
    /** @type {HTMLCanvasElement} */
    byId(id)
  );
  const { clientWidth: width, clientHeight: height } = canvas;
  const pixels = { width: Math.round(width * devicePixelRatio), height: Math.round(height * devicePixelRatio) };
  if (canvas.width !== pixels.width || canvas.height !== pixels.height) Object.assign(canvas, pixels);
  const pen = (
    /** @type {CanvasRenderingContext2D} */
    canvas.getContext("2d")
  );
  pen.reset();
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.font = "11px system-ui, sans-serif";
  const style = getComputedStyle(canvas);
  const known = /* @__PURE__ */ new Map();
  const colour = (name) => {
    if (!known.has(name)) known.set(name, style.getPropertyValue(`--${name}`));
    return known.get(name) ?? "";
  };
  return { pen, width, height, colour };
}
function drag(down, move, end = () => {
}) {
  const stop = new AbortController();
  let moved = false;
  const follow = (now) => {
    const tremor = 3;
    moved ||= Math.hypot(now.clientX - down.clientX, now.clientY - down.clientY) > tremor;
    if (moved) move(now);
  };
  const release = () => {
    stop.abort();
    end(moved);
  };
  addEventListener("pointermove", follow, { signal: stop.signal });
  addEventListener("pointerup", release, { signal: stop.signal });
  addEventListener("pointercancel", release, { signal: stop.signal });
}

// web/engine.js
async function request(route, query, signal) {
  const response = await fetch(`/api/${route}`, {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify(query),
    signal
  }).catch(() => Promise.reject(new Error("The server does not answer. Is causal view still running?")));
  const body = await response.json();
  if (!response.ok) throw new Error(body.error);
  return body;
}
async function evaluate(data, predicate, cuts, signal) {
  if (data.live) {
    const truths = (
      /** @type {(boolean | null)[]} */
      await request("evaluate", { predicate, cuts }, signal)
    );
    return truths.map(Boolean);
  }
  const holds = data.answers?.find((answer) => answer.predicate === predicate)?.holds?.map(String);
  return holds ? cuts.map((cut) => holds.includes(String(cut))) : null;
}
function reason(error) {
  return error instanceof Error ? error.message : String(error);
}

// web/player.js
var WHOLE_RUN = 2e4;
var SHORTEST_STEP = 40;
var LONGEST_STEP = 500;
var timer = 0;
function pause() {
  clearInterval(timer);
  timer = 0;
  byId("play").textContent = "Play";
}
function play(session, path, part) {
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
    const hasStepped = state.cut === expected && session.step(1);
    if (!hasStepped || String(state.cut) === String(part?.to)) pause();
    expected = state.cut;
  };
  byId("play").textContent = "Pause";
  timer = setInterval(step, clamp(WHOLE_RUN / run.size, SHORTEST_STEP, LONGEST_STEP));
}
function showPlayer(session) {
  byId("play").addEventListener("click", () => timer ? pause() : play(session));
  session.watch(["path"], () => byId("following").hidden = !session.state.path);
}

// web/reasons.js
function showReasons(session, reasons) {
  return (reasons ?? []).map(({ text, from, to, run, inner }) => {
    const path = from && to && run && element(
      "div",
      "answer",
      button("Play this run", () => play(session, run, { from, to }), "link"),
      button("Go to its start", () => session.goTo(from), "link"),
      button("Go to its end", () => session.goTo(to), "link")
    );
    return element("div", "reason", element("p", "", text), path, ...showReasons(session, inner));
  });
}

// web/ask.js
var WORKING = "Working…";
var MEANINGS = {
  possibly: { true: "It holds in some consistent state.", false: "It holds in no consistent state.", undecided: "" },
  definitely: { true: "Every run passes through it.", false: "Some run avoids it.", undecided: "" }
};
var OTHER_ORDERINGS = {
  true: "Others pass through the predicate, so it may have held.",
  false: "Every other avoids the predicate too.",
  undecided: "Whether another passes through the predicate is undecided."
};
function showQuestions(session, mayMove) {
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
var Questions = class {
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
      const possibly = (
        /** @type {Verdict} */
        await request("possibly", { predicate }, signal)
      );
      this.#show({ ...answer, possibly }, move);
      const definitely = (
        /** @type {Verdict} */
        await request("definitely", { predicate }, signal)
      );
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
      ...(answer.possibly?.notes ?? []).map((note) => element("p", "quiet", `Note: ${note}`))
    );
  }
};
function fault(message) {
  const [cause, ...place] = message.split("\n");
  const caret = place.map((line) => line.slice(2)).join("\n");
  return element("div", "fault", place.length > 0 && element("pre", "", caret), cause);
}
function avoidance({ possibly, definitely }) {
  if (definitely?.verdict !== "false") return null;
  return element(
    "p",
    "quiet",
    `That run is one possible ordering. ${OTHER_ORDERINGS[possibly?.verdict ?? "undecided"]}`
  );
}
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
    !witness && !run && element("span", "quiet", result.reason || MEANINGS[question][result.verdict])
  );
}

// web/checks.js
var BADGES = { pass: "✓ pass", fail: "✗ fail" };
async function showChecks(session, mayMove) {
  const { data } = session.run;
  try {
    const checks = data.checks ?? /** @type {Check[]} */
    await request("checks", {});
    byId("checks-section").hidden = !checks.length;
    const entries = checks.map((check) => entry(session, check));
    fill(byId("checks"), ...entries);
    const failed = data.checks && mayMove ? checks.findIndex((check) => check.result === "fail") : -1;
    const finding = checks[failed]?.evidence?.[0];
    if (!finding) return;
    entries[failed].open = true;
    goToFinding(session, checks[failed], { ...finding, run: null });
  } catch (error) {
    fill(byId("checks"), element("div", "fault", reason(error)));
  }
}
function entry(session, check) {
  const evidence = check.evidence ?? [];
  const badge = element("span", `badge ${check.result}`, BADGES[check.result] ?? "? undecided");
  const heading = element("summary", "", badge, ` ${check.name}`);
  const unlisted = check.findings - evidence.length;
  const details2 = element(
    "details",
    "check",
    heading,
    check.predicate && !check.name.endsWith(check.predicate) && element("code", "", check.predicate),
    element("p", "quiet", check.summary),
    element("div", "scroller", ...evidence.map((finding) => findingLink(session, check, finding))),
    unlisted > 0 && element("p", "quiet", `and ${unlisted} more, which causal check --json lists`)
  );
  heading.addEventListener("click", () => {
    if (!details2.open && evidence.length) goToFinding(session, check, evidence[0]);
  });
  return details2;
}
function findingLink(session, check, finding) {
  const lines = finding.cut ? [] : finding.details ?? [];
  return element(
    "div",
    "finding",
    button(finding.text, () => goToFinding(session, check, finding), "link"),
    ...lines.map((line) => element("p", "quiet", line)),
    ...showReasons(session, finding.reasons)
  );
}
function goToFinding(session, check, { cut, events, run }) {
  if (check.predicate && session.run.data.live) session.set({ predicate: check.predicate });
  const selected = cut ? [] : (events ?? []).slice(0, 2);
  session.select(...selected.map(([p, k]) => session.run.event(p, k)));
  if (cut) session.goTo(cut);
  if (run) play(session, run);
}

// web/eventpanel.js
function eventLink(session, e, text = session.run.name(e)) {
  return button(text, () => session.select(e), "link", session.run.place(e));
}
function showSelection(session) {
  session.watch(["selected"], () => {
    const { selected } = session.state;
    byId("selection-section").hidden = !selected.length;
    const parts = selected.length === 2 ? relation(session) : selected.flatMap((e) => details(session, e));
    fill(byId("selection"), ...parts);
  });
}
function details(session, e) {
  const { run } = session;
  const vector = session.cone?.past ?? [];
  const showsZeros = vector.length <= 8;
  const entries = vector.flatMap(
    (k, p) => k || showsZeros ? [element("span", "change", `${run.names[p]}=${k}`)] : []
  );
  const message = (id, payload, p, k, word) => element(
    "div",
    "message",
    run.data.inferred ? "" : `${id} `,
    word,
    k ? eventLink(session, run.event(p, k)) : run.party(p),
    element("span", "change", payload)
  );
  return [
    facts([
      ["event", element("b", "", run.address(e)), run.id(e) && ` ${run.id(e)}`],
      ["label", run.label(e)],
      ["lifecycle", run.lifecycle(e)],
      ["logged at", run.place(e)],
      ["wall clock", run.time(e)],
      ["Lamport", String(run.lamport[e])],
      ["vector", ...some(entries, 40, (entry2) => entry2)],
      [
        "receives",
        ...some(run.receives.get(e), 20, (trip) => message(trip.id, trip.payload, trip.from, trip.sent, "from "))
      ],
      ["sends", ...some(run.sends.get(e), 20, (trip) => message(trip.id, trip.payload, trip.to, trip.received, "to "))],
      ["sets", ...run.changes(e).map(([name, value]) => element("span", "change", `${name}=${value}`))]
    ]),
    element(
      "div",
      "chips",
      element("span", "key past", "▲ past"),
      element("span", "key future", "▼ future"),
      element("span", "key", "concurrent"),
      button("Cut here", () => session.goTo(vector), "chip", "Move the cut to just this event and its past (C)")
    ),
    element("p", "quiet", "Shift-click another event to see their order.")
  ];
}
function relation(session) {
  const { run, link } = session;
  const [a, b] = link?.events ?? session.state.selected;
  const word = element("b", "", link ? " happened before " : " is concurrent with ");
  const hop = (edge) => {
    const message = run.data.inferred ? "" : edge.id;
    return element(
      "div",
      "message",
      eventLink(session, run.event(edge.from, edge.sent)),
      " → ",
      eventLink(session, run.event(edge.to, edge.received)),
      element("span", "change", edge.id === void 0 ? "by the wall clocks" : message)
    );
  };
  return [
    element("p", "", eventLink(session, a), word, eventLink(session, b)),
    element("p", "quiet", reasonForOrder(link?.chain)),
    ...some(link?.chain ?? [], 50, hop)
  ];
}
function reasonForOrder(chain) {
  if (!chain) return "No chain of messages leads from either to the other.";
  return chain.length ? "By this chain:" : "They are in one process.";
}

// web/run.js
function search(n, test) {
  let low = 0;
  while (low < n) {
    const middle = low + n >> 1;
    if (test(middle)) n = middle;
    else low = middle + 1;
  }
  return low;
}
function changeAt(variable, k) {
  return search(variable.at.length, (i) => variable.at[i] > k) - 1;
}
var TripIndex = class {
  /**
   * @param {Trip[]} trips
   * @param {number} events
   * @param {(trip: Trip) => number} eventOf which gives -1 to leave a trip out
   */
  constructor(trips, events, eventOf) {
    this.trips = trips;
    this.first = new Int32Array(events).fill(-1);
    this.next = new Int32Array(trips.length);
    for (let i = trips.length - 1; i >= 0; i--) {
      const e = eventOf(trips[i]);
      if (e < 0) continue;
      this.next[i] = this.first[e];
      this.first[e] = i;
    }
  }
  /** @param {number} e */
  has(e) {
    return this.first[e] >= 0;
  }
  /** @param {number} e */
  get(e) {
    const trips = [];
    for (let i = this.first[e]; i >= 0; i = this.next[i]) trips.push(this.trips[i]);
    return trips;
  }
};
function addUp(differences, totals) {
  let total = 0;
  differences.forEach((difference, i) => {
    total += difference;
    totals[i] = total;
  });
}
function byTime(times) {
  const keys = Float64Array.from(times).map((time, e) => time * times.length + e);
  return new Int32Array(keys.sort().map((key) => key % times.length));
}
function unpackTrips(data) {
  const numbers = data.trips ?? [];
  const ids = data.messageIDs ?? [];
  const messages2 = data.messages ?? [];
  const trips = [];
  for (let i = 0; i < numbers.length; i += 6) {
    const message = numbers[i];
    trips.push({
      id: ids[message],
      payload: data.texts[messages2[2 * message]],
      marker: data.texts[messages2[2 * message + 1]],
      from: numbers[i + 1],
      sent: numbers[i + 2],
      to: numbers[i + 3],
      received: numbers[i + 4],
      repeat: numbers[i + 5] > 0
    });
  }
  return trips;
}
var Run = class {
  /** @param {PageData} data */
  constructor(data) {
    this.data = data;
    this.names = data.processes.map((process) => process.name);
    this.lens = data.processes.map((process) => process.lamport?.length ?? 0);
    this.size = 0;
    this.first = [];
    for (const events of this.lens) {
      this.first.push(this.size);
      this.size += events;
    }
    this.processOf = new Int32Array(this.size);
    this.lamport = new Int32Array(this.size);
    this.line = new Int32Array(this.size);
    this.variables = data.processes.map(
      (process) => (process.variables ?? []).map((variable) => ({ ...variable, values: variable.values.map((i) => data.texts[i]) }))
    );
    data.processes.forEach((process, p) => {
      this.processOf.fill(p, this.first[p], this.first[p] + this.lens[p]);
      addUp(process.lamport ?? [], this.lamport.subarray(this.first[p]));
      addUp(process.line ?? [], this.line.subarray(this.first[p]));
    });
    this.inOrder = byTime(this.lamport);
    this.trips = unpackTrips(data);
    this.sends = new TripIndex(
      this.trips,
      this.size,
      (trip) => trip.sent && !(trip.repeat && trip.received) ? this.event(trip.from, trip.sent) : -1
    );
    this.receives = new TripIndex(
      this.trips,
      this.size,
      (trip) => trip.received ? this.event(trip.to, trip.received) : -1
    );
  }
  /**
   * @param {number} p
   * @param {number} k from 1
   */
  event(p, k) {
    return this.first[p] + k - 1;
  }
  /** @param {number} e */
  index(e) {
    return e - this.first[this.processOf[e]] + 1;
  }
  /**
   * The trips that an event sends or receives.
   * @param {number} e
   */
  tripsAt(e) {
    return [...this.sends.get(e), ...this.receives.get(e)];
  }
  /**
   * Whether a trip is to a process that has a log, and no receive in it.
   * @param {Trip} trip
   */
  isLost(trip) {
    return !trip.received && !trip.repeat && trip.to < this.names.length;
  }
  /**
   * The name of a process, or of an outsider, which has a number after theirs.
   * @param {number} party
   */
  party(party) {
    return this.names[party] ?? this.data.outsiders?.[party - this.names.length] ?? "?";
  }
  /** @param {number} e */
  address(e) {
    return `${this.names[this.processOf[e]]}:${this.index(e)}`;
  }
  /** @param {number} e */
  id(e) {
    return this.data.processes[this.processOf[e]].ids?.[this.index(e) - 1] ?? "";
  }
  /** @param {number} e */
  label(e) {
    return this.data.texts[this.data.processes[this.processOf[e]].labels?.[this.index(e) - 1] ?? 0];
  }
  /**
   * Whether a process is down after k events.
   * @param {number} p
   * @param {number} k
   */
  isDown(p, k) {
    const lives = this.data.processes[p].lives ?? [];
    return search(lives.length, (i) => lives[i] > k) % 2 === 1;
  }
  /**
   * What an event does to the life of its process.
   * @param {number} e
   * @returns {"crash" | "start" | ""}
   */
  lifecycle(e) {
    const p = this.processOf[e];
    const k = this.index(e);
    if (this.isDown(p, k) === this.isDown(p, k - 1)) return "";
    return this.isDown(p, k) ? "crash" : "start";
  }
  /**
   * An event's wall-clock time in RFC 3339, or "".
   * @param {number} e
   */
  time(e) {
    const { start: start2, times } = this.data.processes[this.processOf[e]];
    if (typeof times?.[this.index(e) - 1] !== "number") return "";
    const total = times.slice(0, this.index(e)).reduce((sum, step) => sum + BigInt(step ?? 0), BigInt(start2));
    const second = 1000000000n;
    const fraction = (total % second + second) % second;
    const wholeSeconds = new Date(Number((total - fraction) / 1000000n)).toISOString();
    const decimals = `.${String(fraction).padStart(9, "0")}`.replace(/\.?0+$/, "");
    return wholeSeconds.replace(".000", decimals);
  }
  /**
   * The id if it is short, and otherwise the address.
   * @param {number} e
   */
  name(e) {
    const id = this.id(e);
    return id && id.length <= 12 ? id : this.address(e);
  }
  /** @param {number} e */
  place(e) {
    const process = this.data.processes[this.processOf[e]];
    return this.data.files[process.file?.[this.index(e) - 1] ?? 0] + (this.line[e] ? `:${this.line[e]}` : "");
  }
  /**
   * The variables that an event changes.
   * @param {number} e
   * @returns {[string, string][]}
   */
  changes(e) {
    const k = this.index(e);
    return this.variables[this.processOf[e]].flatMap((variable) => {
      const i = changeAt(variable, k);
      return variable.at[i] === k ? [[variable.name, variable.values[i]]] : [];
    });
  }
  /**
   * What an event receives and sends, in a few signs.
   * @param {number} e
   */
  exchanges(e) {
    const id = (trip) => {
      const name = this.data.inferred || trip.id.length > 16 ? "" : `${trip.id} `;
      return trip.repeat ? `${name}again ` : name;
    };
    const sent = /* @__PURE__ */ new Map();
    for (const trip of this.sends.get(e)) {
      const to = this.party(trip.to) + (this.isLost(trip) ? " (no receive)" : "");
      const earlier = sent.get(id(trip)) ?? [];
      sent.set(id(trip), [...earlier, to]);
    }
    return [
      ...this.receives.get(e).map((trip) => `${id(trip)}← ${this.party(trip.from)}`),
      ...[...sent].map(([message, to]) => `${message}→ ${to.join(", ")}`)
    ];
  }
  /**
   * Finds an event by its address or its id, or returns -1.
   * @param {string} name
   */
  find(name) {
    const colon = name.lastIndexOf(":");
    const p = this.names.indexOf(name.slice(0, colon));
    const k = Number(name.slice(colon + 1));
    if (colon > 0 && p >= 0 && Number.isInteger(k) && k >= 1 && k <= this.lens[p]) return this.event(p, k);
    for (const [q, process] of this.data.processes.entries()) {
      const i = name ? process.ids?.indexOf(name) ?? -1 : -1;
      if (i >= 0) return this.event(q, i + 1);
    }
    return -1;
  }
};

// web/cutpanel.js
var MOST_ROWS = 200;
var FEW_VARIABLES = 6;
var unfolded = /* @__PURE__ */ new Set();
function showCut(session) {
  followButtons(session);
  const recorded = session.run.data.cuts ?? [];
  const chips = recorded.map(({ name, cut, sound, verdict: verdict2 }) => {
    const text = `${sound ? "✓" : "✗"} ${name}`;
    return button(text, () => session.goTo(cut), `chip ${sound ? "good" : "bad"}`, `Recorded cut: ${verdict2}`);
  });
  fill(byId("recorded"), ...chips);
  let lastLevel = NaN;
  session.watch(["cut"], () => {
    showConsistency(session.judgement);
    const here = recorded.filter(({ cut }) => String(cut) === String(session.state.cut));
    chips.forEach((chip, i) => chip.ariaPressed = String(here.includes(recorded[i])));
    const panel = byId("cut");
    const hadFocus = panel.querySelector(".chips")?.contains(document.activeElement);
    const level = session.state.cut.reduce((a, b) => a + b);
    panel.style.minHeight = Math.abs(level - lastLevel) === 1 ? `${panel.offsetHeight}px` : "";
    lastLevel = level;
    fill(panel, ...here.map(({ name, faults }) => snapshotFaults(name, faults ?? [])), ...contents(session));
    if (hadFocus) panel.querySelector(".chips button")?.focus();
  });
}
function followButtons(session) {
  const { run, order } = session;
  const actions = {
    "to-start": () => session.goTo(run.lens.map(() => 0)),
    "step-back": () => session.step(-1),
    "step-on": () => session.step(1),
    "to-end": () => session.goTo(run.lens),
    "snap-back": () => session.goTo(order.below(session.state.cut)),
    "snap-on": () => session.goTo(order.above(session.state.cut))
  };
  for (const [id, action] of Object.entries(actions)) byId(id).addEventListener("click", action);
}
function showConsistency(judgement) {
  const { consistent } = judgement;
  byId("verdict").className = `badge ${consistent ? "good" : "bad"}`;
  byId("verdict").textContent = `${consistent ? "✓ consistent" : "✗ inconsistent"}, ${whatCrosses(judgement)}`;
  byId("snap").hidden = consistent;
}
function whatCrosses({ orphans, transit, untimely }) {
  if (orphans.length) return count(orphans.length, "orphan");
  if (untimely) return "by the wall clocks";
  return transit.length ? `${transit.length} in transit` : "nothing in transit";
}
function snapshotFaults(name, faults) {
  const lines = faults.map((fault2) => element("p", "", fault2));
  return lines.length > 0 && element("div", "fault scroller tall", element("b", "", `Snapshot ${name}`), ...lines);
}
function contents(session) {
  const { run } = session;
  const { consistent, orphans, transit, untimely } = session.judgement;
  const enabled = consistent ? session.steps(1) : [];
  const stepButton = (e) => button(run.name(e), () => session.step(1, run.processOf[e]), "chip", run.label(e));
  return [
    untimely && element(
      "div",
      "fault",
      "By the wall clocks ",
      eventLink(session, untimely[0]),
      " is more than the skew before ",
      eventLink(session, untimely[1]),
      ", yet the cut holds only the later."
    ),
    ...messages(session, "Orphans: received, but not yet sent", orphans),
    orphans.length > 0 && element("h3", "", "Variables"),
    variables(session),
    ...messages(session, run.data.inferred ? "In transit, as far as clocks show" : "In transit", transit),
    enabled.length > 0 && element("h3", "", "Enabled next"),
    element("div", "chips", ...some(enabled, 12, stepButton))
  ];
}
function messages(session, title, trips) {
  const { run } = session;
  const line = (trip) => element(
    "div",
    "message",
    !run.data.inferred && element("b", "", `${clip(trip.id, 14)} `),
    eventLink(session, run.event(trip.from, trip.sent)),
    " → ",
    trip.received ? eventLink(session, run.event(trip.to, trip.received)) : `${run.party(trip.to)} (no receive)`,
    element("span", "change", trip.payload)
  );
  return trips.length ? [element("h3", "", title), element("div", "scroller", ...some(trips, MOST_ROWS, line))] : [];
}
function variables(session) {
  const { processes, hidden } = session.state;
  const hiddenLast = processes.toSorted((p, q) => Number(hidden.has(p)) - Number(hidden.has(q)));
  return element(
    "div",
    "scroller tall",
    ...hiddenLast.slice(0, MOST_ROWS).map((p) => localState(session, p)),
    processes.length > MOST_ROWS && element("div", "quiet", "Hide processes to see the rest.")
  );
}
function localState(session, p) {
  const { run } = session;
  const k = session.state.cut[p];
  const last = run.event(p, k);
  const position = k ? eventLink(session, last, run.address(last)) : element("span", "", `${run.names[p]}:0`);
  const down = run.isDown(p, k) && element("b", "change", "down");
  const values = run.variables[p].map((variable) => ({
    name: variable.name,
    value: variable.values[changeAt(variable, k)]
  }));
  if (down && values.every(({ value }) => value === "null")) return element("div", "process", position, down);
  const unnested = values.filter(({ name }) => !name.includes("."));
  const shown = values.length > FEW_VARIABLES ? unnested.slice(0, FEW_VARIABLES) : values;
  const folded = values.filter((value) => !shown.includes(value));
  return element(
    "div",
    "process",
    position,
    down,
    ...shown.map(assignment),
    folded.length > 0 && fold(p, folded.map(assignment)),
    !values.length && k > 0 && element("span", "quiet", run.label(last))
  );
}
function assignment({ name, value }) {
  return element("span", "change", `${name}=`, element("b", "", value));
}
function fold(p, assignments) {
  const more = element("details", "more", element("summary", "quiet", `${assignments.length} more`), ...assignments);
  more.open = unfolded.has(p);
  more.addEventListener("toggle", () => more.open ? unfolded.add(p) : unfolded.delete(p));
  return more;
}

// web/arrows.js
var STROKES = {
  passing: { colour: "lane", width: 0.7, dash: [], word: "" },
  plain: { colour: "quiet", width: 1.1, dash: [], word: "" },
  bridge: { colour: "quiet", width: 1.4, dash: [1.5, 3.5], word: "" },
  repeat: { colour: "warn", width: 1.1, dash: [2, 3], word: "" },
  marker: { colour: "marker", width: 1.3, dash: [6, 4], word: "" },
  transit: { colour: "accent", width: 1.8, dash: [], word: "in transit" },
  own: { colour: "ink", width: 2, dash: [], word: "" },
  chain: { colour: "ink", width: 2.8, dash: [], word: "" },
  orphan: { colour: "bad", width: 2.6, dash: [], word: "orphan" }
};
var ROOMY_PITCH = 12;
var LABELLED = ["orphan", "chain", "own", "transit"];
var MOST_LABELS = 6;
function drawArrows(sheet, drawCut2) {
  const { session, frame, height, pen } = sheet;
  const firstRow = frame.row(0) - 2;
  const lastRow = frame.row(height) + 1;
  const byKind = arrowsByKind(session, firstRow, lastRow);
  for (const [kind, stroke] of Object.entries(STROKES)) {
    const arrows = byKind[kind] ?? [];
    const crowd = kind === "plain" ? 60 : 24;
    pen.globalAlpha = clamp(crowd / arrows.length, 0.1, 1);
    for (const arrow of arrows) drawArrow(sheet, arrow, stroke);
  }
  pen.globalAlpha = 1;
  drawCut2();
  if (session.state.pitch < ROOMY_PITCH) return;
  const events = session.layout.rows.slice(Math.max(0, firstRow), lastRow);
  const crossings = session.crossings(session.state.cut).rows;
  const taken = [
    ...events.map((e) => ({ ...frame.at(e), half: 6 })),
    ...crossings.map((row, lane) => ({ x: frame.x(lane), y: frame.y(row), half: 10 }))
  ];
  for (const kind of LABELLED) {
    for (const arrow of (byKind[kind] ?? []).slice(0, MOST_LABELS)) label(sheet, arrow, STROKES[kind], taken);
  }
}
function arrowsByKind(session, firstRow, lastRow) {
  const { layout } = session;
  const highlighted = highlights(session);
  const byKind = {};
  for (const arrow of layout.arrows) {
    const start2 = layout.rowOf[arrow.from < 0 ? arrow.to : arrow.from];
    const end = arrow.to < 0 ? start2 : layout.rowOf[arrow.to];
    if (end < firstRow || start2 > lastRow) continue;
    const kind = highlighted.get(arrow.trip) ?? usualKind(arrow, start2 < firstRow && end > lastRow);
    byKind[kind] ??= [];
    byKind[kind].push(arrow);
  }
  return byKind;
}
function highlights({ run, judgement, state, link }) {
  const kinds = /* @__PURE__ */ new Map();
  const own = state.selected.flatMap((e) => run.tripsAt(e));
  for (const trip of judgement.transit) kinds.set(trip, "transit");
  for (const trip of own) kinds.set(trip, "own");
  for (const edge of link?.chain ?? []) kinds.set(edge, "chain");
  for (const trip of judgement.orphans) kinds.set(trip, "orphan");
  return kinds;
}
function usualKind({ trip }, isPassing) {
  if (!trip) return "bridge";
  if (isPassing) return "passing";
  if (trip.marker) return "marker";
  return trip.repeat ? "repeat" : "plain";
}
function ends({ frame, session }, arrow) {
  const dx = Math.min(frame.laneWidth * 0.55, 22);
  const dy = session.state.pitch * 0.6;
  const known = frame.at(arrow.from < 0 ? arrow.to : arrow.from);
  if (arrow.from < 0) return [{ x: known.x - dx, y: known.y - dy }, known];
  return [known, arrow.to < 0 ? { x: known.x + dx, y: known.y + dy } : frame.at(arrow.to)];
}
function sidestep(sheet, arrow) {
  const { frame, session } = sheet;
  const [from, to] = ends(sheet, arrow);
  if (from.x === to.x) return Math.min(frame.laneWidth * 0.7, 60);
  const isStub = arrow.from < 0 || arrow.to < 0;
  if (isStub || session.state.pitch < ROOMY_PITCH) return 0;
  const first = session.layout.rowOf[arrow.from];
  const last = session.layout.rowOf[arrow.to];
  const longestBent = 40;
  if (last - first >= longestBent) return 0;
  const between = session.layout.rows.slice(first + 1, last).map((e) => frame.at(e)).filter(({ x }) => x !== from.x && x !== to.x);
  const slope = (to.y - from.y) / Math.hypot(to.x - from.x, to.y - from.y);
  const isClear = (shift) => between.every(({ x, y }) => {
    const curve = along(from, to, shift, (y - from.y) / (to.y - from.y));
    return Math.abs(curve.x - x) * slope > 7;
  });
  return [0, 20, -20, 40, -40, 70, -70].find(isClear) ?? 0;
}
function along(from, to, shift, t) {
  return { x: from.x + (to.x - from.x) * t + 2 * t * (1 - t) * shift, y: from.y + (to.y - from.y) * t };
}
function drawArrow(sheet, arrow, stroke) {
  const { pen, colour, session, height } = sheet;
  const [from, to] = ends(sheet, arrow);
  const bend = { x: (from.x + to.x) / 2 + sidestep(sheet, arrow), y: (from.y + to.y) / 2 };
  pen.strokeStyle = pen.fillStyle = colour(stroke.colour);
  pen.lineWidth = session.state.pitch < 8 ? stroke.width * 0.7 : stroke.width;
  pen.setLineDash(to.y - from.y < 8 * height ? stroke.dash : []);
  pen.beginPath();
  pen.moveTo(from.x, from.y);
  pen.quadraticCurveTo(bend.x, bend.y, to.x, to.y);
  pen.stroke();
  pen.setLineDash([]);
  if (session.state.pitch < 6 || to.y > height + 10) return;
  pen.save();
  pen.translate(to.x, to.y);
  pen.beginPath();
  if (arrow.trip && session.run.isLost(arrow.trip)) {
    pen.strokeStyle = colour("bad");
    pen.lineWidth = 1.8;
    pen.stroke(new Path2D("M-3.5-3.5L3.5 3.5M-3.5 3.5L3.5-3.5"));
  } else {
    pen.rotate(Math.atan2(to.y - bend.y, to.x - bend.x));
    pen.translate(arrow.to < 0 ? 2 : -4.5, 0);
    pen.fill(new Path2D("M0 0L-8 3.4L-8-3.4Z"));
  }
  pen.restore();
}
function label(sheet, arrow, stroke, taken) {
  const { pen, colour, width, height, session } = sheet;
  if (arrow.from < 0 || arrow.to < 0) return;
  const [from, to] = ends(sheet, arrow);
  const id = arrow.trip?.id ?? "";
  const showsID = !session.run.data.inferred && id.length <= 12;
  const text = showsID ? `${id} ${stroke.word}`.trim() : stroke.word;
  if (!text) return;
  pen.font = "600 10px system-ui, sans-serif";
  const half = pen.measureText(text).width / 2 + 3;
  const shift = sidestep(sheet, arrow);
  const isFree = ({ x, y }) => y >= 10 && y <= height - 10 && taken.every((other) => Math.abs(other.y - y) >= 14 || Math.abs(other.x - x) >= half + other.half);
  const spot = [0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8, 0.1, 0.9].map((t) => along(from, to, shift, t)).map(({ x, y }) => ({ x: clamp(x, half, width - half), y, half })).find(isFree);
  if (!spot) return;
  taken.push(spot);
  pen.beginPath();
  pen.roundRect(spot.x - half, spot.y - 7, 2 * half, 14, 3);
  pen.fillStyle = colour("paper");
  pen.fill();
  pen.fillStyle = colour(stroke.colour);
  pen.textAlign = "center";
  pen.fillText(text, spot.x, spot.y + 3.5);
}

// web/frame.js
var MARGIN = 16;
var INDENT = 10;
var PADDING = 28;
var LETTER_WIDTH = 7;
var LETTER_RISE = 4.8;
var Frame = class {
  /** @param {Session} session */
  constructor(session) {
    this.session = session;
    const { lanes } = session.layout;
    const room = byId("panes").clientWidth * session.state.share;
    this.laneWidth = clamp((room - PADDING) / Math.max(1, lanes.length), 18, 240);
    const longestName = lanes.reduce((most, p) => Math.max(most, session.run.names[p].length), 0);
    this.slanted = longestName * LETTER_WIDTH + 6 > this.laneWidth;
    this.header = this.slanted ? clamp(longestName * LETTER_RISE + 22, 34, 114) : 30;
    this.fullWidth = lanes.length * this.laneWidth + PADDING;
    this.width = Math.min(this.fullWidth, room);
    this.left = clamp(session.state.left, 0, this.fullWidth - this.width);
    this.firstLane = Math.max(0, Math.floor((this.left - INDENT) / this.laneWidth));
    this.endLane = Math.min(lanes.length, Math.ceil((this.left + this.width) / this.laneWidth));
  }
  /** @param {number} lane */
  x(lane) {
    return INDENT + (lane + 0.5) * this.laneWidth - this.left;
  }
  /**
   * How far to pan, as little as can be, to have a lane in view.
   * @param {number} lane
   */
  leftToShow(lane) {
    return this.left + this.x(lane) - clamp(this.x(lane), this.laneWidth / 2, this.width - this.laneWidth / 2);
  }
  /**
   * The top edge of a row.
   * @param {number} row
   */
  y(row) {
    return MARGIN + (row - this.session.state.top) * this.session.state.pitch;
  }
  /** @param {number} y */
  row(y) {
    return (y - MARGIN) / this.session.state.pitch + this.session.state.top;
  }
  /** @param {number} e */
  at(e) {
    const { layout, run } = this.session;
    return { x: this.x(layout.laneOf[run.processOf[e]]), y: this.y(layout.rowOf[e] + 0.5) };
  }
};
function onDiagram(pointer) {
  const box = byId("diagram").getBoundingClientRect();
  return { x: pointer.clientX - box.left, y: pointer.clientY - box.top };
}

// web/diagram.js
function showDiagram(session) {
  const fit = () => {
    const frame = new Frame(session);
    byId("stage").style.width = `${frame.width}px`;
    byId("heads").style.height = `${frame.header}px`;
    session.height = byId("diagram").clientHeight;
    return frame;
  };
  fit();
  session.watch(["processes", "left", "surface"], () => drawNames({ frame: fit(), ...freshCanvas("names"), session }));
  session.watch(["cut", "selected", "processes", "matches", "top", "left", "pitch", "surface"], () => {
    const sheet = { ...freshCanvas("diagram"), frame: new Frame(session), session };
    drawLanes(sheet);
    drawArrows(sheet, () => drawCut(sheet));
    drawEvents(sheet);
  });
}
function drawNames({ pen, height, colour, frame, session }) {
  const beyond = session.layout.lanes.length - (frame.endLane - frame.firstLane);
  pen.fillStyle = colour("quiet");
  if (beyond > 0) {
    const gap = frame.slanted ? frame.header : 10;
    pen.fillText(`${count(beyond, "more lane")}: drag sideways`, frame.width + gap, height - 10);
  }
  pen.font = "600 12px system-ui, sans-serif";
  pen.fillStyle = colour("ink");
  pen.textAlign = frame.slanted ? "left" : "center";
  for (let lane = frame.firstLane; lane < frame.endLane && frame.x(lane) < frame.width; lane++) {
    pen.save();
    pen.translate(frame.x(lane), height - (frame.slanted ? 5 : 10));
    if (frame.slanted) pen.rotate(-0.72);
    pen.fillText(clip(session.run.names[session.layout.lanes[lane]], 19), 0, 0);
    pen.restore();
  }
}
function drawCut({ pen, width, height, colour, frame, session }) {
  const far = 2e3;
  const ys = session.crossings(session.state.cut).rows.map((row) => clamp(frame.y(row), -far, height + far));
  if (!ys.length) return;
  const line = new Path2D();
  line.moveTo(Math.min(0, frame.x(0)), ys[0]);
  line.lineTo(frame.x(0), ys[0]);
  for (let lane = 1; lane < ys.length; lane++) {
    const middle = frame.x(lane - 0.5);
    line.bezierCurveTo(middle, ys[lane - 1], middle, ys[lane], frame.x(lane), ys[lane]);
  }
  const right = Math.max(width, frame.x(ys.length));
  line.lineTo(right, ys[ys.length - 1]);
  const inside = new Path2D(line);
  inside.lineTo(right, -far);
  inside.lineTo(Math.min(0, frame.x(0)), -far);
  pen.fillStyle = colour("done");
  pen.fill(inside);
  pen.strokeStyle = colour(session.judgement.consistent ? "good" : "bad");
  pen.lineWidth = 2.5;
  pen.setLineDash(session.judgement.consistent ? [] : [7, 4]);
  pen.stroke(line);
  pen.setLineDash([]);
}
function drawLanes({ pen, height, colour, frame, session }) {
  const { run, layout, cone } = session;
  const y = (p, k) => clamp(frame.at(run.event(p, k)).y, -20, height + 20);
  const margin = Math.min(8, session.state.pitch / 2);
  const end = Math.min(height, frame.y(layout.rows.length + 0.5));
  for (let lane = frame.firstLane; lane < frame.endLane; lane++) {
    const p = layout.lanes[lane];
    const x = frame.x(lane);
    if (cone?.past[p]) {
      pen.fillStyle = colour("past");
      pen.fillRect(x - 8, 0, 16, y(p, cone.past[p]) + margin);
    }
    if (cone && cone.beforeFuture[p] < run.lens[p]) {
      pen.fillStyle = colour("future");
      const start2 = y(p, cone.beforeFuture[p] + 1) - margin;
      for (let stripe = start2; stripe < end; stripe += 6) pen.fillRect(x - 8, stripe, 16, 4);
    }
    pen.fillStyle = colour("lane");
    pen.fillRect(x - 0.75, 0, 1.5, end);
    const lives = run.data.processes[p].lives ?? [];
    pen.fillStyle = colour("paper");
    for (let i = 0; i < lives.length; i += 2) {
      const restart = i + 1 < lives.length ? y(p, lives[i + 1]) : end;
      for (let gap = y(p, lives[i]); gap < restart; gap += 8) pen.fillRect(x - 1, gap, 2, 5);
    }
  }
}
function drawEvents(sheet) {
  const { pen, height, frame, session } = sheet;
  const firstRow = Math.max(0, Math.floor(frame.row(0)));
  const endRow = Math.min(session.layout.rows.length, frame.row(height));
  pen.textAlign = "center";
  pen.font = "600 9px system-ui, sans-serif";
  for (let row = firstRow; row < endRow; row++) drawEvent(sheet, row);
}
function drawEvent({ pen, colour, frame, session }, row) {
  const { run, layout, state } = session;
  const e = layout.rows[row];
  const { x, y } = frame.at(e);
  const radius = clamp(state.pitch / 4, 1.2, 4.5);
  const isDone = run.index(e) <= state.cut[run.processOf[e]];
  const isStretch = layout.sizes[row] > 1 && state.pitch >= 16;
  const isMatch = session.matchingRows.has(row);
  const isCrash = run.lifecycle(e) === "crash";
  pen.beginPath();
  if (isStretch) pen.roundRect(x - 9, y - 7, 18, 14, 4);
  else if (isMatch) traceDiamond(pen, x, y, radius + 3);
  else if (isCrash) traceCross(pen, x, y, radius + 1.5);
  else pen.arc(x, y, radius, 0, 2 * Math.PI);
  const usualFill = isDone ? "ink" : "paper";
  pen.fillStyle = colour(isMatch ? "match" : usualFill);
  pen.strokeStyle = colour(isCrash ? "bad" : "ink");
  pen.lineWidth = (radius > 2 ? 1.5 : 1) * (isCrash ? 2 : 1);
  pen.fill();
  pen.stroke();
  if (isStretch) {
    pen.fillStyle = colour(isDone && !isMatch ? "paper" : "ink");
    pen.fillText(layout.sizes[row] > 99 ? "99+" : String(layout.sizes[row]), x, y + 3);
  }
  if (state.selected.includes(e)) {
    pen.beginPath();
    pen.arc(x, y, radius + 4.5, 0, 2 * Math.PI);
    pen.strokeStyle = colour("accent");
    pen.lineWidth = 2.5;
    pen.stroke();
  }
}
function traceDiamond(pen, x, y, arm) {
  pen.moveTo(x, y - arm);
  pen.lineTo(x + arm, y);
  pen.lineTo(x, y + arm);
  pen.lineTo(x - arm, y);
  pen.lineTo(x, y - arm);
}
function traceCross(pen, x, y, arm) {
  for (const slope of [1, -1]) {
    pen.moveTo(x - arm, y - slope * arm);
    pen.lineTo(x + arm, y + slope * arm);
  }
}

// web/find.js
var TYPING_PAUSE = 150;
var PAYLOAD_FIELD = /(\S+?)=("(?:[^"\\]|\\.)*"|\[.*?\]|\S*)/g;
function showSearch(session) {
  const box = inputById("search");
  const status = byId("found");
  let found = [];
  let searched = "";
  let timer2 = 0;
  const update = () => {
    if (searched === box.value.trim()) return;
    searched = box.value.trim();
    try {
      found = searched ? findEvents(session.run, searched) : [];
      const noField = !found.length && /^[^/].*[=<>]/.test(searched) && !byField(session.run, searched);
      status.textContent = noField ? "no such field or text" : searched && count(found.length, "match");
    } catch (error) {
      found = [];
      status.textContent = error instanceof SyntaxError ? "bad expression" : String(error);
    }
    session.set({ matches: new Set(found) });
  };
  box.addEventListener("input", () => {
    clearTimeout(timer2);
    timer2 = setTimeout(update, TYPING_PAUSE);
  });
  box.addEventListener("keydown", (key) => {
    if (key.key !== "Enter") return;
    update();
    if (!found.length) return;
    const now = found.indexOf(session.state.selected[0]);
    const previous = Math.max(now, 0) + found.length - 1;
    const next = (key.shiftKey ? previous : now + 1) % found.length;
    session.select(found[next]);
    status.textContent = `${next + 1} of ${found.length}`;
  });
}
function findEvents(run, query) {
  const named = run.find(query);
  if (named >= 0) return [named];
  const test = byExpression(run, query) ?? byField(run, query) ?? byText(run, query);
  return [...run.inOrder.filter(test)];
}
function byExpression(run, query) {
  const [, pattern, flags] = /^\/(.+)\/(i?)$/.exec(query) ?? [];
  if (!pattern) return null;
  const expression = new RegExp(pattern, flags);
  return (e) => texts(run, e).some((text) => text !== "" && expression.test(text));
}
function byText(run, query) {
  const wanted = query.toLowerCase();
  return (e) => texts(run, e).some((text) => text.toLowerCase().includes(wanted));
}
function texts(run, e) {
  return [
    run.label(e),
    run.id(e),
    run.address(e),
    ...run.tripsAt(e).flatMap((trip) => [trip.id, trip.payload]),
    ...run.changes(e).map((pair) => pair.join("="))
  ];
}
function byField(run, query) {
  const [, field, operator, given2] = /^(.+?)\s*(==?|!=|<=|>=|<|>)\s*(.+)$/.exec(query) ?? [];
  if (!field) return null;
  const builtIn = /* @__PURE__ */ new Map([
    ["process", (e) => [run.names[run.processOf[e]]]],
    ["label", (e) => [run.label(e)]],
    ["message", (e) => run.tripsAt(e).map((trip) => trip.id)],
    ["lamport", (e) => [String(run.lamport[e])]]
  ]);
  const logged = (e) => loggedValues(run, e, field);
  const values = run.inOrder.some((e) => logged(e).length) ? logged : builtIn.get(field);
  if (!values) return null;
  return (e) => values(e).some((value) => compare(value, operator, given2));
}
function loggedValues(run, e, field) {
  const process = run.names[run.processOf[e]];
  const qualified = field.replaceAll("`", "");
  const changes = run.changes(e).filter(([name]) => name === field || `${process}.${name}` === qualified);
  const carried = run.tripsAt(e).flatMap((trip) => [...trip.payload.matchAll(PAYLOAD_FIELD)]).map((match) => match.slice(1)).filter(([name]) => name === field || `m.${name}` === field);
  return [...changes, ...carried].map(([, value]) => value);
}
function compare(value, operator, given2) {
  const unquoted = (text) => text.replace(/^(["'])(.*)\1$/, "$2");
  const gap = Number(value) - Number(given2);
  const isSameNumber = gap === 0 && Math.abs(Number(value)) <= Number.MAX_SAFE_INTEGER;
  const same = isSameNumber || unquoted(value) === unquoted(given2);
  const outcomes = { "=": same, "==": same, "!=": !same, "<": gap < 0, "<=": gap <= 0, ">": gap > 0, ">=": gap >= 0 };
  return outcomes[
    /** @type {keyof typeof outcomes} */
    operator
  ];
}

// web/handles.js
function showHandles(session) {
  const handles = /* @__PURE__ */ new Map();
  session.watch(["cut", "processes", "top", "left", "pitch", "surface"], () => {
    const frame = new Frame(session);
    const { rows } = session.crossings(session.state.cut);
    const inView = session.layout.lanes.slice(frame.firstLane, frame.endLane);
    for (const [p, handle] of handles) handle.hidden = !inView.includes(p);
    for (const p of inView) {
      const handle = handles.get(p) ?? addHandle(session, p);
      handles.set(p, handle);
      const lane = session.layout.laneOf[p];
      const y = frame.y(rows[lane]);
      handle.classList.toggle("bad", !session.judgement.consistent);
      handle.classList.toggle("above", y < 0);
      handle.classList.toggle("below", y > session.height);
      handle.style.left = `${frame.x(lane)}px`;
      handle.style.top = `${clamp(y, 6, session.height - 6)}px`;
      handle.ariaValueNow = String(session.state.cut[p]);
    }
  });
}
function addHandle(session, p) {
  const handle = element("div", "handle");
  Object.assign(handle, {
    role: "slider",
    tabIndex: 0,
    ariaOrientation: "vertical",
    ariaValueMin: "0",
    ariaValueMax: String(session.run.lens[p])
  });
  handle.title = handle.ariaLabel = `Where the cut crosses ${session.run.names[p]}`;
  const move = (k) => {
    const { cut } = session.state;
    if (k === cut[p] || k < 0 || k > session.run.lens[p]) return;
    const moved = cut.with(p, k);
    const snapped = () => k > cut[p] ? session.order.above(moved) : session.order.below(moved);
    session.set({ cut: inputById("keep-consistent").checked ? snapped() : moved, path: null });
  };
  handle.addEventListener("pointerdown", (down) => dragRows(session, down, (row) => move(session.doneBefore(p, row))));
  handle.addEventListener("keydown", (key) => {
    if (key.key !== "ArrowDown" && key.key !== "ArrowUp") return;
    key.preventDefault();
    key.stopPropagation();
    move(session.state.cut[p] + (key.key === "ArrowDown" ? 1 : -1));
    session.reveal(session.crossings(session.state.cut).rows[session.layout.laneOf[p]]);
  });
  byId("stage").append(handle);
  return handle;
}
function dragRows(session, down, moveTo) {
  drag(down, (now) => {
    const { y } = onDiagram(now);
    const beyond = y - clamp(y, 0, session.height);
    if (beyond) session.set({ top: session.state.top + beyond / 20 });
    moveTo(Math.round(new Frame(session).row(y - beyond)));
  });
}

// web/layout.js
var Layout = class {
  /**
   * @param {Run} run
   * @param {readonly number[]} lanes the processes to draw, from the left
   * @param {boolean} collapse whether a stretch of local events takes one row
   * @param {ReadonlySet<number>} opened the first events of stretches that stay open
   */
  constructor(run, lanes, collapse, opened) {
    this.lanes = lanes;
    this.laneOf = run.lens.map(() => -1);
    lanes.forEach((p, lane) => this.laneOf[p] = lane);
    this.rows = [];
    this.sizes = [];
    this.rowOf = new Int32Array(run.size);
    const stretches = run.lens.map(() => -1);
    for (const e of run.inOrder) {
      const p = run.processOf[e];
      const local = collapse && !run.sends.has(e) && !run.receives.has(e) && !run.lifecycle(e);
      const row = local ? stretches[p] : -1;
      this.rowOf[e] = this.rows.length;
      if (this.laneOf[p] < 0) continue;
      if (row >= 0 && !opened.has(this.rows[row])) {
        this.rowOf[e] = row;
        this.sizes[row]++;
        continue;
      }
      if (row < 0) stretches[p] = local ? this.rows.length : -1;
      this.rows.push(e);
      this.sizes.push(1);
    }
    this.arrows = lanes.length < run.lens.length ? bridges(run, this.laneOf) : [];
    const drawn = (p, k) => k && this.laneOf[p] >= 0 ? run.event(p, k) : -1;
    for (const trip of run.trips) {
      const arrow = { from: drawn(trip.from, trip.sent), to: drawn(trip.to, trip.received), trip };
      if (arrow.from >= 0 || arrow.to >= 0) this.arrows.push(arrow);
    }
  }
};
function bridges(run, laneOf) {
  const clocks = run.lens.map(() => /* @__PURE__ */ new Map());
  const atSend = /* @__PURE__ */ new Map();
  const arrows = [];
  for (const e of run.inOrder) {
    const p = run.processOf[e];
    const trips = run.receives.get(e).filter((trip) => trip.sent && !trip.repeat);
    trips.sort((a, b) => laneOf[b.from] - laneOf[a.from]);
    for (const trip of trips) {
      const carried = atSend.get(run.event(trip.from, trip.sent)) ?? [];
      const news = [...carried].filter(([q, event]) => q !== p && event > (clocks[p].get(q) ?? -1));
      if (news.length) clocks[p] = new Map([...clocks[p], ...news]);
      const leavesHiding = laneOf[trip.from] < 0 && laneOf[p] >= 0;
      if (!leavesHiding) continue;
      for (const [q, event] of news) {
        const isImplied = news.some(([r, other]) => r !== q && (atSend.get(other)?.get(q) ?? -1) >= event);
        if (!isImplied) arrows.push({ from: event, to: e, trip: null });
      }
    }
    if (run.sends.has(e)) atSend.set(e, laneOf[p] < 0 ? clocks[p] : new Map(clocks[p]).set(p, e));
  }
  return arrows;
}

// web/order.js
var Order = class {
  /** @param {Run} run */
  constructor(run) {
    this.run = run;
    this.timeline = run.lens.length;
    const edges = run.trips.filter((trip) => trip.sent && trip.received && !trip.repeat);
    const numbers = run.data.timeline ?? [];
    for (let i = 0; i < numbers.length; i += 4) {
      edges.push({ from: numbers[i], sent: numbers[i + 1], to: numbers[i + 2], received: numbers[i + 3] });
    }
    const chains = () => Array.from({ length: this.timeline + 1 }, () => []);
    this.into = chains();
    this.outOf = chains();
    for (const edge of edges) {
      this.into[edge.to].push(edge);
      this.outOf[edge.from].push(edge);
    }
    for (const list of this.into) list.sort((a, b) => a.received - b.received);
    for (const list of this.outOf) list.sort((a, b) => a.sent - b.sent);
  }
  /**
   * The least consistent cut that contains a cut. Each receive that comes inside brings its send
   * in, until none is left. An edge is looked at once, so the cost is linear.
   * @param {Cut} cut
   */
  above(cut, withMarkers = false) {
    const result = [...cut, 0];
    const next = result.map(() => 0);
    const pending = [...result.keys()];
    while (pending.length) {
      const p = pending.pop() ?? 0;
      const into = this.into[p];
      for (; next[p] < into.length && into[next[p]].received <= result[p]; next[p]++) {
        const edge = into[next[p]];
        if (edge.sent > result[edge.from] && (withMarkers || !edge.marker)) {
          result[edge.from] = edge.sent;
          pending.push(edge.from);
        }
      }
    }
    return result.slice(0, -1);
  }
  /**
   * The greatest consistent cut that a cut contains. It mirrors above: each send left out takes its receive out.
   * @param {Cut} cut
   */
  below(cut, withMarkers = false) {
    const result = [...cut, Infinity];
    const kept = this.outOf.map((edges) => edges.length);
    const pending = [...result.keys()];
    while (pending.length) {
      const p = pending.pop() ?? 0;
      const outOf = this.outOf[p];
      for (; kept[p] > 0 && outOf[kept[p] - 1].sent > result[p]; kept[p]--) {
        const edge = outOf[kept[p] - 1];
        if (edge.received <= result[edge.to] && (withMarkers || !edge.marker)) {
          result[edge.to] = edge.received - 1;
          pending.push(edge.to);
        }
      }
    }
    return result.slice(0, -1);
  }
  /**
   * An event's vector time: it and its past.
   * @param {number} e
   */
  past(e) {
    const initial = this.run.lens.map(() => 0);
    return this.above(initial.with(this.run.processOf[e], this.run.index(e)), true);
  }
  /**
   * The cut of all but an event and its future.
   * @param {number} e
   */
  beforeFuture(e) {
    return this.below(this.run.lens.with(this.run.processOf[e], this.run.index(e) - 1), true);
  }
  /**
   * Whether a cut stays consistent if p does its next event, or undoes its last.
   * @param {Cut} cut
   * @param {number} p
   * @param {1 | -1} direction
   */
  canStep(cut, p, direction) {
    return direction > 0 ? this.#enabled(cut, p) : this.#undoable(cut, p);
  }
  /**
   * Whether every cause of p's next event is in a cut.
   * @param {Cut} cut
   * @param {number} p
   */
  #enabled(cut, p) {
    const into = this.into[p];
    for (let i = search(into.length, (j) => into[j].received > cut[p]); into[i]?.received === cut[p] + 1; i++) {
      const { from, sent } = into[i];
      const reached = from === this.timeline ? this.#timelineUpperBound(cut) : cut[from];
      if (sent > reached) return false;
    }
    return cut[p] < this.run.lens[p];
  }
  /**
   * Whether nothing in a cut depends on p's last event.
   * @param {Cut} cut
   * @param {number} p
   */
  #undoable(cut, p) {
    const outOf = this.outOf[p];
    for (let i = search(outOf.length, (j) => outOf[j].sent >= cut[p]); outOf[i]?.sent === cut[p]; i++) {
      const { to, received } = outOf[i];
      const reached = to === this.timeline ? this.#timelineLowerBound(cut) : cut[to];
      if (received <= reached) return false;
    }
    return cut[p] > 0;
  }
  /**
   * The last position of the timeline that follows no event outside a cut.
   * @param {Cut} cut
   */
  #timelineUpperBound(cut) {
    return cut.reduce((least, k, p) => {
      const outOf = this.outOf[p];
      let i = search(outOf.length, (j) => outOf[j].sent > k);
      while (outOf[i] && outOf[i].to !== this.timeline) i++;
      return Math.min(least, (outOf[i]?.received ?? Infinity) - 1);
    }, Infinity);
  }
  /**
   * The last position of the timeline that some event inside a cut follows.
   * @param {Cut} cut
   */
  #timelineLowerBound(cut) {
    return cut.reduce((most, k, p) => {
      const into = this.into[p];
      let i = search(into.length, (j) => into[j].received > k) - 1;
      while (into[i] && into[i].from !== this.timeline) i--;
      return Math.max(most, into[i]?.sent ?? 0);
    }, 0);
  }
  /**
   * As few edges as lead from a to b, or null, by breadth-first search over the edges.
   * A way through the timeline is one edge with no id.
   * @param {number} a
   * @param {number} b
   */
  chain(a, b) {
    const { run } = this;
    const hops = [{ edge: { from: 0, sent: 0, to: run.processOf[a], received: run.index(a) }, previous: -1 }];
    const unseen = this.outOf.map((edges) => edges.length);
    for (let i = 0; i < hops.length; i++) {
      const { to: p, received: k } = hops[i].edge;
      if (p === run.processOf[b] && k <= run.index(b)) return this.#traceBack(hops, i);
      for (; unseen[p] > 0 && this.outOf[p][unseen[p] - 1].sent >= k; unseen[p]--) {
        hops.push({ edge: this.outOf[p][unseen[p] - 1], previous: i });
      }
    }
    return null;
  }
  /**
   * @param {Hop[]} hops
   * @param {number} last
   */
  #traceBack(hops, last) {
    const chain = [];
    for (let i = last; i > 0; i = hops[i].previous) {
      const { edge } = hops[i];
      if (edge.to === this.timeline) chain[0] = { ...chain[0], from: edge.from, sent: edge.sent };
      else chain.unshift(edge);
    }
    return chain;
  }
  /**
   * Judges a cut as check-cut does: a marker is never an orphan, and never in transit.
   * @param {Cut} cut
   */
  judge(cut) {
    const orphans = [];
    const transit = [];
    let crossedByMarker = false;
    for (const trip of this.run.trips) {
      const isSent = trip.sent <= cut[trip.from];
      const isReceived = trip.received > 0 && trip.received <= cut[trip.to];
      if (trip.repeat || !trip.sent || isSent === isReceived) continue;
      if (trip.marker) crossedByMarker ||= isReceived;
      else if (isSent) transit.push(trip);
      else orphans.push(trip);
    }
    const untimely = this.run.data.timeline ? this.#untimely(cut) : null;
    return { orphans, transit, untimely, consistent: !orphans.length && !untimely, crossedByMarker };
  }
  /**
   * An event outside a cut and one inside that the wall clocks put after it, or null.
   * @param {Cut} cut
   */
  #untimely(cut) {
    if (this.#timelineLowerBound(cut) <= this.#timelineUpperBound(cut)) return null;
    const outside = this.into[this.timeline].find((edge) => edge.sent > cut[edge.from]);
    const inside = this.outOf[this.timeline].findLast((edge) => edge.received <= cut[edge.to]);
    if (!outside || !inside) return null;
    return [this.run.event(outside.from, outside.sent), this.run.event(inside.to, inside.received)];
  }
};

// web/session.js
var LINE = 24;
var Session = class {
  /** @type {{keys: (keyof State)[], draw: () => void}[]} */
  #watchers = [];
  /** @type {Set<string>} */
  #changed = /* @__PURE__ */ new Set();
  /** @param {PageData} data */
  constructor(data) {
    this.run = new Run(data);
    this.order = new Order(this.run);
    this.state = {
      cut: this.run.lens.map(() => 0),
      selected: [],
      processes: [...this.run.lens.keys()],
      hidden: /* @__PURE__ */ new Set(),
      collapse: false,
      opened: /* @__PURE__ */ new Set(),
      matches: /* @__PURE__ */ new Set(),
      predicate: "",
      path: null,
      plotted: [],
      top: 0,
      left: 0,
      share: clamp(this.run.lens.length / 9, 0.38, 0.5),
      pitch: LINE,
      surface: {}
    };
    this.layout = this.#layOut();
    this.judgement = this.order.judge(this.state.cut);
    this.cone = null;
    this.link = null;
    this.matchingRows = /* @__PURE__ */ new Set();
    this.height = 0;
  }
  #layOut() {
    const { processes, hidden, collapse, opened } = this.state;
    const lanes = processes.filter((p) => !hidden.has(p));
    return new Layout(this.run, lanes, collapse, opened);
  }
  /**
   * Draws at the start, and in the frame after any of the keys changes.
   * @param {(keyof State)[]} keys
   * @param {() => void} draw
   */
  watch(keys, draw) {
    this.#watchers.push({ keys, draw });
    for (const key of keys) this.#changed.add(key);
  }
  /**
   * Changes the state, works out what follows from the change, and has it drawn in the next frame.
   * @param {Partial<State>} patch
   */
  set(patch) {
    const { state } = this;
    Object.assign(state, patch);
    if (patch.processes || patch.hidden || patch.opened || "collapse" in patch) {
      const anchor = this.layout.rows[Math.ceil(state.top)];
      this.layout = this.#layOut();
      state.top = this.layout.rowOf[anchor] ?? 0;
      patch = { ...patch, processes: state.processes, top: state.top };
    }
    if (patch.matches || patch.processes) {
      const drawn = [...state.matches].filter((e) => !state.hidden.has(this.run.processOf[e]));
      this.matchingRows = new Set(drawn.map((e) => this.layout.rowOf[e]));
    }
    if (patch.cut) this.judgement = this.order.judge(state.cut);
    if (patch.selected) this.#relateSelection();
    state.top = clamp(state.top, 0, this.layout.rows.length + 2 - this.rowsInView);
    if (!this.#changed.size) requestAnimationFrame(() => this.redraw());
    for (const key of Object.keys(patch)) this.#changed.add(key);
  }
  #relateSelection() {
    const { selected } = this.state;
    const [e] = selected;
    this.cone = e === void 0 ? null : { past: this.order.past(e), beforeFuture: this.order.beforeFuture(e) };
    const events = selected.toSorted((a, b) => this.run.lamport[a] - this.run.lamport[b]);
    const chain = events.length === 2 && this.order.chain(events[0], events[1]);
    this.link = chain ? { events, chain } : null;
  }
  redraw() {
    const changed = this.#changed;
    this.#changed = /* @__PURE__ */ new Set();
    for (const { keys, draw } of this.#watchers) {
      if (keys.some((key) => changed.has(key))) draw();
    }
  }
  get rowsInView() {
    return this.height / this.state.pitch;
  }
  /**
   * Scrolls a row to the middle, unless it is well in view.
   * @param {number} row
   */
  reveal(row) {
    const isInView = row >= this.state.top + 1 && row <= this.state.top + this.rowsInView - 3;
    if (!isInView) this.set({ top: Math.round(row - this.rowsInView / 2) });
  }
  /** @param {number} e */
  revealEvent(e) {
    this.reveal(this.layout.rowOf[e]);
    const lane = this.layout.laneOf[this.run.processOf[e]];
    const left = lane < 0 ? this.state.left : new Frame(this).leftToShow(lane);
    if (left !== this.state.left) this.set({ left });
  }
  /**
   * Selects events, and brings the first into view.
   * @param {number[]} selected
   */
  select(...selected) {
    for (const e of selected) {
      const p = this.run.processOf[e];
      if (this.state.hidden.has(p)) this.set({ hidden: new Set([...this.state.hidden].filter((q) => q !== p)) });
      const row = this.layout.rowOf[e];
      if (this.layout.sizes[row] > 1) this.set({ opened: new Set(this.state.opened).add(this.layout.rows[row]) });
    }
    this.set({ selected });
    if (selected.length) this.revealEvent(selected[0]);
  }
  /**
   * A click on an event: it becomes the selection, or its second half.
   * @param {number} e
   * @param {boolean} second
   */
  pick(e, second) {
    const [first] = this.state.selected;
    const { top } = this.state;
    this.select(...second && first !== void 0 && first !== e ? [first, e] : [e]);
    this.set({ top });
  }
  /**
   * Where an event stands to the selected one.
   * @param {number} e
   */
  relation(e) {
    const p = this.run.processOf[e];
    if (!this.cone || e === this.state.selected[0]) return "";
    if (this.run.index(e) <= this.cone.past[p]) return "past";
    return this.run.index(e) > this.cone.beforeFuture[p] ? "future" : "";
  }
  /**
   * How many of p's events stand above a row's top edge.
   * @param {number} p
   * @param {number} row
   */
  doneBefore(p, row) {
    const limit = this.layout.laneOf[p] < 0 ? row + 1 : row;
    return search(this.run.lens[p], (i) => this.layout.rowOf[this.run.event(p, i + 1)] >= limit);
  }
  /**
   * Where the cut crosses each lane, as an edge between rows: as nearly level as its events allow.
   * @param {Cut} cut
   */
  crossings(cut) {
    const { run, layout } = this;
    const least = layout.lanes.map((p) => cut[p] ? layout.rowOf[run.event(p, cut[p])] + 1 : 0);
    const most = layout.lanes.map(
      (p) => cut[p] < run.lens[p] ? layout.rowOf[run.event(p, cut[p] + 1)] : layout.rows.length
    );
    const level = least.reduce((a, b) => Math.max(a, b), 0);
    const rows = least.map((row, lane) => row > most[lane] ? row - 0.2 : clamp(level, row, most[lane]));
    return { level, rows };
  }
  /**
   * Moves the cut, and brings it into view.
   * @param {Cut} cut
   */
  goTo(cut) {
    this.set({ cut, path: null });
    const { level, rows } = this.crossings(cut);
    const highest = Math.min(level, ...rows);
    const fitting = this.height / (level - highest + 6);
    if (fitting < this.state.pitch && fitting >= 7) this.set({ pitch: fitting, top: highest - 2 });
    this.reveal(Math.max((level + highest) / 2, level - this.rowsInView / 3));
    this.reveal(level);
  }
  /**
   * The events that can be done next, or undone, nearest to the cut first.
   * @param {1 | -1} direction
   */
  steps(direction) {
    const { cut } = this.state;
    return [...cut.keys()].filter((p) => this.order.canStep(cut, p, direction)).map((p) => this.run.event(p, cut[p] + (direction > 0 ? 1 : 0))).sort((a, b) => direction * (this.run.lamport[a] - this.run.lamport[b] || a - b));
  }
  /**
   * Does or undoes one event, and reports whether it could: that of a process if one
   * is given, else the next of the run being followed, else of Lamport's order.
   * @param {1 | -1} direction
   * @param {number} [process]
   */
  step(direction, process) {
    const { cut, path } = this.state;
    const level = cut.reduce((a, b) => a + b, 0);
    const due = path?.[direction > 0 ? level : level - 1];
    const wanted = process ?? due;
    const e = this.steps(direction).find((event) => wanted === void 0 || this.run.processOf[event] === wanted);
    if (e === void 0) return false;
    const p = this.run.processOf[e];
    this.set({ cut: cut.with(p, cut[p] + direction), path: p === due ? path : null });
    this.revealEvent(e);
    return true;
  }
};

// web/navigate.js
function zoom(session, factor, y = session.height / 2) {
  const { top, pitch } = session.state;
  const next = clamp(pitch * factor, 0.5, 2 * LINE);
  session.set({ pitch: next, top: top + y / pitch - y / next });
}
function cutAtRow(session, row) {
  const level = session.run.lens.map((_, p) => session.doneBefore(p, row));
  session.set({ cut: session.order.below(level, true), path: null });
}
function followPointer(session) {
  const diagram = byId("diagram");
  byId("panes").addEventListener("wheel", (wheel) => followWheel(session, wheel), { passive: false });
  byId("splitter").addEventListener(
    "pointerdown",
    (down) => drag(down, (now) => {
      session.set({ share: clamp(onDiagram(now).x / byId("panes").clientWidth, 0.1, 0.9), surface: {} });
    })
  );
  byId("zoom-in").addEventListener("click", () => zoom(session, 2));
  byId("zoom-out").addEventListener("click", () => zoom(session, 0.5));
  diagram.addEventListener("pointermove", (pointer) => {
    const e = eventAt(session, pointer);
    const elsewhere = isOnCut(session, pointer) ? "ns-resize" : "grab";
    diagram.style.cursor = e >= 0 ? "pointer" : elsewhere;
    diagram.title = e >= 0 ? `${session.run.name(e)}  ${session.run.label(e)}` : "";
  });
  diagram.addEventListener("pointerdown", (down) => {
    const e = eventAt(session, down);
    if (e < 0 && isOnCut(session, down)) dragRows(session, down, (row) => cutAtRow(session, row));
    else panOrPick(session, down, e);
  });
}
function followWheel(session, wheel) {
  wheel.preventDefault();
  const unit = wheel.deltaMode ? LINE : 1;
  const dx = unit * (wheel.shiftKey ? wheel.deltaX + wheel.deltaY : wheel.deltaX);
  const dy = unit * (wheel.shiftKey ? 0 : wheel.deltaY);
  if (wheel.ctrlKey || wheel.metaKey) {
    const factor = Math.exp(clamp(-dy / 200, -0.4, 0.4));
    zoom(session, factor, onDiagram(wheel).y);
    return;
  }
  session.set({ top: session.state.top + dy / session.state.pitch });
  if (dx) session.set({ left: new Frame(session).left + dx });
}
function panOrPick(session, down, e) {
  const { top } = session.state;
  const { left } = new Frame(session);
  const pan = (now) => {
    const rows = (now.clientY - down.clientY) / session.state.pitch;
    session.set({ top: top - rows, left: left - (now.clientX - down.clientX) });
  };
  drag(down, pan, (moved) => {
    if (moved) return;
    if (e < 0) session.select();
    else session.pick(e, down.shiftKey);
  });
}
function eventAt(session, pointer) {
  const reach = 10;
  const frame = new Frame(session);
  const { x, y } = onDiagram(pointer);
  const firstRow = Math.max(0, Math.floor(frame.row(y - reach)));
  const endRow = Math.max(0, Math.ceil(frame.row(y + reach)));
  let nearest = { e: -1, distance: reach };
  for (const e of session.layout.rows.slice(firstRow, endRow)) {
    const distance = Math.hypot(frame.at(e).x - x, frame.at(e).y - y);
    if (distance < nearest.distance) nearest = { e, distance };
  }
  return nearest.e;
}
function isOnCut(session, pointer) {
  const frame = new Frame(session);
  const { x, y } = onDiagram(pointer);
  const { rows } = session.crossings(session.state.cut);
  return rows.some(
    (row, lane) => Math.abs(frame.x(lane) - x) <= frame.laneWidth * 0.6 && Math.abs(frame.y(row) - y) < 6
  );
}

// web/keys.js
function followKeys(session) {
  const { state } = session;
  const moveSelection = (by) => {
    const { rows, rowOf } = session.layout;
    const row = state.selected.length ? clamp(rowOf[state.selected[0]] + by, 0, rows.length - 1) : Math.ceil(state.top);
    if (row in rows) session.select(rows[row]);
  };
  const actions = new Map(
    Object.entries({
      ArrowRight: () => session.step(1),
      ArrowLeft: () => session.step(-1),
      ArrowDown: () => moveSelection(1),
      ArrowUp: () => moveSelection(-1),
      PageDown: () => session.set({ top: state.top + session.rowsInView - 2 }),
      PageUp: () => session.set({ top: state.top - session.rowsInView + 2 }),
      Home: () => session.set({ top: 0 }),
      End: () => session.set({ top: Infinity }),
      Escape: () => session.select(),
      "+": () => zoom(session, 2),
      "=": () => zoom(session, 2),
      "-": () => zoom(session, 0.5),
      "/": () => byId("search").focus(),
      c: () => session.cone && session.goTo(session.cone.past),
      p: () => byId("play").click(),
      "[": () => byId("snap-back").click(),
      "]": () => byId("snap-on").click()
    })
  );
  addEventListener("keydown", (key) => {
    const target = (
      /** @type {HTMLElement} */
      key.target
    );
    if (key.ctrlKey || key.metaKey || key.altKey) return;
    const isTyping = target.matches?.("input:not([type=checkbox]), select");
    if (isTyping) {
      if (key.key === "Escape") target.blur();
      return;
    }
    const action = actions.get(key.key) ?? stepByDigit(session, key);
    if (!action) return;
    key.preventDefault();
    action();
  });
}
function stepByDigit(session, key) {
  const digit = /^Digit([1-9])$/.exec(key.code)?.[1];
  const process = session.layout.lanes[Number(digit) - 1];
  if (process === void 0) return null;
  return () => session.step(key.shiftKey ? -1 : 1, process);
}

// web/lanes.js
var CONTROLS_IN_ROW = 3;
function showLanes(session) {
  const { run } = session;
  const filter = inputById("lane-filter");
  const listed = () => session.state.processes.filter((p) => run.names[p].includes(filter.value));
  const setHidden = (processes, hide) => {
    const hidden = new Set(session.state.hidden);
    for (const p of processes) {
      if (hide) hidden.add(p);
      else hidden.delete(p);
    }
    session.set({ hidden });
  };
  const shift = (p, by) => {
    const { processes } = session.state;
    const i = processes.indexOf(p);
    const neighbour = processes[i + by];
    if (neighbour !== void 0) session.set({ processes: processes.with(i, neighbour).with(i + by, p) });
  };
  const row = (p) => {
    const shown = Object.assign(element("input", ""), { type: "checkbox", checked: !session.state.hidden.has(p) });
    shown.addEventListener("change", () => setHidden([p], !shown.checked));
    return element(
      "div",
      "lane",
      element("label", "", shown, run.names[p]),
      element("span", "quiet", count(run.lens[p], "event")),
      button("←", () => shift(p, -1), "chip", "Move its lane left"),
      button("→", () => shift(p, 1), "chip", "Move its lane right")
    );
  };
  let drawn = listed();
  const draw = () => {
    const controls = () => [...byId("lanes").querySelectorAll("input, button")];
    const focused = controls().findIndex((control) => control === document.activeElement);
    const p = drawn[Math.floor(focused / CONTROLS_IN_ROW)];
    drawn = listed();
    fill(byId("lanes"), ...some(drawn, 100, row));
    const same = controls()[drawn.indexOf(p) * CONTROLS_IN_ROW + focused % CONTROLS_IN_ROW];
    same?.focus();
  };
  filter.addEventListener("input", draw);
  byId("show-all").addEventListener("click", () => setHidden(listed(), false));
  byId("hide-all").addEventListener("click", () => setHidden(listed(), true));
  inputById("collapse").addEventListener(
    "change",
    () => session.set({ collapse: inputById("collapse").checked, opened: /* @__PURE__ */ new Set() })
  );
  session.watch(["processes"], draw);
}

// web/lattice.js
var REACH = 2;
var WIDEST = 5;
var WIDTH = 320;
var STOREY = 42;
function showLattice(session) {
  const section = (
    /** @type {HTMLDetailsElement} */
    byId("lattice-section")
  );
  let running = new AbortController();
  const draw = () => {
    running.abort();
    if (!section.open) return;
    const refusal = whyNoState(session);
    if (refusal) return fill(byId("lattice"), refusal);
    const { levels, whole } = neighbourhood(session);
    const { picture, nodes } = drawStates(session, levels);
    const caption = element("p", "quiet", whole ? "" : `At most ${WIDEST} states of a level are drawn. `);
    const hadFocus = byId("lattice").contains(document.activeElement);
    fill(byId("lattice"), picture, caption);
    if (hadFocus) picture.querySelector(".now").focus({ preventScroll: true });
    running = new AbortController();
    void markStates(session, levels.flat(), nodes, running.signal).then((legend) => caption.append(legend));
  };
  section.firstElementChild?.addEventListener("click", () => requestAnimationFrame(draw));
  session.watch(["cut", "predicate"], draw);
}
function whyNoState(session) {
  const { consistent, crossedByMarker } = session.judgement;
  if (!consistent) return element("p", "quiet", "An inconsistent cut is no state of the lattice.");
  if (!crossedByMarker) return null;
  return element(
    "p",
    "quiet",
    "A marker crosses this cut backwards, as it may. The lattice counts markers too, so the cut is no state of it. ",
    button("Go to the nearest state", () => session.goTo(session.order.above(session.state.cut, true)), "link")
  );
}
async function markStates(session, cuts, nodes, signal) {
  const { predicate } = session.state;
  if (!predicate) return "Ask a predicate to mark where it holds.";
  try {
    const truths = await evaluate(session.run.data, predicate, cuts, signal);
    if (!truths) return "This file cannot mark where the predicate holds: there are too many states.";
    nodes.forEach((node, i) => node.classList.toggle("holds", truths[i]));
    return `● marks where ${predicate} holds.`;
  } catch {
    return "The predicate could not be evaluated.";
  }
}
function neighbourhood({ order, state, layout }) {
  let whole = true;
  const beyond = (level, direction) => {
    const found = /* @__PURE__ */ new Map();
    for (const p of /* @__PURE__ */ new Set([...layout.lanes, ...state.processes])) {
      for (const cut of level) {
        if (found.size > WIDEST || !order.canStep(cut, p, direction)) continue;
        const next = cut.with(p, cut[p] + direction);
        found.set(String(next), next);
      }
    }
    whole &&= found.size <= WIDEST;
    return [...found.values()].slice(0, WIDEST).sort(lexicallyGreaterFirst);
  };
  const levels = [[state.cut]];
  for (let step = 0; step < REACH; step++) {
    levels.unshift(beyond(levels[0], -1));
    levels.push(beyond(levels[levels.length - 1], 1));
  }
  return { levels: levels.filter((level) => level.length), whole };
}
function lexicallyGreaterFirst(a, b) {
  const p = a.findIndex((k, q) => k !== b[q]);
  return p < 0 ? 0 : b[p] - a[p];
}
function drawStates(session, levels) {
  const placed = levels.map(
    (level, depth) => level.map((cut, i) => ({
      cut,
      x: WIDTH / 2 + (i - (level.length - 1) / 2) * (WIDTH / WIDEST),
      y: 15 + depth * STOREY
    }))
  );
  const edges = [];
  for (let depth = 1; depth < placed.length; depth++) {
    for (const to of placed[depth]) {
      const below = placed[depth - 1].filter((from) => from.cut.every((k, p) => k <= to.cut[p]));
      edges.push(...below.map((from) => shape("line", { x1: from.x, y1: from.y, x2: to.x, y2: to.y })));
    }
  }
  const nodes = placed.flat().map((state) => drawState(session, state));
  const picture = shape("svg", { viewBox: `0 0 ${WIDTH} ${levels.length * STOREY - 12}` }, ...edges, ...nodes);
  return { picture, nodes };
}
function drawState(session, { cut, x, y }) {
  const { cut: now } = session.state;
  const moves = cut.flatMap((k, p) => {
    const move = `${k > now[p] ? "+" : "−"}${session.run.names[p]}`;
    return Array(Math.abs(k - now[p])).fill(move);
  });
  const steps2 = moves.length ? moves : ["the cut"];
  const lines = String(now).length <= 8 ? [cut.join(",")] : steps2.map((step) => clip(step, 9));
  const node = shape(
    "g",
    { class: cut === now ? "state now" : "state", transform: `translate(${x} ${y})`, tabindex: 0, role: "button" },
    shape("title", {}, steps2.join(" ")),
    shape("rect", { x: -29, y: -13, width: 58, height: 26, rx: 6 }),
    shape("circle", { cx: -27, cy: -11, r: 4 }),
    ...lines.map((line, i) => shape("text", { y: 3.5 + (i - (lines.length - 1) / 2) * 11 }, line))
  );
  node.addEventListener("click", () => session.goTo(cut));
  node.addEventListener("keydown", (key) => {
    if (
      /** @type {KeyboardEvent} */
      key.key === "Enter"
    ) session.goTo(cut);
  });
  return node;
}

// web/log.js
var SIGNS = { past: "▲", future: "▼", "": "" };
var MOST_PARTS = 6;
function showLog(session) {
  const log = byId("log");
  const { run } = session;
  const lastNames = run.lens.map((k, p) => k ? run.name(run.event(p, k)) : "");
  const longest = lastNames.reduce((most, name) => Math.max(most, name.length), 0);
  log.style.setProperty("--name", `${Math.min(longest, 14)}ch`);
  session.watch(["cut", "selected", "processes", "matches", "top", "pitch", "surface"], () => {
    const { layout, state, height } = session;
    const spacing = Math.max(LINE, state.pitch);
    const fits = height / spacing;
    const chosen = layout.rowOf[state.selected[0]] - state.top;
    const centre = chosen >= 0 && chosen < session.rowsInView ? chosen : session.rowsInView / 2;
    const top = clamp(state.top + centre * (1 - state.pitch / spacing), 0, layout.rows.length + 2 - fits);
    const margin = new Frame(session).y(state.top);
    const lines = [];
    for (let row = Math.max(0, Math.floor(top) - 1); row < Math.min(layout.rows.length, top + fits); row++) {
      const line = logLine(session, row);
      line.style.top = `${Math.round(margin + (row - top) * spacing)}px`;
      line.style.height = `${Math.ceil(spacing)}px`;
      lines.push(line);
    }
    fill(log, ...lines);
  });
  log.addEventListener("mousedown", (click) => {
    const line = (
      /** @type {HTMLElement} */
      click.target.closest(".line")
    );
    if (!line) return;
    const row = Number(line.getAttribute("data-row"));
    if (click.detail === 2) cutAtRow(session, row + 1);
    else session.pick(session.layout.rows[row], click.shiftKey);
  });
}
function logLine(session, row) {
  const { run, layout, state } = session;
  const e = layout.rows[row];
  const size = layout.sizes[row];
  const relation2 = session.relation(e);
  const what = size > 1 ? [element("span", "quiet", `${size} local events; click to open`)] : summary(run, e);
  const line = element(
    "div",
    `line ${relation2}`,
    element("span", "sign", session.matchingRows.has(row) ? "◆" : SIGNS[relation2]),
    element("span", "name", clip(run.name(e), 20)),
    element("span", "what", ...what),
    element("span", "place", run.place(e).replace(/.*[\\/]/, ""))
  );
  line.classList.toggle("done", run.index(e) <= state.cut[run.processOf[e]]);
  line.classList.toggle("selected", state.selected.includes(e));
  line.classList.toggle("match", session.matchingRows.has(row));
  line.title = [run.address(e), run.place(e), ...what.map((part) => part ? part.textContent : "")].filter(Boolean).join("\n");
  line.dataset.row = String(row);
  return line;
}
function summary(run, e) {
  const exchanges = run.exchanges(e).slice(0, MOST_PARTS);
  const changes = run.changes(e).sort(([a], [b]) => a.length - b.length);
  return [
    run.label(e) && element("span", "label", run.label(e)),
    ...exchanges.map((text) => element("span", "exchange", text)),
    ...changes.slice(0, MOST_PARTS).map(([name, value]) => element("span", "change", `${name}=${value}`))
  ];
}

// web/overview.js
var CELL_HEIGHT = 2;
var MOST_COLUMNS = 16;
function showOverview(session) {
  const strip = byId("overview");
  session.watch(["processes", "matches", "pitch", "surface"], () => drawEvents2(session));
  session.watch(["cut", "selected", "processes", "top", "pitch", "surface"], () => drawMarks(session));
  const scroll = (pointer) => {
    const box = strip.getBoundingClientRect();
    const row = (pointer.clientY - box.top) / box.height * rowsInStrip(session);
    session.set({ top: row - session.rowsInView / 2 });
  };
  strip.addEventListener("pointerdown", (down) => {
    scroll(down);
    drag(down, scroll);
  });
}
function rowsInStrip(session) {
  return Math.max(session.layout.rows.length + 2, session.rowsInView);
}
function drawEvents2(session) {
  const { pen, width, height, colour } = freshCanvas("overview-events");
  const { run, layout } = session;
  const scale = height / rowsInStrip(session);
  const columns = Math.min(layout.lanes.length, MOST_COLUMNS);
  const density = new Uint32Array(columns * Math.ceil(height / CELL_HEIGHT + 1));
  layout.rows.forEach((e, row) => {
    const line = Math.floor((row + 0.5) * scale / CELL_HEIGHT);
    const column = Math.floor(layout.laneOf[run.processOf[e]] * columns / layout.lanes.length);
    density[line * columns + column]++;
  });
  const most = density.reduce((a, b) => Math.max(a, b), 1);
  const cellWidth = (width - 10) / columns;
  pen.fillStyle = colour("quiet");
  density.forEach((events, cell) => {
    if (!events) return;
    const x = 5 + cell % columns * cellWidth;
    const y = CELL_HEIGHT * Math.floor(cell / columns);
    pen.globalAlpha = 0.15 + 0.6 * events / most;
    pen.fillRect(x, y, Math.max(1, cellWidth - 1), CELL_HEIGHT);
  });
  pen.globalAlpha = 1;
  pen.fillStyle = colour("warn");
  const matches = [...session.matchingRows].map((row) => Math.round((row + 0.5) * scale));
  for (const y of new Set(matches)) pen.fillRect(width - 6, y, 6, 2);
}
function drawMarks(session) {
  const { pen, width, height, colour } = freshCanvas("overview-marks");
  const scale = height / rowsInStrip(session);
  const inView = new Path2D();
  inView.roundRect(1, session.state.top * scale + 1, width - 2, Math.max(8, session.rowsInView * scale - 2), 3);
  pen.strokeStyle = pen.fillStyle = colour("accent");
  pen.stroke(inView);
  for (const e of session.state.selected) pen.fillRect(0, (session.layout.rowOf[e] + 0.5) * scale - 2, 6, 5);
  pen.globalAlpha = 0.1;
  pen.fill(inView);
  pen.globalAlpha = 1;
  pen.fillStyle = colour(session.judgement.consistent ? "good" : "bad");
  pen.fillRect(0, session.crossings(session.state.cut).level * scale, width, 2);
}

// web/plot.js
var STYLES = [
  { colour: "accent", dash: [] },
  { colour: "warn", dash: [6, 3] },
  { colour: "good", dash: [2, 2] },
  { colour: "marker", dash: [8, 2, 2, 2] },
  { colour: "bad", dash: [4, 4] },
  { colour: "quiet", dash: [1, 3] }
];
var LEFT = 38;
var RIGHT = 62;
var NAME_HEIGHT = 12;
function number(text) {
  if (text === "true") return 1;
  if (text === "false") return 0;
  return Number(text);
}
function showPlot(session) {
  const all = plottable(session.run);
  const section = (
    /** @type {HTMLDetailsElement} */
    byId("plot-section")
  );
  section.hidden = !all.length;
  let chosen = firstChoice(all);
  const choice = (
    /** @type {HTMLSelectElement} */
    byId("plot-choice")
  );
  fill(
    choice,
    element("option", "", "Add a variable…"),
    ...all.slice(0, 5e3).map(({ name }) => element("option", "", clip(name, 60)))
  );
  let drawDots = () => {
  };
  const draw = () => {
    if (section.open) drawDots = drawSeries(session, chosen);
    drawDots();
  };
  const choose = (series) => {
    chosen = [...new Set(series)].slice(-STYLES.length);
    const chips = chosen.map((one) => {
      const others = chosen.filter((other) => other !== one);
      return button(`${clip(one.name, 30)} ×`, () => choose(others), "chip", "Take it off the plot");
    });
    fill(byId("plotted"), ...chips);
    choice.selectedIndex = 0;
    session.set({ plotted: chosen });
  };
  choice.addEventListener("change", () => {
    if (choice.selectedIndex) choose([...chosen, all[choice.selectedIndex - 1]]);
  });
  section.firstElementChild?.addEventListener("click", () => requestAnimationFrame(draw));
  byId("plot").addEventListener("click", (click) => {
    const share = (click.offsetX - LEFT) / (byId("plot").clientWidth - LEFT - RIGHT);
    const row = Math.round(share * session.layout.rows.length);
    cutAtRow(session, row);
    session.reveal(row);
  });
  choose(chosen);
  session.watch(["processes", "plotted", "surface"], draw);
  session.watch(["cut"], () => drawDots());
}
function plottable(run) {
  return run.names.flatMap(
    (name, p) => run.variables[p].filter((variable) => variable.at.length > 1 && variable.values.some((value) => Number.isFinite(number(value)))).map((variable) => ({ p, variable, name: `${name}.${variable.name}` }))
  );
}
function firstChoice(all) {
  const first = all.find(({ variable }) => variable.name === "open") ?? all[0];
  const alike = all.filter(({ variable }) => variable.name === first.variable.name);
  return (alike.length > 1 ? alike : all).slice(0, 3);
}
function drawSeries(session, chosen) {
  const { pen, width, height, colour } = freshCanvas("plot-lines");
  const { run, layout } = session;
  const numbers = chosen.map(({ variable }) => variable.values.map(number));
  const known = numbers.flat().filter(Number.isFinite);
  if (!known.length) return () => void freshCanvas("plot-dots");
  const least = known.reduce((a, b) => Math.min(a, b));
  const most = known.reduce((a, b) => Math.max(a, b));
  const x = (p, k) => {
    const rowsDone = k ? layout.rowOf[run.event(p, k)] + 1 : 0;
    return LEFT + Math.round(rowsDone / (layout.rows.length + 1) * (width - LEFT - RIGHT));
  };
  const y = (value) => height - 10 - (value - least) / (most - least || 1) * (height - 20);
  pen.textAlign = "right";
  for (const value of [least, most]) {
    pen.fillStyle = colour("quiet");
    const notation = Math.abs(value) < 1e4 ? "standard" : "compact";
    pen.fillText(value.toLocaleString("en", { notation, useGrouping: false }), LEFT - 4, y(value) + 4);
    pen.fillStyle = colour("rule");
    pen.fillRect(LEFT, y(value), width - LEFT - RIGHT, 1);
  }
  pen.textAlign = "left";
  const lineEnds = numbers.map((values) => y(values.findLast(Number.isFinite) ?? least));
  const nameAt = spread(lineEnds, height);
  chosen.forEach(({ p, variable, name }, i) => {
    pen.strokeStyle = pen.fillStyle = colour(STYLES[i].colour);
    pen.lineWidth = 1.5;
    pen.setLineDash(variable.at.length < width ? STYLES[i].dash : []);
    const xs = variable.at.map((k) => x(p, k));
    pen.stroke(steps(xs, numbers[i].map(y), width - RIGHT));
    const isLikeNext = variable.name === chosen[(i + 1) % chosen.length].variable.name;
    pen.fillText(clip(isLikeNext ? run.names[p] : name, 9), width - RIGHT + 5, nameAt[i] + 4);
  });
  return () => {
    const dots = freshCanvas("plot-dots").pen;
    chosen.forEach(({ p, variable }, i) => {
      const k = session.state.cut[p];
      dots.fillStyle = colour(STYLES[i].colour);
      dots.beginPath();
      dots.arc(x(p, k), y(numbers[i][changeAt(variable, k)]), 4, 0, 2 * Math.PI);
      dots.fill();
    });
  };
}
function spread(wanted, height) {
  const placed = [...wanted];
  const fromTop = [...wanted.keys()].sort((a, b) => wanted[a] - wanted[b]);
  let highest = 8;
  fromTop.forEach((i, rank) => {
    const lowest = height - 6 - NAME_HEIGHT * (wanted.length - 1 - rank);
    placed[i] = Math.min(Math.max(wanted[i], highest), lowest);
    highest = placed[i] + NAME_HEIGHT;
  });
  return placed;
}
function steps(xs, ys, end) {
  const path = new Path2D();
  let top = Infinity;
  let bottom = -Infinity;
  xs.forEach((x, i) => {
    if (!Number.isFinite(ys[i])) return;
    top = Math.min(top, ys[i]);
    bottom = Math.max(bottom, ys[i]);
    if (xs[i + 1] === x) return;
    path.moveTo(x, top);
    path.lineTo(x, bottom);
    path.moveTo(x, ys[i]);
    path.lineTo(xs[i + 1] ?? end, ys[i]);
    top = bottom = ys[i];
  });
  return path;
}

// web/main.js
function unpack(packed) {
  const text = atob(packed);
  const bytes = new Uint8Array(text.length).map((_, i) => text.charCodeAt(i));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}
function followSurface(session) {
  const system = matchMedia("(prefers-color-scheme: dark)");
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
    session.redraw();
  }).observe(byId("panes"));
}
function showRemarks(remarks) {
  const hasWarning = remarks.some((remark) => remark.startsWith("Warning"));
  byId("remarks-section").hidden = !remarks.length;
  byId("remarks-section").toggleAttribute("open", hasWarning);
  fill(byId("remarks"), ...remarks.map((remark) => element("p", "quiet", remark)));
}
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
    followKeys
  ]) {
    show(session);
  }
  session.set({ pitch: clamp(session.height / (session.layout.rows.length + 2), LINE, 2 * LINE) });
  cutAtRow(session, Math.floor(Math.min(session.layout.rows.length, session.rowsInView) / 2));
  const hasAddress = followAddress(session);
  showQuestions(session, !hasAddress);
  void showChecks(session, !hasAddress && !data.answers?.length);
  session.redraw();
  document.body.dataset.ready = "true";
}
var given = JSON.parse(byId("data").textContent ?? "");
if (typeof given !== "string") start(given);
else unpack(given).then(start, (error) => byId("counts").textContent = `This file cannot be read: ${reason(error)}`);
