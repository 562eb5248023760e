// The history of problems and notices, which the event stream does not carry.
/* exported HistoryFetcher, showHistory */

const HISTORY_PERIOD_MS = 2000;

/** Fetches the history after each change of the status, but at most once in each period. */
class HistoryFetcher {
  /** The newest first. @type {HistoryEvent[]} */
  events = [];
  isOutdated = false;
  isFetching = false;
  hasFailed = false;
  /** Counts calls of forget(), so that an answer which was on its way then is dropped. */
  generation = 0;

  /** @param {() => void} onChange */
  constructor(onChange) {
    this.onChange = onChange;
  }

  async refresh() {
    this.isOutdated = true;
    if (this.isFetching) return;
    this.isFetching = true;
    while (this.isOutdated) {
      const { generation } = this;

      this.isOutdated = false;
      const { body } = await api.request("history");

      this.hasFailed = !body;
      if (body && generation === this.generation) {
        this.events = body.events.reverse();
        this.onChange();
      }
      await new Promise((resolve) => setTimeout(resolve, HISTORY_PERIOD_MS));
    }
    this.isFetching = false;
  }

  forget() {
    this.events = [];
    this.isOutdated = false;
    this.generation++;
  }
}

/**
 * @param {HistoryEvent} first
 * @returns {Row<HistoryEvent>}
 */
function createHistoryRow(first) {
  const element = fromTemplate("history-row");
  const date = new Date(first.time * 1000).toLocaleString();

  element.dataset.severity = first.severity;
  return {
    element,
    update(event, view) {
      setText(query(".text", element), event.text);
      setDetails(element, [`${event.event} ${formatDuration(view.now - event.time)} ago`, event.severity, event.id,
        describeDisplay(event, view), date]);
    },
  };
}

const historyRows = new RowList(query("#history"), {
  identify: (/** @type {HistoryEvent} */ { time, display, id, event, severity }) => [time, display, id, event, severity],
  create: createHistoryRow,
  whenEmpty: "None",
});

/** @param {View} view */
function showHistory(view) {
  historyRows.show(view.history, view);
}
