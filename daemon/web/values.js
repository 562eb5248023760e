// The pages and their values. A page that is folded has rows only for its marked values, so that
// thousands of values cost little and trouble still shows.
/* exported showPages */

/** Pages start unfolded for as long as they have no more values than this between them. */
const UNFOLDED_VALUES = 128;

/** What tells the marks apart without their colours. @type {Record<string, string>} */
const MARK_SIGNS = { warning: "!", critical: "!!" };

/**
 * @param {Page} page
 * @param {Page[]} pages
 */
function startsUnfolded(page, pages) {
  return pages.slice(0, pages.indexOf(page) + 1).reduce((sum, { values }) => sum + values.length, 0) <= UNFOLDED_VALUES;
}

/** @returns {Row<Value>} */
function createValueRow() {
  const element = fromTemplate("value-row");
  const [label, mark, text, age] = [".label", ".mark", ".text", ".age"].map((selector) => query(selector, element));

  return {
    element,
    update(value, view) {
      const severity = value.severity ?? "";

      if (element.dataset.mark !== severity) element.dataset.mark = mark.title = severity;
      setText(label, value.label);
      setText(mark, MARK_SIGNS[severity] ?? "");
      setText(text, value.text);
      setText(age, `${formatDuration(value.age + view.now - view.status.time)} ago`);
    },
  };
}

/** @implements {Row<Page>} */
class PageRow {
  element = fromTemplate("page-row");
  foldButton = query(".fold", this.element);
  valueRows = new RowList(query("ul", this.element), {
    identify: (/** @type {Value} */ { label }) => [label],
    create: createValueRow,
  });

  /** Null until the first update. @type {boolean?} */
  isUnfolded = null;

  constructor() {
    this.foldButton.onclick = () => {
      this.isUnfolded = !this.isUnfolded;
      layoutHold.release();
    };
  }

  /**
   * @param {Page} page
   * @param {View} view
   */
  update(page, view) {
    const { name, machine, values } = page;

    this.isUnfolded ??= startsUnfolded(page, view.status.pages);
    this.element.setAttribute("aria-current", String(page.visible && view.isLive));
    this.foldButton.setAttribute("aria-expanded", String(this.isUnfolded));
    this.foldButton.setAttribute("aria-label", `All values of ${name}`);
    setText(query("h3", this.element), name);
    setDetails(this.element, [`${values.length} ${values.length === 1 ? "value" : "values"}`,
      machine && `sysinfo on ${machine}`, page.priority, describeDisplay(page, view)]);
    this.valueRows.show(this.isUnfolded ? values : values.filter(({ severity }) => severity), view);
  }
}

const pageRows = new RowList(query("#pages"), {
  identify: (/** @type {Page} */ { display, machine, name }) => [display, machine, name],
  create: () => new PageRow(),
});

/** @param {View} view */
function showPages(view) {
  pageRows.show(view.status.pages, view);
  query("#values").hidden = !pageRows.rows.size;
}
