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
 */

/**
 * @typedef {object} Status
 * @property {string} version
 * @property {{name: string, width: number, height: number, online: boolean, mirrors: string?}[]} displays
 * @property {Entry[]} screens
 * @property {Entry[]} messages
 */

/** @type {Map<string, {section: HTMLElement, glass?: Glass}>} */
const displays = new Map();

/** What each list was last built from, so that a focused button is not replaced for nothing. */
const listed = new WeakMap();

let stream = new AbortController();

/**
 * @param {string} selector
 * @param {ParentNode} within
 */
const one = (selector, within = document) => /** @type {HTMLElement} */ (within.querySelector(selector));

/** @param {string} id */
const field = (id) => /** @type {HTMLInputElement} */ (one(`#${id}`));

/**
 * Users' text only ever reaches the page as textContent, here and in setText().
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
function call(path, options) {
  const token = sessionStorage.getItem("token");
  const headers = new Headers({ "Content-Type": "application/json" });

  if (token) headers.set("Authorization", `Bearer ${token}`);
  return fetch(`api/${path}`, { ...options, headers });
}

/**
 * @param {string} method
 * @param {string} kind
 * @param {string} name
 * @param {string} display
 * @param {object} [body]
 * @returns {Promise<boolean>} Whether the daemon took it.
 */
async function change(method, kind, name, display, body) {
  const path = `${kind}/${encodeURIComponent(name)}?display=${encodeURIComponent(display)}`;
  const problem = await call(path, { method, body: body && JSON.stringify(body) })
    .then(async (response) => (response.ok ? "" : (await response.json()).error))
    .catch(() => "The daemon does not answer.");

  setText(one("#problem"), problem);
  return !problem;
}

/** @param {string} name */
function displayNamed(name) {
  const known = displays.get(name);
  if (known) return known;

  const template = /** @type {HTMLTemplateElement} */ (one("#display"));
  const section = /** @type {HTMLElement} */ (one("section", template.content).cloneNode(true));
  /** @type {{section: HTMLElement, glass?: Glass}} */
  const display = { section };

  section.setAttribute("aria-label", `Display ${name}`);
  one(".rows", section).setAttribute("aria-label", `Text on ${name}`);
  for (const button of section.querySelectorAll("button")) {
    button.onclick = () => change("POST", "keys", button.dataset.key ?? "", name);
  }
  one("#displays").append(section);
  displays.set(name, display);
  return display;
}

/** @param {Snapshot} snapshot */
function showSnapshot(snapshot) {
  const display = displayNamed(snapshot.display);

  display.glass ??= new Glass(/** @type {HTMLCanvasElement} */ (one("canvas", display.section)), snapshot);
  display.glass.show(snapshot);
  setText(one(".rows", display.section), snapshot.rows.join("\n"));
}

/** @param {Entry} entry */
function describe(entry) {
  const facts = [entry.text === undefined ? entry.client : entry.id, entry.priority,
    displays.size > 1 && entry.display, entry.ttl && "expires", entry.visible && "on show"];

  return [entry.text ?? entry.name ?? entry.id, facts.filter(Boolean).join(" · ")];
}

/** @param {Entry} entry */
function listItem(entry) {
  const [title, facts] = describe(entry);
  const item = element("li");

  item.appendChild(element("div", title)).append(element("small", facts));
  if (entry.visible) item.setAttribute("aria-current", "true");
  if (entry.text !== undefined) {
    const button = item.appendChild(element("button", "Hide"));

    button.setAttribute("aria-label", `Hide ${entry.id}`);
    button.onclick = () => change("DELETE", "messages", entry.id, entry.display);
  }
  return item;
}

/**
 * @param {HTMLElement} list
 * @param {Entry[]} entries
 */
function showList(list, entries) {
  const summary = JSON.stringify(entries.map(describe));

  if (listed.get(list) === summary) return;
  listed.set(list, summary);
  list.replaceChildren(...(entries.length ? entries.map(listItem) : [element("li", "None")]));
}

/** @param {Status} status */
function showStatus(status) {
  const targets = status.displays.filter((display) => !display.mirrors);

  for (const { name, width, height, online } of status.displays) {
    const { section } = displayNamed(name);

    setText(one("h2", section), `${name} · ${width}×${height}${online ? "" : " · offline"}`);
    section.classList.toggle("offline", !online);
  }
  if (one("#target").childElementCount !== targets.length) {
    one("#target").replaceChildren(...targets.map(({ name }) => element("option", name)));
  }
  one("#target-label").hidden = targets.length < 2;
  showList(one("#messages"), status.messages);
  showList(one("#screens"), status.screens);
  setText(one("#state"), `Live · version ${status.version}`);
}

/**
 * Reads server-sent events by hand, because EventSource cannot send the token.
 * @param {ReadableStream<Uint8Array>} body
 */
async function readEvents(body) {
  const reader = body.getReader();
  const decoder = new TextDecoder();
  let pending = "";

  displays.clear();
  one("#displays").replaceChildren();
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const events = (pending + decoder.decode(chunk.value, { stream: true })).split("\n\n");

    pending = events.pop() ?? "";
    for (const [name, data] of events.map((event) => event.split("\ndata: "))) {
      (name === "event: status" ? showStatus : showSnapshot)(JSON.parse(data));
    }
  }
}

/** Holds a stream open for as long as the page can be seen. */
async function connect() {
  stream.abort();
  stream = new AbortController();
  const { signal } = stream;

  while (!document.hidden && !signal.aborted) {
    const response = await call("events", { signal }).catch(() => null);

    one("#login").hidden = response?.status !== 401;
    if (response?.status === 401) {
      setText(one("#state"), sessionStorage.getItem("token") ? "Wrong token" : "Token needed");
      return;
    }
    if (response?.ok && response.body) await readEvents(response.body).catch(() => null);
    if (!signal.aborted) setText(one("#state"), "No connection; trying again…");
    await new Promise((resume) => setTimeout(resume, 2000));
  }
}

one("#login").onsubmit = (event) => {
  event.preventDefault();
  sessionStorage.setItem("token", field("token").value.trim());
  connect();
};

one("#compose").onsubmit = async (event) => {
  const message = { text: field("text").value, priority: field("priority").value, ttl: field("ttl").value || null };

  event.preventDefault();
  if (await change("PUT", "messages", field("id").value, field("target").value, message)) {
    field("text").value = "";
  }
};

document.addEventListener("visibilitychange", connect);
connect();
