// The live view: shows the daemon's displays, screens and messages, and sends keys and messages.

/**
 * @typedef {object} Entry A screen or a message.
 * @property {string} id
 * @property {string} display
 * @property {string} priority
 * @property {boolean} visible
 * @property {string} [text]
 * @property {string?} [name]
 * @property {string?} [client]
 * @property {number?} [ttl]
 * @property {boolean} [acknowledged]
 * @property {string?} [severity]
 * @property {number} [age]
 */

/** @typedef {{time: number, display: string, id: string, severity: string, text: string, event: string}} HistoryEvent */

/**
 * @typedef {object} Status
 * @property {string} version
 * @property {{name: string, width: number, height: number, online: boolean, hold: boolean, mirrors: string?, light: string?}[]} displays
 * @property {Entry[]} screens
 * @property {Entry[]} messages
 * @property {{firing: number, acknowledged: number, left_out: number}} alerts
 */

/** @type {Map<string, {section: HTMLElement, preview?: Preview}>} */
const displays = new Map();

/** What each list was last built from, so that an unchanged list keeps its focused button. */
const listSummaries = new WeakMap();

let streamController = new AbortController();

/** The latest status and when it came, since ages go on while no other comes. @type {{status: Status, at: number}?} */
let latest = null;

let historyIsRequested = false;

/**
 * @param {string} selector
 * @param {ParentNode} within
 */
const query = (selector, within = document) => /** @type {HTMLElement} */ (within.querySelector(selector));

/** @param {string} id */
const field = (id) => /** @type {HTMLInputElement} */ (query(`#${id}`));

/**
 * Text from users is only ever set as textContent, here and in setText(), so it cannot inject HTML.
 * @param {string} tag
 * @param {string} text
 */
const element = (tag, text = "") => Object.assign(document.createElement(tag), { textContent: text });

/**
 * @param {HTMLElement} target
 * @param {string} text
 */
function setText(target, text) {
  if (target.textContent !== text) target.textContent = text;
}

/**
 * @param {string} path
 * @param {RequestInit} options
 */
function fetchApi(path, options) {
  const token = sessionStorage.getItem("token");
  const headers = new Headers({ "Content-Type": "application/json" });

  if (token) headers.set("Authorization", `Bearer ${token}`);
  return fetch(`api/${path}`, { ...options, headers });
}

/**
 * @param {string} method
 * @param {string} route
 * @param {Record<string, string>} options
 * @param {object} [body]
 * @returns {Promise<boolean>} Whether the daemon accepted the change.
 */
async function sendChange(method, route, options, body) {
  const path = `${route}?${new URLSearchParams(options)}`;
  const problem = await fetchApi(path, { method, body: body && JSON.stringify(body) })
    .then(async (response) => (response.ok ? "" : (await response.json()).error))
    .catch(() => "The daemon does not answer.");

  setText(query("#problem"), problem);
  return !problem;
}

/** @param {string} id */
const messageRoute = (id) => `messages/${encodeURIComponent(id)}`;

/** @param {string} name */
function getOrCreateDisplay(name) {
  const known = displays.get(name);
  if (known) return known;

  const template = /** @type {HTMLTemplateElement} */ (query("#display"));
  const section = /** @type {HTMLElement} */ (query("section", template.content).cloneNode(true));
  /** @type {{section: HTMLElement, preview?: Preview}} */
  const display = { section };

  section.setAttribute("aria-label", `Display ${name}`);
  query(".rows", section).setAttribute("aria-label", `Text on ${name}`);
  for (const button of section.querySelectorAll("button")) {
    button.onclick = () => sendChange("POST", `keys/${button.dataset.key}`, { display: name });
  }
  query(".light select", section).onchange = ({ target }) => {
    sendChange("PUT", "light", { display: name, light: /** @type {HTMLSelectElement} */ (target).value });
  };
  query("#displays").append(section);
  displays.set(name, display);
  return display;
}

/** @param {Snapshot} snapshot */
function showSnapshot(snapshot) {
  const display = getOrCreateDisplay(snapshot.display);

  display.preview ??= new Preview(/** @type {HTMLCanvasElement} */ (query("canvas", display.section)), snapshot);
  display.preview.show(snapshot);
  setText(query(".rows", display.section), snapshot.shown.join("\n"));
}

/**
 * Writes a time as the panel and lcdctl do, such as 45s, 12m, 36h or 3d.
 * @param {number} seconds
 */
function span(seconds) {
  const whole = Math.max(0, Math.ceil(seconds));

  if (whole >= 2 * 86400) return `${Math.floor(whole / 86400)}d`;
  if (whole >= 3600) return `${Math.floor(whole / 3600)}h`;
  return whole >= 60 ? `${Math.floor(whole / 60)}m` : `${whole}s`;
}

/** @param {Entry} entry */
function describeTimes({ age, ttl }) {
  const elapsed = latest ? (performance.now() - latest.at) / 1000 : 0;

  return (age === undefined ? "" : ` · for ${span(age + elapsed)}`) + (ttl ? ` · expires in ${span(ttl - elapsed)}` : "");
}

/** @param {Entry} entry */
function describe(entry) {
  const isMessage = entry.text !== undefined;
  const details = [isMessage ? entry.id : entry.client, entry.priority, entry.severity];

  if (displays.size > 1) details.push(entry.display);
  if (entry.acknowledged) details.push("acknowledged");
  if (entry.visible) details.push("on show");
  return [entry.text ?? entry.name ?? entry.id, details.filter(Boolean).join(" · ")];
}

/**
 * @param {string} label
 * @param {string} id
 * @param {() => void} action
 */
function actionButton(label, id, action) {
  const button = element("button", label);

  button.setAttribute("aria-label", `${label} ${id}`);
  button.onclick = action;
  return button;
}

/** @param {Entry} entry */
function listItem(entry) {
  const [title, details] = describe(entry);
  const item = element("li");

  item.appendChild(element("div", title)).appendChild(element("small", details)).append(element("span"));
  if (entry.visible) item.setAttribute("aria-current", "true");
  if (entry.text === undefined) return item;

  const { id, display } = entry;

  if (entry.priority === "alert") {
    item.append(actionButton("Acknowledge", id, () => sendChange("POST", "ack", { id, display })));
  }
  item.append(actionButton("Hide", id, () => sendChange("DELETE", messageRoute(id), { display })));
  return item;
}

/**
 * @param {HTMLElement} list
 * @param {HTMLElement[]} items
 */
function fillList(list, items) {
  list.replaceChildren(...(items.length ? items : [element("li", "None")]));
}

/**
 * @param {HTMLElement} list
 * @param {Entry[]} entries
 */
function showList(list, entries) {
  const summary = JSON.stringify(entries.map(describe));

  if (listSummaries.get(list) !== summary) fillList(list, entries.map(listItem));
  listSummaries.set(list, summary);
  entries.forEach((entry, index) => setText(query("span", list.children[index]), describeTimes(entry)));
}

/** @param {HistoryEvent} event */
function historyItem({ time, display, id, severity, text, event }) {
  const details = [`${event} ${span(Date.now() / 1000 - time)} ago`, new Date(time * 1000).toLocaleString(), id, severity];
  const item = element("li");

  if (displays.size > 1) details.push(display);
  item.appendChild(element("div", text)).append(element("small", details.join(" · ")));
  return item;
}

/** Fetches the history shortly, once for any number of calls until then. */
async function requestHistory() {
  if (historyIsRequested) return;
  historyIsRequested = true;
  await new Promise((resolve) => setTimeout(resolve, query("#history").childElementCount ? 2000 : 0));
  historyIsRequested = false;

  /** @type {{events?: HistoryEvent[]}?} */
  const history = await fetchApi("history", {}).then((response) => response.json()).catch(() => null);

  if (history?.events) fillList(query("#history"), history.events.reverse().map(historyItem));
}

/** @param {Status} status */
function showAlerts({ alerts, displays: all }) {
  const counts = [`${alerts.firing} firing`, `${alerts.acknowledged} acknowledged`];

  if (alerts.left_out) counts.push(`${alerts.left_out} left out`);
  query("#alerts").hidden = !alerts.firing;
  setText(query("#alerts span"), `Alerts: ${counts.join(", ")}`);
  query("#alerts button").onclick = () => {
    for (const { name } of all) sendChange("POST", "ack", { all: "true", display: name });
  };
}

/** @param {Status} status */
function showStatus(status) {
  const targets = status.displays.filter((display) => !display.mirrors);

  for (const { name, width, height, online, hold, light } of status.displays) {
    const { section } = getOrCreateDisplay(name);

    setText(query("h2", section), `${name} · ${width}×${height}${online ? "" : " · offline"}${hold ? " · on Hold" : ""}`);
    section.classList.toggle("offline", !online);
    query(".light", section).hidden = !light;
    if (light && section.dataset.light !== light) {
      /** @type {HTMLSelectElement} */ (query(".light select", section)).value = section.dataset.light = light;
    }
  }
  if (query("#target").childElementCount !== targets.length) {
    query("#target").replaceChildren(...targets.map(({ name }) => element("option", name)));
  }
  query("#target-label").hidden = targets.length < 2;
  latest = { status, at: performance.now() };
  requestHistory();
  showAlerts(status);
  showList(query("#messages"), status.messages);
  showList(query("#screens"), status.screens);
  setText(query("#state"), `Live · version ${status.version}`);
}

/**
 * Parses the server-sent events itself, because EventSource cannot send the token.
 * @param {ReadableStream<Uint8Array>} body
 */
async function readEvents(body) {
  const reader = body.getReader();
  const decoder = new TextDecoder();
  let pending = "";

  displays.clear();
  query("#displays").replaceChildren();
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const events = (pending + decoder.decode(chunk.value, { stream: true })).split("\n\n");

    pending = events.pop() ?? "";
    for (const [name, data] of events.map((event) => event.split("\ndata: "))) {
      if (name === "event: status") showStatus(JSON.parse(data));
      else showSnapshot(JSON.parse(data));
    }
  }
}

/** Keeps an event stream open while the page is visible, and reconnects if it breaks. */
async function connect() {
  streamController.abort();
  streamController = new AbortController();
  const { signal } = streamController;

  while (!document.hidden && !signal.aborted) {
    const response = await fetchApi("events", { signal }).catch(() => null);

    query("#login").hidden = response?.status !== 401;
    if (response?.status === 401) {
      setText(query("#state"), sessionStorage.getItem("token") ? "Wrong token" : "Token needed");
      return;
    }
    if (response?.ok && response.body) await readEvents(response.body).catch(() => null);
    if (!signal.aborted) latest = null;
    if (!signal.aborted) setText(query("#state"), "No connection; trying again…");
    await new Promise((resolve) => setTimeout(resolve, 2000));
  }
}

query("#login").onsubmit = (event) => {
  event.preventDefault();
  sessionStorage.setItem("token", field("token").value.trim());
  connect();
};

query("#compose").onsubmit = async (event) => {
  const message = { text: field("text").value, priority: field("priority").value, ttl: field("ttl").value.trim() || null };

  event.preventDefault();
  if (await sendChange("PUT", messageRoute(field("id").value), { display: field("target").value }, message)) {
    field("text").value = "";
  }
};

setInterval(() => {
  if (!latest || document.hidden) return;
  showList(query("#messages"), latest.status.messages);
  requestHistory();
}, 10000);
document.addEventListener("visibilitychange", connect);
connect();
