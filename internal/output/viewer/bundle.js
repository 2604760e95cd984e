// Code generated from web/ by go generate. DO NOT EDIT.

// web/address.js
function followAddress(session) {
  const { run } = session;
  const read = (address) => {
    const parts = new URLSearchParams(new URL(address).hash.slice(1));
    const cut = (parts.get("cut") ?? "").split(",").map((k) => /^\d+$/.test(k) ? Number(k) : Infinity);
    const fits = cut.length === run.lens.length && cut.every((k, p) => k <= run.lens[p]);
    const selected = parts.getAll("event").map((name) => run.find(name)).filter((e) => e >= 0);
    if (fits) session.goTo(cut);
    session.select(...selected.slice(0, 2));
    return fits || selected.length > 0;
  };
  const write = () => {
    const { cut, selected } = session.state;
    const events = selected.map((e) => `&event=${encodeURIComponent(run.address(e)).replaceAll("%3A", ":")}`);
    history.replaceState(null, "", `#cut=${cut.join(",")}${events.join("")}`);
  };
  const given2 = read(location.href);
  addEventListener("hashchange", (change) => read(change.newURL));
  let timer2 = 0;
  session.watch(["cut", "selected"], () => {
    clearTimeout(timer2);
    timer2 = setTimeout(write, 120);
  });
  return given2;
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
  return `${n.toLocaleString("en")} ${noun}${n === 1 ? "" : /(s|ch)$/.test(noun) ? "es" : "s"}`;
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
  addEventListener(
    "pointermove",
    (now) => {
      moved ||= Math.hypot(now.clientX - down.clientX, now.clientY - down.clientY) > 3;
      if (moved) move(now);
    },
    { signal: stop.signal }
  );
  for (const name of ["pointerup", "pointercancel"]) {
    addEventListener(
      name,
      () => {
        stop.abort();
        end(moved);
      },
      { signal: stop.signal }
    );
  }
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
  if (data.live)
    return (
      /** @type {(boolean | null)[]} */
      (await request("evaluate", { predicate, cuts }, signal)).map(Boolean)
    );
  const holds = data.answers?.find((answer) => answer.predicate === predicate)?.holds?.map(String);
  return holds ? cuts.map((cut) => holds.includes(String(cut))) : null;
}
function reason(error) {
  return error instanceof Error ? error.message : String(error);
}

// web/player.js
var timer = 0;
function pause() {
  const playing = timer !== 0;
  clearInterval(timer);
  timer = 0;
  byId("play").textContent = "Play";
  return playing;
}
function play(session, path, part) {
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
      if (session.state.cut !== expected || !session.step(1) || String(session.state.cut) === String(part?.to)) pause();
      expected = session.state.cut;
    },
    Math.max(40, Math.min(500, 2e4 / session.run.size))
  );
}
function showPlayer(session) {
  byId("play").addEventListener("click", () => pause() || play(session));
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
  const [box, cancel, output] = [inputById("predicate"), byId("cancel"), byId("answer")];
  let running = new AbortController();
  const show = (answer, move) => {
    session.set({ predicate: answer.predicate });
    if (move && answer.possibly?.witness) session.goTo(answer.possibly.witness);
    fill(
      output,
      verdict(session, "possibly", answer.possibly),
      ...showReasons(session, answer.possibly?.reasons),
      verdict(session, "definitely", answer.definitely),
      avoidance(answer),
      ...(answer.possibly?.notes ?? []).map((note) => element("p", "quiet", `Note: ${note}`))
    );
  };
  const ask = async (answer, move) => {
    box.value = answer.predicate;
    session.set({ path: null });
    if (!data.live) return show(answer, move);
    running.abort();
    const { signal } = running = new AbortController();
    const { predicate } = answer;
    cancel.hidden = false;
    box.ariaInvalid = null;
    fill(output, element("p", "quiet", "Working…"));
    try {
      const possibly = (
        /** @type {Verdict} */
        await request("possibly", { predicate }, signal)
      );
      show({ ...answer, possibly }, move);
      show(
        {
          ...answer,
          possibly,
          definitely: (
            /** @type {Verdict} */
            await request("definitely", { predicate }, signal)
          )
        },
        false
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
          cause
        )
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
function avoidance({ possibly, definitely }) {
  if (definitely?.verdict !== "false") return null;
  return element(
    "p",
    "quiet",
    `That run is one possible ordering. ${OTHER_ORDERINGS[possibly?.verdict ?? "undecided"]}`
  );
}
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
    !witness && !run && element("span", "quiet", result.reason || MEANINGS[question][result.verdict])
  );
}

// web/checks.js
async function showChecks(session) {
  const { data } = session.run;
  try {
    const checks = data.checks ?? /** @type {Check[]} */
    await request("checks", {});
    byId("checks-section").hidden = !checks.length;
    fill(byId("checks"), ...checks.map((check) => entry(session, check)));
  } catch (error) {
    fill(byId("checks"), element("div", "fault", reason(error)));
  }
}
function entry(session, check) {
  const evidence = check.evidence ?? [];
  const go = ({ cut, events, run }) => {
    if (check.predicate && session.run.data.live) session.set({ predicate: check.predicate });
    session.select(...cut ? [] : (events ?? []).slice(0, 2).map(([p, k]) => session.run.event(p, k)));
    if (cut) session.goTo(cut);
    if (run) play(session, run);
  };
  const heading = element(
    "summary",
    "",
    element("span", `badge ${check.result}`, { pass: "✓ pass", fail: "✗ fail" }[check.result] ?? "? undecided"),
    ` ${check.name}`
  );
  const details2 = element(
    "details",
    "check",
    heading,
    check.predicate && !check.name.endsWith(check.predicate) && element("code", "", check.predicate),
    element("p", "quiet", check.summary),
    element(
      "div",
      "scroller",
      ...evidence.map(
        (finding) => element(
          "div",
          "finding",
          button(finding.text, () => go(finding), "link"),
          ...finding.cut ? [] : (finding.details ?? []).map((line) => element("p", "quiet", line)),
          ...showReasons(session, finding.reasons)
        )
      )
    ),
    check.findings > evidence.length && element("p", "quiet", `and ${check.findings - evidence.length} more, which causal check --json lists`)
  );
  heading.addEventListener("click", () => !details2.open && evidence.length && go(evidence[0]));
  return details2;
}

// web/eventpanel.js
function eventLink(session, e, text = session.run.name(e)) {
  return button(text, () => session.select(e), "link", session.run.place(e));
}
function showSelection(session) {
  session.watch(["selected"], () => {
    const { selected } = session.state;
    byId("selection-section").hidden = !selected.length;
    fill(
      byId("selection"),
      ...selected.length === 2 ? relation(session) : selected.flatMap((e) => details(session, e))
    );
  });
}
function details(session, e) {
  const { run } = session;
  const vector = session.cone?.past ?? [];
  const entries = vector.flatMap(
    (k, p) => k || vector.length <= 8 ? [element("span", "change", `${run.names[p]}=${k}`)] : []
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
  return [
    element("p", "", eventLink(session, a), word, eventLink(session, b)),
    element(
      "p",
      "quiet",
      !link ? "No chain of messages leads from either to the other." : link.chain.length ? "By this chain:" : "They are in one process."
    ),
    ...some(
      link?.chain ?? [],
      50,
      (edge) => element(
        "div",
        "message",
        eventLink(session, run.event(edge.from, edge.sent)),
        " → ",
        eventLink(session, run.event(edge.to, edge.received)),
        element("span", "change", edge.id === void 0 ? "by the wall clocks" : run.data.inferred ? "" : edge.id)
      )
    )
  ];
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
  constructor(trips2, events, eventOf) {
    this.trips = trips2;
    this.first = new Int32Array(events).fill(-1);
    this.next = new Int32Array(trips2.length);
    for (let i = trips2.length - 1; i >= 0; i--) {
      const e = eventOf(trips2[i]);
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
    const trips2 = [];
    for (let i = this.first[e]; i >= 0; i = this.next[i]) trips2.push(this.trips[i]);
    return trips2;
  }
};
var Run = class {
  /** @param {PageData} data */
  constructor(data) {
    this.data = data;
    this.names = data.processes.map((process) => process.name);
    this.lens = data.processes.map((process) => process.lamport?.length ?? 0);
    this.size = 0;
    this.first = this.lens.map((n) => (this.size += n) - n);
    this.processOf = new Int32Array(this.size);
    this.lamport = new Int32Array(this.size);
    this.line = new Int32Array(this.size);
    this.variables = data.processes.map(
      (process) => (process.variables ?? []).map((variable) => ({ ...variable, values: variable.values.map((i) => data.texts[i]) }))
    );
    data.processes.forEach((process, p) => {
      this.processOf.fill(p, this.first[p], this.first[p] + this.lens[p]);
      process.lamport?.reduce((total, step, i) => this.lamport[this.first[p] + i] = total + step, 0);
      process.line?.reduce((total, step, i) => this.line[this.first[p] + i] = total + step, 0);
    });
    this.inOrder = new Int32Array(
      Float64Array.from(this.lamport).map((time, e) => time * this.size + e).sort().map((key) => key % this.size)
    );
    this.trips = [];
    const [numbers, ids, messages2] = [data.trips ?? [], data.messageIDs ?? [], data.messages ?? []];
    for (let i = 0; i < numbers.length; i += 6) {
      this.trips.push({
        id: ids[numbers[i]],
        payload: data.texts[messages2[2 * numbers[i]]],
        marker: data.texts[messages2[2 * numbers[i] + 1]],
        from: numbers[i + 1],
        sent: numbers[i + 2],
        to: numbers[i + 3],
        received: numbers[i + 4],
        repeat: numbers[i + 5] > 0
      });
    }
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
  /** @param {number} party */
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
    const [p, k] = [this.processOf[e], this.index(e)];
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
    return new Date(Number((total - fraction) / 1000000n)).toISOString().replace(".000", `.${String(fraction).padStart(9, "0")}`.replace(/\.?0+$/, ""));
  }
  /** @param {number} e */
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
    const id = (trip) => (this.data.inferred || trip.id.length > 16 ? "" : `${trip.id} `) + (trip.repeat ? "again " : "");
    const sent = /* @__PURE__ */ new Map();
    for (const trip of this.sends.get(e)) {
      const to = this.party(trip.to) + (trip.received || trip.repeat || trip.to >= this.names.length ? "" : " (no receive)");
      sent.set(id(trip), [...sent.get(id(trip)) ?? [], to]);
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
var unfolded = /* @__PURE__ */ new Set();
function showCut(session) {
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
  const recorded = (run.data.cuts ?? []).map((cut) => ({
    ...cut,
    chip: button(
      `${cut.sound ? "✓" : "✗"} ${cut.name}`,
      () => session.goTo(cut.cut),
      `chip ${cut.sound ? "good" : "bad"}`,
      `Recorded cut: ${cut.verdict}`
    )
  }));
  fill(byId("recorded"), ...recorded.map(({ chip }) => chip));
  let lastLevel = NaN;
  session.watch(["cut"], () => {
    const { consistent, orphans, transit, untimely } = session.judgement;
    const why = orphans.length ? count(orphans.length, "orphan") : untimely ? "by the wall clocks" : transit.length ? `${transit.length} in transit` : "nothing in transit";
    byId("verdict").className = `badge ${consistent ? "good" : "bad"}`;
    byId("verdict").textContent = `${consistent ? "✓ consistent" : "✗ inconsistent"}, ${why}`;
    byId("snap").hidden = consistent;
    const here = recorded.filter(({ cut }) => String(cut) === String(session.state.cut));
    for (const { chip } of recorded) chip.ariaPressed = String(here.some((other) => other.chip === chip));
    const [panel, enabled] = [byId("cut"), consistent ? session.steps(1) : []];
    const hadFocus = panel.querySelector(".chips")?.contains(document.activeElement);
    const level = session.state.cut.reduce((a, b) => a + b);
    panel.style.minHeight = Math.abs(level - lastLevel) === 1 ? `${panel.offsetHeight}px` : "";
    lastLevel = level;
    fill(
      panel,
      ...here.filter(({ faults }) => faults?.length).map(
        ({ name, faults }) => element(
          "div",
          "fault scroller tall",
          element("b", "", `Snapshot ${name}`),
          ...(faults ?? []).map((fault) => element("p", "", fault))
        )
      ),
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
      element(
        "div",
        "chips",
        ...some(enabled, 12, (e) => button(run.name(e), () => session.step(1, run.processOf[e]), "chip", run.label(e)))
      )
    );
    if (hadFocus) panel.querySelector(".chips button")?.focus();
  });
}
function messages(session, title, trips2) {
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
  return trips2.length ? [element("h3", "", title), element("div", "scroller", ...some(trips2, 200, line))] : [];
}
function variables(session) {
  const { run, state } = session;
  const shown = state.processes.toSorted((p, q) => Number(state.hidden.has(p)) - Number(state.hidden.has(q))).slice(0, 200);
  const rows = shown.map((p) => {
    const values = run.variables[p].map((variable) => ({
      name: variable.name,
      value: variable.values[changeAt(variable, state.cut[p])]
    }));
    const plain = values.length > 6 ? values.filter(({ name }) => !name.includes(".")).slice(0, 6) : values;
    const rest = values.filter((value) => !plain.includes(value));
    const span = ({ name, value }) => element("span", "change", `${name}=`, element("b", "", value));
    const more = element("details", "more", element("summary", "quiet", `${rest.length} more`), ...rest.map(span));
    more.open = unfolded.has(p);
    more.addEventListener("toggle", () => unfolded[more.open ? "add" : "delete"](p));
    const last = run.event(p, state.cut[p]);
    const isDown = run.isDown(p, state.cut[p]);
    if (isDown && values.every(({ value }) => value === "null"))
      return element("div", "process", eventLink(session, last, run.address(last)), element("b", "change", "down"));
    return element(
      "div",
      "process",
      state.cut[p] ? eventLink(session, last, run.address(last)) : element("span", "", `${run.names[p]}:0`),
      isDown && element("b", "change", "down"),
      ...plain.map(span),
      rest.length > 0 && more,
      !values.length && state.cut[p] > 0 && element("span", "quiet", run.label(last))
    );
  });
  return element(
    "div",
    "scroller tall",
    ...rows,
    state.processes.length > shown.length && element("div", "quiet", "Hide processes to see the rest.")
  );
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
function drawArrows(sheet, drawCut2) {
  const { session, frame, height } = sheet;
  const { layout, judgement } = session;
  const [first, last] = [frame.row(0) - 2, frame.row(height) + 1];
  const kinds = /* @__PURE__ */ new Map();
  for (const trip of judgement.transit) kinds.set(trip, "transit");
  for (const trip of session.state.selected.flatMap((e) => [
    ...session.run.receives.get(e),
    ...session.run.sends.get(e)
  ]))
    kinds.set(trip, "own");
  for (const edge of session.link?.chain ?? []) kinds.set(edge, "chain");
  for (const trip of judgement.orphans) kinds.set(trip, "orphan");
  const byKind = {};
  for (const arrow of layout.arrows) {
    const start2 = layout.rowOf[arrow.from < 0 ? arrow.to : arrow.from];
    const end = arrow.to < 0 ? start2 : layout.rowOf[arrow.to];
    if (end < first || start2 > last) continue;
    const { trip } = arrow;
    const usual = !trip ? "bridge" : start2 < first && end > last ? "passing" : trip.marker ? "marker" : trip.repeat ? "repeat" : "plain";
    (byKind[kinds.get(trip) ?? usual] ??= []).push(arrow);
  }
  for (const [kind, stroke] of Object.entries(STROKES)) {
    sheet.pen.globalAlpha = clamp((kind === "plain" ? 60 : 24) / (byKind[kind]?.length ?? 1), 0.1, 1);
    for (const arrow of byKind[kind] ?? []) drawArrow(sheet, arrow, stroke);
  }
  sheet.pen.globalAlpha = 1;
  drawCut2();
  if (session.state.pitch < 12) return;
  const labels = [
    ...layout.rows.slice(Math.max(0, first), last).map((e) => ({ ...frame.at(e), half: 6 })),
    ...session.crossings(session.state.cut).rows.map((row, lane) => ({ x: frame.x(lane), y: frame.y(row), half: 10 }))
  ];
  for (const kind of ["orphan", "chain", "own", "transit"])
    for (const arrow of (byKind[kind] ?? []).slice(0, 6)) label(sheet, arrow, STROKES[kind], labels);
}
function ends({ frame, session }, arrow) {
  const [dx, dy] = [Math.min(frame.laneWidth * 0.55, 22), session.state.pitch * 0.6];
  const known = frame.at(arrow.from < 0 ? arrow.to : arrow.from);
  if (arrow.from < 0) return [{ x: known.x - dx, y: known.y - dy }, known];
  return [known, arrow.to < 0 ? { x: known.x + dx, y: known.y + dy } : frame.at(arrow.to)];
}
function sidestep(sheet, arrow) {
  const { frame, session } = sheet;
  const [from, to] = ends(sheet, arrow);
  const [first, last] = [session.layout.rowOf[arrow.from], session.layout.rowOf[arrow.to]];
  if (from.x === to.x) return Math.min(frame.laneWidth * 0.7, 60);
  if (!(last - first < 40) || session.state.pitch < 12) return 0;
  const between = session.layout.rows.slice(first + 1, last).map((e) => frame.at(e)).filter(({ x }) => x !== from.x && x !== to.x);
  const slope = (to.y - from.y) / Math.hypot(to.x - from.x, to.y - from.y);
  const isClear = (shift) => between.every(({ x, y }) => {
    const t = (y - from.y) / (to.y - from.y);
    return Math.abs(from.x + (to.x - from.x) * t + 2 * t * (1 - t) * shift - x) * slope > 7;
  });
  return [0, 20, -20, 40, -40, 70, -70].find(isClear) ?? 0;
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
  const { trip } = arrow;
  if (trip && !trip.received && !trip.repeat && trip.to < session.run.names.length) {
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
  const id = session.run.data.inferred || (arrow.trip?.id.length ?? 0) > 12 ? "" : `${clip(arrow.trip?.id ?? "", 12)} `;
  const text = (id + stroke.word).trim();
  if (!text) return;
  pen.font = "600 10px system-ui, sans-serif";
  const half = pen.measureText(text).width / 2 + 3;
  for (const share of [0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8, 0.1, 0.9]) {
    const [x, y] = [
      clamp(from.x + (to.x - from.x) * share + 2 * share * (1 - share) * sidestep(sheet, arrow), half, width - half),
      from.y + (to.y - from.y) * share
    ];
    if (y < 10 || y > height - 10 || taken.some((other) => Math.abs(other.y - y) < 14 && Math.abs(other.x - x) < half + other.half))
      continue;
    taken.push({ x, y, half });
    pen.beginPath();
    pen.roundRect(x - half, y - 7, 2 * half, 14, 3);
    pen.fillStyle = colour("paper");
    pen.fill();
    pen.fillStyle = colour(stroke.colour);
    pen.textAlign = "center";
    pen.fillText(text, x, y + 3.5);
    return;
  }
}

// web/frame.js
var MARGIN = 16;
var Frame = class {
  /** @param {Session} session */
  constructor(session) {
    this.session = session;
    const { lanes } = session.layout;
    const room = byId("panes").clientWidth;
    this.laneWidth = clamp((room * session.state.share - 28) / Math.max(1, lanes.length), 18, 240);
    const longest = lanes.reduce((most, p) => Math.max(most, session.run.names[p].length), 0);
    this.slanted = longest * 7 + 6 > this.laneWidth;
    this.header = this.slanted ? clamp(longest * 4.8 + 22, 34, 114) : 30;
    this.fullWidth = lanes.length * this.laneWidth + 28;
    this.width = Math.min(this.fullWidth, room * session.state.share);
    this.left = clamp(session.state.left, 0, this.fullWidth - this.width);
    this.firstLane = Math.max(0, Math.floor((this.left - 10) / this.laneWidth));
    this.endLane = Math.min(lanes.length, Math.ceil((this.left + this.width) / this.laneWidth));
  }
  /** @param {number} lane */
  x(lane) {
    return 10 + (lane + 0.5) * this.laneWidth - this.left;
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
  if (beyond > 0)
    pen.fillText(
      `${count(beyond, "more lane")}: drag sideways`,
      frame.width + (frame.slanted ? frame.header : 10),
      height - 10
    );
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
  const ys = session.crossings(session.state.cut).rows.map((row) => clamp(frame.y(row), -2e3, height + 2e3));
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
  inside.lineTo(right, -2e3);
  inside.lineTo(Math.min(0, frame.x(0)), -2e3);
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
  const [margin, end] = [Math.min(8, session.state.pitch / 2), Math.min(height, frame.y(layout.rows.length + 0.5))];
  for (let lane = frame.firstLane; lane < frame.endLane; lane++) {
    const [p, x] = [layout.lanes[lane], frame.x(lane)];
    if (cone?.past[p]) {
      pen.fillStyle = colour("past");
      pen.fillRect(x - 8, 0, 16, y(p, cone.past[p]) + margin);
    }
    if (cone && cone.beforeFuture[p] < run.lens[p]) {
      pen.fillStyle = colour("future");
      for (let stripe = y(p, cone.beforeFuture[p] + 1) - margin; stripe < end; stripe += 6)
        pen.fillRect(x - 8, stripe, 16, 4);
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
function drawEvents({ pen, height, colour, frame, session }) {
  const { run, layout, state } = session;
  const radius = clamp(state.pitch / 4, 1.2, 4.5);
  pen.textAlign = "center";
  pen.font = "600 9px system-ui, sans-serif";
  for (let row = Math.max(0, Math.floor(frame.row(0))); row < Math.min(layout.rows.length, frame.row(height)); row++) {
    const e = layout.rows[row];
    const { x, y } = frame.at(e);
    const done = run.index(e) <= state.cut[run.processOf[e]];
    const folded = layout.sizes[row] > 1 && state.pitch >= 16;
    const found = session.matchingRows.has(row);
    const isCrash = run.lifecycle(e) === "crash";
    pen.beginPath();
    if (folded) pen.roundRect(x - 9, y - 7, 18, 14, 4);
    else if (found)
      for (const [dx, dy] of [
        [0, -1],
        [1, 0],
        [0, 1],
        [-1, 0],
        [0, -1]
      ])
        pen.lineTo(x + dx * (radius + 3), y + dy * (radius + 3));
    else if (isCrash) traceCross(pen, x, y, radius + 1.5);
    else pen.arc(x, y, radius, 0, 2 * Math.PI);
    pen.fillStyle = colour(found ? "match" : done ? "ink" : "paper");
    pen.strokeStyle = colour(isCrash ? "bad" : "ink");
    pen.lineWidth = (radius > 2 ? 1.5 : 1) * (isCrash ? 2 : 1);
    pen.fill();
    pen.stroke();
    if (folded) {
      pen.fillStyle = colour(done && !found ? "paper" : "ink");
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
}
function traceCross(pen, x, y, arm) {
  for (const slope of [1, -1]) {
    pen.moveTo(x - arm, y - slope * arm);
    pen.lineTo(x + arm, y + slope * arm);
  }
}

// web/find.js
function showSearch(session) {
  const [box, status] = [inputById("search"), byId("found")];
  let found = [];
  let [searched, timer2] = ["", 0];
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
    timer2 = setTimeout(update, 150);
  });
  box.addEventListener("keydown", (key) => {
    if (key.key !== "Enter") return;
    update();
    if (!found.length) return;
    const now = found.indexOf(session.state.selected[0]);
    const next = (key.shiftKey ? Math.max(now, 0) + found.length - 1 : now + 1) % found.length;
    session.select(found[next]);
    status.textContent = `${next + 1} of ${found.length}`;
  });
}
function findEvents(run, query) {
  const named = run.find(query);
  if (named >= 0) return [named];
  const [, pattern, flags] = /^\/(.+)\/(i?)$/.exec(query) ?? [];
  const expression = pattern ? new RegExp(pattern, flags) : null;
  const wanted = query.toLowerCase();
  const texts = (e) => [
    run.label(e),
    run.id(e),
    run.address(e),
    ...trips(run, e).flatMap((trip) => [trip.id, trip.payload]),
    ...run.changes(e).map((pair) => pair.join("="))
  ];
  const byText = (e) => texts(e).some((text) => expression ? text !== "" && expression.test(text) : text.toLowerCase().includes(wanted));
  return [...run.inOrder.filter(!expression && byField(run, query) || byText)];
}
function trips(run, e) {
  return [...run.sends.get(e), ...run.receives.get(e)];
}
function byField(run, query) {
  const [, field, operator, given2] = /^(.+?)\s*(==?|!=|<=|>=|<|>)\s*(.+)$/.exec(query) ?? [];
  const builtIn = /* @__PURE__ */ new Map([
    ["process", (e) => [run.names[run.processOf[e]]]],
    ["label", (e) => [run.label(e)]],
    ["message", (e) => trips(run, e).map((trip) => trip.id)],
    ["lamport", (e) => [String(run.lamport[e])]]
  ]);
  const logged = (e) => [
    ...run.changes(e).filter(([name]) => name === field || `${run.names[run.processOf[e]]}.${name}` === field.replaceAll("`", "")),
    ...trips(run, e).flatMap(
      (trip) => [...trip.payload.matchAll(/(\S+?)=("(?:[^"\\]|\\.)*"|\[.*?\]|\S*)/g)].map((pair) => pair.slice(1))
    ).filter(([name]) => name === field || `m.${name}` === field)
  ].map(([, value]) => value);
  if (!field) return null;
  const values = run.inOrder.some((e) => logged(e).length) ? logged : builtIn.get(field);
  if (!values) return null;
  const bare = (text) => text.replace(/^(["'])(.*)\1$/, "$2");
  return (e) => values(e).some((value) => {
    const gap = Number(value) - Number(given2);
    const same = bare(value) === bare(given2) || gap === 0 && Math.abs(Number(value)) <= Number.MAX_SAFE_INTEGER;
    return { "=": same, "==": same, "!=": !same, "<": gap < 0, "<=": gap <= 0, ">": gap > 0, ">=": gap >= 0 }[operator];
  });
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
      const handle = handles.get(p) ?? byId("stage").appendChild(newHandle(session, p));
      const lane = session.layout.laneOf[p];
      const y = frame.y(rows[lane]);
      handles.set(p, handle);
      const offScreen = y < 0 ? "above" : y > session.height ? "below" : "";
      handle.className = `handle ${session.judgement.consistent ? "" : "bad"} ${offScreen}`;
      handle.style.left = `${frame.x(lane)}px`;
      handle.style.top = `${clamp(y, 6, session.height - 6)}px`;
      handle.ariaValueNow = String(session.state.cut[p]);
    }
  });
}
function newHandle(session, p) {
  const handle = element("div", "");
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
    const trips2 = run.receives.get(e).filter((trip) => trip.sent && !trip.repeat);
    for (const trip of trips2.sort((a, b) => laneOf[b.from] - laneOf[a.from])) {
      const news = [...atSend.get(run.event(trip.from, trip.sent)) ?? []].filter(
        ([q, event]) => q !== p && event > (clocks[p].get(q) ?? -1)
      );
      if (news.length) clocks[p] = new Map([...clocks[p], ...news]);
      if (laneOf[p] < 0 || laneOf[trip.from] >= 0) continue;
      for (const [q, event] of news) {
        if (!news.some(([r, other]) => r !== q && (atSend.get(other)?.get(q) ?? -1) >= event))
          arrows.push({ from: event, to: e, trip: null });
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
   * The least consistent cut that contains a cut.
   * @param {Cut} cut
   */
  above(cut, withMarkers = false) {
    const result = [...cut, 0];
    const next = result.map(() => 0);
    for (const pending = [...result.keys()]; pending.length; ) {
      const p = pending.pop() ?? 0;
      for (const into = this.into[p]; next[p] < into.length && into[next[p]].received <= result[p]; next[p]++) {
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
   * The greatest consistent cut that a cut contains.
   * @param {Cut} cut
   */
  below(cut, withMarkers = false) {
    const result = [...cut, Infinity];
    const kept = this.outOf.map((edges) => edges.length);
    for (const pending = [...result.keys()]; pending.length; ) {
      const p = pending.pop() ?? 0;
      for (const outOf = this.outOf[p]; kept[p] > 0 && outOf[kept[p] - 1].sent > result[p]; kept[p]--) {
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
    return this.above(this.run.lens.map(() => 0).with(this.run.processOf[e], this.run.index(e)), true);
  }
  /**
   * The cut of all but an event and its future.
   * @param {number} e
   */
  beforeFuture(e) {
    return this.below(this.run.lens.with(this.run.processOf[e], this.run.index(e) - 1), true);
  }
  /**
   * Whether every cause of p's next event is in a cut.
   * @param {Cut} cut
   * @param {number} p
   */
  enabled(cut, p) {
    const into = this.into[p];
    for (let i = search(into.length, (j) => into[j].received > cut[p]); into[i]?.received === cut[p] + 1; i++) {
      if (into[i].sent > (into[i].from === this.timeline ? this.#timelineAllowed(cut) : cut[into[i].from]))
        return false;
    }
    return cut[p] < this.run.lens[p];
  }
  /**
   * Whether nothing in a cut depends on p's last event.
   * @param {Cut} cut
   * @param {number} p
   */
  undoable(cut, p) {
    const outOf = this.outOf[p];
    for (let i = search(outOf.length, (j) => outOf[j].sent >= cut[p]); outOf[i]?.sent === cut[p]; i++) {
      if (outOf[i].received <= (outOf[i].to === this.timeline ? this.#timelineNeeded(cut) : cut[outOf[i].to]))
        return false;
    }
    return cut[p] > 0;
  }
  /** @param {Cut} cut */
  #timelineAllowed(cut) {
    return cut.reduce((least, k, p) => {
      const outOf = this.outOf[p];
      let i = search(outOf.length, (j) => outOf[j].sent > k);
      while (outOf[i] && outOf[i].to !== this.timeline) i++;
      return Math.min(least, (outOf[i]?.received ?? Infinity) - 1);
    }, Infinity);
  }
  /** @param {Cut} cut */
  #timelineNeeded(cut) {
    return cut.reduce((most, k, p) => {
      const into = this.into[p];
      let i = search(into.length, (j) => into[j].received > k) - 1;
      while (into[i] && into[i].from !== this.timeline) i--;
      return Math.max(most, into[i]?.sent ?? 0);
    }, 0);
  }
  /**
   * As few edges as lead from a to b, or null. A way through the timeline is one edge with no id.
   * @param {number} a
   * @param {number} b
   */
  chain(a, b) {
    const { run } = this;
    const hops = [{ edge: { from: 0, sent: 0, to: run.processOf[a], received: run.index(a) }, previous: -1 }];
    const unseen = this.outOf.map((edges) => edges.length);
    for (let i = 0; i < hops.length; i++) {
      const { to: p, received: k } = hops[i].edge;
      if (p === run.processOf[b] && k <= run.index(b)) {
        const chain = [];
        for (; i > 0; i = hops[i].previous) {
          const { edge } = hops[i];
          if (edge.to === this.timeline) chain[0] = { ...chain[0], from: edge.from, sent: edge.sent };
          else chain.unshift(edge);
        }
        return chain;
      }
      for (; unseen[p] > 0 && this.outOf[p][unseen[p] - 1].sent >= k; unseen[p]--) {
        hops.push({ edge: this.outOf[p][unseen[p] - 1], previous: i });
      }
    }
    return null;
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
      const sent = trip.sent <= cut[trip.from];
      if (trip.repeat || !trip.sent || sent === (trip.received > 0 && trip.received <= cut[trip.to])) continue;
      if (trip.marker) crossedByMarker ||= !sent;
      else (sent ? transit : orphans).push(trip);
    }
    const untimely = this.run.data.timeline ? this.#untimely(cut) : null;
    return { orphans, transit, untimely, consistent: !orphans.length && !untimely, crossedByMarker };
  }
  /**
   * An event outside a cut and one inside that the wall clocks put after it, or null.
   * @param {Cut} cut
   */
  #untimely(cut) {
    const [needed, allowed] = [this.#timelineNeeded(cut), this.#timelineAllowed(cut)];
    const outside = needed > allowed && this.into[this.timeline].find((edge) => edge.sent > cut[edge.from]);
    const inside = outside && this.outOf[this.timeline].findLast((edge) => edge.received <= cut[edge.to]);
    return outside && inside ? [this.run.event(outside.from, outside.sent), this.run.event(inside.to, inside.received)] : null;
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
    return new Layout(
      this.run,
      processes.filter((p) => !hidden.has(p)),
      collapse,
      opened
    );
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
  /** @param {Partial<State>} patch */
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
      this.matchingRows = new Set(
        [...state.matches].filter((e) => !state.hidden.has(this.run.processOf[e])).map((e) => this.layout.rowOf[e])
      );
    }
    if (patch.cut) this.judgement = this.order.judge(state.cut);
    if (patch.selected) {
      const [e] = state.selected;
      this.cone = e === void 0 ? null : { past: this.order.past(e), beforeFuture: this.order.beforeFuture(e) };
      const events = state.selected.toSorted((a, b) => this.run.lamport[a] - this.run.lamport[b]);
      const chain = events.length === 2 && this.order.chain(events[0], events[1]);
      this.link = chain ? { events, chain } : null;
    }
    state.top = clamp(state.top, 0, this.layout.rows.length + 2 - this.rowsInView);
    if (!this.#changed.size) requestAnimationFrame(() => this.redraw());
    for (const key of Object.keys(patch)) this.#changed.add(key);
  }
  redraw() {
    const changed = this.#changed;
    this.#changed = /* @__PURE__ */ new Set();
    for (const { keys, draw } of this.#watchers) if (keys.some((key) => changed.has(key))) draw();
  }
  get rowsInView() {
    return this.height / this.state.pitch;
  }
  /** @param {number} row */
  reveal(row) {
    if (row < this.state.top + 1 || row > this.state.top + this.rowsInView - 3)
      this.set({ top: Math.round(row - this.rowsInView / 2) });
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
  /** @param {number} e */
  relation(e) {
    const p = this.run.processOf[e];
    if (!this.cone || e === this.state.selected[0]) return "";
    return this.run.index(e) <= this.cone.past[p] ? "past" : this.run.index(e) > this.cone.beforeFuture[p] ? "future" : "";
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
    return { level, rows: least.map((row, lane) => row > most[lane] ? row - 0.2 : clamp(level, row, most[lane])) };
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
    return [...cut.keys()].filter((p) => direction > 0 ? this.order.enabled(cut, p) : this.order.undoable(cut, p)).map((p) => this.run.event(p, cut[p] + (direction > 0 ? 1 : 0))).sort((a, b) => direction * (this.run.lamport[a] - this.run.lamport[b] || a - b));
  }
  /**
   * Does or undoes one event, and reports whether it could: that of a process if one
   * is given, else the next of the run being followed, else of Lamport's order.
   * @param {1 | -1} direction
   * @param {number} [process]
   */
  step(direction, process) {
    const { cut, path } = this.state;
    const due = path?.[cut.reduce((a, b) => a + b, direction > 0 ? 0 : -1)];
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
  session.set({
    cut: session.order.below(
      session.run.lens.map((_, p) => session.doneBefore(p, row)),
      true
    ),
    path: null
  });
}
function followPointer(session) {
  const diagram = byId("diagram");
  byId("panes").addEventListener(
    "wheel",
    (wheel) => {
      wheel.preventDefault();
      const unit = wheel.deltaMode ? LINE : 1;
      const [dx, dy] = wheel.shiftKey ? [wheel.deltaX + wheel.deltaY, 0] : [wheel.deltaX, wheel.deltaY];
      if (wheel.ctrlKey || wheel.metaKey)
        zoom(session, Math.exp(clamp(-dy * unit / 200, -0.4, 0.4)), onDiagram(wheel).y);
      else
        session.set({
          top: session.state.top + dy * unit / session.state.pitch,
          ...dx && { left: new Frame(session).left + dx * unit }
        });
    },
    { passive: false }
  );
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
    diagram.style.cursor = e >= 0 ? "pointer" : isOnCut(session, pointer) ? "ns-resize" : "grab";
    diagram.title = e >= 0 ? `${session.run.name(e)}  ${session.run.label(e)}` : "";
  });
  diagram.addEventListener("pointerdown", (down) => {
    const e = eventAt(session, down);
    if (e < 0 && isOnCut(session, down)) return dragRows(session, down, (row) => cutAtRow(session, row));
    const [{ top }, { left }] = [session.state, new Frame(session)];
    drag(
      down,
      (now) => session.set({
        top: top - (now.clientY - down.clientY) / session.state.pitch,
        left: left - (now.clientX - down.clientX)
      }),
      (moved) => moved || (e < 0 ? session.select() : session.pick(e, down.shiftKey))
    );
  });
}
function eventAt(session, pointer) {
  const [frame, { x, y }] = [new Frame(session), onDiagram(pointer)];
  let [found, nearest] = [-1, 10];
  for (const e of session.layout.rows.slice(
    Math.max(0, Math.floor(frame.row(y - 10))),
    Math.max(0, Math.ceil(frame.row(y + 10)))
  )) {
    const distance = Math.hypot(frame.at(e).x - x, frame.at(e).y - y);
    if (distance < nearest) [found, nearest] = [e, distance];
  }
  return found;
}
function isOnCut(session, pointer) {
  const [frame, { x, y }] = [new Frame(session), onDiagram(pointer)];
  return session.crossings(session.state.cut).rows.some((row, lane) => Math.abs(frame.x(lane) - x) <= frame.laneWidth * 0.6 && Math.abs(frame.y(row) - y) < 6);
}

// web/keys.js
function followKeys(session) {
  const { state } = session;
  const moveSelection = (by) => {
    const { rows, rowOf } = session.layout;
    const e = rows[state.selected.length ? clamp(rowOf[state.selected[0]] + by, 0, rows.length - 1) : Math.ceil(state.top)];
    if (e !== void 0) session.select(e);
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
    if (target.matches?.("input:not([type=checkbox]), select")) return void (key.key === "Escape" && target.blur());
    const process = session.layout.lanes[Number(/^Digit([1-9])$/.exec(key.code)?.[1]) - 1];
    const action = actions.get(key.key) ?? (process === void 0 ? null : () => session.step(key.shiftKey ? -1 : 1, process));
    if (!action) return;
    key.preventDefault();
    action();
  });
}

// web/lanes.js
function showLanes(session) {
  const { run } = session;
  const filter = inputById("lane-filter");
  const listed = () => session.state.processes.filter((p) => run.names[p].includes(filter.value));
  const setHidden = (processes, hide) => {
    const hidden = new Set(session.state.hidden);
    for (const p of processes) hidden[hide ? "add" : "delete"](p);
    session.set({ hidden });
  };
  const shift = (p, by) => {
    const { processes } = session.state;
    const i = processes.indexOf(p);
    if (i + by in processes) session.set({ processes: processes.with(i, processes[i + by]).with(i + by, p) });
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
    const p = drawn[Math.floor(focused / 3)];
    drawn = listed();
    fill(byId("lanes"), ...some(drawn, 100, row));
    controls()[drawn.indexOf(p) * 3 + focused % 3]?.focus();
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
var [REACH, WIDEST, WIDTH, STOREY] = [2, 5, 320, 42];
function showLattice(session) {
  const section = (
    /** @type {HTMLDetailsElement} */
    byId("lattice-section")
  );
  let running = new AbortController();
  const draw = () => {
    running.abort();
    if (!section.open) return;
    if (!session.judgement.consistent)
      return fill(byId("lattice"), element("p", "quiet", "An inconsistent cut is no state of the lattice."));
    if (session.judgement.crossedByMarker) {
      return fill(
        byId("lattice"),
        element(
          "p",
          "quiet",
          "A marker crosses this cut backwards, as it may. The lattice counts markers too, so the cut is no state of it. ",
          button("Go to the nearest state", () => session.goTo(session.order.above(session.state.cut, true)), "link")
        )
      );
    }
    const { levels, whole } = neighbourhood(session);
    const { picture, nodes } = drawStates(session, levels);
    const caption = element("p", "quiet", whole ? "" : `At most ${WIDEST} states of a level are drawn. `);
    const hadFocus = byId("lattice").contains(document.activeElement);
    fill(byId("lattice"), picture, caption);
    if (hadFocus) picture.querySelector(".now").focus({ preventScroll: true });
    const { predicate } = session.state;
    if (!predicate) return caption.append("Ask a predicate to mark where it holds.");
    const { signal } = running = new AbortController();
    evaluate(session.run.data, predicate, levels.flat(), signal).then(
      (truths) => {
        caption.append(
          truths ? `● marks where ${predicate} holds.` : "This file cannot mark where the predicate holds: there are too many states."
        );
        nodes.forEach((node, i) => node.classList.toggle("holds", truths?.[i] ?? false));
      },
      () => caption.append("The predicate could not be evaluated.")
    );
  };
  section.firstElementChild?.addEventListener("click", () => requestAnimationFrame(draw));
  session.watch(["cut", "predicate"], draw);
}
function neighbourhood({ order, state, layout }) {
  let whole = true;
  const beyond = (level, direction) => {
    const found = /* @__PURE__ */ new Map();
    for (const p of /* @__PURE__ */ new Set([...layout.lanes, ...state.processes])) {
      for (const cut of level) {
        if (found.size > WIDEST || !(direction > 0 ? order.enabled(cut, p) : order.undoable(cut, p))) continue;
        const next = cut.with(p, cut[p] + direction);
        found.set(String(next), next);
      }
    }
    whole &&= found.size <= WIDEST;
    return [...found.values()].slice(0, WIDEST).sort((a, b) => a.reduce((sign, k, p) => sign || b[p] - k, 0));
  };
  const levels = [[state.cut]];
  for (let step = 0; step < REACH; step++) {
    levels.unshift(beyond(levels[0], -1));
    levels.push(beyond(levels[levels.length - 1], 1));
  }
  return { levels: levels.filter((level) => level.length), whole };
}
function drawStates(session, levels) {
  const { cut: now } = session.state;
  const placed = levels.map(
    (level, depth) => level.map((cut, i) => ({
      cut,
      x: WIDTH / 2 + (i - (level.length - 1) / 2) * (WIDTH / WIDEST),
      y: 15 + depth * STOREY
    }))
  );
  const edges = placed.slice(1).flatMap(
    (level, depth) => level.flatMap(
      (to) => placed[depth].filter((from) => from.cut.every((k, p) => k <= to.cut[p])).map((from) => shape("line", { x1: from.x, y1: from.y, x2: to.x, y2: to.y }))
    )
  );
  const nodes = placed.flat().map(({ cut, x, y }) => {
    const moves = cut.flatMap(
      (k, p) => Array(Math.abs(k - now[p])).fill(`${k > now[p] ? "+" : "−"}${session.run.names[p]}`)
    );
    const lines = String(now).length <= 8 ? [cut.join(",")] : moves.length ? moves.map((move) => clip(move, 9)) : ["the cut"];
    const node = shape(
      "g",
      { class: cut === now ? "state now" : "state", transform: `translate(${x} ${y})`, tabindex: 0, role: "button" },
      shape("title", {}, moves.join(" ") || "the cut"),
      shape("rect", { x: -29, y: -13, width: 58, height: 26, rx: 6 }),
      shape("circle", { cx: -27, cy: -11, r: 4 }),
      ...lines.map((line, i) => shape("text", { y: 3.5 + (i - (lines.length - 1) / 2) * 11 }, line))
    );
    node.addEventListener("click", () => session.goTo(cut));
    node.addEventListener("keydown", (key) => (
      /** @type {KeyboardEvent} */
      key.key === "Enter" && session.goTo(cut)
    ));
    return node;
  });
  return {
    picture: shape("svg", { viewBox: `0 0 ${WIDTH} ${levels.length * STOREY - 12}` }, ...edges, ...nodes),
    nodes
  };
}

// web/log.js
function showLog(session) {
  const log = byId("log");
  const { run } = session;
  const longest = run.names.reduce(
    (most, _, p) => Math.max(most, run.lens[p] && run.name(run.event(p, run.lens[p])).length),
    0
  );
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
    const row = Number(
      /** @type {HTMLElement} */
      click.target.closest(".line")?.getAttribute("data-row") ?? -1
    );
    if (row < 0) return;
    if (click.detail === 2) cutAtRow(session, row + 1);
    else session.pick(session.layout.rows[row], click.shiftKey);
  });
}
function logLine(session, row) {
  const { run, layout, state } = session;
  const [e, size] = [layout.rows[row], layout.sizes[row]];
  const relation2 = session.relation(e);
  const changes = run.changes(e).sort(([a], [b]) => a.length - b.length).slice(0, 6);
  const what = size > 1 ? [element("span", "quiet", `${size} local events; click to open`)] : [
    run.label(e) && element("span", "label", run.label(e)),
    ...run.exchanges(e).slice(0, 6).map((text) => element("span", "exchange", text)),
    ...changes.map(([name, value]) => element("span", "change", `${name}=${value}`))
  ];
  const line = element(
    "div",
    `line ${relation2}`,
    element("span", "sign", session.matchingRows.has(row) ? "◆" : { past: "▲", future: "▼", "": "" }[relation2]),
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

// web/overview.js
function showOverview(session) {
  const strip = byId("overview");
  const extent = () => Math.max(session.layout.rows.length + 2, session.rowsInView);
  session.watch(["processes", "matches", "pitch", "surface"], () => {
    const { pen, width, height, colour } = freshCanvas("overview-events");
    const { run, layout } = session;
    const [scale, lanes] = [height / extent(), layout.lanes.length];
    const columns = Math.min(lanes, 16);
    const density = new Uint32Array(columns * Math.ceil(height / 2 + 1));
    layout.rows.forEach(
      (e, row) => density[((row + 0.5) * scale >> 1) * columns + Math.floor(layout.laneOf[run.processOf[e]] * columns / lanes)]++
    );
    const [most, step] = [density.reduce((a, b) => Math.max(a, b), 1), (width - 10) / columns];
    pen.fillStyle = colour("quiet");
    density.forEach((n, cell) => {
      pen.globalAlpha = n && 0.15 + 0.6 * n / most;
      if (n) pen.fillRect(5 + cell % columns * step, 2 * Math.floor(cell / columns), Math.max(1, step - 1), 2);
    });
    pen.globalAlpha = 1;
    pen.fillStyle = colour("warn");
    for (const y of new Set([...session.matchingRows].map((row) => Math.round((row + 0.5) * scale))))
      pen.fillRect(width - 6, y, 6, 2);
  });
  session.watch(["cut", "selected", "processes", "top", "pitch", "surface"], () => {
    const { pen, width, height, colour } = freshCanvas("overview-marks");
    const scale = height / extent();
    const window = new Path2D();
    window.roundRect(1, session.state.top * scale + 1, width - 2, Math.max(8, session.rowsInView * scale - 2), 3);
    pen.strokeStyle = pen.fillStyle = colour("accent");
    pen.stroke(window);
    for (const e of session.state.selected) pen.fillRect(0, (session.layout.rowOf[e] + 0.5) * scale - 2, 6, 5);
    pen.globalAlpha = 0.1;
    pen.fill(window);
    pen.globalAlpha = 1;
    pen.fillStyle = colour(session.judgement.consistent ? "good" : "bad");
    pen.fillRect(0, session.crossings(session.state.cut).level * scale, width, 2);
  });
  const scroll = (pointer) => {
    const box = strip.getBoundingClientRect();
    session.set({ top: (pointer.clientY - box.top) / box.height * extent() - session.rowsInView / 2 });
  };
  strip.addEventListener("pointerdown", (down) => {
    scroll(down);
    drag(down, scroll);
  });
}

// web/plot.js
var STYLES = [
  ["accent", []],
  ["warn", [6, 3]],
  ["good", [2, 2]],
  ["marker", [8, 2, 2, 2]],
  ["bad", [4, 4]],
  ["quiet", [1, 3]]
].map(([colour, dash]) => ({ colour: String(colour), dash: (
  /** @type {number[]} */
  dash
) }));
var [LEFT, RIGHT] = [38, 62];
function number(text) {
  return text === "true" ? 1 : text === "false" ? 0 : Number(text);
}
function showPlot(session) {
  const { run } = session;
  const all = run.names.flatMap(
    (name, p) => run.variables[p].filter((variable) => variable.at.length > 1 && variable.values.some((value) => Number.isFinite(number(value)))).map((variable) => ({ p, variable, name: `${name}.${variable.name}` }))
  );
  const section = (
    /** @type {HTMLDetailsElement} */
    byId("plot-section")
  );
  section.hidden = !all.length;
  const first = all.find(({ variable }) => variable.name === "open") ?? all[0];
  const alike = all.filter(({ variable }) => variable.name === first.variable.name);
  let chosen = (alike.length > 1 ? alike : all).slice(0, 3);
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
    fill(
      byId("plotted"),
      ...chosen.map(
        (one) => button(
          `${clip(one.name, 30)} ×`,
          () => choose(chosen.filter((other) => other !== one)),
          "chip",
          "Take it off the plot"
        )
      )
    );
    choice.selectedIndex = 0;
    session.set({ plotted: chosen });
  };
  choice.addEventListener("change", () => choice.selectedIndex && choose([...chosen, all[choice.selectedIndex - 1]]));
  section.firstElementChild?.addEventListener("click", () => requestAnimationFrame(draw));
  byId("plot").addEventListener("click", (click) => {
    const row = Math.round(
      (click.offsetX - LEFT) / (byId("plot").clientWidth - LEFT - RIGHT) * session.layout.rows.length
    );
    cutAtRow(session, row);
    session.reveal(row);
  });
  choose(chosen);
  session.watch(["processes", "plotted", "surface"], draw);
  session.watch(["cut"], () => drawDots());
}
function drawSeries(session, chosen) {
  const { pen, width, height, colour } = freshCanvas("plot-lines");
  const { run, layout } = session;
  const numbers = chosen.map(({ variable }) => variable.values.map(number));
  const known = numbers.flat().filter(Number.isFinite);
  if (!known.length) return () => void freshCanvas("plot-dots");
  const [least, most] = [known.reduce((a, b) => Math.min(a, b)), known.reduce((a, b) => Math.max(a, b))];
  const x = (p, k) => LEFT + Math.round((k && (layout.rowOf[run.event(p, k)] + 1) / (layout.rows.length + 1)) * (width - LEFT - RIGHT));
  const y = (value) => height - 10 - (value - least) / (most - least || 1) * (height - 20);
  pen.textAlign = "right";
  for (const value of [least, most]) {
    pen.fillStyle = colour("quiet");
    pen.fillText(
      value.toLocaleString("en", { notation: Math.abs(value) < 1e4 ? "standard" : "compact", useGrouping: false }),
      LEFT - 4,
      y(value) + 4
    );
    pen.fillStyle = colour("rule");
    pen.fillRect(LEFT, y(value), width - LEFT - RIGHT, 1);
  }
  pen.textAlign = "left";
  const nameAt = numbers.map((values) => y(values.findLast(Number.isFinite) ?? least));
  [...chosen.keys()].sort((a, b) => nameAt[a] - nameAt[b]).reduce(
    (above, i, rank) => nameAt[i] = Math.min(Math.max(nameAt[i], above + 12), height - 6 - 12 * (chosen.length - 1 - rank)),
    -4
  );
  chosen.forEach(({ p, variable, name }, i) => {
    pen.strokeStyle = pen.fillStyle = colour(STYLES[i].colour);
    pen.lineWidth = 1.5;
    pen.setLineDash(variable.at.length < width ? STYLES[i].dash : []);
    pen.stroke(
      steps(
        variable.at.map((k) => x(p, k)),
        numbers[i].map(y),
        width - RIGHT
      )
    );
    pen.fillText(
      clip(variable.name === chosen[(i + 1) % chosen.length].variable.name ? run.names[p] : name, 9),
      width - RIGHT + 5,
      nameAt[i] + 4
    );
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
function steps(xs, ys, end) {
  const path = new Path2D();
  let [top, bottom] = [Infinity, -Infinity];
  xs.forEach((x, i) => {
    if (!Number.isFinite(ys[i])) return;
    [top, bottom] = [Math.min(top, ys[i]), Math.max(bottom, ys[i])];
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
    if (drawnAt === (drawnAt = size())) return;
    session.set({ surface: {} });
    session.redraw();
  }).observe(byId("panes"));
}
function start(data) {
  const session = new Session(data);
  const { run } = session;
  byId("counts").textContent = `${count(run.names.length, "process")}, ${count(run.size, "event")}`;
  const remarks = data.remarks ?? [];
  byId("remarks-section").hidden = !remarks.length;
  byId("remarks-section").toggleAttribute(
    "open",
    remarks.some((remark) => remark.startsWith("Warning"))
  );
  fill(byId("remarks"), ...remarks.map((remark) => element("p", "quiet", remark)));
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
  showQuestions(session, !followAddress(session));
  void showChecks(session);
  session.redraw();
  document.body.dataset.ready = "true";
}
var given = JSON.parse(byId("data").textContent ?? "");
if (typeof given !== "string") start(given);
else unpack(given).then(start, (error) => byId("counts").textContent = `This file cannot be read: ${reason(error)}`);
