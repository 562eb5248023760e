// The live view: keeps what the daemon has sent, knows whether that is current, and has each section show it.

/**
 * @typedef {object} View What the sections are given to show.
 * @property {Status} status
 * @property {Map<string, Snapshot>} snapshots By the name of the display.
 * @property {HistoryEvent[]} history The newest first.
 * @property {number} now By the daemon's clock, in seconds since 1970.
 * @property {boolean} isLive
 * @property {boolean} isHeld Whether the layout must stay as it is.
 */

/** @type {Status} */
const NO_STATUS = {
  version: "", time: 0, state_error: null, displays: [], screens: [], messages: [], pages: [],
  alerts: { firing: 0, acknowledged: 0, left_out: 0 },
};

const model = {
  /** @type {"connecting" | "live" | "stale" | "login"} */
  state: "connecting",
  /** Why the state is stale. */
  reason: "",
  /** The daemon's clock at the latest event. */
  heardAt: 0,
  status: NO_STATUS,
  /** @type {Map<string, Snapshot>} */
  snapshots: new Map(),
  /** The displays whose picture has not come on this stream. The page is live once there are none. @type {Set<string>?} */
  awaited: null,
  /** Whether a token from the form has yet to be accepted or refused. */
  isLoggingIn: false,
};

const faultRows = new RowList(query("#faults"), {
  identify: () => [],
  create() {
    const element = fromTemplate("fault-row");

    return { element, update: (/** @type {string} */ text) => setText(query(".text", element), text) };
  },
});

/** @param {View} view */
function showFaults(view) {
  const error = view.status.state_error;

  faultRows.show(error ? [`A restart would lose changes: ${error}`] : [], view);
}

const SECTIONS = [showAlerts, showFaults, showDisplays, showCompose, showPages, showMessages, showScreens, showHistory];

const layoutHold = new LayoutHold(render, (button) => {
  errorNote.show(button, "The page moved just as you tapped, so nothing was done.");
});
const historyFetcher = new HistoryFetcher(render);
const stream = new EventStream({ onEvent, onBreak });

function showState() {
  const { state, status } = model;
  const hasData = status !== NO_STATUS;
  const [title, detail] = {
    connecting: ["Connecting…", ""],
    live: ["Live", `· version ${status.version}`],
    stale: ["Not live", hasData ? `· last heard ${formatDuration(daemonClock.now() - model.heardAt)} ago` : ""],
    login: ["Token needed", ""],
  }[state];

  document.body.className = state;
  setText(query("#state strong"), title);
  setText(query("#state-detail"), detail);
  setText(query("#state-reason"), state === "stale" ? model.reason : "");
  query("#login").hidden = state !== "login";
  query("main").hidden = !hasData;
}

function render() {
  const { status, snapshots } = model;
  const isLive = model.state === "live";
  // A hold delays neither forgetting the data nor showing the first.
  const isHeld = layoutHold.isHeld && status !== NO_STATUS && !query("main").hidden;
  const view = { status, snapshots, history: historyFetcher.events, now: daemonClock.now(), isLive, isHeld };

  layoutHold.change(() => {
    showState();
    for (const show of SECTIONS) show(view);
    errorNote.update(isLive);
  });
}

/** @param {Status} status */
function onStatus(status) {
  const names = status.displays.map(({ name }) => name);

  if (model.state === "login") {
    api.saveToken(api.token);
    errorNote.clear();
    field("token").value = "";
    model.state = "connecting";
    model.isLoggingIn = false;
  }
  model.status = status;
  model.awaited ??= new Set(names);
  historyFetcher.refresh();
}

/**
 * @param {string} name
 * @param {any} data
 */
function onEvent(name, data) {
  if (data.time) daemonClock.set(data.time);
  model.heardAt = daemonClock.now();
  if (name === "status") {
    onStatus(data);
  } else if (name === "snapshot") {
    model.snapshots.set(data.display, data);
    model.awaited?.delete(data.display);
    if (model.state === "live" && showSnapshot(data)) return;
  } else if (historyFetcher.hasFailed) {
    historyFetcher.refresh();
  }
  if (model.awaited?.size === 0) model.state = "live";
  // Until then, a first picture is on its way, and would move everything below it.
  if (model.state !== "connecting") render();
}

function forgetData() {
  model.status = NO_STATUS;
  model.snapshots.clear();
  historyFetcher.forget();
}

/** @param {string} error */
function askForToken(error) {
  const wasAsking = model.state === "login";

  api.saveToken("");
  forgetData();
  model.state = "login";
  model.isLoggingIn = false;
  if (!wasAsking) errorNote.clear();
  render();
  if (!wasAsking) field("token").focus();
  if (error) errorNote.show(field("token"), error);
}

/** @param {Failure} failure */
function onBreak({ status, error }) {
  model.awaited = null;
  if (status === 401) {
    askForToken(model.isLoggingIn ? "Wrong token" : api.token && "The token has changed. Type the new one.");
  } else if (model.state === "login") {
    if (model.isLoggingIn) errorNote.show(query("#login button"), error);
  } else {
    if (status === 403) forgetData();
    model.state = "stale";
    model.reason = status ? error.charAt(0).toUpperCase() + error.slice(1) : `${error}; trying again…`;
    render();
  }
}

/** A hidden page has no stream, so what it shows on its return is stale until a new one has answered. */
function reconnect() {
  model.awaited = null;
  if (model.state === "live") {
    model.state = "stale";
    model.reason = "Connecting again…";
  }
  if (document.hidden) stream.close();
  else stream.open();
  render();
}

query("#login").onsubmit = (event) => {
  const token = field("token").value.trim();

  event.preventDefault();
  errorNote.clear();
  if (!token || !api.couldBeToken(token)) {
    askForToken(token ? "Wrong token" : "Type the word that is in the daemon's TokenFile.");
    return;
  }
  api.token = token;
  model.isLoggingIn = true;
  reconnect();
};

query("#worst").onclick = () => {
  layoutHold.release();
  query(".alert:not(.acknowledged)")?.scrollIntoView({ block: "center" });
};

query("#compose").oninput = render;

api.onSuspicion = () => {
  if (model.state === "live") reconnect();
};

setInterval(() => {
  stream.checkDeadline();
  if (!document.hidden && model.state !== "connecting") render();
}, 1000);
document.addEventListener("visibilitychange", reconnect);
// After a reload, the worst alert is the first thing seen.
history.scrollRestoration = "manual";
api.loadToken();
reconnect();
