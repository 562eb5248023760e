// The lists of plain messages and of clients' screens, and what the list of alerts shares with them.
/* exported isAlert, identifyMessage, hideRequest, describeAge, describeExpiry, describeDisplay, showMessages, showScreens */

/**
 * An acknowledged alert has been lowered to `info` priority, and a sender may give a problem any priority.
 * @param {Message} message
 */
const isAlert = ({ priority, acknowledged, severity }) => priority === "alert" || acknowledged || (severity ?? "info") !== "info";

/** @param {Message} message */
const identifyMessage = ({ display, id }) => [display, id];

/**
 * The id goes in the query, because a browser takes `.` and `..` out of a path.
 * @param {Message} message
 * @returns {Change}
 */
const hideRequest = ({ id, display }) => ({ method: "DELETE", route: "messages", options: { id, display } });

/**
 * @param {Message} message
 * @param {View} view
 */
const describeAge = ({ age }, view) => `for ${formatDuration(age + view.now - view.status.time)}`;

/**
 * @param {Message} message
 * @param {View} view
 */
function describeExpiry({ ttl }, view) {
  if (ttl === null) return "";
  const left = view.status.time + ttl - view.now;

  return left > 0 ? `expires in ${formatDuration(left)}` : "expired";
}

/**
 * Names an item's display, if there is another that it could be on.
 * @param {{display: string}} item
 * @param {View} view
 */
const describeDisplay = ({ display }, view) => (view.status.displays.filter(({ mirrors }) => !mirrors).length > 1 ? display : "");

/**
 * @param {Message} first
 * @returns {Row<Message>}
 */
function createMessageRow(first) {
  const element = fromTemplate("message-row");
  const hide = query(".hide", element);

  hide.setAttribute("aria-label", `Hide ${first.id}`);
  hide.onclick = () => perform(hide, [hideRequest(first)]);
  return {
    element,
    update(message, view) {
      const kind = message.severity && message.severity !== message.priority ? `severity ${message.severity}` : "";

      element.setAttribute("aria-current", String(message.visible && view.isLive));
      setText(query(".text", element), message.text);
      setDetails(element, [message.id, message.priority, kind, describeDisplay(message, view), describeAge(message, view),
        describeExpiry(message, view)]);
    },
  };
}

/** @returns {Row<ScreenStatus>} */
function createScreenRow() {
  const element = fromTemplate("screen-row");

  return {
    element,
    update(screen, view) {
      element.setAttribute("aria-current", String(screen.visible && view.isLive));
      setText(query(".text", element), screen.name ?? screen.id);
      setDetails(element, [screen.client, screen.priority, describeDisplay(screen, view)]);
    },
  };
}

const messageRows = new RowList(query("#messages"), { identify: identifyMessage, create: createMessageRow, whenEmpty: "None" });

const screenRows = new RowList(query("#screens"), {
  identify: (/** @type {ScreenStatus} */ { display, client, id }) => [display, client, id],
  create: createScreenRow,
  whenEmpty: "None",
});

/** @param {View} view */
function showMessages(view) {
  messageRows.show(view.status.messages.filter((message) => !isAlert(message)), view);
}

/** @param {View} view */
function showScreens(view) {
  screenRows.show(view.status.screens, view);
}
